"""The load cases of a symmetric gear that must be solved. The others are their images.

One flank is the image of the other, and one half of a spur or herringbone gear's face is the image of the other half.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from gearfem.mesher.gear.symmetry import Symmetry

_PROBES = 4  # random fields. Loads that do the same work on all of them are the same
_SAME_WORK = 1e-5  # of unit loads, on fields of unit size
_NODES_AT_ONCE = 64  # so that their displacements stay in the cache


@dataclass(frozen=True, eq=False)
class DistinctCases:
    """Sets of load cases, as the distinct ones among them and the way from those to each."""

    loads: sparse.csr_array  # (distinct cases, freedoms of all nodes)
    sources: list[np.ndarray]  # for each set and case: which distinct case it is, or is the image of
    through: list[np.ndarray]  # the same shape: 0 if it is that case, or else 1 + the number of the symmetry
    symmetries: Sequence[Symmetry]

    @classmethod
    def among(cls, sets: Sequence[sparse.csr_array], symmetries: Sequence[Symmetry]) -> "DistinctCases":
        """From sets of unit loads (cases, freedoms of all nodes). Of a case and its images, the first is solved."""
        loads = sparse.vstack(sets, format="csr")
        own = np.arange(loads.shape[0])
        images = [own]
        if symmetries:
            fields = np.random.default_rng(0).random((loads.shape[1] // 3, 3, _PROBES))
            works = KDTree(loads @ fields.reshape(-1, _PROBES))
            for one in symmetries:
                distance, found = works.query(loads @ (fields[one.image] * one.signs[:, None]).reshape(-1, _PROBES))
                images.append(np.where(distance < _SAME_WORK, found, own))
        first, through = np.min(images, axis=0), np.argmin(images, axis=0)
        solved = np.unique(first)
        first[solved], through[solved] = solved, 0
        ends = np.cumsum([one.shape[0] for one in sets])[:-1]
        return cls(loads[solved], np.split(solved.searchsorted(first), ends), np.split(through, ends), symmetries)

    def displacements(self, distinct: np.ndarray, nodes: np.ndarray) -> list[np.ndarray]:
        """Each set's (freedoms of some nodes, cases), from the distinct cases'. Each node's image is among them."""
        count = distinct.shape[1]
        if len(self.sources) == 1 and len(self.sources[0]) == count:
            return [distinct]
        by_node = distinct.reshape(len(nodes), -1, count)
        images = [
            (nodes.searchsorted(one.image[nodes]), one.signs[:, None].astype(np.float32)) for one in self.symmetries
        ]
        columns = [count * through + sources for sources, through in zip(self.sources, self.through, strict=True)]
        results = [np.empty((*by_node.shape[:2], len(each)), distinct.dtype) for each in columns]
        for start in range(0, len(nodes), _NODES_AT_ONCE):
            some = slice(start, start + _NODES_AT_ONCE)
            all_ways = np.concatenate([by_node[some], *(signs * by_node[image[some]] for image, signs in images)], 2)
            for result, each in zip(results, columns, strict=True):
                all_ways.take(each, axis=2, out=result[some], mode="clip")
        return [result.reshape(len(distinct), -1) for result in results]
