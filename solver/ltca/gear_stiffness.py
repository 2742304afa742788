"""The stiffness matrix of a whole gear on its master nodes, and the coordinates along which it is dissected."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from gearfem.mesher.gear.constraints import master_nodes
from gearfem.mesher.gear.section import CREST, TIP
from gearfem.mesher.gear.sweep import GearFEMesh
from gearfem.mesher.gear.symmetry import Halves
from gearfem.solver.fe.assembly import Assembly, nodal_stiffness
from gearfem.solver.fe.halves import HalvedMatrix
from gearfem.solver.fe.material import Elastic


def gear_stiffness(
    meshed: GearFEMesh, material: Elastic, constraints: sparse.csr_array, halves: Halves | None, assembly: Assembly
) -> sparse.csr_array | sparse.bsr_array | HalvedMatrix:
    """Of a gear in `halves`, which its constraints share, only one is assembled."""
    if halves is None:
        return nodal_stiffness(meshed.mesh, material, constraints, assembly)
    symmetry = halves.symmetry
    half, nodes = meshed.mesh.subset((halves.half[meshed.mesh.cells] > 0).any(axis=1))
    masters = master_nodes(constraints)
    own, master_at = np.flatnonzero(halves.half[masters] >= 0), np.empty(len(symmetry.image), int)
    master_at[masters] = np.arange(len(masters))
    pairs = np.c_[own, master_at[symmetry.image[masters[own]]]]
    return HalvedMatrix(
        nodal_stiffness(half, material, constraints[nodes][:, own], assembly),
        unknowns=(3 * pairs[:, None] + np.arange(3)[:, None]).reshape(-1, 2),
        signs=np.tile(np.c_[np.ones(3), symmetry.signs], (len(own), 1)),
    )


def ordering_coordinates(meshed: GearFEMesh, masters: np.ndarray) -> np.ndarray:
    """For each unknown of these nodes: its w, and the coordinates of its column along which the section is cut thinly.

    The distance from the tip, counted in cells, gives the cuts across the tooth and along the rows round its fillets.
    """
    section = meshed.section
    cells, plane = section.cells.astype(np.int32), section.plane  # older SciPy searches no graph with longer indices
    incidence = sparse.csr_array((np.ones(cells.size), cells.ravel(), 8 * np.arange(len(cells) + 1, dtype=np.int32)))
    tip = np.flatnonzero(section.between(TIP, CREST, 1) | section.between(TIP, CREST, -1))
    from_tip = dijkstra(incidence.T @ incidence, indices=tip, unweighted=True, min_only=True)
    of_columns = np.c_[plane.real, plane.imag, section.remoteness, from_tip]
    return np.repeat(np.c_[meshed.w[masters], of_columns[meshed.columns[masters]]], meshed.mesh.dimension, axis=0)
