"""Novikov racks: from a handful of figures to a closed chain of arcs and lines."""

from dataclasses import replace
from itertools import pairwise
from math import acos, asin, atan2, cos, degrees, hypot, pi, radians, sin, tan

from ...design.errors import DesignError
from ...design.racks import RackFigures
from ..profile import Piece, Profile
from ..toothing import Rack

_SHORTEST = 2e-3  # modules; a shorter piece would only make slivers
_USUAL_EXCESS = 0.11  # modules, of the root's radius over the head's
_STEPS = [0.02 * count for count in range(1, 51)]  # modules, by which a default may give way


def _require(closes: bool, figure: str, cause: str, cure: str) -> None:
    if not closes:
        raise DesignError(f"rack.{figure}", f"the rack does not close: {cause}", cure)


def build_rack(figures: RackFigures, backlash: float | None = None) -> Rack:
    """`backlash`, in modules along the pitch line, thins or thickens both teeth equally."""
    rack = _close(figures)
    if backlash is None:
        return rack
    thinning = (backlash - figures.backlash) / 4
    try:
        return _close(replace(figures, head_offset=figures.head_offset + thinning, backlash=backlash))
    except DesignError as error:
        raise DesignError("pair.backlash", f"with this backlash {error.cause}", "Bring it nearer the rack's") from None


def fitted(figures: RackFigures) -> RackFigures:
    """Where a standard's own figure keeps the rack from closing beside those stated, it takes the nearest that does."""
    if _blamed(figures) not in figures.defaults:
        return figures
    changed = figures
    if "head_radius" not in figures.defaults and "root_radius" in figures.defaults:
        changed = replace(changed, root_radius=max(figures.root_radius, round(figures.head_radius + _USUAL_EXCESS, 6)))
    for _ in figures.defaults:
        if (blamed := _blamed(changed)) not in figures.defaults:
            break
        values = (round(getattr(changed, blamed) + sign * step, 6) for step in _STEPS for sign in (1, -1))
        trials = [replace(changed, **{blamed: value}) for value in values if value > 0]
        outcomes = [_blamed(trial) for trial in trials]
        mended = [index for index, outcome in enumerate(outcomes) if outcome != blamed]
        changed = trials[min(mended, key=lambda index: bool(outcomes[index]))] if mended else changed
    try:
        _close(figures if _blamed(changed) else changed)
    except DesignError as error:
        stated = next(name for name in figures.stated() if name not in (*figures.defaults, "kind"))
        cure = f"Bring it nearer the standard's, or state {error.key} and the other figures to suit it"
        raise DesignError(f"rack.{stated}", error.cause, cure) from None
    return figures.giving_way(changed)


def _blamed(figures: RackFigures) -> str:
    """The figure for which a rack does not close; empty if it does."""
    try:
        _close(figures)
    except DesignError as error:
        return error.key.removeprefix("rack.")
    return ""


def _close(figures: RackFigures) -> Rack:
    head, root = _head(figures), _root(figures)
    if figures.kind == "one-line":
        return Rack(figures, (_convex_tooth(figures, head), _concave_tooth(figures, root)))
    _require(
        figures.dedendum > figures.addendum,
        "dedendum",
        "the tips would touch the mate's roots",
        f"Make it more than the addendum, {figures.addendum:g}",
    )
    fillet = _root_fillet(root, figures.dedendum, "dedendum")
    join = _straight_link if figures.head_end is None and figures.root_start is None else _curved_link
    root, link, head = join(figures, replace(root, start=fillet.end), head)
    profile = (fillet, root, *_blended(link, root, head), head)
    return Rack(figures, (profile, profile))


def _working_arc(name: str, centre: tuple[float, float], radius: float, alpha: float, end: float) -> Piece:
    foot = centre[0] - centre[1] / tan(alpha)
    return Piece(name, alpha, end, centre, radius, foot=(foot, 0.0, 0.0), nominal=alpha)


def _foot(arc: Piece) -> float:
    return float(arc.at(arc.end).foot)


