"""Maps of pressure or stress as textures on the flanks of every tooth."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyvista as pv
from matplotlib import colormaps

from ...analysis.curves import map_range
from ...contact.loaded_mesh import LoadedMesh
from ...contact.maps import FlankMap
from ...export.meshes.sector import fewest_rows
from ...geometry.flank import Flank
from ...geometry.pair import Pair
from .. import theme
from .shapes import Shapes, lifted, on_every_tooth
from .surfaces import joined, shaded, sheets


def painted(
    pair: Pair, body: int, halves: Sequence[Sequence[FlankMap]], limits: tuple[float, float]
) -> tuple[pv.PolyData, pv.Texture]:
    """The sheets, and one texture that holds their maps one above the other."""
    gear = pair.gears[body]
    parts = []
    maps = [each for own in halves for each in own if each.piece.name != "link"]
    along, up = np.meshgrid(
        np.linspace(0, 1, 1 + min(max(fewest_rows(gear, 0.07), 4), 200)), np.linspace(0, 1, 6), indexing="ij"
    )
    for number, (piece, _) in enumerate(maps):
        t = piece.start + up * (piece.end - piece.start)
        station = gear.face[0] + along * gear.face_width
        points = lifted(Flank(gear, piece, 1), t, station)
        points[2] *= 1 if number < len(maps) / len(halves) else -1
        part = sheets(on_every_tooth(pair, gear, points))
        places = np.column_stack([along.ravel(), (number + 0.002 + 0.996 * up.ravel()) / len(maps)])
        part.active_texture_coordinates = np.tile(places, (gear.teeth, 1))
        parts.append(part)
    values = np.hstack([each.values for each in maps]).T[::-1]
    colours = colormaps[theme.COLOUR_MAP].with_extremes(bad=(0, 0, 0, 0))  # the metal shows where nothing touches
    pixels = colours((values - limits[0]) / (limits[1] - limits[0]), bytes=True)
    return shaded(joined(parts)), pv.Texture(np.ascontiguousarray(pixels))


def under_load(shapes: Shapes, loaded: LoadedMesh) -> Shapes:
    paintings = {
        name: [
            painted(
                shapes.solved.pair, body, [half.maps[name][body] for half in loaded.halves], map_range(loaded, name)
            )
            for body in (0, 1)
        ]
        for name in loaded.maps
    }
    return replace(shapes, loaded=loaded, paintings=paintings)
