"""The matrix of `forms.elasticity` by batched matrix products, which is a tuning of scikit-fem's assembly.

scikit-fem evaluates a form once for each pair of basis functions: 3,600 times for a 20-node brick. But this form is
C_ikjl v_i,k u_j,l with a constant C, so the block of nodes a and b is

    K_ai,bj = C_ikjl G_ak,bl        G_ak,bl = integral of N_a,k N_b,l dV

G is a few matrix products for each cell, and G_ak,bl = G_bl,ak. C is read from the form itself.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
from scipy import sparse
from skfem import BilinearForm, DiscreteField

from gearfem.mesher.fe_mesh import FEMesh
from gearfem.mesher.jacobians import determinant, inverse

_TABLE_ROWS = 128
_BATCH = 24  # groups of cells whose element matrices fit in the processor's cache together


def assemble_batched(
    form: BilinearForm, mesh: FEMesh, constraints: sparse.csr_array | None, reduced: bool = False
) -> sparse.bsr_array:
    """The matrix of a form that has constant coefficients and holds only the gradients of u and v, by either rule.

    Multipoint `constraints` (nodes, masters) act alike on each axis, so they may be applied to the shape functions.
    """
    dim, count = mesh.dimension, len(mesh.points) if constraints is None else constraints.shape[1]
    masters, batches = _free_batches(mesh) if constraints is None else _constrained_batches(mesh, constraints)
    columns, starts, pairs = sparsity(masters, count)
    G = np.zeros((dim, dim, len(columns)))
    for groups, gradients in _weighted_gradients(mesh, batches, reduced):
        size = gradients.shape[-1]
        entries = pairs[groups, :size, :size].astype(np.intp).ravel()
        for k in range(dim):
            products = gradients[k].swapaxes(1, 2).copy() @ gradients[k:]
            for sums, values in zip(G[k, k:], products, strict=True):
                np.add.at(sums, entries, values.ravel())
    del pairs
    transposed = sparse.csr_array((np.arange(len(columns)), columns, starts), shape=(count, count)).tocsc().data
    for k, m in combinations(range(dim), 2):
        G[m, k] = G[k, m].take(transposed)
    blocks = G.reshape(dim**2, -1).T @ _elasticity_tensor(form, dim).reshape(dim**2, -1)
    return sparse.bsr_array((blocks.reshape(-1, dim, dim), columns, starts), shape=(dim * count,) * 2)


def _weighted_gradients(
    mesh: FEMesh, batches: Iterable["_Batch"], reduced: bool
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each batch's groups, and the gradients of their masters' shape functions (axes, groups, points, masters).

    Each takes the root of its quadrature weight, so that G is their plain product.
    """
    local, weights = mesh.element.reduced_quadrature if reduced else mesh.element.quadrature
    jacobians, local_gradients = mesh.jacobians(local), mesh.element.gradients(local).swapaxes(1, 2).copy()
    to_global = inverse(jacobians.swapaxes(2, 3)) * np.sqrt(determinant(jacobians) * weights)[..., None, None]
    dim = mesh.dimension
    for batch in batches:
        by_point = to_global[batch.cells.ravel()].swapaxes(0, 1).reshape(len(local), -1, dim) @ local_gradients
        gradients = by_point.reshape(len(local), *batch.cells.shape, dim, -1).transpose(3, 1, 2, 0, 4)
        gradients = np.ascontiguousarray(gradients) if batch.shapes is None else gradients @ batch.shapes
        yield batch.groups, gradients.reshape(dim, len(batch.groups), -1, gradients.shape[-1])


def _elasticity_tensor(form: BilinearForm, dim: int) -> np.ndarray:
    """C as (k, l, i, j): the form's integrand for unit gradients v_i,k and u_j,l."""
    units = np.eye(dim * dim).reshape(dim, dim, -1)
    u, v = DiscreteField(grad=units[:, :, None, :]), DiscreteField(grad=units[:, :, :, None])
    return np.einsum("ikjl->klij", form.form(u, v, None).reshape((dim,) * 4))