def _head(figures: RackFigures) -> Piece:
    alpha = radians(figures.pressure_angle)
    radius = figures.head_radius
    rise = figures.addendum - figures.head_shift
    touch = figures.head_shift + radius * sin(alpha)
    _require(rise < radius, "addendum", "the head arc does not reach the tip", "Lower it or enlarge head_radius")
    _require(
        figures.addendum > touch + _SHORTEST,
        "addendum",
        f"the tip is below the contact point, at {touch:.4g}",
        "Raise it or lower pressure_angle",
    )
    head = _working_arc("head", (-figures.head_offset, figures.head_shift), radius, alpha, asin(rise / radius))
    _require(
        head.at(head.end).x > _SHORTEST,
        "addendum",
        "the flanks cross below the tip",
        "Lower it or head_offset",
    )
    return head


def _root(figures: RackFigures) -> Piece:
    alpha = radians(figures.pressure_angle)
    excess = figures.root_radius - figures.head_radius
    _require(
        excess >= 1e-3,
        "root_radius",
        "the concave arc must be flatter than the convex one that it holds",
        f"Make it more than head_radius, {figures.head_radius:g}",
    )
    # These two make head and root touch at v = α with backlash j.
    shift = excess * sin(alpha) - figures.head_shift
    offset = figures.head_offset + excess * cos(alpha) - figures.backlash / 2
    return _working_arc("root", (pi / 2 + offset, shift), -figures.root_radius, alpha, 0.0)


def _fillet(radius: float, depth: float, touch: float, arc: Piece) -> Piece:
    return Piece("fillet", pi / 2, touch, (pi / 2, radius - depth), -radius).with_foot(pi / 2, _foot(arc))


def _root_fillet(root: Piece, depth: float, figure: str) -> Piece:
    """Centred on x = π/2, inside the root arc and tangent to it."""
    offset = root.origin[0] - pi / 2
    drop = root.origin[1] + depth
    arc = -root.radius
    _require(offset > 0.01, "head_offset", "the root arcs leave no room for a fillet", "Enlarge it")
    _require(
        hypot(offset, drop) < arc - _SHORTEST,
        figure,
        "the root arcs of two teeth meet above the bottom",
        "Lower it or head_offset, or enlarge root_radius",
    )
    radius = (arc**2 - offset**2 - drop**2) / (2 * (arc - drop))
    touch = atan2(drop - radius, offset)
    _require(touch > root.start + _SHORTEST, figure, "the fillet covers the contact point", "Deepen it")
    return _fillet(radius, depth, touch, root)


def _straight_link(figures: RackFigures, root: Piece, head: Piece) -> tuple[Piece, Piece, Piece]:
    """The common tangent of the two arcs."""
    across, up = root.origin[0] - head.origin[0], root.origin[1] - head.origin[1]
    reach = (head.radius - root.radius) / hypot(across, up)
    _require(
        reach < 1 - 1e-6,
        "head_offset",
        "the head and root arcs overlap, so no straight link joins them",
        "Enlarge it, or give head_end and root_start for a curved link",
    )
    slope = atan2(up, across) + acos(reach)
    _require(
        0 < slope < radians(figures.pressure_angle) - _SHORTEST,
        "head_offset",
        f"the straight link stands at {degrees(slope):.3g}°, not between 0 and the pressure angle",
        "Change it, or give head_end and root_start for a curved link",
    )
    root, head = replace(root, end=slope), replace(head, start=slope)
    low, high = root.at(slope), head.at(slope)
    return root, Piece("link", float(low.y), float(high.y), (float(low.x), float(low.y)), slope=slope), head


