"""Whether a table's keys, each of which is sound by itself, also go together."""

from .. import limits
from ..errors import DesignError
from ..standards.bearings import bearing_sizes
from .load import HousingTable, LoadTable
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


def check_housing(housing: HousingTable) -> None:
    if housing.oil_limit <= housing.air_temperature:
        cause = f"oil under the air's {housing.air_temperature:g} °C sheds no heat"
        raise DesignError("housing.oil_limit", cause, "Raise it, or lower housing.air_temperature")


def check_rack(rack: RackTable) -> None:
    if rack.name and rack.file:
        raise DesignError("rack.file", "it contradicts rack.name", "Keep one of the two")


def check_wheel(name: str, wheel: GearTable) -> None:
    wheel.material.check(f"{name}.material")
    if wheel.bearings and abs(wheel.bearings[1] - wheel.bearings[0]) < 0.1:
        raise DesignError(f"{name}.bearings", "they stand in one place", "Give two, such as [-40, 60]")
    if wheel.shaft:
        _check_shaft(name, wheel)
    if wheel.shaft and wheel.bearing_sizes:
        _check_bearings(name, wheel)


def _check_shaft(name: str, wheel: GearTable) -> None:
    assert wheel.shaft
    if not wheel.bearings:
        cure = "Give their two places on z, or leave the shaft out and let `gearmesh mount` choose both"
        raise DesignError(f"{name}.bearings", "a shaft needs two bearings", cure)
    places = [("bearings", place) for place in wheel.bearings]
    places += [] if wheel.coupling is None else [("coupling", wheel.coupling)]
    for key, place in places:
        if wheel.shaft_diameter(place) is None:
            cure = f"Put it between {wheel.shaft[0][0]:g} and {wheel.shaft[-1][1]:g} mm, or lengthen {name}.shaft"
            raise DesignError(f"{name}.{key}", f"{place:g} mm is off the shaft", cure)


def _check_bearings(name: str, wheel: GearTable) -> None:
    assert wheel.bearings and wheel.bearing_sizes
    sizes = [bearing_sizes()[designation] for designation in wheel.bearing_sizes]
    for place, size in zip(wheel.bearings, sizes, strict=True):
        seat = wheel.shaft_diameter(place) or 0.0
        if abs(seat - size.bore) > limits.FIT:
            fitting = [other for other in bearing_sizes().values() if (other.series, other.bore) == (size.series, seat)]
            cure = f"Make {name}.shaft {size.bore:g} mm there" + "".join(f", or use {each[0]}" for each in fitting)
            cause = f"{size.designation} has a bore of {size.bore:g} mm, and the shaft at {place:g} mm has {seat:g} mm"
            raise DesignError(f"{name}.bearing_sizes", cause, cure)
    if sizes[0].is_one_sided != sizes[1].is_one_sided:
        cause = "an angular or tapered bearing needs another one against it"
        raise DesignError(f"{name}.bearing_sizes", cause, "Use two of those, or two deep-groove bearings")
    if abs(wheel.bearings[1] - wheel.bearings[0]) < (least := (sizes[0].width + sizes[1].width) / 2):
        raise DesignError(f"{name}.bearings", "their rings overlap", f"Put them {least:g} mm or more apart")
