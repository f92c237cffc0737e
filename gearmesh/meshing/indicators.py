"""The quality indicators of regular contacts, each with the whole torque on that one contact."""

from math import asin, degrees, pi, radians
from typing import NamedTuple

import numpy as np

from ..geometry.pair import Pair
from ..geometry.vectors import Array, cross, dot, norm
from ..mechanics.friction import friction_coefficient
from ..mechanics.hertz import hertz
from .duty import Duty
from .system import Contacts, solve_batch

ARCSEC = 3600 * degrees(1)
ASSEMBLY_ERRORS = {"center_distance": "mm", "shaft_angle": "°", "pinion_axial": "mm", "wheel_axial": "mm"}


class Indicator(NamedTuple):
    label: str
    unit: str


INDICATORS = {
    "profile_angle": Indicator("Profile angle v", "°"),
    "height": Indicator("Contact height", "mm"),
    "pinion_station": Indicator("Place on the pinion's face", "mm"),
    "wheel_station": Indicator("Place on the wheel's face", "mm"),
    "pinion_curvature_min": Indicator("Pinion curvature, least", "1/mm"),
    "pinion_curvature_max": Indicator("Pinion curvature, greatest", "1/mm"),
    "wheel_curvature_min": Indicator("Wheel curvature, least", "1/mm"),
    "wheel_curvature_max": Indicator("Wheel curvature, greatest", "1/mm"),
    "curvature_min": Indicator("Relative curvature, least", "1/mm"),
    "curvature_max": Indicator("Relative curvature, greatest", "1/mm"),
    "sliding_speed": Indicator("Sliding speed V12", "m/s"),
    "rolling_speed": Indicator("Rolling speed VΣ", "m/s"),
    "rolling_speed_across": Indicator("VΣ across the patch", "m/s"),
    "rolling_angle": Indicator("Angle ϑ of VΣ to the patch", "°"),
    "pinion_specific_sliding": Indicator("Specific sliding η1", ""),
    "wheel_specific_sliding": Indicator("Specific sliding η2", ""),
    "spin": Indicator("Spin", "rad/s"),
    "roll": Indicator("Roll", "rad/s"),
    "k_v": Indicator("Scuffing index K_v", ""),
    "k_p": Indicator("Conformity index K_p", ""),
    "patch_share": Indicator("Hertz patch's share of the flank", ""),
    "normal_force": Indicator("Normal force", "N"),
    "semi_major": Indicator("Patch, long semi-axis", "mm"),
    "semi_minor": Indicator("Patch, short semi-axis", "mm"),
    "peak_pressure": Indicator("Hertz peak pressure", "MPa"),
    "friction": Indicator("Friction coefficient", ""),
    "efficiency": Indicator("Efficiency", ""),
    "reverse_efficiency": Indicator("Efficiency, wheel driving", ""),
} | {
    f"{what}_per_{error}": Indicator(f"{label} per {error.replace('_', ' ')} error", f"{unit}/{per}")
    for what, label, unit in (("height", "Height", "mm"), ("lag", "Lag", "″"))
    for error, per in ASSEMBLY_ERRORS.items()
}


class Motion(NamedTuple):
    """At each contact, in the fixed frame."""

    velocities: tuple[Array, Array]  # of the two bodies, m/s
    sweeps: tuple[Array, Array]  # of the contact over each flank, m/s
    relative_spin: Array  # ω1 − ω2, rad/s


def motion(contacts: Contacts, duty: Duty) -> Motion:
    rates, (pinion, wheel), shafts = contacts.rates, contacts.surfaces, contacts.mating.pair.shafts
    speed = duty.angular_speed / 1000
    return Motion(
        (-speed * contacts.about_axis(0), speed * rates[4] * contacts.about_axis(1)),
        (
            speed * (pinion.d_t * rates[0] + pinion.d_l * rates[1]),
            speed * (wheel.d_t * rates[2] + wheel.d_l * rates[3]),
        ),
        -duty.angular_speed * (shafts[0].axis + rates[4] * shafts[1].axis),
    )


def long_axis(contacts: Contacts) -> Array:
    angle, (first, second) = contacts.relative_curvature.least_direction, contacts.tangents
    return np.cos(angle) * first + np.sin(angle) * second


