"""A pair in a handful of numbers, for studies that set many side by side."""

from math import degrees
from typing import TypedDict

import numpy as np

from ..meshing.indicators import ARCSEC, INDICATORS, Indicator
from ..meshing.path import Path
from ..meshing.solved import Solved
from .plain import plain

ALONG_PATH = ("curvature_min", "curvature_max", "sliding_speed", "rolling_speed", "k_v", "k_p", "friction")
DIGEST = {
    "center_distance": Indicator("Center distance", "mm"),
    "module": Indicator("Module", "mm"),
    "helix_angle": Indicator("Helix angle", "°"),
    "face_width": Indicator("Face width", "mm"),
    "face_offset": Indicator("Face offset", "mm"),
    "transmission_error_arcsec": Indicator("Transmission error", "″"),
    "contact_ratio": Indicator("Contact ratio", ""),
    "height_drift": Indicator("Height drift", "mm"),
    "edge_contact": Indicator("Edge contact", ""),
    "interference": Indicator("Interference", ""),
    "efficiency": Indicator("Efficiency", ""),
    "peak_pressure": Indicator("Greatest Hertz pressure", "MPa"),
} | {name: INDICATORS[name] for name in ALONG_PATH}


class Digest(TypedDict):
    """The keys of `DIGEST`. The indicators are means along the path, and a spiral angle counts as the helix angle."""

    center_distance: float
    module: float
    helix_angle: float
    face_width: float
    face_offset: float
    transmission_error_arcsec: float | None
    contact_ratio: float
    height_drift: float | None
    edge_contact: bool
    interference: bool | None
    efficiency: float | None
    peak_pressure: float | None
    curvature_min: float | None
    curvature_max: float | None
    sliding_speed: float | None
    rolling_speed: float | None
    k_v: float | None
    k_p: float | None
    friction: float | None


def path_mean(paths: list[Path], name: str) -> float:
    """Over the angles at which each contact carries. NaN where there are none."""
    weights = [np.gradient(path.angle) * path.carries for path in paths]
    total = sum(each.sum() for each in weights)
    return sum(each @ path.values[name] for each, path in zip(weights, paths, strict=True)) / total if total else np.nan


def greatest_pressure(paths: list[Path]) -> float:
    return max((path.values["peak_pressure"][path.carries].max(initial=0) for path in paths), default=np.nan)


def digest(solved: Solved) -> Digest:
    pair = solved.pair
    error = solved.transmission_error
    efficiency = solved.efficiencies[0]
    helix_angle = round(degrees(pair.pinion.helix_angle), 12)
    found: Digest = {
        "center_distance": pair.center_distance,
        "module": pair.module,
        "helix_angle": pair.design.pair.mean_spiral_angle if pair.is_tapered else helix_angle,
        "face_width": min(pair.layout.face_widths),
        "face_offset": pair.layout.face_offset,
        "transmission_error_arcsec": error and ARCSEC * error,
        "contact_ratio": solved.driving.contact_ratio,
        "height_drift": max((np.ptp(path.values["height"]) for path in solved.paths), default=None),
        "edge_contact": any(half.edge_contact for half in solved.halves),
        "interference": solved.interference,
        "efficiency": efficiency and max(efficiency, 0.0),
        "peak_pressure": solved.lines.peak_pressure if solved.lines else greatest_pressure(solved.paths),
        "curvature_min": path_mean(solved.paths, "curvature_min"),
        "curvature_max": path_mean(solved.paths, "curvature_max"),
        "sliding_speed": path_mean(solved.paths, "sliding_speed"),
        "rolling_speed": path_mean(solved.paths, "rolling_speed"),
        "k_v": path_mean(solved.paths, "k_v"),
        "k_p": path_mean(solved.paths, "k_p"),
        "friction": path_mean(solved.paths, "friction"),
    }
    return plain(found)
