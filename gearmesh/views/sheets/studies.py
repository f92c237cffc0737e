"""The studies' results, laid out."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ...analysis.digest import DIGEST
from ...design.findings import Remarks, findings_of
from ...design.model import KEYS
from ...design.racks import RackFigures
from ...geometry.novikov.rack import build_rack
from ...geometry.profile import outline
from ...meshing.indicators import ASSEMBLY_ERRORS, INDICATORS, Indicator
from ...studies.comparison import COMPARED, ComparedDesign, ComparedWorm, Comparison
from ...studies.correlation import Correlation
from ...studies.rack_trials import CONSTRAINTS
from ...studies.sweeps import Sweep
from ...studies.tolerances import Tolerances
from ..labels import in_fitters_words, key_label
from .sheet import Entry, Map, Plot, Sheet, Table, beside, curve, numbers, row

if TYPE_CHECKING:  # it would load scipy's optimisers
    from ...studies.synthesis.study import Synthesis, Verdict

_SYMBOLS = dict(zip((*COMPARED, "peak_pressure"), "κmax κmin V12 VΣ K_v η1 η2 K_p η p".split(), strict=True))  # noqa: SIM905
_HEIGHT_SHIFT = Indicator("Pattern's shift in height", "mm")
_FACE_SHIFT = Indicator("Pattern's shift along the face", "mm")
_VARIED = ("pressure_angle", "head_radius", "root_radius", "head_offset", "head_shift")
_GAINS = (
    *("k_p", "k_v", "curvature_max", "curvature_min", "peak_pressure", "efficiency"),
    *("transmission_error_arcsec", "center_distance"),
)
_MOST_ROWS_SHOWN = 40


def _sheet(result: Remarks, tables: list[Table], figures: list[Plot | Map]) -> Sheet:
    return Sheet(tables, figures, findings_of(result))


def _design_entries(design: ComparedDesign) -> list[Entry]:
    return [
        ("Rack", design["rack"], "", None),
        ("Torque", design["torque"], "N·m", None),
        ("Permissible torque", design["permissible_torque"], "N·m", None),
        ("Speed", design["speed"], "rpm", None),
        *((label, design.get(key), unit, 2 if unit == "″" else None) for key, (label, unit) in DIGEST.items()),
    ]


def _worm_entries(worm: ComparedWorm) -> list[Entry]:
    return [
        ("Wheel's teeth", worm["wheel_teeth"], "", None),
        ("Axial module", worm["module"], "mm", None),
        ("Lead angle", worm["lead_angle"], "°", 2),
        ("Friction coefficient", worm["friction"], "", None),
        ("Sliding speed", worm["sliding_speed"], "m/s", None),
        ("Mesh efficiency", worm["mesh_efficiency"], "", None),
        ("Efficiency by (21)", worm["efficiency"], "", None),
        ("Self-locking", worm["self_locking"], "", None),
    ]


def comparison_sheet(result: Comparison) -> Sheet:
    designs = result["designs"]
    tables = [
        beside("Pairs", {name: _design_entries(each) for name, each in designs.items()}),
        beside("Worm pairs", {name: _worm_entries(each) for name, each in result["worms"].items()}),
    ]
    first = {name: next(iter(each["paths"].values())) for name, each in designs.items() if each["paths"]}
    figures: list[Plot | Map] = [
        Plot(
            "Along the path (Novikov: the pinion's head)",
            INDICATORS[key].title,
            {name: curve(path["share"], path[key]) for name, path in first.items()},
        )
        for key in COMPARED
    ]
    return _sheet(result, tables, figures)


def correlation_sheet(result: Correlation) -> Sheet:
    names = result["indicators"]
    symbols = [_SYMBOLS[name] for name in result["indicators"]]
    rows = [
        row(f"{symbol}: {INDICATORS[name].label}", line, "", 2)
        for name, symbol, line in zip(names, symbols, result["matrix"], strict=True)
    ]
    places = np.arange(float(len(names)))
    heat = Map("", "", places, places, numbers(result["matrix"]), "Correlation of the indicators", symbols)
    return _sheet(result, [Table("Correlation", tuple(symbols), rows)], [heat])


def _rack_entries(verdict: "Verdict") -> list[Entry]:
    kinds = {name: KEYS[f"rack.{name}"].kind for name in _VARIED}
    return [(kind.label, verdict["rack"].get(name), getattr(kind, "unit", ""), None) for name, kind in kinds.items()]


def _gain_entries(verdict: "Verdict") -> list[Entry]:
    return [
        *((DIGEST[key].label, verdict.get(key), DIGEST[key].unit, None) for key in _GAINS),
        ("Peak pressure under load", verdict.get("loaded_peak_pressure"), "MPa", None),
        ("Root stress, away from the ends", verdict.get("inner_root_stress"), "MPa", None),
    ]


def _price_entries(verdict: "Verdict") -> list[Entry]:
    closer, apart = verdict["center_distance_room"]
    return [
        ("Height per center distance error", verdict["height_per_center_distance"], "mm/mm", None),
        ("On the arcs, shafts closer by up to", closer, "mm", None),
        ("On the arcs, shafts apart by up to", apart, "mm", None),
    ]


def _change(before: Entry, after: Entry) -> Entry:
    """In percent. There is none from nothing, nor of the head's shift, which may pass through 0."""
    label, old, unit, decimals = before
    new = after[1]
    is_shift = label == KEYS["rack.head_shift"].kind.label
    if isinstance(new, float) and isinstance(old, int | float) and abs(old) > 1e-4 and not is_shift:
        return label, round(100 * (new / old - 1), 1), unit, decimals
    return label, None, unit, decimals