@dataclass(frozen=True)
class _Batch:
    """Groups of one size. The cells of a group follow the same master nodes, and are integrated as one."""

    groups: np.ndarray
    cells: np.ndarray  # (groups, cells of one)
    shapes: np.ndarray | None  # (groups, cells of one, nodes, masters); none where the nodes are the masters


def _free_batches(mesh: FEMesh) -> tuple[np.ndarray, Iterator[_Batch]]:
    """Without constraints each cell is a group, and its nodes are its masters."""
    parts = np.array_split(np.arange(len(mesh.cells)), -(-len(mesh.cells) // _BATCH))
    return mesh.cells, (_Batch(part, part[:, None], None) for part in parts)


def _constrained_batches(mesh: FEMesh, constraints: sparse.csr_array) -> tuple[np.ndarray, Iterator[_Batch]]:
    """Each group's masters (groups, most masters), padded with its last, and the groups in batches."""
    (cells, size), count = mesh.cells.shape, constraints.shape[1]
    links = constraints[mesh.cells.ravel()].tocoo()
    cell, node = np.divmod(links.row.astype(np.intp), size)
    keys, place = np.unique(cell * count + links.col, return_inverse=True)
    starts = keys.searchsorted(count * np.arange(cells + 1))
    counts = np.diff(starts)
    shapes = np.zeros((cells, size, counts.max()))
    shapes[cell, node, place - starts[cell]] = links.data
    masters = keys[np.minimum(starts[:-1, None] + np.arange(counts.max()), starts[1:, None] - 1)] % count
    rows = masters.view(np.dtype((np.void, masters[0].nbytes))).ravel()
    _, first, group, members = np.unique(rows, return_index=True, return_inverse=True, return_counts=True)
    by_group, group_starts = np.argsort(group, kind="stable"), np.cumsum(members) - members

    def batches() -> Iterator[_Batch]:
        for of_cells, of_masters in sorted(set(zip(members.tolist(), counts[first].tolist(), strict=True))):
            alike = np.flatnonzero((members == of_cells) & (counts[first] == of_masters))
            alike = alike[np.argsort(first[alike])]  # neighbours together, so that their entries stay in the cache
            for part in np.array_split(alike, -(-len(alike) // _BATCH)) if of_masters else ():
                own = by_group[group_starts[part, None] + np.arange(of_cells)]
                yield _Batch(part, own, shapes[own, :, :of_masters])

    return masters[first], batches()


def sparsity(cells: np.ndarray, nodes: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The pairs of nodes that share a cell, as CSR indices and pointers, and the pair at each (cell, row, column).

    The pairs are looked up in a dense table of a few rows at a time, which is much faster than sorting or searching.
    """
    size = cells.shape[1]
    parts = np.ones(cells.size, bool), cells.ravel().astype(np.int32), size * np.arange(len(cells) + 1, dtype=np.int32)
    incidence = sparse.csr_array(parts, shape=(len(cells), nodes))
    pattern = (incidence.T.tocsr() @ incidence).tocsc()  # which is symmetric, and sorted by being transposed
    columns, starts = pattern.indices, pattern.indptr
    in_table = np.repeat(np.arange(nodes) % _TABLE_ROWS * nodes, np.diff(starts)) + columns
    by_node = np.argsort(cells.ravel(), kind="stable")
    rows, edges = cells.ravel()[by_node], np.r_[0:nodes:_TABLE_ROWS, nodes]
    row_edges: np.ndarray = np.asarray(rows.searchsorted(edges))
    table, pairs = np.empty(_TABLE_ROWS * nodes, starts.dtype), np.empty((cells.size, size), starts.dtype)
    for (first, last), (start, end) in zip(pairwise(starts[edges]), pairwise(row_edges), strict=True):
        table[in_table[first:last]] = np.arange(first, last)
        own = by_node[start:end]
        pairs[own] = table.take(cells.take(own // size, axis=0) + rows[start:end, None] % _TABLE_ROWS * nodes)
    return columns, starts, pairs.reshape(-1, size, size)
