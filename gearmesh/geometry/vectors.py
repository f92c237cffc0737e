"""Vectors as arrays of shape (3, ...), so that a scalar field times a vector field needs no reshaping."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


def vector(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
    result = np.empty((3, *np.broadcast(x, y, z).shape))
    result[0], result[1], result[2] = x, y, z
    return result


def dot(a: Array, b: Array) -> Array:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Array, b: Array) -> Array:
    ax, ay, az, bx, by, bz = a[0], a[1], a[2], b[0], b[1], b[2]
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def norm(a: Array) -> Array:
    return np.sqrt(dot(a, a))


def unit(a: Array) -> Array:
    return a / norm(a)


def turned(a: Array, angle: ArrayLike) -> Array:
    """Rz(angle) a."""
    cos, sin = np.cos(angle), np.sin(angle)
    return vector(cos * a[0] - sin * a[1], sin * a[0] + cos * a[1], a[2])


def cylindrical(radius: ArrayLike, azimuth: ArrayLike, z: ArrayLike) -> Array:
    return vector(radius * np.cos(azimuth), radius * np.sin(azimuth), z)


def rows(a: Array) -> Array:
    """The same vectors with shape (n, 3), as files and graphics want them."""
    return np.ascontiguousarray(a.reshape(3, -1).T)
