"""The coloured pair as binary glTF, in metres, with an animation that turns it."""

import base64
from collections.abc import Iterator
from math import gcd
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
import trimesh
from matplotlib import colormaps
from matplotlib.colors import to_rgb
from PIL import Image
from scipy.spatial.transform import Rotation
from trimesh.visual import TextureVisuals
from trimesh.visual.material import PBRMaterial

from ...design.atomic import replacing
from ...design.model import WHEELS
from ...geometry.vectors import Array
from .. import theme
from .film import PITCH_TIME
from .shapes import Shapes
from .stage import Look

_TO_METRES = np.diag([0.001, 0.001, 0.001, 1])
_KEYS_PER_TURN = 8
_FLOAT = 5126  # glTF's number for the type
_UNLIT = "KHR_materials_unlit"
_VALUES = "values"  # the name of the materials whose colours carry a value


def _mesh(surface: pv.PolyData, material: PBRMaterial, places: Array | None = None) -> trimesh.Trimesh:
    surface = surface.triangulate()
    visual = TextureVisuals(uv=places, material=material)
    return trimesh.Trimesh(surface.points, surface.regular_faces, visual=visual, process=False)


def _metal(colour: str, opacity: float) -> PBRMaterial:
    linear = np.array(to_rgb(colour)) ** 2.2  # as glTF's factors are
    blending = "BLEND" if opacity < 1 else "OPAQUE"
    return PBRMaterial(
        "metal", baseColorFactor=[*linear, opacity], metallicFactor=0.3, roughnessFactor=0.5, alphaMode=blending
    )


def _values(pixels: Any) -> PBRMaterial:
    return PBRMaterial(_VALUES, baseColorTexture=Image.fromarray(pixels), alphaMode="MASK", doubleSided=True)


def _parts(shapes: Shapes, look: Look, body: int) -> Iterator[tuple[str, trimesh.Trimesh]]:
    """All that turns with one wheel."""
    for layer, colour in (("wheels", theme.WHEELS[body]), ("shafts", theme.STEEL), ("bearings", theme.BEARING)):
        parts = shapes.layers[layer]
        if (layer == "wheels" or layer in look.layers) and len(parts) > body and parts[body].n_points:
            yield layer, _mesh(parts[body], _metal(colour, look.opacity[body]))
    if "total_patch" not in look.layers or look.opacity[body] < look.opacity[1 - body]:
        return
    if look.indicator in shapes.paintings:
        sheet, texture = shapes.paintings[look.indicator][body]
        yield "pattern", _mesh(sheet, _values(texture.to_array()), np.asarray(sheet.active_texture_coordinates))
    elif not look.under_load and (patches := shapes.layers["total_patch"][body]).n_points:
        low, high = shapes.colour_range(look.indicator)
        share = np.clip(np.nan_to_num((patches[look.indicator] - low) / (high - low)), 0.01, 0.99)
        ramp = colormaps[theme.COLOUR_MAP](np.linspace(0, 1, 256)[None], bytes=True)
        yield "pattern", _mesh(patches, _values(ramp), np.column_stack([share, np.full_like(share, 0.5)]))


def _accessor(tree: dict[str, Any], values: Array, kind: str) -> int:
    """The number of a new one, with a buffer of its own."""
    data = np.asarray(values, "<f4")
    address = f"data:application/octet-stream;base64,{base64.b64encode(data.tobytes()).decode()}"
    tree["buffers"].append({"byteLength": data.nbytes, "uri": address})
    tree["bufferViews"].append({"buffer": len(tree["buffers"]) - 1, "byteLength": data.nbytes})
    accessor = {"bufferView": len(tree["bufferViews"]) - 1, "componentType": _FLOAT, "count": len(data), "type": kind}
    limits = {"min": [float(data.min())], "max": [float(data.max())]} if kind == "SCALAR" else {}
    tree["accessors"].append(accessor | limits)
    return len(tree["accessors"]) - 1


def _animate(tree: dict[str, Any], shapes: Shapes, angle: float) -> None:
    """Until both wheels stand as they began, so that the loop has no jump."""
    pair = shapes.solved.pair
    teeth = [gear.teeth for gear in pair.gears]
    pitches = teeth[0] * teeth[1] // gcd(*teeth)
    shares = np.linspace(0, 1, _KEYS_PER_TURN * pitches // min(teeth) + 1)
    turn = shares * pitches * shapes.solved.driving.pitch
    angles = angle + turn, shapes.solved.wheel_angle(angle) + pair.speed_ratio * turn
    times = _accessor(tree, shares * pitches * PITCH_TIME, "SCALAR")
    animation: dict[str, Any] = {"name": "turning", "samplers": [], "channels": []}
    for body, name in enumerate(WHEELS):
        poses = np.array([pair.pose(body, each) for each in angles[body]])
        rotations = Rotation.from_matrix(poses[:, :3, :3]).as_quat()
        number = next(number for number, node in enumerate(tree["nodes"]) if node["name"] == name)
        # A node that is animated may have no matrix.
        tree["nodes"][number].pop("matrix", None)
        tree["nodes"][number] |= {"rotation": rotations[0].tolist(), "translation": poses[0, :3, 3].tolist()}
        animation["samplers"].append({"input": times, "output": _accessor(tree, rotations, "VEC4")})
        animation["channels"].append({"sampler": body, "target": {"node": number, "path": "rotation"}})
    tree["animations"] = [animation]


def _unlight_values(tree: dict[str, Any]) -> None:
    for material in tree["materials"]:
        if material.get("name") == _VALUES:
            material["extensions"] = {_UNLIT: {}}
            tree["extensionsUsed"] = [_UNLIT]


def write_gltf(shapes: Shapes, look: Look, angle: float, path: Path) -> None:
    """The wheels, shafts, bearings and patterns as the look has them, from a pinion's angle in radians on."""
    scene = trimesh.Scene()
    scene.graph.update("pair", matrix=_TO_METRES)
    for body, name in enumerate(WHEELS):
        scene.graph.update(name, "pair", matrix=np.eye(4))
        for part, mesh in _parts(shapes, look, body) if look.opacity[body] else ():
            scene.add_geometry(mesh, f"{name} {part}", f"{name} {part}", parent_node_name=name)

    def finish(tree: dict[str, Any]) -> None:
        _animate(tree, shapes, angle)
        _unlight_values(tree)

    content = trimesh.exchange.gltf.export_glb(scene, include_normals=True, tree_postprocessor=finish)
    with replacing([path]) as (draft,):
        draft.write_bytes(content)
