"""One operation as G-code for four axes, or as APT in the wheel's own frame."""

import re
from collections.abc import Iterator

import numpy as np

from ...geometry.vectors import Array, norm
from ...making.cutter import NECK
from .plan import PLUNGE, UNPROVED, Operation, Plan

_WIDEST_COMMENT = 70
_APT_CHORD = 0.0004  # mm
_RAPID_TURN = 0.05  # radians in one rapid move of APT


def _as_comment(text: str) -> str:
    """Only signs that no control acts on. Some obey a comment that begins with a word and a comma."""
    return re.sub(r"[^A-Za-z0-9 .:+=_-]", "_", text)[:_WIDEST_COMMENT]


def _heading(plan: Plan, operation: Operation) -> list[str]:
    ball = 2 * operation.cutter.radius
    lines = [
        f"gearmesh: {operation.name}ing the {plan.name}",
        f"Design: {plan.pair.design.name or 'unnamed'}",
        *UNPROVED.replace(",", "").replace(". ", ".\n").splitlines(),
        f"Ball {ball:g} mm. Neck {NECK * ball:.3g} mm at most. Stick-out {operation.stick_out:g} mm at least",
    ]
    return list(map(_as_comment, lines))


def _block_lengths(poses: Array) -> Array:
    """(passes, blocks) in mm, on the part."""
    return np.maximum(norm(np.diff(poses[:3], axis=2)), 1e-4)


def g_code(plan: Plan, operation: Operation) -> Iterator[str]:
    """In pieces. Each pass comes down from the safe height along the tool, and goes back to it."""
    settings, cutter = plan.settings, operation.cutter
    letter, feed = settings["axis"], settings["feed"]
    sense = 1 if settings["sense"] == "plus" else -1
    tool = 1 + (operation.name == "finish")
    safe = plan.safe_z(operation)
    zero = f"Zero: on the axis at face B. Rotary axis {letter} tilted {settings['tilt']:g} degrees"
    yield "%\n" + "".join(f"({line})\n" for line in (*_heading(plan, operation), zero))
    yield f"G21 G17 G40 G49 G80 G90 G94 G54\nT{tool} M6\nS{settings['spindle']} M3\nG0 G43 H{tool} Z{safe:.4f}\nM8\n"
    block = f"X%.4f Y%.4f Z%.4f {letter}%.5f F%.2f\n"
    for poses in plan.spaces(operation):
        x, y, z, turn = cutter.machine.axes(poses)
        axes = np.array([x, y, z - cutter.radius, sense * np.degrees(turn)])
        rates = np.clip(feed / _block_lengths(poses), 0.01, settings["highest_feed"])
        blocks = np.concatenate([axes[:, :, 1:], rates[None]]).transpose(1, 2, 0)
        for (x, y, z, angle), cuts in zip(axes[:, :, 0].T.tolist(), blocks, strict=True):
            yield f"G0 X{x:.4f} Y{y:.4f} {letter}{angle:.5f}\nZ{min(z + cutter.over_the_teeth, safe):.4f}\n"
            yield f"G94 G1 Z{z:.4f} F{PLUNGE * feed:.1f}\nG93\nG1 "
            yield block * len(cuts) % tuple(cuts.ravel().tolist())
            yield f"G0 Z{safe:.4f}\n"
    yield "G94\nM9\nM5\nM30\n%\n"


def apt(plan: Plan, operation: Operation) -> Iterator[str]:
    """The tool's tip and its axis. A post moves straight between them, so the moves are cut shorter."""
    settings, cutter = plan.settings, operation.cutter
    machine = cutter.machine
    yield "".join(f"$$ {line}\n" for line in _heading(plan, operation))
    yield f"UNITS/MM\nMULTAX/ON\nCUTTER/{2 * cutter.radius:.4f},{cutter.radius:.4f}\n"
    yield f"SPINDL/{settings['spindle']},RPM,CLW\n"

    def moves(axes: Array, prefix: str = "") -> str:
        poses = machine.poses(axes)
        figures = np.vstack([machine.lifted(poses, -cutter.radius)[:3], machine.tool_axis(poses[3])])
        return f"{prefix}GOTO/%.4f,%.4f,%.4f,%.6f,%.6f,%.6f\n" * axes.shape[1] % tuple(figures.T.ravel().tolist())

    safe = plan.safe_z(operation) + cutter.radius
    last = None
    for poses in plan.spaces(operation):
        steps = _steps_per_block(operation, poses)
        for axes in machine.axes(poses).swapaxes(0, 1):
            over, near, away = axes[:, [0, 0, -1]].T
            over[2] = away[2] = safe
            near[2] = min(near[2] + cutter.over_the_teeth, safe)
            across = (
                [over] if last is None else np.linspace(last, over, 2 + int(abs(over[3] - last[3]) / _RAPID_TURN))[1:]
            )
            yield moves(np.transpose([*across, near]), "RAPID\n")
            yield f"FEDRAT/{PLUNGE * settings['feed']:.1f},MMPM\n" + moves(axes[:, :1])
            places = np.arange(1, steps * (axes.shape[1] - 1) + 1) / steps
            fine = np.array([np.interp(places, np.arange(axes.shape[1]), axis) for axis in axes])
            yield f"FEDRAT/{settings['feed']:.1f},MMPM\n" + moves(fine) + moves(away[:, None], "RAPID\n")
            last = away
    yield "FINI\n"


def _steps_per_block(operation: Operation, poses: Array) -> int:
    """Into which a block is cut, so that straight lines keep to what the rotary axis would do."""
    middles = operation.cutter.machine.between(poses, 0.5)[:3]
    sag = float(norm(middles - (poses[:3, :, 1:] + poses[:3, :, :-1]) / 2).max())
    allowed = _APT_CHORD if operation.name == "finish" else 20 * _APT_CHORD
    return max(int(np.ceil(np.sqrt(sag / allowed))), 1)