def kinematics(moving: Motion, normal: Array, axis: Array) -> dict[str, Array]:
    pinion, wheel = moving.sweeps
    sliding, rolling = norm(moving.velocities[0] - moving.velocities[1]), pinion + wheel
    across = np.abs(dot(rolling, cross(normal, axis)))
    return {
        "sliding_speed": sliding,
        "rolling_speed": norm(rolling),
        "rolling_speed_across": across,
        "rolling_angle": np.degrees(np.arctan2(across, np.abs(dot(rolling, axis)))),
        "pinion_specific_sliding": dot(pinion - wheel, pinion) / dot(pinion, pinion),
        "wheel_specific_sliding": dot(wheel - pinion, wheel) / dot(wheel, wheel),
        "spin": np.abs(dot(moving.relative_spin, normal)),
        "roll": norm(cross(moving.relative_spin, normal)),
        "k_v": sliding / norm(rolling),
    }


def efficiencies(moving: Motion, normal: Array, friction: Array) -> dict[str, Array]:
    """From the power balance. Driven back by the wheel, the same flanks touch and friction turns round."""
    pinion, wheel = moving.velocities
    drag = friction * (pinion - wheel) / np.maximum(norm(pinion - wheel), 1e-300)
    return {
        "efficiency": dot(normal + drag, wheel) / dot(normal + drag, pinion),
        "reverse_efficiency": dot(normal - drag, pinion) / dot(normal - drag, wheel),
    }


def flank_area(pair: Pair) -> float:
    """ρ_a l Δv of equation (14): the head from the pitch line to the tip, over the tooth's length."""
    head = pair.pinion.working_pieces[-1]
    pitch_line = asin(np.clip(-head.origin[1] / head.radius, -1, 1)) if head.radius else head.start
    return pair.module * head.speed * (head.end - pitch_line) * pair.pinion.trace_length(*pair.pinion.face)


def conformity(least: Array, most: Array, force: Array, duty: Duty, area: float) -> Array:
    """K_p, equation (14)."""
    q, poisson = np.sqrt(least / most), duty.poisson_ratio
    patch = (q * force * (1 - poisson**2) / (most * (q + poisson) * duty.elastic_modulus)) ** (2 / 3)
    return 6.73 * pi * patch / (q * area / 2)


def sensitivities(contacts: Contacts) -> dict[str, Array]:
    """The change of the contact's height and of the wheel's lag, per unit of each assembly error."""
    pair = contacts.mating.pair
    still, across = np.zeros((3, 1)), np.array([[0.0], [1], [0]])
    tilt, arm = radians(1) * across, contacts.point - pair.nominal_shafts[1].origin
    responses = [
        contacts.response(1, across, still),
        contacts.response(1, cross(tilt, arm), tilt),
        contacts.response(0, pair.shafts[0].axis, still),
        contacts.response(1, pair.shafts[1].axis, still),
    ]
    changes = solve_batch(contacts.jacobian, -np.stack(responses, axis=1))
    climb = pair.module * contacts.mating.pinion.piece.derivatives(contacts.state[0])[1].y
    return {f"height_per_{name}": climb * changes[0, index] for index, name in enumerate(ASSEMBLY_ERRORS)} | {
        f"lag_per_{name}": -ARCSEC * changes[4, index] for index, name in enumerate(ASSEMBLY_ERRORS)
    }


@np.errstate(divide="ignore", invalid="ignore")  # a contact at rest on a flank has no specific sliding
def indicators(contacts: Contacts, duty: Duty) -> dict[str, Array]:
    """Every key of `INDICATORS`."""
    pair, piece, normal = contacts.mating.pair, contacts.mating.pinion.piece, contacts.normal
    moving, area = motion(contacts, duty), flank_area(pair)
    least, most = contacts.relative_curvature.principal
    force = 1000 * duty.torque / np.abs(dot(normal, contacts.about_axis(0)))
    patch = hertz(least, most, force, duty.contact_modulus)
    values = kinematics(moving, normal, long_axis(contacts))
    conditions = duty.conditions(
        force / (2 * patch.semi_major), 1 / most, values["sliding_speed"], values["rolling_speed"]
    )
    friction = friction_coefficient(duty.design.load.friction, conditions)
    for name, station, form in zip(("pinion", "wheel"), contacts.stations, contacts.curvatures, strict=True):
        values[f"{name}_station"] = station
        values[f"{name}_curvature_min"], values[f"{name}_curvature_max"] = form.principal
    values |= (
        efficiencies(moving, normal, friction)
        | sensitivities(contacts)
        | {
            "profile_angle": np.degrees(piece.normal_angle(contacts.state[0])),
            "height": pair.module * piece.at(contacts.state[0]).y,
            "curvature_min": least,
            "curvature_max": most,
            "k_p": conformity(least, most, force, duty, area),
            "patch_share": pi * patch.semi_major * patch.semi_minor / area,
            "normal_force": force,
            "semi_major": patch.semi_major,
            "semi_minor": patch.semi_minor,
            "peak_pressure": patch.peak_pressure,
            "friction": friction,
        }
    )
    return {name: values[name] for name in INDICATORS}
