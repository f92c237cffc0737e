"""What the first view of a pair shows."""

import numpy as np
import pytest
from PIL import Image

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
