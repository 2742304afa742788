"""Multipoint constraints, which leave fewer unknowns along the face far from the fine tooth.

A swept mesh has the fine tooth's thin layers everywhere. A ripple along the face dies out within about its own length,
so remote nodes can follow a few masters of their column, by parabolas. The model stays conforming, and needs half
the unknowns.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from gearfem.mesher.gear.sweep import GearFEMesh
from gearfem.mesher.gear.symmetry import Halves

_SLOPE = 1.5  # length of a parabola for each unit of distance from the fine tooth
_LARGEST_TWIST = 0.6  # radians within one parabola


def multipoint_constraints(meshed: GearFEMesh, halves: Halves | None = None) -> sparse.csr_array:
    """The matrix (nodes, masters) that gives every node's displacement. Fixed nodes follow no master.

    With `halves`, the image of a node follows the images of its masters.
    """
    count = len(meshed.w)
    free = np.ones(count, bool)
    free[meshed.mesh.boundaries["fixed"]] = False
    if meshed.mesh.dimension == 2:
        return sparse.eye_array(count, format="csr")[:, free]
    masters, weights = _along_columns(meshed, [])
    if halves and halves.symmetry.signs[2] < 0:
        # A column that meets the interface has no parabola across mid-face.
        image, layers = halves.symmetry.image, len(meshed.layers) - 1
        meets = np.isin(meshed.columns, meshed.columns[halves.half == 0])
        masters[meets], weights[meets] = (one[meets] for one in _along_columns(meshed, [layers // 2, -(-layers // 2)]))
        copies = np.where(meets, meshed.levels < layers, halves.half < 0)
        masters[copies], weights[copies] = image[masters[image[copies]]], weights[image[copies]]
    constraints = sparse.csr_array((weights.ravel(), masters.ravel(), 3 * np.arange(count + 1)), shape=(count, count))
    constraints.data[np.abs(constraints.data) < 1e-12] = 0
    constraints.eliminate_zeros()
    return constraints[:, free & (np.bincount(constraints.indices, minlength=count) > 0)]


def master_nodes(constraints: sparse.csr_array) -> np.ndarray:
    """The node that each master is."""
    alone, nodes = np.flatnonzero(np.diff(constraints.indptr) == 1), np.zeros(constraints.shape[1], int)
    nodes[constraints.indices[constraints.indptr[alone]]] = alone
    return nodes


def _along_columns(meshed: GearFEMesh, kept: list[int]) -> tuple[np.ndarray, np.ndarray]:
    """Each node's three masters and their weights. No parabola spans the `kept` edges between layers."""
    gear, count, layers, level, number = meshed.gear, len(meshed.w), meshed.layers, meshed.levels, meshed.numbers
    exists = number[:, ::2] >= 0
    steps = np.flatnonzero((exists[:, 1:] != exists[:, :-1]).any(axis=0))  # where a web or a groove ends
    breaks = np.unique([0, *steps, *(steps + 1), *kept, len(layers) - 1])
    rate = np.abs(np.diff(gear.twist(layers)) / np.diff(layers)).max()
    allowed = np.minimum(_SLOPE * meshed.remoteness[meshed.columns], _LARGEST_TWIST / max(rate, 1e-12))
    allowed /= meshed.mesh_density

    masters, weights = np.repeat(np.arange(count)[:, None], 3, axis=1), np.tile([1.0, 0, 0], (count, 1))
    edges, length = np.arange(len(layers)), gear.module
    while (nodes := np.flatnonzero(allowed >= length)).size and len(edges) > len(breaks):
        edges = _coarser(layers, edges, breaks, length)
        for first, last in pairwise(edges):
            if last - first > 1:
                inside = nodes[(level[nodes] > 2 * first) & (level[nodes] < 2 * last)]
                middle = first + 1 + np.abs(layers[first + 1 : last] - (layers[first] + layers[last]) / 2).argmin()
                knots = np.array([first, middle, last])
                masters[inside] = number[meshed.columns[inside, None], 2 * knots]
                weights[inside] = _parabolas(layers[knots], meshed.w[inside])
        length *= 2
    return masters, weights


def _coarser(layers: np.ndarray, edges: np.ndarray, breaks: np.ndarray, length: float) -> np.ndarray:
    """Those of the edges that divide each stretch between two breaks most nearly into pieces of this length."""
    even = [np.linspace(a, b, max(round((b - a) / length), 1) + 1) for a, b in pairwise(layers[breaks])]
    return np.unique(edges[np.abs(layers[edges] - np.concatenate(even)[:, None]).argmin(axis=1)])


def _parabolas(knots: np.ndarray, w: np.ndarray) -> np.ndarray:
    """Lagrange's weights (points, 3)."""
    others = np.array([np.delete(knots, i) for i in range(3)])
    return np.prod((w[:, None, None] - others) / (knots[:, None] - others), axis=-1)
