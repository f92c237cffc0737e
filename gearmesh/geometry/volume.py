"""A wheel's volume: a solid of revolution up to the roots, its teeth and its hub, less its bore."""

from math import pi, sin

import numpy as np

from .body import Body
from .bores import Opening, sides
from .tooth import Tooth


def _area(opening: Opening) -> float:
    return sum(
        start.radius**2 * (end.azimuth - start.azimuth) / 2
        if start.arc_follows
        else start.radius * end.radius * sin(end.azimuth - start.azimuth) / 2
        for start, end in sides(opening)
    )


def _one_tooth(tooth: Tooth) -> float:
    """Each side sweeps its cells of the meridian plane through its angle from the middle of the tip."""
    height, azimuth = tooth.survey
    stations = tooth.survey_stations[:, None]
    radius, z = tooth.gear.pitch.offset(stations, height)
    moment = radius * (azimuth - azimuth[..., -1:].mean(axis=0))
    rising = np.array([each[:, 1:, 1:] - each[:, :-1, :-1] for each in (radius, z)])
    falling = np.array([each[:, 1:, :-1] - each[:, :-1, 1:] for each in (radius, z)])
    areas = (rising[0] * falling[1] - rising[1] * falling[0]) / 2
    means = (moment[:, 1:, 1:] + moment[:, :-1, 1:] + moment[:, 1:, :-1] + moment[:, :-1, :-1]) / 4
    driving, coasting = (areas * means).sum(axis=(1, 2))
    return float(coasting - driving)


def volume(body: Body) -> float:
    """In mm³, with the chamfers left on."""
    radius, z = body.meridian(body.tooth.root_height)
    core = pi / 3 * np.diff(z) @ (radius[1:] ** 2 + radius[1:] * radius[:-1] + radius[:-1] ** 2)
    hub = pi / 4 * body.hub_diameter**2 * sum(body.hub_lengths)
    hub += sum(pi / 4 * diameter**2 * (end - start) for start, end, diameter in body.journals)
    toothed = core + body.tooth.gear.teeth * _one_tooth(body.tooth)
    if body.herringbone:
        toothed = 2 * (toothed + pi * radius[0] ** 2 * z[0])
    holes = body.bolts.number * pi / 4 * body.bolts.diameter**2 * np.ptp(body.faces) if body.bolts else 0.0
    return float(toothed + hub - holes - _area(body.opening) * body.bore_length)
