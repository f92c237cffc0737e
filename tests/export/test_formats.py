import csv
import re
import resource
import signal

import ezdxf
import ezdxf.path
import lib3mf
import numpy as np
import pytest
import pyvista as pv
import trimesh

import gearmesh
from gearmesh.export.wheels import FORMATS
from gearmesh.geometry.profile import outline
from random_designs import solid
from support import AWKWARD_NAME, FITTINGS, analysis, command, design, pair


def fitted(name="helical", **changes):
    return design(name, **FITTINGS | changes).with_values({"name": AWKWARD_NAME})


@pytest.mark.parametrize("part", ["wheels", "flank"])
def test_3mf_passes_a_strict_reading(tmp_path, part):
    path = gearmesh.export_wheels(fitted(), tmp_path, format="3mf", part=part)[0]
    model = lib3mf.get_wrapper().CreateModel()
    (reader := model.QueryReader("3mf")).SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    (objects := model.GetMeshObjects()).MoveNext()
    mesh = objects.GetCurrentMeshObject()
    assert reader.GetWarningCount() == 0 and model.GetUnit() == lib3mf.ModelUnit.MilliMeter
    assert mesh.GetName().startswith(f"{AWKWARD_NAME} pinion") and mesh.IsManifoldAndOriented() == (part == "wheels")


@pytest.mark.parametrize("kind", ["obj", "ply", "vtk"])
def test_other_meshes_hold_the_same_solid(tmp_path, kind):
    found, stl = (gearmesh.export_wheels(fitted(), tmp_path, format=each)[1] for each in (kind, "stl"))
    assert pv.read(found).n_open_edges == 0
    assert pv.read(found).volume == pytest.approx(solid(stl).volume(), rel=2e-4)


@pytest.mark.parametrize(("name", "contact"), [("hyperboloid-45", "head"), ("helical", "pitch")])
def test_vtk_carries_the_patches(tmp_path, name, contact):
    found = analysis(name)
    meshes = [pv.read(path) for path in gearmesh.export_wheels(design(name), tmp_path, format="vtk", assembled=True)]
    for mesh, gear, teeth in zip(meshes, ("pinion", "wheel"), found.geometry["teeth"], strict=True):
        marked, areas = mesh.point_data_to_cell_data()["total_patch"], mesh.compute_cell_sizes()["Area"] / teeth
        swept = sum(each[f"{gear}_area"] for each in found.total_patch.values())
        assert 0.75 * swept < areas[marked > 0.99].sum() < swept < areas[marked > 0].sum()
        assert np.array_equal(np.isfinite(mesh["k_v"]), mesh["total_patch"] > 0)
        assert np.nanmax(mesh["sliding_speed"]) >= found.mid_face[contact]["sliding_speed"]
    # In mesh, the two wheels' instantaneous patches lie on each other.
    own, mate = (mesh.points[mesh["instant_patch"] > 0] for mesh in meshes)
    assert len(own) > 10 and np.linalg.norm(own[:, None] - mate, axis=-1).min(axis=1).max() < 2


def polygons(path, layer):
    lines = ezdxf.readfile(path).modelspace().query(f'*[layer=="{layer}"]')
    return [np.array([(x, y) for x, y, _ in ezdxf.path.make_path(line).flattening(1e-4)]) for line in lines]


def area(polygon):
    x, y = polygon.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


@pytest.mark.parametrize("name", ["helical", "parallel"])
def test_dxf_holds_the_section_and_the_rack(tmp_path, name):
    *sections, rack = gearmesh.export_wheels(fitted(name), tmp_path, format="dxf")
    for section, stl in zip(sections, gearmesh.export_wheels(fitted(name), tmp_path, tolerance=0.004), strict=True):
        (outer,), (bore,) = polygons(section, "outline"), polygons(section, "bore")
        assert area(outer) - area(bore) == pytest.approx(solid(stl).slice(0.01).area(), rel=3e-4)
    (drawn,), (x, y) = polygons(rack, "rack"), 4 * outline(pair(name).rack.profiles[0])
    for places in (x, 8 * np.pi - x):
        assert np.interp(places, *drawn.T) == pytest.approx(y, abs=0.005)
    drawing = ezdxf.readfile(rack, errors="strict")
    assert drawing.units == 4 and not drawing.audit().has_errors
    assert ezdxf.decode_dxf_unicode(drawing.modelspace().query("TEXT")[0].plain_text()).startswith(AWKWARD_NAME)


