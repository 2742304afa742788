"""The stiffness matrix and the loads of a solid or a plane model, assembled from the weak forms.

Unknown `dimension * node + axis` is that node's displacement along that axis.
"""

from typing import Literal

import numpy as np
from scipy import sparse
from skfem import BilinearForm

from gearfem.mesher.fe_mesh import FEMesh
from gearfem.solver.fe import forms
from gearfem.solver.fe.basis import displacement_basis
from gearfem.solver.fe.batched import assemble_batched
from gearfem.solver.fe.material import Elastic

Assembly = Literal["batched", "scikit-fem"]
"""The backend that assembles the forms on a solid mesh. Plane meshes are small, and always go to scikit-fem."""


def stiffness(
    mesh: FEMesh, material: Elastic, constraints: sparse.csr_array | None = None, assembly: Assembly = "batched"
) -> sparse.csr_array:
    """The stiffness matrix [N/mm]; with multipoint `constraints` (nodes, masters), that of the master nodes."""
    return nodal_stiffness(mesh, material, constraints, assembly).tocsr()


def nodal_stiffness(
    mesh: FEMesh, material: Elastic, constraints: sparse.csr_array | None = None, assembly: Assembly = "batched"
) -> sparse.csr_array | sparse.bsr_array:
    """The same as its backend stores it: the batched one has a block to each pair of nodes.

    A nearly incompressible material takes selective reduced integration, so that the elements do not lock.
    """
    matrix = _assembled(forms.elasticity(material.compressible), mesh, constraints, assembly)
    if material.excess_lambda:
        matrix += _assembled(forms.dilatation(material.excess_lambda), mesh, constraints, assembly, reduced=True)
    return matrix


def _assembled(
    form: BilinearForm, mesh: FEMesh, constraints: sparse.csr_array | None, assembly: Assembly, reduced: bool = False
) -> sparse.csr_array | sparse.bsr_array:
    if mesh.dimension == 3 and assembly == "batched":
        return assemble_batched(form, mesh, constraints, reduced)
    matrix = sparse.csr_array(form.assemble(displacement_basis(mesh, reduced=reduced)))
    if constraints is None:
        return matrix
    to_nodes = sparse.kron(constraints, sparse.eye_array(mesh.dimension), format="csr")
    return sparse.csr_array(to_nodes.T @ matrix @ to_nodes)


def body_load(mesh: FEMesh, force_density: np.ndarray, assembly: Assembly = "batched") -> np.ndarray:
    """Nodal forces (nodes, dimension) of a force per volume that is given at the nodes."""
    shapes = mesh.element.values(mesh.element.quadrature[0])
    force = force_density.T[:, mesh.cells] @ shapes.T
    if mesh.dimension == 3 and assembly == "batched":
        by_axis = (mesh.weights() * force) @ shapes
        return np.column_stack([np.bincount(mesh.cells.ravel(), each.ravel(), len(mesh.points)) for each in by_axis])
    return np.reshape(forms.body_force(force).assemble(displacement_basis(mesh)), mesh.points.shape)
