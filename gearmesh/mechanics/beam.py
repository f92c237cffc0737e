"""A round shaft in bending."""

from math import pi
from typing import Any


def bow(force: Any, length: Any, diameter: Any, modulus: float) -> Any:
    """In the middle, with the force spread evenly between two bearings."""
    return 5 * force * length**3 / (384 * modulus * pi * diameter**4 / 64)
