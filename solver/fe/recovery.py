"""Stress recovery: from nodal displacements to continuous nodal stresses, in the order xx, yy, zz, xy, yz, zx.

Each cell's displacement gradient is taken at its nodes, and averaged over the cells that share a node. The pressure
of a nearly incompressible material oscillates within a cell, and is read where the stiffness integrates it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import sparse

from gearfem.core.tensors import INDICES, from_matrix, rotation_of_stress
from gearfem.mesher.elements import ELEMENTS
from gearfem.mesher.fe_mesh import FEMesh
from gearfem.mesher.jacobians import determinant, inverse
from gearfem.solver.fe.batched import sparsity
from gearfem.solver.fe.material import Elastic

_COLLAPSED = 0.02  # a Jacobian below this share of the cell's largest
_ROUNDING = 1e-12  # of the largest weight. Most shape functions have no gradient at another node
_VALUES_AT_ONCE = 250_000  # of gradients, so that they stay in the cache


def nodal_stress(mesh: FEMesh, material: Elastic, displacement: np.ndarray) -> np.ndarray:
    """Stresses (nodes, 6, ...) of displacements (nodes, dimension, ...)."""
    flat = displacement.reshape(len(mesh.points), -1)
    by_axis = [(one @ flat).reshape(displacement.shape) for one in gradient_operators(mesh)]
    stress = _hooke_stress(material.compressible, by_axis)
    if material.excess_lambda:
        smooth = gradient_operators(mesh, smoothed=True)
        by_axis = [(one @ flat).reshape(displacement.shape)[:, axis] for axis, one in enumerate(smooth)]
        stress[:, :3] += material.excess_lambda * np.sum(by_axis, axis=0)[:, None]
    return stress


@dataclass(frozen=True, eq=False)
class StressRecovery:
    """The same as two linear operators in single precision, for hundreds of load cases at once."""

    gradient: sparse.csr_array  # (nodes x axes, nodes)
    hooke: np.ndarray  # (nodes, 6, axes x dimension)

    @classmethod
    def of(
        cls, mesh: FEMesh, material: Elastic, surface: np.ndarray, normals: np.ndarray, axes: np.ndarray | None = None
    ) -> "StressRecovery":
        """The nodes of `surface` are free of traction. With `axes` (nodes, axis, 3), stresses are given in those."""
        count, dim = mesh.points.shape
        operators = gradient_operators(mesh)
        hooke = np.repeat(_hooke_stress(material, list(np.eye(dim * dim).reshape(dim, 1, dim, -1))), count, axis=0)
        hooke[surface] = free_surface_stress(hooke[surface], normals, material)
        if material.excess_lambda:  # inside, it acts on the smoothed dilatation in place of the nodal one
            pressure = np.tile(material.excess_lambda * np.outer([1, 1, 1, 0, 0, 0], np.eye(dim)), (count, 1, 1))
            pressure[surface] = 0
            hooke = np.concatenate([hooke - pressure, pressure], axis=2)
            operators += gradient_operators(mesh, smoothed=True)
        by_node = np.arange(len(operators) * count).reshape(-1, count).T.ravel()
        gradient = sparse.vstack(operators, format="csr")[by_node]
        gradient.data[np.abs(gradient.data) < _ROUNDING * np.abs(gradient.data).max()] = 0
        gradient.eliminate_zeros()
        if axes is not None:
            hooke = rotation_of_stress(axes) @ hooke
        return cls(gradient.astype(np.float32), hooke.astype(np.float32))

    def stress(self, displacement: np.ndarray, nodes: np.ndarray | None = None) -> np.ndarray:
        """Stresses (cases, nodes, 6) of displacements (nodes, dimension, cases), or of those `nodes` among them."""
        (count, _, terms), cases = self.hooke.shape, displacement.shape[2]
        flat, rows = np.ascontiguousarray(displacement).reshape(len(displacement), -1), self.gradient.shape[0] // count
        stress = np.empty((cases, count, 6), np.result_type(flat, self.hooke))
        step = 1 + _VALUES_AT_ONCE // (1 + terms * cases)
        for start in range(0, count, step):
            some = slice(start, start + step)
            operator = self.gradient[rows * start : rows * (start + step)]
            if nodes is not None:
                parts = operator.data, nodes[operator.indices], operator.indptr
                operator = sparse.csr_array(parts, shape=(operator.shape[0], len(flat)))
            gradients = (operator @ flat).reshape(-1, terms, cases)
            np.matmul(gradients.swapaxes(1, 2), self.hooke[some].swapaxes(1, 2), out=stress[:, some].swapaxes(0, 1))
        return stress


def gradient_operators(mesh: FEMesh, smoothed: bool = False) -> list[sparse.csr_array]:
    """For each axis, the matrix from nodal values to their derivative at the nodes, averaged over the cells there."""
    nodes = len(mesh.points)
    columns, starts, pairs = sparsity(mesh.cells, nodes)
    shares = 1 / np.bincount(mesh.cells.ravel())[mesh.cells][..., None]
    gradients = _smoothed_gradients(mesh) if smoothed else _nodal_gradients(mesh)
    sums = [np.bincount(pairs.ravel(), (each * shares).ravel()) for each in np.moveaxis(gradients, 3, 0)]
    return [sparse.csr_array((each, columns, starts), shape=(nodes, nodes)) for each in sums]


def _nodal_gradients(mesh: FEMesh) -> np.ndarray:
    """Shape function gradients (cells, at node, of node, x). A collapsed corner has none, and is read further in."""
    local = mesh.element.nodes
    inner = (local + mesh.element.centre) / 2
    jacobians = mesh.jacobians(local)
    determinants = determinant(jacobians)
    cell, node = np.nonzero(determinants < _COLLAPSED * determinants.max(axis=1, keepdims=True))
    inside = mesh.element.gradients(inner)[node]
    jacobians[cell, node] = mesh.points[mesh.cells[cell]].transpose(0, 2, 1) @ inside
    inverses = inverse(jacobians)
    gradients = mesh.element.gradients(local) @ inverses
    gradients[cell, node] = inside @ inverses[cell, node]
    return gradients


def _smoothed_gradients(mesh: FEMesh) -> np.ndarray:
    """The same from a linear fit to the points of reduced integration, which leaves out their checkerboard mode."""
    element = mesh.element
    local = element.reduced_quadrature[0]
    at_points, at_nodes = (np.c_[np.ones(len(x)), x - element.centre] for x in (local, element.nodes))
    gradients = element.gradients(local) @ inverse(mesh.jacobians(local))
    return np.einsum("nq,cqax->cnax", at_nodes @ np.linalg.pinv(at_points), gradients, optimize=True)


def _hooke_stress(material: Elastic, by_axis: Sequence[np.ndarray]) -> np.ndarray:
    """Stresses (nodes, 6, ...) from the displacement's derivative (nodes, dimension, ...) along each axis."""
    dim, (nodes, _, *cases) = len(by_axis), by_axis[0].shape
    gradient = np.zeros((3, 3, nodes, *cases))
    gradient[:dim, :dim] = np.swapaxes(by_axis, 1, 2)
    stress = material.stress((gradient + gradient.swapaxes(0, 1)) / 2)
    return np.stack([stress[pair] for pair in INDICES], axis=1)


