"""The quality indicators of regular contacts, each with the whole torque on that one contact."""

from math import cos, degrees, nan, pi, radians
from typing import NamedTuple

import numpy as np

from ..geometry.toothing import ProfilePlace
from ..geometry.vectors import Array, cross, dot, norm
from ..mechanics.friction import efficiency, friction_coefficient
from ..mechanics.hertz import hertz, hertz_line
from .duty import Duty
from .plane import LineContacts, Plane
from .system import Contacts, solve_batch

ARCSEC = 3600 * degrees(1)
ASSEMBLY_ERRORS = {"center_distance": "mm", "shaft_angle": "°", "pinion_axial": "mm", "wheel_axial": "mm"}


class Indicator(NamedTuple):
    label: str
    unit: str

    @property
    def title(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label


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
    "patch_share": Indicator("Patch's share of the flank", ""),
    "normal_force": Indicator("Normal force", "N"),
    "semi_major": Indicator("Patch, long semi-axis", "mm"),
    "semi_minor": Indicator("Patch, short semi-axis", "mm"),
    "peak_pressure": Indicator("Hertz pressure on one contact", "MPa"),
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
    rates = contacts.rates
    pinion, wheel = contacts.surfaces
    shafts = contacts.mating.pair.shafts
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
    angle = contacts.relative_curvature.least_direction
    first, second = contacts.tangents
    return np.cos(angle) * first + np.sin(angle) * second


def kinematics(moving: Motion, normal: Array, axis: Array) -> dict[str, Array]:
    pinion, wheel = moving.sweeps
    sliding = norm(moving.velocities[0] - moving.velocities[1])
    rolling = pinion + wheel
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
    drag = friction * (pinion - wheel) / (norm(pinion - wheel) + 1e-9 * norm(pinion))
    return {
        "efficiency": efficiency(dot(normal + drag, wheel), dot(normal + drag, pinion)),
        "reverse_efficiency": efficiency(dot(normal - drag, pinion), dot(normal - drag, wheel)),
    }


def conformity(least: Array, most: Array, force: Array, duty: Duty, area: float) -> Array:
    """K_p, equation (14)."""
    q = np.sqrt(least / most)
    poisson = duty.poisson_ratio
    patch = (q * force * (1 - poisson**2) / (most * (q + poisson) * duty.elastic_modulus)) ** (2 / 3)
    return 6.73 * pi * patch / (q * area / 2)


def _profile_place(contacts: Contacts) -> ProfilePlace:
    mating = contacts.mating
    return mating.pair.toothing.profile_place(
        mating.pinion.piece,
        contacts.state[0],
        contacts.state[1],
        contacts.point,
        contacts.normal,
        contacts.surfaces[0].d_t,
    )


def _patch(contacts: Contacts, force: Array, duty: Duty) -> tuple[dict[str, Array], Array]:
    """The patch's own indicators, and the load per length."""
    least, most = contacts.relative_curvature.principal
    area = contacts.mating.pair.toothing.head_area
    if isinstance(contacts, LineContacts):
        plane = Plane(contacts.mating)
        major = np.diff(plane.ends(contacts.angle), axis=0)[0] / (2 * cos(plane.base_helix_angle))
        line_load = force / np.maximum(plane.total_length(contacts.angle), 0.01 * plane.pair.module)
        minor, peak = hertz_line(most, line_load, duty.contact_modulus)
        least, k_p, covered = 0 * least, nan * least, 4 * major * minor
    else:
        major, minor, peak, _ = hertz(least, most, force, duty.contact_modulus)
        line_load = force / (2 * major)
        k_p = conformity(least, most, force, duty, area)
        covered = pi * major * minor
    return {
        "curvature_min": least,
        "curvature_max": most,
        "k_p": k_p,
        "patch_share": covered / area,
        "semi_major": major,
        "semi_minor": minor,
        "peak_pressure": peak,
    }, line_load


def sensitivities(contacts: Contacts) -> dict[str, Array]:
    """The change of the contact's height and of the wheel's lag, per unit of each assembly error."""
    pair = contacts.mating.pair
    still = np.zeros((3, 1))
    across = np.array([[0.0], [1], [0]])
    tilt = radians(1) * across
    arm = contacts.point - pair.nominal_shafts[1].origin
    responses = [
        contacts.response(1, across, still),
        contacts.response(1, cross(tilt, arm), tilt),
        contacts.response(0, pair.shafts[0].axis, still),
        contacts.response(1, pair.shafts[1].axis, still),
    ]
    if isinstance(contacts, LineContacts):
        # A line has no one height, and a shaft angle error of either sign ends the line contact.
        changes = np.full((5, len(responses), len(contacts.angle)), np.nan)
        for index in (0, 2, 3):
            changes[4, index] = dot(contacts.normal, responses[index]) / dot(contacts.normal, contacts.about_axis(1))
    else:
        changes = solve_batch(contacts.jacobian, -np.stack(responses, axis=1))
    climb = _profile_place(contacts).climb
    return {f"height_per_{name}": climb * changes[0, index] for index, name in enumerate(ASSEMBLY_ERRORS)} | {
        f"lag_per_{name}": -ARCSEC * changes[4, index] for index, name in enumerate(ASSEMBLY_ERRORS)
    }


@np.errstate(divide="ignore", invalid="ignore")  # a contact at rest on a flank has no specific sliding
def indicators(contacts: Contacts, duty: Duty) -> dict[str, Array]:
    """Every key of `INDICATORS`."""
    normal = contacts.normal
    moving = motion(contacts, duty)
    force = 1000 * duty.face_torque / np.abs(dot(normal, contacts.about_axis(0)))
    values, line_load = _patch(contacts, force, duty)
    values |= kinematics(moving, normal, long_axis(contacts))
    conditions = duty.conditions(
        line_load, 1 / values["curvature_max"], values["sliding_speed"], values["rolling_speed"]
    )
    friction = friction_coefficient(duty.design.load.friction, conditions)
    for name, station, form in zip(("pinion", "wheel"), contacts.stations, contacts.curvatures, strict=True):
        values[f"{name}_station"] = station
        values[f"{name}_curvature_min"], values[f"{name}_curvature_max"] = form.principal
    angle, height, _ = _profile_place(contacts)
    values |= {"profile_angle": np.degrees(angle), "height": height, "normal_force": force, "friction": friction}
    values |= efficiencies(moving, normal, friction) | sensitivities(contacts)
    return {name: values[name] for name in INDICATORS}
