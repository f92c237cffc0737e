"""Standard views of a pair."""

from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv

from ...geometry.pair import Pair
from ...geometry.vectors import Array, cross, unit
from .shapes import Shapes

_LEGEND = 80  # pixels high
VIEWS = {
    "overview": "Overview",
    "contact": "Close to the contact",
    "section": "Along the tooth",
    "pinion": "Along the pinion's axis",
    "wheel": "Along the wheel's axis",
    "xoz": "Onto XOZ",
}


def mesh_centre(pair: Pair) -> Array:
    return (pair.mirror * pair.pitch_point)[:, 0]


def along_tooth(pair: Pair, near: Array) -> Array:
    """The direction of the tooth traces where they pass a point."""
    generator = pair.pinion.generator
    frame = pair.pinion.frame(np.array([pair.mirror[:, 0] * near @ generator]))
    return (pair.mirror * cross(frame.across[0], frame.normal[0]))[:, 0]


def aim(renderer: Any, shapes: Shapes, view: str, contact: Array, has_legend: bool) -> None:
    pair = shapes.solved.pair
    hand = pair.mirror[:, 0]
    frame = pair.pinion.frame(np.array([pair.layout.face_offset]))
    pinion_axis, wheel_axis = (hand * shaft.axis[:, 0] for shaft in pair.shafts)
    across = hand * frame.across[0][:, 0]
    normal = hand * frame.normal[0][:, 0]
    y = np.array([0.0, 1, 0])
    tooth = along_tooth(pair, contact)
    # From the side on which the teeth leave the mesh, the pinion's driving flanks are in sight through its mate.
    onto_flanks = unit(0.75 * across + normal)
    along_flanks = np.cross(tooth, onto_flanks) * np.sign(np.cross(tooth, across) @ normal)
    sideways = unit(across - (across @ pinion_axis) * pinion_axis)
    lean = 0.5 * pinion_axis * (abs(across @ pinion_axis) < 0.15)  # or spur wheels would be seen edge-on
    toward, up = {
        "overview": (unit(0.5 * sideways + 1.25 * normal + 0.75 * across + lean), pinion_axis),
        "portrait": (unit(0.9 * sideways - normal + 0.5 * pinion_axis), pinion_axis),
        "contact": (onto_flanks, along_flanks),
        "section": (tooth, normal),
        "pinion": (pinion_axis, y),
        "wheel": (wheel_axis, y),
        "xoz": (-y, pinion_axis),
        "flanks": (onto_flanks, along_flanks),
    }[view]
    corners = np.vstack([
        (pose := pair.pose(body, 0.0))[:3, 3] + wheel.points[:: 1 + wheel.n_points // 3000] @ pose[:3, :3].T
        for layer in ("wheels", "shafts", "bearings")
        for body, wheel in enumerate(shapes.layers[layer])
    ])  # fmt: skip
    right = unit(np.cross(up, toward))
    screen = np.array([right, np.cross(toward, right), toward])
    low, high = (corners @ screen.T).min(axis=0), (corners @ screen.T).max(axis=0)
    width, height = renderer.GetSize()
    centre = (low + high) / 2 @ screen
    half = 0.6 * max(high[1] - low[1], (high[0] - low[0]) * height / max(width, 1))
    if has_legend:  # it gets a strip of its own under the wheels
        strip = min(_LEGEND / max(height, 1), 0.3)
        half = max(half * 0.9, 0.53 * (high[1] - low[1]) / (1 - strip))
        centre = centre - strip * half * screen[1]
    if view in ("contact", "section"):
        centre = contact
        half = 3.5 * pair.module if view == "section" else 0.55 * pair.pinion.face_width + 3 * pair.module
    if view == "flanks":  # the pinion's teeth in mesh lie level, and fill the view
        length = pair.pinion.trace_length(*pair.pinion.face)
        centre = mesh_centre(pair)
        half = max(0.66 * min(length, 25 * pair.module) * height / max(width, 1), 4.5 * pair.module)
    lens = renderer.GetActiveCamera()
    lens.SetFocalPoint(*centre)
    lens.SetPosition(*(centre + 3 * np.linalg.norm(high - low) * toward))
    lens.SetViewUp(*screen[1])
    lens.SetParallelScale(half)
    renderer.camera_set = True
    renderer.ResetCameraClippingRange()


def recentre(renderer: Any, point: Array) -> None:
    lens = renderer.GetActiveCamera()
    lens.SetPosition(*(np.array(lens.GetPosition()) + point - lens.GetFocalPoint()))
    lens.SetFocalPoint(*point)


def letter(text: Any, colour: str) -> None:
    """Style a VTK text. VTK's own fonts lack Greek letters; the one that Matplotlib brings has them."""
    import matplotlib

    text.SetFontFamily(4)  # VTK_FONT_FILE
    text.SetFontFile(str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")))
    text.SetColor(*pv.Color(colour).float_rgb)
