"""What the first view of a pair shows."""

import av
import numpy as np
import pytest
import pyvista as pv
from PIL import Image
from scipy.spatial.transform import Rotation
from vtkmodules.vtkIOGeometry import vtkGLTFReader

import gearmesh
from gearmesh.views import theme
from support import analysis, colour_share


@pytest.mark.parametrize(("error", "is_red"), [(0, False), (0.6, True)])
def test_an_edge_that_carries_is_red(tmp_path, error, is_red):
    found = analysis("angle-drive", errors__center_distance=error)
    assert found.meshing["edge_contact"] == is_red
    picture = Image.open(gearmesh.render(found, tmp_path / "pair.png", size=(500, 400)))
    assert (colour_share(picture, theme.INTERFERENCE, 30) > 1e-4) == is_red


def test_a_gif_shows_the_pair_turning(tmp_path):
    with Image.open(gearmesh.render(analysis("spur"), tmp_path / "pair.gif", size=(160, 140))) as film:
        first = np.array(film.convert("RGB"))
        film.seek(12)
        assert film.n_frames == 24 and (np.array(film.convert("RGB")) != first).mean() > 0.01


def test_a_film_shows_the_pair_turning(tmp_path):
    with av.open(gearmesh.render(analysis("spur"), tmp_path / "pair.mp4", size=(161, 140))) as film:
        frames = [frame.to_ndarray(format="rgb24").astype(int) for frame in film.decode(video=0)]
    half_a_pitch, one_pitch = (np.abs(frames[number] - frames[0]).mean() for number in (12, 24))
    assert frames[0].shape == (140, 160, 3) and half_a_pitch > 1.5 * one_pitch


def test_gltf_is_in_metres_and_turns_each_wheel_at_its_own_speed(tmp_path):
    """As VTK's own reader has it."""
    pair = analysis("hyperboloid-45")
    reader = vtkGLTFReader()
    reader.SetFileName(str(gearmesh.render(pair, tmp_path / "pair.glb")))
    reader.UpdateInformation()
    reader.EnableAnimation(0)

    def parts(seconds):
        reader.UpdateTimeStep(seconds)
        return [each.points.copy() for each in pv.wrap(reader.GetOutput()).recursive_iterator() if each.n_points]

    reader.SetFrameRate(10)
    wheels = sorted(zip(parts(0), parts(1.6), strict=True), key=lambda both: -len(both[0]))[:2]
    turns = sorted(
        Rotation.align_vectors(before - before.mean(axis=0), after - after.mean(axis=0))[0].magnitude()
        for before, after in wheels
    )
    assert turns == pytest.approx(sorted(2 * np.pi / np.array(pair.geometry["teeth"])), rel=0.01)
    assert max(np.ptp(before, axis=0).max() for before, _ in wheels) == pytest.approx(
        max(pair.geometry["tip_diameters"]) / 1000, rel=0.05
    )
