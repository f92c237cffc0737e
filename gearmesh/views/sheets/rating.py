"""A rating, laid out."""

from ...advice.verdict import safety_text
from ...analysis.rating import Rating
from ...design.findings import findings_of
from ...design.model import KEYS, WHEELS
from ...design.tables.iso_factors import IsoFactors
from ...geometry.bores import rounded_down
from ...rating.iso.rating import IsoFigures
from ..labels import in_fitters_words
from .drive import drive_tables, shaft_plots
from .sheet import Entry, Plot, Sheet, Table, curve, known_rows, scaled


def verdict_lines(rating: Rating) -> list[str]:
    assumed = [f"It rests on these defaults: {'; '.join(rating['defaults'])}."]
    return [rating["verdict"], *(assumed if rating["defaults"] and rating["holds"] is not None else ())]


def _safeties(label: str, values: list[float] | None) -> Entry:
    return label, values and list(map(safety_text, values)), "", None


def _iso_tables(iso: IsoFigures) -> list[Table]:
    stresses = known_rows(
        ("Contact stress σ_H", iso["contact_stress"], "MPa", 0),
        ("  nominal σ_H0", [iso["nominal_contact_stress"]] * 2, "MPa", 0),
        ("  limit σ_HG", iso["flank_limit"], "MPa", 0),
        ("Root stress σ_F", iso["root_stress"], "MPa", 0),
        ("  nominal σ_F0", iso["nominal_root_stress"], "MPa", 0),
        ("  limit σ_FG", iso["root_limit"], "MPa", 0),
    )
    kinds = {name: KEYS[f"iso_6336.{name}"].kind for name in IsoFactors.model_fields}
    labels = {"application": "Application K_A", "dynamic": "Dynamic factor"} | {
        name: kind.label for name, kind in kinds.items()
    }
    factors: list[Entry] = [
        (
            label,
            own if isinstance(own := iso["factors"][name], list) else [own] * 2,
            getattr(kinds.get(name), "unit", ""),
            3,
        )
        for name, label in labels.items()
    ]
    return [Table("ISO 6336", WHEELS, stresses), Table("Its factors", WHEELS, known_rows(*factors))]


def _own_tables(rating: Rating, is_tapered: bool) -> list[Table]:
    if not (as_cut := rating["as_cut"]):
        return []
    run_in = rating["run_in"]
    rows = known_rows(
        ("Rated pressure, worst assembly", [rating["rated_pressure"]] * 2, "MPa", 0),
        ("  as cut", [as_cut["rated_pressure"]] * 2, "MPa", 0),
        ("  run in", run_in and [run_in["rated_pressure"]] * 2, "MPa", 0),
        ("  limit", as_cut["flank_limit"], "MPa", 0),
        _safeties("Pitting safety, as cut", as_cut["pitting_safety"]),
        _safeties("  run in", run_in["pitting_safety"] if run_in else None),
        ("Fillet's stress", as_cut["root_stress"], "MPa", 0),
        ("Waist's stress", as_cut["waist_stress"], "MPa", 0),
        ("  limit", as_cut["root_limit"], "MPa", 0),
        _safeties("Bending safety, as cut", as_cut["bending_safety"]),
    )
    worst = (run_in or as_cut)["assembly"]
    worded = in_fitters_words if is_tapered else str
    errors: list[Entry] = [
        (f"Error: {worded(KEYS[key].kind.label.lower())}", error or None, getattr(KEYS[key].kind, "unit", ""), 4)
        for key, error in worst.items()
    ]
    conditions = known_rows(
        ("Service torque", as_cut["service_torque"], "N·m", None),
        *errors,
        ("Run in by", run_in and 1000 * run_in["depth"], "µm", 1),
        (
            "Pattern's height to demand",
            run_in and 100 * run_in["required_height"] if rating["rests_on_running_in"] else None,
            "%",
            0,
        ),
    )
    return [Table("From its own stresses", WHEELS, rows), Table("The worst assembly", ("",), conditions)]


def rating_sheet(rating: Rating, is_tapered: bool = False, with_drive: bool = True) -> Sheet:
    safeties = known_rows(
        _safeties("Pitting safety", rating["pitting_safety"]),
        _safeties("Bending safety", rating["bending_safety"]),
        ("Contact limit σ_Hlim", rating["contact_limits"], "MPa", 0),
        ("Bending limit σ_Flim", rating["bending_limits"], "MPa", 0),
        ("Load cycles, millions", [scaled(each, 1e-6) for each in rating["load_cycles"]], "", None),
    )
    duty = known_rows(
        ("Torque", rating["torque"], "N·m", None),
        ("Permissible torque", (most := rating["permissible_torque"]) and rounded_down(most, 3), "N·m", None),
        ("  limited by", rating["limited_by"] if most else None, "", None),
        ("Life", rating["life"], "h", None),
        ("Dynamic factor", rating["dynamic_factor"], "", 3),
        ("Speed over resonance", rating["resonance_ratio"], "", 3),
        ("Contact temperature", rating["contact_temperature"], "°C", 0),
        ("Teeth's bulk temperature", rating["bulk_temperature"], "°C", 0),
        ("Scuffing safety", (safety := rating["scuffing_safety"]) and safety_text(safety), "", None),
        ("Recommended oil", f"VG {rating['recommended_oil_grade']}", "", None),
        ("Scuffing index K_v", rating["k_v"], "", 3),
    )
    tables = [Table("Strength", WHEELS, safeties), Table("Duty", ("",), duty)]
    tables += [*(_iso_tables(iso) if (iso := rating["iso_6336"]) else ()), *_own_tables(rating, is_tapered)]
    lives = rating["life_curve"]["life"]
    torques = rating["life_curve"]["permissible_torque"]
    title = "Permissible torque against life"
    lines = {"permissible": curve(lives, torques)}
    duty_point = {"the duty": curve([rating["life"]], [rating["torque"]])}
    plot = Plot("Life, h", "Torque at the pinion, N·m", lines, duty_point, title, log_x=True)
    plots = [plot] if lives else []
    if with_drive and (drive := rating["drive"]):
        tables += drive_tables(drive)
        plots += shaft_plots(drive)
    return Sheet(tables, plots, findings_of(rating), verdict_lines(rating))
