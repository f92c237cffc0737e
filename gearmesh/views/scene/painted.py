"""Maps of pressure or stress as textures on the flanks of every tooth."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pyvista as pv
from matplotlib import colormaps

from ...analysis.curves import LOADED_MAPS, map_range
from ...contact.loaded_mesh import LoadedMesh
from ...contact.maps import FlankMap
from ...export.meshes.sector import fewest_rows
from ...geometry.flank import Flank
from ...geometry.pair import Pair
from ...geometry.profile import Piece
from .. import theme
from .shapes import Shapes, lifted, on_every_tooth
from .surfaces import joined, shaded, sheets


def _sheets(pair: Pair, body: int, pieces: Sequence[Piece]) -> pv.PolyData:
    """On every tooth, with their places in the texture. A herringbone has the pieces of both halves."""
    gear = pair.gears[body]
    parts = []
    along, up = np.meshgrid(
        np.linspace(0, 1, 1 + min(max(fewest_rows(gear, 0.07), 4), 200)), np.linspace(0, 1, 6), indexing="ij"
    )
    for number, piece in enumerate(pieces):
        t = piece.start + up * (piece.end - piece.start)
        station = gear.face[0] + along * gear.face_width
        points = lifted(Flank(gear, piece, 1), t, station)
        points[2] *= 1 if number < len(pieces) / (1 + pair.is_herringbone) else -1
        part = sheets(on_every_tooth(pair, gear, points))
        places = np.column_stack([along.ravel(), (number + 0.002 + 0.996 * up.ravel()) / len(pieces)])
        part.active_texture_coordinates = np.tile(places, (gear.teeth, 1))
        parts.append(part)
    return shaded(joined(parts))


def _texture(maps: Sequence[FlankMap], limits: tuple[float, float]) -> pv.Texture:
    """It holds the maps one above the other."""
    values = np.hstack([each.values for each in maps]).T[::-1]
    colours = colormaps[theme.COLOUR_MAP].with_extremes(bad=(0, 0, 0, 0))  # the metal shows where nothing touches
    pixels = colours((values - limits[0]) / (limits[1] - limits[0]), bytes=True)
    return pv.Texture(np.ascontiguousarray(pixels))


def _painting(shapes: Shapes, loaded: LoadedMesh, name: str, body: int) -> tuple[pv.PolyData, pv.Texture]:
    maps = [each for half in loaded.halves for each in half.maps(name, body) if each.piece.name != "link"]
    texture = _texture(maps, map_range(loaded, name))
    if name in shapes.paintings:
        return shapes.paintings[name][body][0], texture
    return _sheets(shapes.solved.pair, body, [each.piece for each in maps]), texture


def under_load(shapes: Shapes, loaded: LoadedMesh, names: Iterable[str] = LOADED_MAPS) -> Shapes:
    """The same shapes, painted with the maps that are named."""
    paintings = {name: [_painting(shapes, loaded, name, body) for body in (0, 1)] for name in names}
    return replace(shapes, loaded=loaded, paintings=paintings)
