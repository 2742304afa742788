"""Centrifugal displacement and root stress, from one tooth pitch with cyclic symmetry.

The model for tooth loads cannot give them: it is fixed at the bore, which would carry the load that the rim carries as
hoop stress, and most of its teeth are missing.
"""

import numpy as np
from scipy import sparse

from gearfem.geometry.gear import turn, turned
from gearfem.mesher.gear.section import Zone
from gearfem.mesher.gear.sector import mesh_sector
from gearfem.mesher.gear.sweep import GearFEMesh
from gearfem.solver.fe.assembly import Assembly, body_load, nodal_stiffness
from gearfem.solver.fe.linear import solve_once
from gearfem.solver.fe.material import Elastic
from gearfem.solver.ltca.gear_stiffness import ordering_coordinates
from gearfem.solver.ltca.root import root_region

_TOLERANCE = 1e-5  # in the energy norm


def centrifugal_response(
    whole: GearFEMesh,
    material: Elastic,
    bore: float,
    tooth_nodes: np.ndarray,
    root_nodes: np.ndarray,
    assembly: Assembly,
) -> tuple[np.ndarray, np.ndarray]:
    """For density x angular speed squared = 1: displacements of `tooth_nodes`, and stresses of `root_nodes`.

    Both are nodes of the whole gear's mesh, and the stresses are in the tooth's axes. The gear is free to grow at the
    diameter `bore`, which is a ring gear's outside. With 0 it is solid.
    """
    sector, origin = mesh_sector(whole, bore)
    gear, mesh, dim = sector.gear, sector.mesh, sector.mesh.dimension
    moved = _solve(sector, material, assembly, solid=not bore)
    tooth, nodes = mesh.subset(sector.zones == Zone.TOOTH)
    root = root_region(gear, tooth, sector.w[nodes])
    stress = root.recovery(material).stress(moved[nodes[root.nodes], :, None])[0]

    def carried(values: np.ndarray, known: np.ndarray, wanted: np.ndarray) -> np.ndarray:
        """Interpolated along each column, with all the columns laid end to end."""
        have = 2 * gear.face_width * origin[sector.columns[known]] + sector.w[known]
        want, order = 2 * gear.face_width * whole.columns[wanted] + whole.w[wanted], have.argsort()
        return np.column_stack([np.interp(want, have[order], each[order]) for each in values.T])

    untwisted = turn(np.pad(moved[nodes], [(0, 0), (0, 3 - dim)]), -gear.twist(sector.w[nodes]))
    displacement = turn(carried(untwisted, nodes, tooth_nodes), gear.twist(whole.w[tooth_nodes]))[:, :dim]
    return displacement, carried(stress, nodes[root.nodes], root_nodes).astype(np.float32)


def _solve(sector: GearFEMesh, material: Elastic, assembly: Assembly, solid: bool) -> np.ndarray:
    """Displacements (nodes, dimension). The load is in equilibrium, so one node stops the rigid-body motions."""
    mesh, dim = sector.mesh, sector.mesh.dimension
    ahead, behind, seat = (mesh.boundaries[name] for name in ("cut+", "cut-", "seat"))
    count, masters = len(mesh.points), np.setdiff1d(np.arange(len(mesh.points)), ahead)
    on_seat, free = np.flatnonzero(np.isin(masters, seat)), np.ones((len(masters), dim))
    free[on_seat[np.abs(mesh.points[masters[on_seat], 0]).argmin()], ::2] = 0  # where x is tangential
    if solid:
        free[on_seat, :2] = 0

    followed, turns = np.searchsorted(masters, np.arange(count)), np.tile(np.eye(dim), (count, 1, 1))
    followed[ahead], turns[ahead] = followed[behind], turned(sector.gear.pitch)[:dim, :dim]
    cyclic = sparse.bsr_array((turns * free[followed, None], followed, np.arange(count + 1)))
    matrix = cyclic.T @ nodal_stiffness(mesh, material, assembly=assembly).tobsr((dim, dim)) @ cyclic
    # A fixed unknown has dropped out. It keeps a spring of its own, so that each node keeps a whole block.
    springs = material.youngs_modulus * (1 - free[:, None]) * np.eye(dim)
    matrix += sparse.bsr_array((springs, np.arange(len(masters)), np.arange(len(masters) + 1)))
    load = cyclic.T @ body_load(mesh, mesh.points * [1, 1, 0][:dim], assembly).ravel()
    moved = solve_once(matrix, np.empty(0, int), load, ordering_coordinates(sector, masters), tolerance=_TOLERANCE)
    return np.asarray(cyclic @ moved).reshape(-1, dim)
