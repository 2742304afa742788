"""Nested dissection (George, 1973): an order of elimination that keeps a stiffness matrix's Cholesky factor small.

A separator splits the nodes into two parts that do not touch. Each part is dissected in turn, and the separator is
eliminated after both. Separators are taken from level structures, which give every node a level: its distance in the
graph from a peripheral node (George and Liu, 1978), or its rank along a coordinate.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

_WORTH_THINNING = 2000  # unknowns
_LEAF = 240  # unknowns that are eliminated together rather than dissected further
_PERIPHERAL_NODES = 3  # each is the root of one level structure
_MOST_LEVELS = 1000  # along one coordinate
_SMALL = 8000  # unknowns, below which searching a part's graph costs more than it gains over the coordinates


def nested_dissection(
    matrix: sparse.csr_array | sparse.bsr_array,
    coordinates: np.ndarray | None = None,
    unstructured: bool = False,
    last: np.ndarray | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """The unknowns in their order of elimination, and where each block of them that is eliminated together ends.

    `coordinates` (unknowns, axes) add a level structure in each direction of each axis. No level of an
    `unstructured` mesh follows the faces of its cells, so its graph is searched too, and its separators are thinned.
    The unknowns marked in `last` form the last block.
    """
    last = np.zeros(matrix.shape[0], bool) if last is None else last
    graph, node_of = _node_graph(matrix, last)
    count = graph.shape[0]
    axes = () if coordinates is None else coordinates[np.searchsorted(node_of, np.arange(count))].T
    by_coordinate = [_coordinate_levels(direction * axis) for axis in axes for direction in (1, -1)]
    by_distance = [np.zeros(count, np.int32)] * _PERIPHERAL_NODES * (unstructured or coordinates is None)
    structures = _level_structures(graph, by_distance + by_coordinate)
    block_of, parts, block = np.zeros(count, dtype=int), [np.unique(node_of[~last])], 0
    while parts:
        nodes = parts.pop()
        block -= 1  # the halves are numbered later, so lower; what they leave with this number is their separator
        block_of[nodes] = block
        if (unknowns := len(nodes) * matrix.shape[0] / count) <= _LEAF:
            continue
        thin = unstructured and unknowns > _WORTH_THINNING
        search = (unstructured and unknowns > _SMALL) or coordinates is None
        if thin or search:
            part = graph[nodes][:, nodes]
        if search:
            structures[:_PERIPHERAL_NODES, :, nodes] = _level_structures(part, _peripheral_distances(part))
        halves = _bisect(structures.take(nodes, axis=2))
        parts += [nodes[half] for half in (_thinned(part, *halves) if halves and thin else halves)]
    keys = [each[node_of] for each in (*_adjoining_blocks(graph, block_of), block_of)]
    return np.lexsort(keys), np.cumsum(np.unique(keys[-1], return_counts=True)[1])


def _adjoining_blocks(graph: sparse.csr_array, block_of: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The last and the first of the earlier blocks that each node touches.

    A separator that is sorted by these meets each part in a few runs of consecutive unknowns.
    """
    touched, own = block_of.take(graph.indices), np.repeat(block_of, np.diff(graph.indptr))
    earlier = np.where(touched < own, touched, block_of.min())
    return np.maximum.reduceat(earlier, graph.indptr[:-1]), np.minimum.reduceat(touched, graph.indptr[:-1])


def _bisect(structures: np.ndarray) -> list[np.ndarray]:
    """Which nodes form each of two parts A and B, or no parts if no level separates any.

    At a level, B is the nodes above it, A those with no neighbour in B, and the separator S the rest. The level with
    the least ratio |S| / (|A| |B|) in any structure is taken.
    """
    structures = structures - structures[:, :1].min(axis=2, keepdims=True)
    rows, levels = 2 * len(structures), structures.max() + 1
    in_one_range = structures.reshape(rows, -1) + levels * np.arange(rows)[:, None]
    at_level = np.bincount(in_one_range.ravel(), minlength=rows * levels).reshape(-1, 2, levels)
    A_and_S, A = at_level.cumsum(axis=2).swapaxes(0, 1)
    balance = A * (structures.shape[2] - A_and_S)
    if not balance.any():
        return []
    ratio = np.where(balance > 0, (A_and_S - A) / np.maximum(balance, 1), np.inf)
    best, level = divmod(ratio.argmin(), levels)
    own_level, highest_neighbour = structures[best]
    return [highest_neighbour <= level, own_level > level]


