"""The few figures that matter most, and how all figures have changed against a pinned design."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...advice.verdict import safety_text
from ...geometry.bores import rounded_down
from .sheet import Table, figure

if TYPE_CHECKING:
    from ...analysis.rating import Rating, Safeties

GOOD, POOR = "✓", "✗"
_PENDING = "…"


def _cells(tables: list[Table], label: str) -> tuple[str, ...]:
    return next((row[1:-1] for table in tables for row in table.rows if row[0] == label), ())


def _marked(good: bool | None) -> str:
    return "" if good is None else GOOD if good else POOR


def _safeties(rating: "Rating | Safeties | None") -> Iterator[tuple[str, ...]]:
    for number, name in enumerate(("Pitting safety", "Bending safety")):
        if rating and (both := (rating["pitting_safety"], rating["bending_safety"])[number]):
            yield (
                name,
                safety_text(min(both)),
                _marked(min(both) >= rating["least_safeties"][number]),
                "",
            )
        else:
            yield name, "–" if rating else _PENDING, "", ""


def _limits(rating: "Rating | None", scuffing: float | None) -> Iterator[tuple[str, ...]]:
    torque, heat = (rating["permissible_torque"], rating["contact_temperature"]) if rating else (None, None)
    yield (
        "Permissible torque",
        figure(torque and rounded_down(torque, 3)) if rating else _PENDING,
        _marked(rating["holds"] if rating and torque else None),
        "N·m",
    )
    yield (
        "Contact temperature",
        figure(heat, 0) if rating else _PENDING,
        _marked(heat <= scuffing if heat and scuffing else None),
        "°C",
    )


def key_figures(
    tables: list[Table], rating: "Rating | None", scuffing: float | None, early: "Safeties | None" = None
) -> Table:
    """From a design's own tables. The second column marks a figure that has a limit."""
    rows = [*_safeties(rating or early), *_limits(rating, scuffing)]
    for ratio in _cells(tables, "Contact ratio"):
        rows.append(("Contact ratio", ratio, _marked(float(ratio) > 1), ""))
    rows += [("Efficiency", each, "", "%") for each in _cells(tables, "Efficiency")[:1]]
    if diameters := _cells(tables, "Greatest tip diameter"):
        rows.append(("Greatest diameter", figure(max(map(float, diameters)), 1), "", "mm"))
    if masses := _cells(tables, "Mass"):
        rows.append(("Mass", figure(sum(map(float, masses))), "", "kg"))
    return Table("At a glance", ("", ""), rows)


def _changed(now: str, before: str) -> str:
    try:
        change = float(now) - float(before)
    except ValueError:
        return now if now == before or {now, before} & {_PENDING, "", GOOD, POOR} else f"{now} (was {before})"
    return f"{now} ({float(f'{change:.3g}'):+.10g})" if change else now


def against(tables: list[Table], pinned: list[Table]) -> list[Table]:
    """Each figure with its change in brackets. Rows of one label are told apart by the unindented row above."""

    def keyed(table: Table) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
        parent = ""
        for row in table.rows:
            parent = parent if row[0].startswith(" ") else row[0]
            yield (table.title, parent, row[0], *table.columns), row

    before = {key: row for table in pinned for key, row in keyed(table)}
    return [
        table._replace(
            rows=[(row[0], *map(_changed, row[1:-1], before.get(key, row)[1:-1]), row[-1]) for key, row in keyed(table)]
        )
        for table in tables
    ]