def _before_and_after(title: str, result: "Synthesis", entries: Callable[["Verdict"], list[Entry]]) -> Table:
    before = entries(result["before"])
    if not result["after"]:
        return beside(title, {"before": before})
    after = entries(result["after"])
    return beside(title, {"before": before, "after": after, "change, %": list(map(_change, before, after))})


def synthesis_sheet(result: "Synthesis") -> Sheet:
    after = result["after"]
    tables = [
        _before_and_after("Rack", result, _rack_entries),
        _before_and_after("Gain", result, _gain_entries),
        _before_and_after("Price", result, _price_entries),
        Table("Constraints", ("",), [row("Center distance tolerance, ±", result["center_distance_tolerance"], "mm")]),
    ]
    tables[-1].rows.extend(
        row(label, "binds" if key in result["binding"] else "–") for key, label in CONSTRAINTS.items() if after
    )
    racks = {"before": result["before"]} | ({"after": after} if after else {})
    front, kept = (
        curve([each["k_v"] for each in found], [each["k_p"] for each in found])
        for found in (result["front"], result["racks_kept"])
    )
    marks = {name: curve([each["k_v"]], [each["k_p"]]) for name, each in racks.items()}
    profiles = {
        name: curve(*outline(build_rack(RackFigures(**each["rack"])).profiles[0])) for name, each in racks.items()
    }
    figures: list[Plot | Map] = [
        Plot("K_v", "K_p", {"front": front}, {"racks kept": kept} | marks, "Racks within the constraints"),
        Plot(
            "From the tooth's middle, modules", "Height, modules", profiles, title="The pinion's rack", true_shape=True
        ),
    ]
    return _sheet(result, tables, figures)


