"""A spline joint, followed through one cycle of its varying torque."""

from typing import TypedDict, Unpack

import numpy as np

from ..design.progress import Progress
from ..rating.spline_joint import SplineInputs, SplineJoint, joint_of, spline_joint


class Course(TypedDict):
    time: list[float]
    torque: list[float]
    crushing_stress: list[float]
    approach_um: list[float]
    slip_before_sliding_um: list[float]
    normal_compliance: list[float]
    tangential_compliance: list[float]


class Loop(TypedDict):
    force: list[float]
    slip_um: list[float]


class SplineResult(SplineJoint):
    course: Course
    loop: Loop | None  # None where the flanks slide


def run(progress: Progress, **inputs: Unpack[SplineInputs]) -> SplineResult:
    found, joint = spline_joint(inputs), joint_of(inputs)
    mean = 1000 * inputs["torque"]
    shear = found["shear_force"]
    phase = np.linspace(0, 2 * np.pi, 181)
    torque = mean * (1 + inputs["torque_variation"] * np.sin(phase))
    loop: Loop | None = None
    if found["energy_lost"] is not None:
        loop = {"force": (shear * np.sin(phase)).tolist(), "slip_um": (1000 * joint.slip(mean, shear, phase)).tolist()}
    return {
        **found,
        "course": {
            "time": (phase / (2 * np.pi * inputs["frequency"])).tolist(),
            "torque": (torque / 1000).tolist(),
            "crushing_stress": joint.crushing_stress(torque).tolist(),
            "approach_um": (1000 * joint.approach(torque)).tolist(),
            "slip_before_sliding_um": (1000 * joint.slip_before_sliding(torque)).tolist(),
            "normal_compliance": (1e6 * joint.normal_compliance(torque)).tolist(),
            "tangential_compliance": (1e6 * joint.tangential_compliance(torque)).tolist(),
        },
        "loop": loop,
    }
