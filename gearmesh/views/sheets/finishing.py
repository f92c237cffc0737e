"""What finishing chose, and what that gained."""

from ...design.model import KEYS
from ...meshing.solved import solve_contacts
from ...studies.finishing.study import Finished
from ...studies.finishing.trials import Trial
from .sheet import Sheet, Table, known_rows, row


def _figures(trial: Trial) -> list[float | None]:
    loaded = trial.loaded
    clearance = trial.solved.clearance
    return [
        loaded.peak_pressure,
        loaded.edge_peak["pressure"] if loaded.edge_peak else None,
        1000 * clearance.link_rub if clearance and clearance.link_rub else None,
        *loaded.root_stress,
        loaded.transmission_error_arcsec,
    ]


_FIGURES = (
    ("Peak pressure", "MPa", 0),
    ("On an edge, by this grid", "MPa", 0),
    ("Rub at the link", "µm", 1),
    ("Pinion's root stress", "MPa", 0),
    ("Wheel's root stress", "MPa", 0),
    ("Loaded transmission error", "″", 2),
)


def finishing_sheet(found: Finished) -> Sheet:
    chosen = [
        (KEYS[key].kind.label, *(f"{each:g}" for each in value), "mm")
        for key, value in found.changes.items()
        if key.startswith("pair.")
    ]
    if any(rims := [found.changes.get(f"{name}.rim") for name in ("pinion", "wheel")]):
        chosen.append(("Rim", *(f"{each:g}" if each else "–" for each in rims), "mm"))
    both = zip(_FIGURES, _figures(found.before), _figures(found.after), strict=True)
    gains = known_rows(*((label, own if any(own) else None, unit, digits) for (label, unit, digits), *own in both))
    if any(rims):
        least = ([body.least_rim for body in solve_contacts(each).bodies] for each in (found.stated, found.design))
        gains += [
            row(f"{name}'s least rim", own, "mm", 2) for name, *own in zip(("Pinion", "Wheel"), *least, strict=True)
        ]
    tables = [Table("Chosen", ("pinion", "wheel"), chosen), Table("As assembled", ("before", "after"), gains)]
    return Sheet(tables, findings=found.findings)