def free_surface_stress(stress: np.ndarray, normals: np.ndarray, material: Elastic) -> np.ndarray:
    """Stresses (nodes, 6, ...) with the same strains along a surface of `normals` (nodes, 3), but no traction on it.

    Elements meet the free-surface condition only on average; the strains along the surface are the more accurate part.
    """
    nu = material.poisson_ratio
    along = np.eye(3) - normals[:, :, None] * normals[:, None, :]
    if material.plane_stress:
        along[:, 2, 2] = 0
    relief = (nu if material.plane_stress else nu / (1 - nu)) * along
    operator = np.empty((len(normals), 6, 6))
    for (row, (i, j)), (column, (k, m)) in product(enumerate(INDICES), repeat=2):
        projected = (along[:, i, k] * along[:, j, m] + along[:, i, m] * along[:, j, k]) / 2
        operator[:, row, column] = (projected - relief[:, i, j] * normals[:, k] * normals[:, m]) * (1 if k == m else 2)
    return (operator @ stress.reshape(len(normals), 6, -1)).reshape(stress.shape)


def strain_gauge_stress(
    points: np.ndarray, faces: np.ndarray, displacement: np.ndarray, material: Elastic
) -> tuple[np.ndarray, np.ndarray]:
    """Nodes of a free surface and their stresses (nodes, 6, loads), from the strains along it, as a gauge reads them.

    `faces` are six-node triangles. With P the projection onto the surface, and epsilon the strain in it:

        sigma = E / (1 - nu^2) ((1 - nu) epsilon + nu tr(epsilon) P)
    """
    triangle, E, nu = ELEMENTS["triangle6"], material.youngs_modulus, material.poisson_ratio
    local_gradients = triangle.gradients(triangle.nodes)
    tangents = points[faces].transpose(0, 2, 1)[:, None] @ local_gradients
    metric = tangents.swapaxes(-1, -2) @ tangents
    to_local = np.linalg.solve(metric, tangents.swapaxes(-1, -2))
    P = (tangents @ to_local)[:, :, None]
    gradient = P @ (displacement[faces].transpose(0, 3, 2, 1)[:, None] @ (local_gradients @ to_local)[:, :, None])
    strain, trace = (gradient + gradient.swapaxes(-1, -2)) / 2, np.einsum("...ii", gradient)[..., None, None]
    stress = from_matrix(E / (1 - nu**2) * ((1 - nu) * strain + nu * trace * P)).swapaxes(-1, -2)

    quality = np.linalg.det(metric) / np.einsum("...ii", metric) ** 2  # slivers count for little in the average
    nodes, numbers = np.unique(faces, return_inverse=True)
    weights = sparse.csr_array((quality.ravel(), (numbers.ravel(), np.arange(faces.size))))
    return nodes, (weights @ stress.reshape(faces.size, -1) / weights.sum(axis=1)[:, None]).reshape(len(nodes), 6, -1)
