"""What there is to say of one place on a driving flank."""

import numpy as np

from ...contact.loaded_mesh import LoadedMesh
from ...geometry.vectors import Array
from ...meshing.indicators import INDICATORS
from .pattern import Pattern
from .sheet import figure


def flank_reading(pattern: Pattern, station: float, distance: float, indicator: str, loaded: LoadedMesh | None) -> str:
    """For a station, negative on a herringbone's lower half, and a distance along the profile from the root."""
    half = pattern.halves[-1] if station < 0 else pattern
    gear = pattern.gear
    own = half.half * station
    for piece in gear.profile if gear.face[0] <= own <= gear.face[1] else ():
        t = piece.parameters(25)
        if (distances := half.distance(piece, t))[0] <= distance <= distances[-1]:
            at = np.array([np.interp(distance, distances, t)])
            place = f"{gear.name.capitalize()}'s {piece.name}, {station:.1f} mm along and {distance:.1f} mm up"
            found = []
            for name, words in (("loaded_pressure", "pressure"), ("tooth_stress", "stress")) if loaded else ():
                maps = dict(loaded.halves[half.half < 0].maps(name, pattern.body)) if loaded else {}
                if (values := maps.get(piece)) is not None:
                    shares = (own - gear.face[0]) / gear.face_width, float(piece.share(at[0]))
                    value = values[
                        tuple(
                            min(int(share * count), count - 1)
                            for share, count in zip(shares, values.shape, strict=True)
                        )
                    ]
                    found += [f"{words} {value:.0f} MPa"] * bool(np.isfinite(value))
            for path in (
                path for path in half.solved.paths if path.footprints[pattern.body].flank.piece == piece and not loaded
            ):
                if np.isfinite(angle := path.footprints[pattern.body].touched_at(at, np.array([own]))[0]):
                    for name in dict.fromkeys(each for each in (indicator, "sliding_speed") if each in INDICATORS):
                        label, unit = INDICATORS[name]
                        found.append(
                            f"{label} {figure(float(np.interp(angle, path.angle, path.values[name])))} {unit}".rstrip()
                        )
            return f"{place}: {', '.join(found) or 'not touched'}"
    return ""


def on_the_flank(pattern: Pattern, point: Array) -> tuple[float, float] | None:
    """Station and distance of a point of the wheel's own frame, for a left-hand pinion. None off the driving flanks."""
    gear = pattern.gear
    tooth = pattern.solved.pair.teeth[pattern.body]
    lower = pattern.solved.pair.is_herringbone and point[2] < 0
    station, height = (
        float(each[0])
        for each in gear.pitch.locate(np.hypot(point[:1], point[1:2]), -point[2:] if lower else point[2:])
    )
    if not (
        gear.face[0] < station < gear.face[1]
        and tooth.root_heights(station) - 0.1 * gear.module < height < tooth.tip_height
    ):
        return None
    heights, azimuths = (each[0] for each in tooth.grid(1, np.array([station]), [8] * len(gear.profile)))
    distances = np.concatenate([[0], *(pattern.distance(piece, piece.parameters(9)[1:]) for piece in gear.profile)])
    away = (np.arctan2(point[1], point[0]) - np.interp(height, heights, azimuths)) / gear.angular_pitch
    return (
        (-station if lower else station, float(np.interp(height, heights, distances)))
        if abs(away - round(away)) < 0.08
        else None
    )
