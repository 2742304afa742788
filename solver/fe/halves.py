"""A symmetric structure under any loads, from the stiffness matrix of one half.

Each half is a substructure, and one is the image of the other. So one is assembled and factorised, and it serves the
other's loads as further load cases. The halves meet in the Schur complement of their interface, which splits into a
symmetric and an antisymmetric part.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse

from gearfem.solver.fe.cholesky import Cholesky, DenseFactor, Pivot


@dataclass(frozen=True, eq=False)
class HalvedMatrix:
    """The stiffness matrix of a whole structure, held as that of one half."""

    half: sparse.csr_array | sparse.bsr_array
    unknowns: np.ndarray  # (the half's unknowns, 2): each one's number in the whole, and its image's
    signs: np.ndarray  # the same shape: 1, and what the image's displacement is multiplied by

    @property
    def shape(self) -> tuple[int, int]:
        """Of the whole matrix."""
        return (int(self.unknowns.max()) + 1,) * 2

    @cached_property
    def to_halves(self) -> list[sparse.csr_array]:
        """From the whole's displacements to the half's own, and to those of the other half as this one sees them."""
        starts, shape = np.arange(len(self.unknowns) + 1), (len(self.unknowns), self.shape[0])
        return [sparse.csr_array((self.signs[:, i], self.unknowns[:, i], starts), shape=shape) for i in range(2)]

    def __matmul__(self, displacements: np.ndarray) -> np.ndarray:
        return np.asarray(sum(one.T @ (self.half @ (one @ displacements)) for one in self.to_halves))

    def tocsr(self) -> sparse.csr_array:
        """The whole matrix."""
        half = self.half.tocsr()
        own, other = ((one.T @ half @ one).tocsr() for one in self.to_halves)
        return own + other


class HalvedCholesky:
    """The factor of such a matrix. `coordinates` are those of the whole's unknowns."""

    def __init__(self, matrix: HalvedMatrix, dtype: DTypeLike, coordinates: np.ndarray) -> None:
        (own, image), signs = matrix.unknowns.T, matrix.signs.astype(dtype)
        # An unknown of the whole is one entry of the half's (unknowns, 2), the first where the interface gives two.
        self._entry = np.empty(matrix.shape[0], np.intp)
        self._entry[image], self._entry[own] = 1 + 2 * np.arange(len(own)), 2 * np.arange(len(own))
        self._signs, self._size = signs.ravel()[self._entry, None], len(own)
        shared = np.isin(image, own)

        def joined(schur: np.ndarray, unknowns: np.ndarray) -> Pivot:
            place = np.empty(len(own), np.intp)
            place[unknowns] = np.arange(len(unknowns))
            return _Interface(schur, place[self._entry[image[unknowns]] // 2], signs[unknowns, 1])

        self._half = Cholesky(matrix.half, dtype, coordinates[own], interface=(shared, joined))

    def solve(self, loads: np.ndarray) -> np.ndarray:
        """The displacements under a few loads (unknowns, ...)."""
        flat = loads.reshape(len(loads), -1)
        both = np.zeros((2 * self._size, flat.shape[1]), self._signs.dtype)
        both[self._entry] = self._signs * flat
        moved = self._half.solve(both.reshape(self._size, -1)).reshape(both.shape)
        return np.reshape(self._signs * moved[self._entry], loads.shape)

    def solve_sparse(self, loads: sparse.csr_array, wanted: np.ndarray) -> np.ndarray:
        """The displacements (wanted, cases) of some distinct unknowns, under many local loads (unknowns, cases)."""
        f, cases = loads.tocoo(), loads.shape[1]
        unknown, half = np.divmod(self._entry[f.row], 2)
        parts = self._signs[f.row, 0] * f.data, (unknown, half * cases + f.col)
        moved = self._half.solve_sparse(sparse.csr_array(parts, shape=(self._size, 2 * cases)), self._entry[wanted], 2)
        moved *= self._signs[wanted]
        return moved


class _Interface:
    """The last step of the elimination: both halves' condensed stiffness on the unknowns that they share."""

    def __init__(self, schur: np.ndarray, image: np.ndarray, signs: np.ndarray) -> None:
        count, own = len(schur), np.arange(len(schur))
        self._to_image = sparse.csr_array((signs, image, np.arange(count + 1)), shape=(count, count))
        for row in range(count):
            schur[row, row + 1 :] = 0
        np.fill_diagonal(schur, schur.diagonal() / 2)  # so that it and its transpose add up to the whole
        self._parts = []
        for parity in (1, -1):
            independent = (own < image) | ((own == image) & (signs == parity))
            modes = (sparse.eye_array(count, dtype=signs.dtype, format="csr") + parity * self._to_image)[independent]
            lower = modes @ (modes @ schur).T
            self._parts.append((modes, DenseFactor(np.ascontiguousarray(2 * (lower + lower.T)))))

    def forward(self, x: np.ndarray) -> None:
        """The condensed loads stay as they are."""

    def back(self, x: np.ndarray) -> None:
        """From the condensed loads of both halves (unknowns, 2 x cases) to the displacements as each half sees them."""
        own, other = np.split(x, 2, axis=1)
        loads = own + self._to_image @ other
        own[:] = 0
        for modes, factor in self._parts:
            amplitudes = modes @ loads
            factor.forward(amplitudes)
            factor.back(amplitudes)
            own += modes.T @ amplitudes
        other[:] = self._to_image @ own
