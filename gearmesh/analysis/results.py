"""The parts of `gearmesh analyze --json`. Lists of two are the pinion's and the wheel's."""

from typing import TypedDict

from ..meshing.forces import WheelForces


class SectionDifference(TypedDict):
    throat: float
    face_ends: float


class ToothingGeometry(TypedDict, total=False):
    """What only some kinds of teeth have."""

    profile_shifts: list[float]
    tip_shortening: list[float]
    transverse_modules: list[float]
    pitch_diameters: list[float]
    working_diameters: list[float]
    base_diameters: list[float]
    tip_thicknesses: list[float]
    undercut: list[bool]
    working_pressure_angle: float | None
    working_normal_pressure_angle: float


class Cones(TypedDict):
    """Of a bevel or hypoid pair."""

    face_angles: list[float]
    root_angles: list[float]
    outer_cone_distances: list[float]
    mounting_distances: list[float]  # from the mate's axis to each wheel's mounting face, along its own
    toe_module: float
    heel_module: float


class Geometry(ToothingGeometry):
    layout: str
    rack: str
    section: str
    hand: str
    teeth: list[int]
    ratio: float
    shaft_angle: float
    center_distance: float
    module: float
    throat_module: float
    throat_radii: list[float]
    helix_angles: list[float]
    roller_angles: list[float]
    generator_angles: list[float]
    mean_module: float
    mean_diameters: list[float]
    pitch_angles: list[float]
    spiral_angles: list[float]
    cones: Cones | None
    face_widths: list[float]
    face_offset: float
    herringbone: bool
    grooves: list[float] | None
    overlap: float | None
    backlash: float
    tip_diameters: list[float] | None
    root_diameters: list[float] | None
    bores: list[float] | None
    section_difference: SectionDifference | None
    crowning: list[float]
    end_relief: list[float]
    tip_relief: list[float]
    link_relief: list[float]
    least_rims: list[float] | None
    masses: list[float] | None


class Mounted(TypedDict):
    """With the assembly errors."""

    center_distance: float
    backlash: float | None  # along the normal; negative where the teeth jam
    working_pressure_angle: float | None  # of involutes: transverse on parallel shafts, normal on crossed ones


class Zones(TypedDict):
    """There are no zones where the pitch point is off the path, and no Θ for a tip under its working circle."""

    theta: list[float | None]
    approach: float | None
    recess: float | None


class LineContact(TypedDict):
    nominal_length: float
    least_length: float
    greatest_length: float
    nominal_pressure: float | None
    peak_pressure: float | None
    loss_factor: float


class ToothingMeshing(TypedDict, total=False):
    transverse_contact_ratio: float | None
    zones: Zones
    line_contact: LineContact | None


class Meshing(ToothingMeshing):
    transmission_error_arcsec: float | None
    transmission_error_um: float | None
    contact_ratio: float
    height_drift: float | None
    edge_contact: bool | None
    interference: bool | None
    overlap_depth: float | None
    link_rub: float | None
    least_gap: float | None


class Load(TypedDict):
    torque: float
    speed: float
    friction: float | str
    power: float  # W
    power_loss: float | None


class PatchAreas(TypedDict):
    pinion_area: float
    wheel_area: float


class BothForces(TypedDict):
    pinion: WheelForces | None
    wheel: WheelForces | None


class Forces(BothForces):
    reversed: BothForces  # with the pinion driving the other way round
