"""The sparse Cholesky factorisation K = L L^T, by the multifrontal method (Duff and Reid, 1983; Liu, 1992).

The unknowns are eliminated in blocks, in the order of a nested dissection. A block's frontal matrix F holds its own
unknowns (1) and the later ones that they are coupled to (2):

    F     = the block's columns of K + the update matrices of the blocks before it
    L_11  = chol(F_11)
    L_21  = F_21 L_11^-T
    U     = F_22 - L_21 L_21^T        the update matrix, or Schur complement, which goes to the parent block

It needs no MKL, and it solves hundreds of load cases at the speed of dense matrix products. SciPy's SuperLU is ten
times slower on gear meshes, and the faster libraries have no wheels for every platform. Only lower triangles are kept
true.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Protocol

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse

from gearfem.solver.fe import dense
from gearfem.solver.fe.dissection import nested_dissection

_STRIP = 96  # rows that are added at once, so that they stay in the cache and the upper triangle is mostly skipped
_SLAB = 40_000_000  # bytes: enough that the allocator maps them apart, so that only the pages in use count
_LONG_RUN = 30  # mean number of consecutive positions from which adding slices is faster than adding by index


class Pivot(Protocol):
    """What eliminates a block's own unknowns. Both steps work in place, on (unknowns, cases)."""

    def forward(self, x: np.ndarray) -> None:
        """x = L_11^-1 x."""

    def back(self, x: np.ndarray) -> None:
        """x = L_11^-T x."""


class DenseFactor:
    """The factor of a dense matrix, whose place it takes. Products with L^-1 are faster than substitutions in L."""

    def __init__(self, matrix: np.ndarray) -> None:
        dense.invert_factor(matrix)
        self.L_inverse = matrix

    def forward(self, x: np.ndarray) -> None:
        """x = L^-1 x."""
        dense.triangle_times(self.L_inverse, x)

    def back(self, x: np.ndarray) -> None:
        """x = L^-T x."""
        dense.triangle_times(self.L_inverse, x, transposed=True)


@dataclass(frozen=True)
class _Supernode:
    """The factor's columns for one block of unknowns."""

    block: slice
    coupled: np.ndarray  # the later unknowns that the block is coupled to
    parent: int  # the block of the first of them
    pivot: Pivot
    L_21: np.ndarray


