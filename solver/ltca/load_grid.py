"""The load grid: the points of a flank at which unit loads are solved for. Any other load is interpolated."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from gearfem.mesher.elements import ELEMENTS

_QUAD = ELEMENTS["quad8"]


def _with_middles(edges: np.ndarray) -> np.ndarray:
    return np.interp(np.arange(2 * len(edges) - 1) / 2, np.arange(len(edges)), edges)


def _locate(edges: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The interval that holds each value, and the place in it from 0 to 1."""
    number = np.clip(np.searchsorted(edges, values) - 1, 0, len(edges) - 2)
    return number, (values - edges[number]) / np.diff(edges)[number]


@dataclass(frozen=True, eq=False)
class LoadGrid:
    """The nodes of a grid of 8-node quadrilaterals over the flank; for a plane model, of one line up the flank."""

    s_edges: np.ndarray  # from 0 at the form point to 1 at the tip
    w_edges: np.ndarray | None
    gap: float = 0.0  # the grid has no cells within half of this of mid-face

    @cached_property
    def _numbers(self) -> np.ndarray:
        """The grid point at each corner and mid-side of the grid, or -1."""
        if self.w_edges is None:
            return np.repeat(np.arange(2 * len(self.s_edges) - 1)[:, None], 3, axis=1)
        w = _with_middles(self.w_edges)
        i, j = np.indices((2 * len(self.s_edges) - 1, len(w)))
        used = (i * j % 2 == 0) & (np.abs(w) > self.gap / 2 - 1e-9)
        return np.where(used, np.cumsum(used).reshape(used.shape) - 1, -1)

    @cached_property
    def _size(self) -> int:
        return int(self._numbers.max()) + 1

    def __len__(self) -> int:
        return self._size

    @property
    def places(self) -> tuple[np.ndarray, np.ndarray]:
        """Each grid point's s and w."""
        s = _with_middles(self.s_edges)
        if self.w_edges is None:
            return s, np.zeros_like(s)
        i, j = np.nonzero(self._numbers >= 0)
        return s[i], _with_middles(self.w_edges)[j]

    def weights(self, s: np.ndarray, w: np.ndarray) -> np.ndarray:
        """Shape functions (points, grid points). They interpolate a field, and share a point's load over the grid."""
        return np.asarray(self.mean_weights(s[None], w[None]).toarray())

    def mean_weights(self, s: np.ndarray, w: np.ndarray) -> sparse.csr_array:
        """The mean of `weights` over the first axis of s and w (samples, points). Entries may repeat, and then add."""
        (samples, points), s, w = s.shape, s.T.ravel(), w.T.ravel()
        i, up = _locate(self.s_edges, s)
        j, along = (0 * i, 0 * up) if self.w_edges is None else _locate(self.w_edges, w)
        di, dj = np.rint(2 * _QUAD.nodes.T).astype(int)
        columns = self._numbers[2 * i[:, None] + di, 2 * j[:, None] + dj]
        shares, starts = _QUAD.values(np.c_[up, along]) / samples, samples * len(di) * np.arange(points + 1)
        size = len(self)  # a point in a herringbone's gap has columns of -1
        return sparse.csr_array((shares.ravel(), columns.ravel() % size, starts), shape=(points, size))
