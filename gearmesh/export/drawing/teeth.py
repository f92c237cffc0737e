"""A tooth's normal section, enlarged, and a diagram of its reliefs."""

import numpy as np

from ...geometry.gear import Gear
from ...geometry.inspection.sections import normal_section
from ...geometry.tooth import Tooth
from .paper import Paper, figure, scale_for, scale_text

_ROOM = 90 + 52j
_LEAD, _DEEP = 62.0, 5.0  # the diagram's length, and the depth that it gives every relief


def draw_tooth(paper: Paper, tooth: Tooth, corner: complex) -> None:
    """Under and to the right of a corner."""
    gear = tooth.gear
    sides = [[across + 1j * up for across, up in side] for side in normal_section(tooth)]
    left, right = sorted(sides, key=lambda side: side[-1][-1].real)
    outline = np.concatenate([*left, np.concatenate(right)[::-1]])
    scale = scale_for(min(_ROOM.real / np.ptp(outline.real), _ROOM.imag / np.ptp(outline.imag)))
    top = corner + 14 + scale * np.ptp(outline.real) / 2 - 17j
    origin = top - scale * complex((outline.real.min() + outline.real.max()) / 2, outline.imag.max())
    paper.text(f"Normal section at mid-face, {scale_text(scale)}", corner - 2j)
    paper.line(origin + scale * outline)
    ends = origin + scale * np.array([outline.real.min(), outline.real.max()])
    paper.line([ends[0] - 2, ends[1] + 2], "centre")
    paper.line(
        [origin + 1j * (scale * outline.imag.min() - 3), origin + 1j * (scale * outline.imag.max() + 3)], "centre"
    )
    paper.dimension(origin + scale * left[-1][-1], origin + scale * right[-1][-1], top + 6j, 1, "(<>)", scale, 2)
    paper.dimension(ends[0], origin + scale * left[-1][-1], corner + 7, 1j, "(<>)", scale, 2, -1)
    named = [(piece, points) for piece, points in zip(gear.profile, right, strict=True) if piece.radius or piece.works]
    named = list({piece.name: (piece, points) for piece, points in named}.values())
    for number, (piece, points) in enumerate(named[::-1]):
        radius = f"R{figure(abs(piece.radius) * gear.module)}"
        words = "involute" if not piece.radius else f"tool {radius}" if piece.foot is None else f"{piece.name} {radius}"
        knee = complex(ends[1].real + 4, top.imag + 2 - number * max(scale * np.ptp(outline.imag) / len(named), 6))
        paper.leader(words, origin + scale * points[len(points) // 2], knee, 1)


def _lead(paper: Paper, gear: Gear, at: complex) -> None:
    relief = gear.relief
    stations = np.linspace(*gear.face, 81)
    shares = (stations - gear.face[0]) / gear.face_width
    paper.line([at, at + _LEAD], "centre")
    paper.line(at + _LEAD * shares - 1j * _DEEP * relief.depth(stations)[0] / (relief.greatest or 1))
    texts = [
        f"End relief {figure(1000 * relief.end_depth, 1)} µm over {figure(relief.end_length, 2)} mm at each end."
    ] * bool(relief.end_depth)
    texts += [f"Crowning {figure(1000 * relief.crowning, 1)} µm."] * bool(relief.crowning)
    paper.paragraph(" ".join(texts) or "None along the face.", at - 1j * (_DEEP + 4), _LEAD + 6)


def _profile(paper: Paper, gear: Gear, at: complex) -> None:
    if not (edge := gear.relief.edge):
        paper.paragraph("None up the profile.", at, _LEAD + 6)
        return
    t = edge.piece.parameters(81)
    paper.line([at, at + _LEAD], "centre")
    paper.line(at + _LEAD * edge.piece.share(t) - 1j * _DEEP * edge.depths(t)[0] / edge.depth)
    depth = figure(1000 * edge.depth, 1)
    length = gear.module * edge.piece.speed * abs(edge.piece.end - edge.start)
    text = f"Tip relief {depth} µm over {figure(edge.length, 2)} mm of roll."
    if not edge.length:
        text = f"Link relief {depth} µm over the top {figure(length, 2)} mm of the root arc, fading up the link."
    paper.paragraph(text, at - 1j * (_DEEP + 4), _LEAD + 6)


def draw_reliefs(paper: Paper, gear: Gear, corner: complex) -> None:
    paper.text("Reliefs on both flanks: parabolas, not to scale", corner - 2j)
    _lead(paper, gear, corner - 8j)
    _profile(paper, gear, corner + _LEAD + 12 - 8j)