class Cholesky:
    """The factor of a symmetric matrix. Raises LinAlgError unless that is positive definite.

    The `coordinates` (unknowns, axes) of a graded mesh's unknowns make the factor much smaller. A matrix that is
    stored in blocks, one to each pair of nodes, is ordered and read faster.

    A substructure has an `interface`: which unknowns it shares, and a function. Those unknowns come last, and the
    function makes their pivot from their Schur complement and their numbers.
    """

    def __init__(
        self,
        matrix: sparse.csr_array | sparse.bsr_array,
        dtype: DTypeLike = np.float64,
        coordinates: np.ndarray | None = None,
        unstructured: bool = False,
        interface: tuple[np.ndarray, Callable[[np.ndarray, np.ndarray], Pivot]] | None = None,
    ) -> None:
        if not np.diff(matrix.indptr).all():
            raise np.linalg.LinAlgError("The matrix has an empty row.")
        self._order, block_ends = nested_dissection(
            matrix, coordinates, unstructured, interface[0] if interface else None
        )
        self._rank, self._dtype = np.argsort(self._order), dtype
        self._supernodes: list[_Supernode] = []
        K, storage = _LowerTriangle(matrix, self._order), _Storage(dtype)
        updates: dict[int, list[tuple[np.ndarray, np.ndarray]]] = defaultdict(list)  # by the block that takes them
        for number, (start, end) in enumerate(pairwise([0, *block_ends.tolist()])):
            F_1, F_22, coupled = K.frontal_matrix(start, end, updates.pop(number, []), storage)
            F_11, F_21 = F_1[: end - start], F_1[end - start :]
            shared = interface and end == len(self._order)
            pivot = interface[1](F_11, self._order[start:]) if interface and shared else DenseFactor(F_11)
            dense.times_transposed_triangle(F_21, F_11)
            dense.subtract_square(F_22, F_21)
            parent = int(block_ends.searchsorted(coupled[0], side="right")) if len(coupled) else -1
            self._supernodes.append(_Supernode(slice(start, end), coupled, parent, pivot, F_21))
            updates[parent].append((coupled, F_22))
            del F_22  # so that it is freed as soon as the parent has taken it

    def solve(self, loads: np.ndarray) -> np.ndarray:
        """The displacements x under a few loads f (unknowns, ...), from L y = f and L^T x = y."""
        x = np.ascontiguousarray(loads[self._order], dtype=self._dtype).reshape(len(loads), -1)
        for node in self._supernodes:
            x_2 = x.take(node.coupled, axis=0)
            node.pivot.forward(x[node.block])
            dense.subtract_product(x_2, node.L_21, x[node.block])
            x[node.coupled] = x_2
        for node in reversed(self._supernodes):
            dense.subtract_product(x[node.block], node.L_21, x.take(node.coupled, axis=0), transposed=True)
            node.pivot.back(x[node.block])
        return x[self._rank].reshape(loads.shape)

    def solve_sparse(self, loads: sparse.csr_array, wanted: np.ndarray, sets: int = 1) -> np.ndarray:
        """The displacements (wanted, cases) of some distinct unknowns, under many local loads (unknowns, cases).

        With several `sets` of cases side by side, `wanted` numbers the entries of (unknowns, sets).
        """
        needed, (unknown, own_set) = self._needed_for(wanted // sets), np.divmod(wanted, sets)
        y = self._substitute_forward(loads[self._order].astype(self._dtype), needed)
        # The wanted entries take the first rows of x, and the rest of the needed blocks those after them.
        sizes = [node.L_21.shape[1] for node in self._supernodes]
        others = np.repeat(needed, np.multiply(sizes, sets)).reshape(-1, sets)
        others[self._rank[unknown], own_set] = False
        rows = len(wanted) - 1 + np.cumsum(others).reshape(-1, sets)
        rows[self._rank[unknown], own_set] = np.arange(len(wanted))
        x = np.empty((len(wanted) + others.sum(), loads.shape[1] // sets), self._dtype)
        self._substitute_back(y, needed, x, rows)
        x.resize((len(wanted), x.shape[1]), refcheck=False)
        return x

    def _needed_for(self, wanted: np.ndarray) -> np.ndarray:
        """Which blocks hold any of these unknowns, or are an ancestor of one that does."""
        starts = [node.block.start for node in self._supernodes]
        needed = np.zeros(len(starts) + 1, bool)
        needed[np.searchsorted(starts, self._rank[wanted], side="right") - 1] = True
        for number, node in enumerate(self._supernodes):
            needed[node.parent] |= needed[number]
        return needed[:-1]

    def _substitute_forward(self, f: sparse.csr_array, needed: np.ndarray) -> dict[int, tuple[np.ndarray, np.ndarray]]:
        """y_1 = L_11^-1 f_1, and f_2 - L_21 y_1 goes to the parent. A block works only the cases that have reached it.

        Returns those cases and their y_1, by needed block.
        """
        y, rows = {}, np.repeat(np.arange(f.shape[0]), np.diff(f.indptr))
        passed: dict[int, list[tuple[np.ndarray, np.ndarray, np.ndarray]]] = defaultdict(list)
        for number, node in enumerate(self._supernodes):
            (start, end), children = (node.block.start, node.block.stop), passed.pop(number, [])
            own = slice(f.indptr[start], f.indptr[end])
            if not len(cases := np.unique(np.concatenate([f.indices[own], *(child[1] for child in children)]))):
                continue
            unknowns = np.concatenate([np.arange(start, end), node.coupled])
            front = np.zeros((len(unknowns), len(cases)), self._dtype)
            front[rows[own] - start, cases.searchsorted(f.indices[own])] = f.data[own]
            for coupled, reached, forces in children:
                _add_at(front, unknowns.searchsorted(coupled), cases.searchsorted(reached), forces)
            y_1, f_2 = front[: end - start], front[end - start :]
            node.pivot.forward(y_1)
            dense.subtract_product(f_2, node.L_21, y_1)
            passed[node.parent].append((node.coupled, cases, f_2))
            if needed[number]:
                y[number] = cases, y_1.copy()
        return y

    def _substitute_back(
        self, y: dict[int, tuple[np.ndarray, np.ndarray]], needed: np.ndarray, x: np.ndarray, rows: np.ndarray
    ) -> None:
        """x_1 = L_11^-T (y_1 - L_21^T x_2), in the needed blocks. `rows` (unknowns, sets) are their places in x."""
        cases = rows.shape[1] * x.shape[1]
        for number in np.flatnonzero(needed)[::-1].tolist():
            node = self._supernodes[number]
            x_1 = np.zeros((node.L_21.shape[1], cases), self._dtype)
            if number in y:
                reached, y_1 = y.pop(number)
                x_1[:, reached] = y_1
            x_2 = x.take(rows[node.coupled], axis=0).reshape(-1, cases)
            dense.subtract_product(x_1, node.L_21, x_2, transposed=True)
            node.pivot.back(x_1)
            x[rows[node.block].ravel()] = x_1.reshape(-1, x.shape[1])


class _Storage:
    """Room for the factor, in a few large arrays. Many small ones would stay with the process after they are freed."""

    def __init__(self, dtype: DTypeLike) -> None:
        self.dtype, self._free = np.dtype(dtype), np.zeros(0, dtype)

    def zeros(self, rows: int, columns: int) -> np.ndarray:
        """A new matrix."""
        size = rows * columns
        if size > len(self._free):
            self._free = np.zeros(max(size, _SLAB // self.dtype.itemsize), self.dtype)
        taken, self._free = self._free[:size], self._free[size:]
        return taken.reshape(rows, columns)


class _LowerTriangle:
    """The columns of K in the order of elimination, from the diagonal down. Its entries may be blocks of nodes."""

    def __init__(self, matrix: sparse.csr_array | sparse.bsr_array, order: np.ndarray) -> None:
        self.size = size = matrix.blocksize[0] if matrix.format == "bsr" else 1
        self.values, self.count = matrix.data.reshape(-1, size, size), len(order) // size
        rank = np.argsort(order[::size]).astype(np.int32)
        rows, columns = rank[matrix.indices], np.repeat(rank, np.diff(matrix.indptr))  # a row of K is a column too
        lower = np.flatnonzero(rows >= columns).astype(matrix.indptr.dtype)
        parts = lower, rows[lower], lower.searchsorted(matrix.indptr).astype(lower.dtype)
        self.entries = sparse.csr_array(parts, shape=(self.count,) * 2)[order[::size] // size]

    def frontal_matrix(
        self, start: int, end: int, updates: list[tuple[np.ndarray, np.ndarray]], storage: _Storage
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """F_11 above F_21, F_22 and the coupled unknowns, of the block from `start` to `end`. It uses up `updates`."""
        size, first, last = self.size, start // self.size, end // self.size
        own = slice(*self.entries.indptr[[first, last]])
        rows, in_front = self.entries.indices[own], np.zeros(self.count, bool)
        in_front[rows] = True
        for unknowns, _ in updates:
            in_front[unknowns[::size] // size] = True
        nodes, position = first + np.flatnonzero(in_front[first:]), np.empty(self.count, np.intp)
        position[nodes] = np.arange(len(nodes))
        front = (size * nodes[:, None] + np.arange(size)).ravel()

        F_1, F_22 = storage.zeros(len(front), end - start), np.zeros((len(front) - end + start,) * 2, storage.dtype)
        columns = np.repeat(np.arange(last - first), np.diff(self.entries.indptr[first : last + 1]))
        corners = size * (position[rows] * (end - start) + columns)
        within = np.arange(size)[:, None] + (end - start) * np.arange(size)
        F_1.ravel()[within.reshape(-1, 1) + corners] = (
            self.values.take(self.entries.data[own], 0).reshape(-1, size**2).T
        )
        while updates:
            unknowns, U = updates.pop()
            _extend_add(F_1, F_22, front.searchsorted(unknowns), U)
        return F_1, F_22, front[end - start :]


def _extend_add(F_1: np.ndarray, F_22: np.ndarray, positions: np.ndarray, U: np.ndarray) -> None:
    """Add an update matrix to the rows and columns of F at `positions`."""
    size = F_1.shape[1]
    own = positions.searchsorted(size)
    _add_lower(F_1, positions, positions[:own], U[:, :own])
    if own < len(U):
        _add_lower(F_22, positions[own:] - size, positions[own:] - size, U[own:, own:])


def _runs(positions: np.ndarray) -> list[tuple[slice, slice]]:
    """Each run of consecutive positions: where it lies in the list, and the positions."""
    edges = [0, *(np.flatnonzero(positions[1:] - positions[:-1] != 1) + 1).tolist(), len(positions)]
    firsts = positions[edges[:-1]].tolist()
    return [(slice(a, b), slice(first, first + b - a)) for (a, b), first in zip(pairwise(edges), firsts, strict=True)]


def _add_lower(F: np.ndarray, rows: np.ndarray, columns: np.ndarray, U: np.ndarray) -> None:
    """F[rows, columns] += U, at least on and below the diagonal of U."""
    row_runs, column_runs = _runs(rows), _runs(columns)
    if len(rows) * len(columns) > _LONG_RUN**2 * len(row_runs) * len(column_runs):
        for from_rows, to_rows in row_runs:
            for from_columns, to_columns in column_runs:
                if from_columns.start >= from_rows.stop:
                    break
                target = F[to_rows, to_columns]
                target += U[from_rows, from_columns]
        return
    for start in range(0, len(rows), _STRIP):
        end = start + _STRIP
        np.add.at(F.ravel(), (F.shape[1] * rows[start:end, None] + columns[:end]).ravel(), U[start:end, :end].ravel())


def _add_at(F: np.ndarray, rows: np.ndarray, columns: np.ndarray, values: np.ndarray) -> None:
    """F[rows, columns] += values. Gathering columns is faster than scattering them."""
    if len(columns) < F.shape[1]:
        source = np.full(F.shape[1], len(columns))
        source[columns] = np.arange(len(columns))
        values = np.concatenate([values, np.zeros((len(rows), 1), F.dtype)], axis=1).take(source, axis=1)
    F[rows] += values
