"""A curved block of elastic solid in quadratic finite elements, from scikit-fem."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import skfem
from numpy.typing import NDArray
from scipy import linalg, sparse

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


class TangledError(ArithmeticError):
    """An element is turned inside out."""


@dataclass(repr=False)
class _SerendipityMesh(skfem.MeshHex2):
    elem: Any = skfem.ElementHexS2


@dataclass(frozen=True)
class Block:
    """`lattice` is (3, 2i + 1, 2j + 1, 2k + 1): the corners of the elements and the points halfway between."""

    lattice: Array
    elastic_modulus: float
    poisson_ratio: float

    @cached_property
    def _grid(self) -> Any:
        """The same elements on the lattice's own indices."""
        mesh = skfem.MeshHex.init_tensor(*(np.arange(0.0, size, 2) for size in self.lattice.shape[1:]))
        return skfem.Basis(mesh, skfem.ElementHexS2(), quadrature=(np.full((3, 1), 0.5), np.ones(1)))

    @cached_property
    def places(self) -> Indices:
        """(3, nodes): where each node is in the lattice."""
        return np.rint(self._grid.doflocs).astype(np.intp)

    def basis(self, **options: Any) -> Any:
        mesh = _SerendipityMesh(np.ascontiguousarray(self.lattice[:, *self.places]), self._grid.mesh.t)
        return skfem.Basis(mesh, skfem.ElementHexS2(), **options)

    @property
    def lame(self) -> tuple[float, float]:
        shear = self.elastic_modulus / (2 * (1 + self.poisson_ratio))
        return 2 * shear * self.poisson_ratio / (1 - 2 * self.poisson_ratio), shear

    @cached_property
    def stiffness(self) -> Any:
        """Rows are 3 × node + direction. One product serves all entries, where a form would be called for each."""
        basis, (first, shear) = self.basis(intorder=5), self.lame
        jacobians = basis.mapping.detDF(basis.X)
        if jacobians.min() * jacobians.max() <= 0:
            raise TangledError
        slopes = np.array([each[0].grad for each in basis.basis]).reshape(60, basis.nelems, -1).swapaxes(0, 1)
        pairs = (slopes * basis.dx[:, None] @ slopes.swapaxes(1, 2)).reshape(-1, 20, 3, 20, 3)
        trace = np.einsum("eakbk->eab", pairs)[:, :, None, :, None] * np.eye(3)[:, None]
        local = first * pairs + shear * (pairs.swapaxes(2, 4) + trace)
        rows = (3 * basis.element_dofs.T[..., None] + np.arange(3)).reshape(-1, 60)
        return sparse.coo_array((local.ravel(), (np.repeat(rows, 60), np.tile(rows, 60).ravel()))).tocsr()

    def displacements(self, forces: Array, held: NDArray[np.bool_]) -> Array:
        """For columns of nodal forces, with some nodes held. Layer by layer along the first axis, in dense blocks."""
        free = np.argsort(self.places[0], kind="stable")
        free, layer = free[~held[free]], (self.places[0] + 1) // 2
        groups = [(3 * free[layer[free] == number, None] + np.arange(3)).ravel() for number in range(layer.max() + 1)]
        shared = np.s_[-len(groups[0]) :]  # a layer's last nodes are the only ones that the next one touches
        factors, couplings, halfway = (list[Array]() for _ in range(3))
        for index, own in enumerate(groups):
            rows = self.stiffness[own]
            block, right = rows[:, own].toarray(), forces[own]
            if index:
                before = rows[:, groups[index - 1][shared]].toarray()
                couplings.append(
                    linalg.solve_triangular(factors[-1][shared, shared], before.T, lower=True, check_finite=False)
                )
                block, right = block - couplings[-1].T @ couplings[-1], right - couplings[-1].T @ halfway[-1][shared]
            factors.append(linalg.cholesky(block, lower=True, check_finite=False))
            halfway.append(linalg.solve_triangular(factors[-1], right, lower=True, check_finite=False))
        found = np.zeros(forces.shape)
        for index in reversed(range(len(groups))):
            right = halfway[index]
            if index < len(couplings):
                right[shared] -= couplings[index] @ found[groups[index + 1]]
            found[groups[index]] = linalg.solve_triangular(
                factors[index], right, lower=True, trans=1, check_finite=False
            )
        return found

    @cached_property
    def first_side(self) -> list[Any]:
        """Sparse matrices from nodal values to the lattice's points [:, :, 0]: the value, and its three slopes.

        Where elements meet, their slopes are averaged.
        """
        grid, shape = self._grid, self.lattice.shape[1:3]
        beside = np.flatnonzero((self.places[2, grid.element_dofs] == 0).any(axis=0))
        points = np.array(list(product((0.0, 0.5, 1.0), repeat=3))).T
        places = np.rint(grid.mapping.F(points, beside)).astype(np.intp)
        chosen = places[2, 0] == 0  # all elements of the grid lie the same way round
        basis = self.basis(elements=beside, quadrature=(points[:, chosen], np.ones(9)))
        rows = np.ravel_multi_index(tuple(places[:2, :, chosen]), shape)
        values = np.array([[each[0], *each[0].grad] for each in basis.basis]) / np.bincount(rows.ravel())[rows]
        where = [np.broadcast_to(each, values[:, 0].shape).ravel() for each in (rows, basis.element_dofs[..., None])]
        size = shape[0] * shape[1], self.places.shape[1]
        return [sparse.coo_array((part.ravel(), where), size).tocsr() for part in values.swapaxes(0, 1)]

    def side_stresses(self, displacements: Array) -> Array:
        """(columns, points, 3, 3) on that side."""
        (first, shear), nodal = self.lame, displacements.reshape(self.places.shape[1], -1)
        slopes = np.array([each @ nodal for each in self.first_side[1:]]).reshape(3, -1, 3, displacements.shape[1])
        slopes = slopes.transpose(3, 1, 0, 2)
        return shear * (slopes + slopes.swapaxes(2, 3)) + first * np.einsum("cpkk->cp", slopes)[
            ..., None, None
        ] * np.eye(3)
