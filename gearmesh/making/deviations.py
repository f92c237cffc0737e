"""What measured points say of a wheel: the form of its mean flank, the place of each tooth, and its eccentricity."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.polynomial import polynomial
from scipy import sparse

from ..design.errors import DesignError
from ..design.inches import MM_PER_INCH
from ..geometry.body import Body
from ..geometry.relief import ArcForm
from ..geometry.vectors import Array, Mask, cross
from .points import read_points
from .projection import Feet, Projector, some_of

_DEGREES = 2, 4  # across an arc and along the face
_POWERS = np.add.outer(np.arange(_DEGREES[0] + 1), np.arange(_DEGREES[1] + 1))  # of each term, together
_FITTING = 0.4  # of the points among the teeth must lie on a flank
_MOST_FITTED = 100_000  # points
_OUTLYING = 5.0  # standard deviations
_LEAST_NOISE = 0.0005  # mm
_UNITS = {"inches": MM_PER_INCH, "metres": 1e3, "centimetres": 10.0, "micrometres": 1e-3}
_MIRROR = np.array([[-1.0], [1], [1]])


@dataclass(frozen=True)
class Deviations:
    """By least squares: a smooth form on each arc, a turn of each tooth, and an eccentricity."""

    projector: Projector
    turn: float  # radians
    feet: Feet

    @cached_property
    def _fitted(self) -> Feet:
        return self.feet.where(some_of(np.flatnonzero(np.isfinite(self.feet.deviation)), _MOST_FITTED))  # type: ignore[arg-type]

    @property
    def teeth(self) -> int:
        return self.projector.body.tooth.gear.teeth

    def _on(self, side: int) -> Mask:
        """Which fitted points lie on one side of the teeth."""
        return np.array([flank.side == side for flank in self.projector.flanks])[self._fitted.flank]

    @cached_property
    def has_both_sides(self) -> Mask:
        """(teeth)."""
        driving, coasting = (np.bincount(self._fitted.tooth[self._on(side)], minlength=self.teeth) for side in (1, -1))
        return np.asarray((driving > 0) & (coasting > 0))

    @property
    def shows_eccentricity(self) -> bool:
        """It takes both sides of three teeth that stand round the wheel."""
        places = np.flatnonzero(self.has_both_sides)
        return len(places) >= 3 and np.diff(places, append=places[0] + self.teeth).max() <= self.teeth / 2

    @cached_property
    def _solution(self) -> tuple[Array, Array, Array, Array]:
        """Turns in radians of the forms (flanks, 3, 5) and of the teeth, the eccentricity in mm, and the residuals."""
        feet = self._fitted
        count = len(feet.deviation)
        flanks = len(self.projector.flanks)
        scale = float(np.abs(feet.lever).mean())
        lever = feet.lever / scale
        terms = polynomial.polyvander2d(feet.across, feet.along, _DEGREES) * (_POWERS.ravel() <= _DEGREES[1])
        columns = feet.flank[:, None] * _POWERS.size + np.arange(_POWERS.size)
        by_point = np.repeat(np.arange(count), _POWERS.size)
        of_forms = sparse.csr_array(
            ((lever[:, None] * terms).ravel(), (by_point, columns.ravel())), (count, flanks * _POWERS.size)
        )
        of_teeth = sparse.csr_array((lever, (np.arange(count), feet.tooth)), (count, self.teeth))
        model = sparse.hstack([of_forms, of_teeth, feet.normal.T * self.shows_eccentricity], format="csr")

        # What the points cannot tell apart goes to the form's lowest powers.
        damping = np.concatenate([np.tile(1e-9 + 1e-3 * (_POWERS.ravel() > 0), flanks), np.full(self.teeth + 2, 1e-5)])
        is_kept = np.ones(count, bool)
        for _ in range(3):
            kept = model[np.flatnonzero(is_kept)]
            solution = np.linalg.solve((kept.T @ kept).toarray() + np.diag(damping), kept.T @ feet.deviation[is_kept])
            residual = feet.deviation - model @ solution
            is_kept = np.abs(residual) < _OUTLYING * max(1.48 * float(np.median(np.abs(residual))), _LEAST_NOISE)
        forms, teeth, eccentricity = np.split(solution, [flanks * _POWERS.size, -2])
        return (
            forms.reshape(flanks, *_POWERS.shape) / scale,
            teeth / scale,
            eccentricity,
            np.where(is_kept, residual, np.nan),
        )

    @property
    def noise(self) -> float:
        """In mm, the root mean square of what the fit leaves."""
        return float(np.sqrt(np.nanmean(self._solution[3] ** 2)))

    @property
    def runout(self) -> float | None:
        """In mm: twice the eccentricity."""
        return 2 * float(np.hypot(*self._solution[2])) if self.shows_eccentricity else None

    def _by_tooth(self, values: Array, chosen: Mask) -> Array:
        """(teeth): the mean of the chosen points that are no outliers; NaN for a tooth with none."""
        chosen = chosen & np.isfinite(self._solution[3])
        sums, counts = (
            np.bincount(self._fitted.tooth[chosen], weights, self.teeth) for weights in (values[chosen], None)
        )
        return np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)

    @property
    def tooth_turns(self) -> Array:
        """(teeth) in radians from their mean, without the eccentricity. NaN for a tooth that was not measured."""
        turns = np.where(np.isin(np.arange(self.teeth), self._fitted.tooth), self._solution[1], np.nan)
        return np.asarray(turns - np.nanmean(turns))

    def _form_at_points(self) -> Array:
        feet = self._fitted
        terms = polynomial.polyvander2d(feet.across, feet.along, _DEGREES)
        return np.asarray(feet.lever * (terms * self._solution[0].reshape(-1, _POWERS.size)[feet.flank]).sum(axis=1))

    def flank_turns(self, side: int) -> Array:
        """(teeth) in radians: of one side's flanks as they were measured, with the eccentricity."""
        return self._by_tooth((self._fitted.deviation - self._form_at_points()) / self._fitted.lever, self._on(side))

    @property
    def thickness(self) -> Array:
        """(teeth): how much thicker each is than drawn, in mm along the normal, without the eccentricity."""
        excess = self._form_at_points() + np.nan_to_num(self._solution[3])
        return self._by_tooth(excess, self._on(1)) + self._by_tooth(excess, self._on(-1))

    def measured_flanks(self) -> Iterator[int]:
        """Those with points enough for a form."""
        return (
            index for index in range(len(self.projector.flanks)) if (self._fitted.flank == index).sum() >= _POWERS.size
        )

    def form(self, index: int, across: Array, along: Array) -> Array:
        """In mm on a grid (across, along) of one mean flank, from the mean of its side of the teeth."""
        flank = self.projector.flanks[index]
        gear = flank.gear
        t = np.interp(across, [-1, 1], [flank.piece.start, flank.piece.end])[:, None]
        t, lengths = np.broadcast_arrays(t, flank.cut(t, gear.mid_face + along * gear.face_width / 2)[0])
        surface = flank.surface(t, lengths)
        lever = cross(surface.point, flank.normals(surface))[2]
        excess = lever * polynomial.polyval2d(*flank.place(t, lengths), self._solution[0][index])
        return np.asarray(excess - self._form_at_points()[self._on(flank.side)].mean())

    def _centred(self, index: int) -> Array:
        on_its_side = self._on(self.projector.flanks[index].side)
        turns = self._solution[0][index].copy()
        turns[0, 0] -= (self._form_at_points() / self._fitted.lever)[on_its_side].mean()
        return np.asarray(turns)

    def forms(self) -> tuple[ArcForm, ...]:
        """Of the mean flanks. On the whole, each side of the teeth stands where it is drawn."""
        flanks = self.projector.flanks
        return tuple(
            ArcForm(flanks[index].side, flanks[index].piece.name, tuple(map(tuple, self._centred(index).tolist())))
            for index in self.measured_flanks()
        )