def _curved_link(figures: RackFigures, root: Piece, head: Piece) -> tuple[Piece, Piece, Piece]:
    """A concave arc, tangent to the head, that meets the root arc in a corner."""
    if figures.head_end is None or figures.root_start is None:
        missing = "head_end" if figures.head_end is None else "root_start"
        raise DesignError(f"rack.{missing}", "a curved link needs head_end and root_start", "Give both")
    alpha = radians(figures.pressure_angle)
    for arc, y, figure in ((head, figures.head_end, "head_end"), (root, -figures.root_start, "root_start")):
        _require(
            0 < (y - arc.origin[1]) / arc.radius < sin(alpha - _SHORTEST),
            figure,
            f"the {arc.name} arc must end between its centre's height and the contact point",
            f"Keep it between {abs(arc.origin[1]):.3g} and {abs(arc.at(alpha).y):.3g}",
        )
    head = replace(head, start=head.at_height(figures.head_end))
    root = replace(root, end=root.at_height(-figures.root_start))
    top = head.at(head.start)
    bottom = root.at(root.end)
    v = head.start
    across, up = float(bottom.x - top.x), float(bottom.y - top.y)
    lean = across * cos(v) + up * sin(v)
    _require(lean > 1e-4, "head_offset", "the head overhangs the root, so no concave link fits", "Enlarge it")
    radius = (across**2 + up**2) / (2 * lean)
    centre = (float(top.x) + radius * cos(v), float(top.y) + radius * sin(v))
    corner = atan2(centre[1] - bottom.y, centre[0] - bottom.x)
    _require(corner < radians(85), "head_offset", "the link would dip below the root arc", "Lower it")
    return root, Piece("link", corner, v, centre, -radius), head


def _blended(link: Piece, root: Piece, head: Piece) -> list[Piece]:
    """x̄ passes from the root's to the head's within ±y_b. Over the whole link, hypoid pairs collide."""
    bottom, top = float(link.at(link.start).y), float(link.at(link.end).y)
    half = min(-bottom, top)
    low = -half if half > _SHORTEST and -half - bottom > _SHORTEST else bottom
    high = half if half > _SHORTEST and top - half > _SHORTEST else top
    rate = (_foot(head) - _foot(root)) / (high - low)
    feet = [(_foot(root), 0.0, 0.0), (_foot(root) - rate * low, rate, 0.0), (_foot(head), 0.0, 0.0)]
    return [
        replace(link, start=link.at_height(start), end=link.at_height(end), foot=foot)
        for (start, end), foot in zip(pairwise((bottom, low, high, top)), feet, strict=True)
        if end > start
    ]


def _convex_tooth(figures: RackFigures, head: Piece) -> Profile:
    """A one-line pinion: the fillet is tangent to the head arc."""
    across = pi / 2 + figures.head_offset
    drop = figures.dedendum + figures.head_shift
    _require(
        hypot(across, drop) > head.radius + _SHORTEST and drop > -head.radius,
        "head_radius",
        "the heads of two teeth meet above the bottom",
        "Lower it or enlarge head_offset",
    )
    radius = (across**2 + drop**2 - head.radius**2) / (2 * (head.radius + drop))
    touch = atan2(radius - drop, across)
    _require(touch > 0, "dedendum", "the fillet would undercut the head", "Lower it")
    _require(touch < head.start - _SHORTEST, "dedendum", "the fillet covers the contact point", "Deepen it")
    _require(
        figures.dedendum > figures.wheel_addendum and figures.wheel_dedendum > figures.addendum,
        "wheel_dedendum" if figures.dedendum > figures.wheel_addendum else "dedendum",
        "the tips would touch the mate's roots",
        "Make each dedendum more than the mate's addendum",
    )
    return _fillet(radius, figures.dedendum, touch, head), replace(head, start=touch)


def _concave_tooth(figures: RackFigures, root: Piece) -> Profile:
    """A one-line wheel: a root arc under a chamfered tip."""
    fillet = _root_fillet(root, figures.wheel_dedendum, "wheel_dedendum")
    top = figures.wheel_addendum - figures.chamfer_height
    _require(
        root.at(root.start).y + _SHORTEST < top < root.origin[1],
        "wheel_addendum",
        "the root arc must end between the contact point and its centre's height",
        "Change it or chamfer_height",
    )
    root = replace(root, start=fillet.end, end=root.at_height(top))
    profile = [fillet, root]
    if figures.chamfer_height > _SHORTEST:
        origin = (float(root.at(root.end).x), top)
        slope = radians(figures.chamfer_angle)
        chamfer = Piece("chamfer", top, figures.wheel_addendum, origin, slope=slope)
        # Held at the root arc's x̄, the tip would thicken as the pitch grows and hit the pinion's fillet.
        profile.append(chamfer.with_foot(_foot(root), float(chamfer.at(chamfer.end).x)))
    tip = profile[-1].at(profile[-1].end).x
    _require(tip > _SHORTEST, "chamfer_height", "the wheel's flanks cross below the tip", "Lower it or root_radius")
    return tuple(profile)