def test_the_grid_lies_on_the_solid_with_outward_normals(tmp_path):
    grid, stl = (
        gearmesh.export_wheels(fitted("hypoid-90", pair__hand="right"), tmp_path, format=kind)[0]
        for kind in ("csv", "stl")
    )
    with grid.open(newline="") as file:
        lines = list(csv.DictReader(file))
    assert {(line["flank"], line["piece"]) for line in lines} == {
        (flank, piece) for flank in ("driving", "coasting") for piece in ("head", "root")
    }
    table = np.array([list(line.values())[4:] for line in lines if line["row"] == "7"], float)[5::7]
    depth = trimesh.proximity.signed_distance(trimesh.load_mesh(stl), table[:, :3] + 0.1 * table[:, 3:])
    assert np.median(depth) == pytest.approx(-0.1, abs=0.01) and depth.max() < -0.05


def test_teeth_add_up_to_the_rim_and_a_flank_has_its_area(tmp_path):
    stated = design("parallel", pinion__bore=0)
    wheel, tooth = (solid(gearmesh.export_wheels(stated, tmp_path, part=part)[0]) for part in ("wheels", "tooth"))
    core = np.hypot(*tooth.to_mesh64().vert_properties[:, :2].T).min()
    assert 20 * tooth.volume() + np.pi * core**2 * 44 == pytest.approx(wheel.volume(), rel=1e-3)
    sides = [
        trimesh.load_mesh(gearmesh.export_wheels(stated, tmp_path, part=part)[0]) for part in ("flank", "coast-flank")
    ]
    assert (
        sides[0].area == pytest.approx(sides[1].area, rel=1e-3) and sides[0].centroid[0] > 1 > -1 > sides[1].centroid[0]
    )


def test_a_chamfer_is_a_cone_of_45_degrees_and_a_hub_a_cylinder(tmp_path):
    pinion, wheel = map(solid, gearmesh.export_wheels(fitted(), tmp_path))
    tip = analysis("helical").geometry["tip_diameters"][0] / 2
    for z, lower in ((21.999, 1.2), (-21.5, 0.7), (20.7, 0)):
        assert np.hypot(*np.vstack(pinion.slice(z).to_polygons()).T).max() == pytest.approx(tip - lower, abs=0.01)
    assert wheel.bounding_box()[2::3] == pytest.approx((-32, 32))
    grooves = 8 * (3 * (np.sqrt(315) - np.sqrt(247)) + 324 * np.arcsin(3 / 18) - 256 * np.arcsin(3 / 16))
    assert wheel.slice(30).area() == pytest.approx(np.pi * (30**2 - 16**2) - grooves, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "key", "mended"),
    [
        ({"pinion__bore": 70}, "pinion.bore", r"fits is ([\d.]+) mm"),
        ({"pinion__bore": 60, "pinion__keyway__depth": 6}, "pinion.keyway.depth", r"depth ([\d.]+) mm"),
        ({"wheel__spline__size": "10x112x125", "pair__teeth": (20, 30)}, "wheel.spline.size", r'fits is "(.*)"'),
    ],
)
def test_too_thin_a_rim_is_refused_with_the_largest_that_fits(changes, key, mended):
    plain = {"pinion__keyway__width": 6} if "keyway" in key else {}
    with pytest.raises(gearmesh.DesignError, match=mended) as refusal:
        gearmesh.analyze(stated := design("helical", **plain, **changes))
    assert refusal.value.key == key
    assert gearmesh.analyze(stated.with_values({key: re.search(mended, refusal.value.cure)[1]})).geometry["bores"]


def test_a_hub_in_the_mate_s_way_is_a_warning():
    hubs = {"pinion__hub__diameter": 50, "pinion__hub__length": 100, "pinion__hub__end": "lower"}
    hubs |= {"wheel__hub__diameter": 90, "wheel__hub__length": 60}
    assert "hub runs into" in " ".join(analysis("hypoid-90", wheel__hub__end="lower", **hubs).warnings)
    assert not analysis("hypoid-90", wheel__hub__end="upper", **hubs).warnings


def small_disk():
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (15_000, 15_000))


@pytest.mark.parametrize("kind", FORMATS)
def test_a_full_disk_or_an_interruption_leaves_earlier_files_as_they_were(tmp_path, kind):
    (earlier := tmp_path / f"pinion.{kind}").write_text("earlier")
    done = command(
        "export",
        "spur",
        "-o",
        tmp_path,
        "--format",
        kind,
        preexec_fn=small_disk,
        environment={"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert done.returncode == 2 and "Free some space" in done.stderr

    def interrupt(share, stage):
        if "wheel" in stage:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gearmesh.export_wheels(design("spur"), tmp_path, format=kind, progress=interrupt)
    assert list(tmp_path.iterdir()) == [earlier] and earlier.read_text() == "earlier"