def _mistake(points: Array, bodies: tuple[Body, Body], probe: float) -> tuple[str, str]:
    """The cause and the cure, for points that do not fit the first of two wheels."""
    own, mate = (Projector(body, probe) for body in bodies)
    name, other = (body.tooth.gear.name for body in bodies)
    for unit, factor in _UNITS.items():
        if own.turn(factor * points)[1] > _FITTING:
            return f"its points are in {unit}", "Save them in mm"
    if own.turn(_MIRROR * points)[1] > _FITTING:
        return (
            f"its points are of a {name} of the other hand",
            "Check pair.hand, and that the machine's axes are right-handed",
        )
    if mate.turn(points)[1] > _FITTING:
        return f"its points are of the {other}", f"Measure it as the {other}"
    cure = (
        "Give them in the wheel's own frame, as its solid is exported, and state the probe if they are a ball's centres"
    )
    return f"its points do not lie on the {name}'s flanks", cure


def deviations_of(path: Path, bodies: tuple[Body, Body], mirror: Array, probe_diameter: float) -> Deviations:
    """Of the first of two wheels. `mirror` is the pair's."""
    points = mirror * read_points(path)
    projector = Projector(bodies[0], probe_diameter / 2)
    turn, share = projector.turn(points)
    if share < _FITTING:
        raise DesignError(str(path), *_mistake(points, bodies, probe_diameter / 2))
    return Deviations(projector, turn, projector.feet(points, turn))