def _thinned(graph: sparse.csr_array, A: np.ndarray, B: np.ndarray) -> list[np.ndarray]:
    """The parts on both sides of the smallest separator within this one and its neighbours in B.

    That is a minimum vertex cut, from the greatest flow between A and the rest of B. Each node of that band is an edge
    of unit capacity, from an inlet to an outlet.
    """
    in_band = ~A & (graph @ ~(A | B) > 0)
    band, rest = np.flatnonzero(in_band), B & ~in_band
    if not (count := len(band)) or not rest.any():
        return [A, B]
    rows, own, source, sink = graph[band], np.arange(count), 2 * count, 2 * count + 1
    links, first, last = rows[:, band].tocoo(), np.flatnonzero(rows @ A), np.flatnonzero(rows @ rest)
    tails = np.r_[own, count + links.row, np.full(len(first), source), count + last].astype(np.int32)
    heads = np.r_[count + own, links.col, first, np.full(len(last), sink)].astype(np.int32)
    capacities = np.where(np.arange(len(tails)) < count, 1, count + 1).astype(np.int32)
    network = sparse.csr_array((capacities, (tails, heads)), shape=(sink + 1, sink + 1))
    reached = np.zeros(sink + 1, bool)
    unsaturated = network - maximum_flow(network, source, sink).flow > 0
    reached[breadth_first_order(unsaturated, source, return_predecessors=False)] = True
    A = A.copy()
    A[band], rest[band] = reached[count + own], ~reached[own]
    return [A, rest]


def _level_structures(graph: sparse.csr_array, levels: list[np.ndarray]) -> np.ndarray:
    """(structures, 2, nodes): each node's own level, and the highest among itself and its neighbours."""
    neighbours = graph.indices.astype(np.intp)
    structures = [(each, np.maximum.reduceat(each.take(neighbours), graph.indptr[:-1])) for each in levels]
    return np.array(structures, np.int32).reshape(-1, 2, graph.shape[0])


def _node_graph(matrix: sparse.csr_array | sparse.bsr_array, marks: np.ndarray) -> tuple[sparse.csr_array, np.ndarray]:
    """The graph of the nodes, and each unknown's node. A node is a run of rows with one sparsity pattern and mark."""
    rows = len(matrix.indptr) - 1
    pattern = sparse.csr_array((np.ones(len(matrix.indices)), matrix.indices, matrix.indptr), shape=(rows, rows))
    if rows < matrix.shape[0]:
        return pattern, np.repeat(np.arange(rows), matrix.blocksize[0])
    hashes = pattern @ np.random.default_rng(0).integers(2**30, size=matrix.shape[0])
    first = np.r_[True, (hashes[1:] != hashes[:-1]) | (marks[1:] != marks[:-1])]
    return pattern[first][:, first], np.cumsum(first) - 1


def _peripheral_distances(graph: sparse.csr_array) -> list[np.ndarray]:
    """The distances from a few nodes, each of which lies as far as it can from those before it."""
    found = [_distances(graph, int(_distances(graph, 0).argmax()))]
    while len(found) < _PERIPHERAL_NODES:
        found.append(_distances(graph, int(np.min(found, axis=0).argmax())))
    return found


def _distances(graph: sparse.csr_array, root: int) -> np.ndarray:
    """Each node's number of edges from `root`. Those with no path to it are one beyond all others."""
    order, parents = breadth_first_order(graph, root)
    position = np.empty(graph.shape[0], dtype=int)
    position[order] = np.arange(len(order))
    parent_positions, level_ends = position[parents[order[1:]]], [0, 1]
    while level_ends[-1] < len(order):
        level_ends.append(1 + int(np.searchsorted(parent_positions, level_ends[-1])))
    distances = np.full(graph.shape[0], len(level_ends) - 1, dtype=np.int32)
    distances[order] = np.repeat(np.arange(len(level_ends) - 1), np.diff(level_ends))
    return distances


def _coordinate_levels(coordinate: np.ndarray) -> np.ndarray:
    values, ranks = np.unique(coordinate.round(6), return_inverse=True)
    return (ranks * min(_MOST_LEVELS, len(values)) // len(values)).astype(np.int32)
