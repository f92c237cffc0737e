"""Mount seeded random pairs, bevel ones among them. Each must hold, or be told why not.

Usage: mount_random.py COUNT [FIRST_SEED]
"""

import sys
from collections import Counter
from math import gcd

import numpy as np

import gearmesh
from gearmesh.meshing.duty import moderate_torque
from gearmesh.studies.finishing.study import roughly_finished
from gearmesh.studies.mounting import mounted


def random_pair(seed: int) -> gearmesh.Design:
    random = np.random.default_rng(seed)
    pinion = int(random.integers(11, 24))
    wheel = round(pinion * random.uniform(1.2, 4))
    wheel += gcd(pinion, wheel) > 1
    module = float(random.choice([2, 2.5, 3, 4, 5, 6]))
    kinds: list[dict[str, object]] = [
        {"pair.helix_angle": random.uniform(15, 28)},
        {"pair.helix_angle": random.uniform(25, 40), "pair.shaft_angle": random.uniform(15, 50)},
        {"pair.spiral_angle": random.uniform(32, 40)},
        {"pair.spiral_angle": random.uniform(42, 50), "pair.center_distance": random.uniform(1, 4) * module},
        {"pair.helix_angle": random.uniform(0, 25), "rack.name": "iso-53", "pair.backlash": 0.05 * module},
    ]
    torque = random.uniform(0.2, 0.8) * moderate_torque(module, pinion)
    values = {"pair.teeth": (pinion, wheel), "pair.module": module, "load.torque": torque}
    values |= {"load.speed": float(random.choice([300, 750, 1450, 2900]))}
    values |= {f"{name}.material.kind": "case-hardened" for name in ("pinion", "wheel")}
    return gearmesh.Design.from_values(values | kinds[seed % len(kinds)])


def outcome(seed: int) -> str:
    try:
        found = mounted(roughly_finished(random_pair(seed)))
    except gearmesh.DesignError as error:
        return f"refused: {error.key}"
    faults = sorted({finding.kind for finding in found.findings if finding.gravity == "fault"})
    assert found.rated.holds or faults, f"seed {seed} neither holds nor says why"
    return "holds" if found.rated.holds else f"told: {', '.join(faults)}"


if __name__ == "__main__":
    first = int(sys.argv[2]) if sys.argv[2:] else 0
    counts = Counter[str]()
    for seed in range(first, first + int(sys.argv[1])):
        counts[result := outcome(seed)] += 1
        print(seed, result, flush=True)
    print(*(f"{count:6} {result}" for result, count in counts.most_common()), sep="\n")
