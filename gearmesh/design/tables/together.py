"""Whether a table's keys, each of which is sound by itself, also go together."""

from .. import limits
from ..errors import DesignError
from .load import LoadTable
from .pair import PairTable, RackTable
from .wheel import GearTable

# They place teeth of one size on a throat.
NOT_FOR_TAPERED_TEETH = ("helix_angle", "face_offset", "roller_angles", "section", "transverse_module", "herringbone")


def _check_tapered(pair: PairTable) -> None:
    for name in NOT_FOR_TAPERED_TEETH:
        value = getattr(pair, name)
        if value is not None and value is not False:
            cause = "it is not for a bevel or hypoid pair, which pair.spiral_angle or pair.wheel_diameter makes"
            raise DesignError(f"pair.{name}", cause, f"Keep one of the two; --set pair.{name}=auto leaves this one out")
    if not pair.module_key:
        cause = "the pair has no size, since the center distance of a bevel or hypoid pair is its offset"
        raise DesignError("pair.module", cause, "Give pair.module, pair.diametral_pitch or pair.wheel_diameter")
    if pair.shaft_angle < limits.LEAST_BEVEL_ANGLE:
        cause = f"a bevel or hypoid pair needs shafts at {limits.LEAST_BEVEL_ANGLE:g}° to 90°"
        raise DesignError("pair.shaft_angle", cause, "Raise it, or give pair.helix_angle in place of pair.spiral_angle")


def check_pair(pair: PairTable) -> None:
    if pair.is_tapered:
        _check_tapered(pair)
        return
    if pair.center_distance is not None and pair.center_distance < limits.LEAST_CENTER_DISTANCE:
        cause = f"under {limits.LEAST_CENTER_DISTANCE:g} mm the shafts meet, and only tapered teeth mesh there"
        raise DesignError("pair.center_distance", cause, pair.taper_cure)
    if not (pair.module_key or pair.center_distance):
        cure = "Give pair.module, pair.diametral_pitch or pair.center_distance"
        raise DesignError("pair.module", "the pair has no size", cure)
    if pair.transverse_module and pair.shaft_angle:
        cause = "it is for parallel shafts; on crossed ones each wheel has its own"
        raise DesignError("pair.transverse_module", cause, "Give the normal one, pair.module")


def check_load(load: LoadTable) -> None:
    low, high = limits.TORQUE
    torque = load.stated_torque or 1
    if not low <= torque <= high:
        cause = f"at this speed it gives {torque:.3g} N·m, past the limit of {low:g} to {high:g}"
        raise DesignError("load.power", cause, "Give it in kW, and load.speed in rpm")


def check_rack(rack: RackTable) -> None:
    if rack.name and rack.file:
        raise DesignError("rack.file", "it contradicts rack.name", "Keep one of the two")


def check_wheel(name: str, wheel: GearTable) -> None:
    wheel.material.check(f"{name}.material")
    if wheel.bearings and abs(wheel.bearings[1] - wheel.bearings[0]) < 0.1:
        raise DesignError(f"{name}.bearings", "they stand in one place", "Give two, such as [-40, 60]")
