"""A spline joint under a varying torque: its stresses, its compliance, and whether it holds."""

from collections.abc import Iterator
from typing import Any, TypedDict, cast

from ..design.errors import DesignError
from ..design.findings import Finding, Remarks, note, remarks, warning
from ..design.forms.calculators import CALCULATORS
from ..design.standards.splines import Spline
from ..mechanics.layer import Layer
from ..mechanics.spline import Joint
from ..meshing.solved import Solved


class SplineInputs(TypedDict):
    """As the spline calculator's form gives them."""

    size: str
    length: float
    torque: float
    height: float | None
    frequency: float
    shear_force: float | None
    torque_variation: float
    layer: float | str
    layer_exponent: float
    friction: float
    safety_factor: float
    dynamic_factor: float
    concentration_factor: float
    yield_strength: float
    poisson_ratio: float


class SplineJoint(Remarks):
    inputs: SplineInputs
    crushing_stress: float
    peak_crushing_stress: float
    allowed_stress: float
    normal_force: float
    shear_force: float
    approach_um: float
    slip_before_sliding_um: float
    normal_compliance: float
    tangential_compliance: float
    energy_lost: float | None  # None where the flanks slide


def joint_of(inputs: SplineInputs) -> Joint:
    spline = Spline.of(inputs["size"])
    full_height = (spline.outer - spline.inner) / 2
    if (height := inputs["height"] or full_height) > full_height:
        raise DesignError("height", "it is more than the splines have", f"Use {full_height:g} mm")
    layer = Layer.of(inputs["layer"], inputs["layer_exponent"])
    return Joint(spline, inputs["length"], height, layer, inputs["friction"], inputs["poisson_ratio"])


def _warnings(stress: float, allowed: float, shear: float, grip: float) -> Iterator[Finding]:
    if stress > allowed:
        yield warning(
            "spline_overloaded",
            f"The spline's crushing stress of {stress:.4g} MPa is over the allowed {allowed:.4g} MPa. Lengthen the "
            "joint or use a larger size.",
        )
    if shear >= grip:
        yield warning(
            "spline_slides",
            f"The spline's flanks slide: {shear:.4g} N alternates along them, and friction holds {grip:.4g} N. "
            "They will fret, and Mindlin's loop does not apply. Lessen the torque's variation.",
        )


def spline_joint(inputs: SplineInputs) -> SplineJoint:
    joint = joint_of(inputs)
    mean = 1000 * inputs["torque"]
    variation = inputs["torque_variation"]
    shear = joint.shear_force(mean * variation) if inputs["shear_force"] is None else inputs["shear_force"]
    grip = joint.friction * float(joint.normal_force(mean))
    stress = float(joint.crushing_stress(mean))
    peak = float(joint.crushing_stress(mean * (1 + variation)))
    dynamic = inputs["dynamic_factor"]
    allowed = inputs["yield_strength"] / (inputs["safety_factor"] * dynamic * inputs["concentration_factor"])
    # The dynamic factor stands for the torque's peaks, unless the stated variation is greater.
    warnings = _warnings(max(stress, peak / dynamic), allowed, shear, grip)
    return {
        "inputs": inputs,
        **remarks([*warnings, *(note("rough_layer", text) for text in joint.layer.cautions(peak))]),
        "crushing_stress": stress,
        "peak_crushing_stress": peak,
        "allowed_stress": allowed,
        "normal_force": float(joint.normal_force(mean)),
        "shear_force": shear,
        "approach_um": 1000 * float(joint.approach(mean)),
        "slip_before_sliding_um": 1000 * float(joint.slip_before_sliding(mean)),
        "normal_compliance": 1e6 * float(joint.normal_compliance(mean)),
        "tangential_compliance": 1e6 * float(joint.tangential_compliance(mean)),
        "energy_lost": joint.energy_lost(mean, shear) if shear < grip else None,
    }


def spline_joints(solved: Solved) -> dict[str, SplineJoint | None]:
    """By wheel; None for one without a spline. The wheel's torque is the pinion's times the ratio."""
    design = solved.pair.design
    found = dict.fromkeys(("pinion", "wheel"))
    for body, stated in zip(solved.bodies, (design.pinion, design.wheel), strict=False):
        if stated.spline.size:
            gear = body.tooth.gear
            material = stated.material
            inputs: dict[str, Any] = stated.spline.model_dump() | {
                "length": stated.spline.length or body.bore_length,
                "torque": solved.duty.torque * gear.teeth / solved.pair.pinion.teeth,
                "yield_strength": material.core_yields_at,
                "poisson_ratio": material.poisson_ratio,
            }
            found[gear.name] = spline_joint(cast(SplineInputs, CALCULATORS["spline"].checked(inputs)))
    return found
