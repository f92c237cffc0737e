import json

import numpy as np
import pytest
from scipy.spatial import KDTree

import cad
import gearmesh
from gearmesh.geometry.flank import Flank
from gearmesh.geometry.vectors import rows, turned
from random_designs import solid
from support import AWKWARD_NAME, FITTINGS, command, design, pair, quick_first


def distance_to_flanks(made, index, points):
    """To the tangent plane at the nearest of very many true points of tooth 0, for those on working pieces."""
    gear, clouds = made.gears[index], []
    for piece in gear.working_pieces:
        for side in (1, -1):
            flank = Flank(gear, piece, side)
            along = np.linspace(gear.face[0] - 2 * gear.module, gear.face[1] + 2 * gear.module, 700)[:, None]
            surface = flank.surface(piece.parameters(70), along)
            inner = np.broadcast_to(np.arange(70) % 69 > 0, (700, 70)).reshape(-1, 1)
            clouds.append(np.hstack([rows(surface.point), rows(flank.normals(surface)), inner]))
    cloud, turns = np.vstack(clouds), np.arange(gear.teeth)[:, None] * gear.angular_pitch
    trials = rows(turned((made.mirror * points.T)[:, None], turns)).reshape(gear.teeth, -1, 3)
    away, nearest = KDTree(cloud[:, :3]).query(trials, distance_upper_bound=gear.module / 20)
    tooth, each = away.argmin(axis=0), np.flatnonzero(np.isfinite(away.min(axis=0)))
    found = cloud[nearest[tooth[each], each]]
    return np.abs(((trials[tooth[each], each] - found[:, :3]) * found[:, 3:6]).sum(axis=1))[found[:, 6] > 0]


@pytest.mark.parametrize("name", quick_first(["parallel", "axoid-90", "spur"], gearmesh.examples()))
def test_each_example_reads_back_as_the_true_solid(tmp_path, name):
    files = gearmesh.export_wheels(design(name), tmp_path, format="step", tolerance=0.002)
    for index, (path, mesh) in enumerate(zip(files, gearmesh.export_wheels(design(name), tmp_path), strict=True)):
        shape = cad.valid_solid(path)
        assert cad.mass(shape)[0] == pytest.approx(solid(mesh).volume(), rel=0.003)
        kinds = cad.kinds(shape)
        halves, keyed = 1 + design(name).pair.herringbone, (design(name).pinion, design(name).wheel)[index].keyway.width
        if not design(name).pair.is_tapered:  # those have shanks and bolt holes
            assert kinds["Cylinder"] == 1 + (halves > 1 and index) and kinds["Plane"] == 2 * halves + 3 * bool(keyed)
        assert kinds["BSplineSurface"] <= 13 * halves * max(40, design(name).pair.teeth[index])
        free = [surface for surface in cad.surfaces(shape) if cad.kind(surface) == "BSplineSurface"][-26:]
        points = np.array(
            [each.Value(u, v).Coord() for each in free for u, v in [(0.41, 0.07), (0.55, 0.52), (0.6, 0.9)]]
        )
        distances = distance_to_flanks(pair(name), index, points)
        assert len(distances) >= 12 and distances.max() < 0.002