def sweep_sheet(result: Sweep, shown: list[str]) -> Sheet:
    vary, rows = result["vary"], result["rows"]
    labels = [key_label(key, True) for key in vary]
    axes = [numbers(values) for values in vary.values()]
    figures = list[Plot | Map]()
    faulty = np.array([bool(each["edge_contact"] or each["interference"]) for each in rows])
    for key in shown:
        values = numbers([each[key] for each in rows])
        title = DIGEST[key].title
        if len(axes) == 1:
            marked = {"edge contact or interference": (axes[0][faulty], values[faulty])} if faulty.any() else {}
            figures.append(Plot(labels[0], title, {DIGEST[key].label: (axes[0], values)}, marked))
        else:
            figures.append(Map(labels[0], labels[1], axes[0], axes[1], values.reshape(len(axes[0]), -1).T, title))
    if len(axes) == 2 and faulty.any():
        marks = faulty.reshape(len(axes[0]), -1).T.astype(float)
        figures.append(
            Map(labels[0], labels[1], axes[0], axes[1], marks, "1 where an edge carries or the teeth interfere")
        )
    verdicts = [
        "failed" if each["error"] else "faulty" if bad else "clean" for each, bad in zip(rows, faulty, strict=True)
    ]
    tables = [
        Table(
            "Designs", ("",), [row(name.capitalize(), verdicts.count(name)) for name in ("clean", "faulty", "failed")]
        )
    ]
    if len(rows) <= _MOST_ROWS_SHOWN:
        lines = [
            row(", ".join(f"{each[key]:.6g}" for key in vary), [*(each[key] for key in shown), verdict])
            for each, verdict in zip(rows, verdicts, strict=True)
        ]
        tables.append(Table("; ".join(labels), (*(DIGEST[key].title for key in shown), "mesh"), lines))
    return _sheet(result, tables, figures)


def tolerance_sheet(result: Tolerances, is_tapered: bool = False) -> Sheet:
    samples = result["samples"]
    worded = in_fitters_words if is_tapered else str
    errors = {name: worded(KEYS[f"errors.{name}"].kind.label) for name in ASSEMBLY_ERRORS}
    shares = [
        row("With contact off the arcs", 100 * result["off_arcs_share"], "%", 1),
        row("With edge contact", 100 * result["edge_contact_share"], "%", 1),
        row("With interference", 100 * result["interference_share"], "%", 1),
    ]
    spread, largest_errors = result["spreads"], result["largest_errors"]
    spreads = [
        row(label, [each["mean"], each["deviation"], each["least"], each["greatest"]], unit, 2 if unit == "″" else 3)
        for (label, unit), each in (
            (Indicator("Transmission error", "″"), spread["transmission_error_arcsec"]),
            (_HEIGHT_SHIFT, spread["height_shift"]),
            (_FACE_SHIFT, spread["face_shift"]),
            (Indicator("Profile angle v", "°"), spread["profile_angle"]),
            (Indicator("Deepest overlap", "mm"), spread["overlap_depth"]),
        )
        if each
    ]
    tables = [
        Table(
            "Limits, ±",
            ("",),
            [row(label, result["limits"][name], ASSEMBLY_ERRORS[name]) for name, label in errors.items()],
        ),
        Table("Assemblies", ("",), shares),
        Table("Spread", ("mean", "deviation", "least", "greatest"), spreads),
    ]
    for title, found in (
        ("Contact stays on the arcs", largest_errors["on_arcs"]),
        ("No edge contact or interference", largest_errors["clean"]),
    ):
        largest = {
            name: ["no limit" if each is None else float(f"{each:.3g}") for each in both]
            for name, both in found.items()
        }
        tables.append(
            Table(
                title,
                ("from", "to"),
                [row(label, largest[name], ASSEMBLY_ERRORS[name]) for name, label in errors.items()],
            )
        )
    faulty = np.logical_or(samples["edge_contact"], samples["interference"])
    ordered = np.sort(numbers(samples["transmission_error_arcsec"]))
    x, y = curve(samples["face_shift"], samples["height_shift"])
    figures: list[Plot | Map] = [
        Plot(
            "Transmission error, ″",
            "Share of assemblies below it",
            {"share": (ordered.round(3), np.linspace(0, 1, len(ordered)))},
        ),
        Plot(
            _FACE_SHIFT.title,
            _HEIGHT_SHIFT.title,
            {},
            {"clean": (x[~faulty], y[~faulty]), "faulty": (x[faulty], y[faulty])},
        ),
    ]
    return _sheet(result, tables, figures)