@pytest.mark.parametrize(
    ("rack", "shaft_angle", "helix", "hand"),
    [
        ("iso-53", 0, 0, "left"),
        ("iso-53", 0, 70, "right"),
        pytest.param("gbt-12759", 0, -55, "left", marks=pytest.mark.long),
        ("jb-929", 60, 50, "right"),
    ],
)
def test_the_bore_and_keyway_survive(tmp_path, rack, shaft_angle, helix, hand):
    values = {"teeth": (14, 18), "module": 4, "shaft_angle": shaft_angle, "helix_angle": helix, "hand": hand}
    plain = gearmesh.Design(pair=values | {"face_width": 60}, rack={"name": rack}, pinion={"bore": 0})
    keyed = plain.with_values({"pinion.bore": 20, "pinion.keyway.width": 6, "pinion.keyway.depth": 2.8})
    shapes = [cad.valid_solid(gearmesh.export_wheels(each, tmp_path, format="step")[0]) for each in (plain, keyed)]
    meshes = [solid(gearmesh.export_wheels(each, tmp_path)[0]) for each in (plain, keyed)]
    (bore,) = (each.Cylinder() for each in cad.surfaces(shapes[1]) if cad.kind(each) == "Cylinder")
    assert bore.Radius() == pytest.approx(10) and abs(bore.Axis().Direction().Z()) == pytest.approx(1)
    hole = meshes[0] - meshes[1]
    left, front, low, right, back, high = hole.trim_by_plane((0, 0, 1), -1e3).bounding_box()
    area = 100 * np.pi + 6 * 12.8 - (3 * np.sqrt(91) + 100 * np.arcsin(0.3))
    assert [left, front, right, back] == pytest.approx([-10, -10, 10, 12.8], abs=0.01)
    assert hole.volume() == pytest.approx(area * (high - low), rel=0.002)
    assert cad.mass(shapes[0])[0] - cad.mass(shapes[1])[0] == pytest.approx(area * (high - low), rel=0.001)


@pytest.mark.parametrize(("name", "part"), [("helical", "wheels"), ("hypoid-90", "tooth"), ("parallel", "rollers")])
def test_fittings_and_parts_agree_with_the_mesh(tmp_path, name, part):
    stated = design(name, pair__hand="right", pair__teeth=(16, 24), **FITTINGS)
    files = (
        gearmesh.export_wheels(stated, tmp_path, format=kind, part=part, assembled=True) for kind in ("step", "stl")
    )
    for path, mesh in zip(*files, strict=False):
        volume, centre = cad.mass(cad.valid_solid(path))
        triangles = solid(mesh).to_mesh64()
        corners = triangles.vert_properties[triangles.tri_verts]
        assert volume == pytest.approx(solid(mesh).volume(), rel=0.004)
        assert centre == pytest.approx(np.average(corners.sum(axis=1) / 4, 0, np.linalg.det(corners)), abs=0.05)


def test_the_assembly_has_named_parts_and_the_output_stays_json(tmp_path):
    arguments = "--format", "step", "--assembled", "--json", "--set", f"name={AWKWARD_NAME}"
    done = command("export", "spur", "-o", tmp_path / "齿轮 я", *arguments)
    *parts, assembly = json.loads(done.stdout)["files"]
    assert cad.names(assembly) == [AWKWARD_NAME, f"{AWKWARD_NAME} pinion", f"{AWKWARD_NAME} wheel"]
    for placed, path in zip(cad.within(cad.read(assembly), "SOLID"), parts, strict=True):
        assert cad.mass(placed)[1] == pytest.approx(cad.mass(cad.read(path))[1], abs=1e-6)
    assert cad.mass(placed)[1] == pytest.approx([0, 91.5, 0], abs=1e-3)


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("Колесо 齿轮", r"\X2\041A043E043B04350441043E\X0\ \X2\9F7F8F6E\X0\ pinion"),
        ("Größe 𠮷⚙", r"Gr\X2\00F600DF\X0\e \X4\00020BB7\X0\\X2\2699\X0\ pinion"),
        ("Ann's C:\\gears\\", r"Ann''s C:\\gears\\ pinion"),
        ("\\X2\\0041\\X0\\ \\S\\a \\N\\ я\\я", None),
        ("('a', 'b'') ''' , /* #1 */ 'name-1';", None),
        ("Длинное имя, " * 70 + "и всё", None),
    ],
    ids=["two bytes", "four bytes", "doubled", "like escapes", "like syntax", "long"],
)
def test_names_are_escaped_and_read_back(tmp_path, name, written):
    stated = design("spur", pair__teeth=(12, 13)).with_values({"name": name})
    pinion, _, assembly = gearmesh.export_wheels(stated, tmp_path, format="step", assembled=True)
    assert pinion.read_bytes().isascii() and assembly.read_bytes().isascii()
    assert cad.names(pinion) == [f"{name} pinion"]
    assert cad.names(assembly) == [name, f"{name} pinion", f"{name} wheel"]
    if written:
        assert f"FILE_NAME('{written}'" in pinion.read_text() and f"PRODUCT('{written}'" in assembly.read_text()
