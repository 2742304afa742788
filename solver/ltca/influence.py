"""Influence coefficients of a gear: its displacements and root stresses under unit normal forces on its flanks.

In its own frame a gear is the same at every roll position. Unit loads on a load grid of the finely meshed, loaded tooth
and of the adjacent teeth therefore give the whole mesh cycle by superposition, from one factorisation of the stiffness.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from gearfem.geometry.gear import Gear, turned
from gearfem.mesher.fe_mesh import FEMesh
from gearfem.mesher.gear.constraints import master_nodes, multipoint_constraints
from gearfem.mesher.gear.layers import Spans, divide
from gearfem.mesher.gear.section import FORM, TIP, Zone
from gearfem.mesher.gear.sweep import GearFEMesh
from gearfem.mesher.gear.symmetry import halves_of, symmetries_of
from gearfem.solver.fe.assembly import Assembly, body_load, nodal_stiffness
from gearfem.solver.fe.linear import factorise_for_many, solve_once
from gearfem.solver.fe.material import Elastic
from gearfem.solver.fe.probe import along, interpolation
from gearfem.solver.fe.recovery import StressRecovery
from gearfem.solver.ltca.centrifugal import centrifugal_response
from gearfem.solver.ltca.distinct_cases import DistinctCases
from gearfem.solver.ltca.gear_stiffness import gear_stiffness, ordering_coordinates
from gearfem.solver.ltca.load_grid import LoadGrid
from gearfem.solver.ltca.root import RootRegion, root_region

READING_DEPTH = 0.4  # modules under the flank; the half-space solution supplies the compression above that
_NEAR_FIELD = 0.25  # modules from a loaded grid point, within which the mesh is too coarse to give a stress
_WIDE_FIELD = 0.6  # the same under the surface, and at the ends of the face, where a line load stretches the free edge
_THIN_TIP, _LEAST_DEPTH = 0.7, 0.1  # in a thin tip the reading depth is this share of its thickness, or so many modules
_NEGLIGIBLE_LOAD = 1e-4  # of the whole load: so little on a near grid point leaves a node's stress valid
_LEAST_OVERLAP = 0.06  # modules by which a layer of elements must reach into the contact to carry load
_THIN_DISC = 7  # widths from the bore to the root, beyond which single precision is not worth trying
_ROUNDING = 1e-7  # of a unit load: so small a nodal force is what locating its point leaves on other nodes
_STATES_AT_ONCE, _COLUMNS_AT_ONCE = 96, 1024  # of a superposition, so that the cases picked out stay in the cache
_FEW_CASES = 0.6  # share of the cases up to which picking them out pays


@dataclass(frozen=True, eq=False)
class UnitStresses:
    """Stress influence coefficients of some nodes of the root."""

    tensors: np.ndarray  # (cases, nodes, 6), in the tooth's axes
    near: sparse.csr_array  # (nodes, loaded grid): whether that grid point's load spoils that node's stress

    def at(self, nodes: np.ndarray) -> "UnitStresses":
        """Those of these nodes alone."""
        return UnitStresses(self.tensors.take(nodes, axis=1), self.near[nodes])

    def under(self, loads: np.ndarray, in_contact: np.ndarray | None = None) -> np.ndarray:
        """(states, nodes, 6) from (states, cases). A node is unloaded while contact is too near to resolve.

        `in_contact` (states, loaded grid) is the force on the elements round each grid point. Its own load stands in
        for that by default, but passes through zero as a contact crosses an element.
        """
        stress = _superposed(loads, self.tensors.reshape(len(self.tensors), -1)).reshape(len(loads), -1, 6)
        sizes = np.abs(loads)
        nearby = self.near @ (sizes[:, : self.near.shape[1]] if in_contact is None else in_contact).T
        stress[(nearby > _NEGLIGIBLE_LOAD * sizes.sum(axis=1)).T] = 0
        return stress


def _superposed(loads: np.ndarray, fields: np.ndarray) -> np.ndarray:
    """loads @ fields. States that follow each other load few of the cases, so each batch takes only those."""
    sums = np.empty((len(loads), fields.shape[1]), np.result_type(loads, fields))
    for start in range(0, len(loads), _STATES_AT_ONCE):
        batch = slice(start, start + _STATES_AT_ONCE)
        used = np.flatnonzero(loads[batch].any(axis=0))
        if len(used) > _FEW_CASES * len(fields):
            np.matmul(loads[batch], fields, out=sums[batch])
            continue
        weights = loads[batch].take(used, axis=1)
        for first in range(0, fields.shape[1], _COLUMNS_AT_ONCE):
            columns = slice(first, first + _COLUMNS_AT_ONCE)
            np.matmul(weights, fields[used, columns], out=sums[batch, columns])
    return sums


@dataclass(frozen=True, eq=False)
class FlankCompliance:
    """Influence coefficients for unit normal forces on one side of the teeth.

    The first load cases are the points of the `loaded_grid`. A load on any other tooth is shared among those of the
    `adjacent_grid`, and from there among that tooth's load cases, which are fewer the further away it is.
    """

    loaded_grid: LoadGrid
    adjacent_grid: LoadGrid
    neighbours: dict[int, tuple[slice, np.ndarray]]  # by tooth, counted with psi: its cases, and (adjacent grid, cases)
    depth: np.ndarray  # (loaded grid,) under each point, where its displacement is read
    compliance: np.ndarray  # (loaded grid, cases), mm/N, into the tooth
    displacement: np.ndarray  # (tooth nodes, dimension, cases)
    root: UnitStresses
    fillet: UnitStresses  # the surface of the root under this flank
    opposite: UnitStresses  # some nodes of the other fillet, enough to tell when its compression peaks

    @property
    def loaded_cases(self) -> slice:
        """The load cases of the loaded tooth."""
        return slice(len(self.loaded_grid))

    def adjacent_cases(self, tooth: int, adjacent: np.ndarray) -> tuple[slice, np.ndarray]:
        """Any other tooth's, and their weights from those on the adjacent grid. A tooth too far away has none."""
        cases, blend = self.neighbours.get(tooth, (slice(0, 0), np.empty((len(self.adjacent_grid), 0), np.float32)))
        return cases, adjacent @ blend


@dataclass(frozen=True, eq=False)
class GearCompliance:
    """One gear's FE model, reduced to its influence coefficients and its centrifugal response."""

    gear: Gear
    material: Elastic
    meshed: GearFEMesh
    tooth: FEMesh  # the fine tooth alone
    root: RootRegion
    recovery: StressRecovery  # of its stresses
    flanks: dict[int, FlankCompliance]  # by side
    spin: np.ndarray  # (tooth nodes, dimension): displacement by rotation, for density x angular speed squared = 1
    spin_stress: np.ndarray  # (root nodes, 6)
    solver: str

    def centrifugal_stress(self, spin: float) -> np.ndarray:
        """The root stress (nodes, 6) for this density x angular speed squared."""
        return (spin * self.spin_stress).astype(np.float32)

    @cached_property
    def clamped_spin_stress(self) -> np.ndarray:
        """`spin_stress` with the bore fixed, as it is in a CalculiX deck."""
        mesh, constraints = self.meshed.mesh, multipoint_constraints(self.meshed)
        tooth = _LoadedTooth(self.meshed, self.material, constraints)
        load = tooth.to_nodes.T @ body_load(mesh, mesh.points * [1, 1, 0][: mesh.dimension]).ravel()
        coordinates = ordering_coordinates(self.meshed, master_nodes(constraints))
        moved = solve_once(nodal_stiffness(mesh, self.material, constraints), np.empty(0, int), load, coordinates)
        return np.asarray(tooth.root_stress(moved[tooth.unknowns])[0])


def wrapped(tooth: int, teeth: int) -> int:
    """A tooth's number, counted the shorter way round the gear.

    >>> wrapped(4, 6), wrapped(-3, 6), wrapped(-1, 6)
    (-2, 3, -1)
    """
    return (tooth + (teeth - 1) // 2) % teeth - (teeth - 1) // 2


def influence_coefficients(
    meshed: GearFEMesh,
    material: Elastic,
    contact: Spans,
    neighbours: int,
    sides: Sequence[int],
    bore: float,
    assembly: Assembly = "batched",
) -> GearCompliance:
    """Influence coefficients of a gear, by the unit load method: K U = F, C = R U and S = B U.

    K is the stiffness, F has a unit normal force in each column, R reads the normal displacement under the load grid,
    and B recovers the root stress. The mate touches the stretches `contact` of the face, on the flanks `sides` of the
    loaded tooth and of so many `neighbours` each way. Rotation lets the gear grow at the diameter `bore`, 0 if solid.
    """
    symmetries = symmetries_of(meshed)
    halves = halves_of(meshed, symmetries)
    constraints = multipoint_constraints(meshed, halves)
    tooth = _LoadedTooth(meshed, material, constraints)
    grids = _load_grids(meshed, contact, neighbours)
    thickness = 1.0 if meshed.mesh.dimension == 3 else contact[0][1] - contact[0][0]
    cases = DistinctCases.among([_unit_loads(meshed, grids, side) / thickness for side in sides], symmetries)
    with factorise_for_many(
        gear_stiffness(meshed, material, constraints, halves, assembly),
        ordering_coordinates(meshed, master_nodes(constraints)),
        _is_thin_disc(meshed),
    ) as (solve, solver):
        distinct = solve((cases.loads @ tooth.to_nodes).T.tocsr(), tooth.unknowns)
    del solve  # frees the factor
    by_side = dict(zip(sides, cases.displacements(distinct, tooth.nodes), strict=True))
    del distinct
    flanks = {side: _flank_compliance(tooth, U, grids, contact, side) for side, U in by_side.items()}
    spin, spin_stress = centrifugal_response(
        meshed, material, bore, tooth.nodes, tooth.nodes[tooth.root.nodes], assembly
    )
    return GearCompliance(
        gear=meshed.gear,
        material=material,
        meshed=meshed,
        tooth=tooth.mesh,
        root=tooth.root,
        recovery=tooth.recovery,
        flanks=flanks,
        spin=spin,
        spin_stress=spin_stress,
        solver=solver,
    )


class _LoadedTooth:
    """The finely meshed tooth within the gear's FE model. Only its share of each solution is kept."""

    def __init__(self, meshed: GearFEMesh, material: Elastic, constraints: sparse.csr_array) -> None:
        self.meshed, self.dim = meshed, meshed.mesh.dimension
        self.mesh, self.nodes = meshed.mesh.subset(meshed.zones == Zone.TOOTH)
        self.root = root_region(meshed.gear, self.mesh, meshed.w[self.nodes])
        self.recovery = self.root.recovery(material)
        self.to_nodes = sparse.kron(constraints, sparse.eye_array(self.dim), format="csr")  # of the gear, from unknowns
        freedoms = (self.dim * self.nodes[:, None] + np.arange(self.dim)).ravel()
        self.unknowns = self.to_nodes[freedoms].indices  # every node of the tooth is a master

    def root_stress(self, displacement: np.ndarray) -> np.ndarray:
        """S = B U: (cases, root nodes, 6) from (the tooth's freedoms, cases)."""
        return self.recovery.stress(displacement.reshape(len(self.nodes), self.dim, -1), self.root.nodes)


@dataclass(frozen=True, eq=False)
class _LoadGrids:
    loaded: LoadGrid
    adjacent: LoadGrid
    by_tooth: dict[int, LoadGrid]  # of every tooth but the loaded one

    def cases_by_tooth(self) -> dict[int, tuple[slice, np.ndarray]]:
        """Each other tooth's load cases, and their weights from the adjacent grid."""
        starts = np.cumsum([len(self.loaded), *map(len, self.by_tooth.values())])
        return {
            tooth: (slice(*starts[i : i + 2]), grid.weights(*self.adjacent.places).astype(np.float32))
            for i, (tooth, grid) in enumerate(self.by_tooth.items())
        }


def _load_grids(meshed: GearFEMesh, contact: Spans, neighbours: int) -> _LoadGrids:
    teeth = sorted({wrapped(k, meshed.gear.teeth) for k in range(-neighbours, neighbours + 1)} - {0})
    by_distance = {away: _adjacent_grid(meshed, contact, away) for away in {1, *map(abs, teeth)}}
    return _LoadGrids(_loaded_grid(meshed, contact), by_distance[1], {k: by_distance[abs(k)] for k in teeth})


def _flank_compliance(
    tooth: _LoadedTooth, U: np.ndarray, grids: _LoadGrids, contact: Spans, side: int
) -> FlankCompliance:
    gear, dim, root = tooth.meshed.gear, tooth.dim, tooth.root
    points, normals = _on_flank(gear, *grids.loaded.places, side)
    depth, reading_points = _reading_points(gear, grids.loaded, points, normals)
    R = along(interpolation(tooth.mesh, reading_points), -normals[:, :dim]).astype(np.float32)
    near = cdist(points[:, :dim], root.mesh.points) < _near_field(gear, grids.loaded, contact, root)
    stresses = UnitStresses(tooth.root_stress(U), sparse.csr_array(near.T, dtype=np.float32))
    return FlankCompliance(
        loaded_grid=grids.loaded,
        adjacent_grid=grids.adjacent,
        neighbours=grids.cases_by_tooth(),
        depth=depth,
        compliance=R @ U,
        displacement=U.reshape(len(tooth.nodes), dim, -1),
        root=stresses,
        fillet=stresses.at(root.fillet(side)),
        opposite=stresses.at(root.fillet(-side)[:: 3 if dim == 3 else 1]),
    )


def _is_thin_disc(meshed: GearFEMesh) -> bool:
    gear = meshed.gear
    span, width = abs(gear.outline().root_radius - gear.fixed_radius()), gear.web.width if gear.web else gear.face_width
    return meshed.mesh.dimension == 3 and span > _THIN_DISC * width


def _loaded_grid(meshed: GearFEMesh, contact: Spans) -> LoadGrid:
    """The nodes of the loaded flank."""
    gear, layers = meshed.gear, meshed.layers
    if meshed.mesh.dimension == 2:
        return LoadGrid(meshed.flank_edges, None)
    overlap = _LEAST_OVERLAP * gear.module
    touched = (layers[1:] > contact[0][0] + overlap) & (layers[:-1] < contact[-1][1] - overlap)
    return LoadGrid(meshed.flank_edges, layers[np.r_[touched, False] | np.r_[False, touched]], gear.gap)


def _adjacent_grid(meshed: GearFEMesh, contact: Spans, teeth_away: int) -> LoadGrid:
    """A coarse grid. The next tooth shares a root with the loaded one, so its grid is the finest."""
    whole, gear = np.array([0.0, 1.0]), meshed.gear
    if meshed.mesh.dimension == 2:
        return LoadGrid(whole, None)
    spacing = gear.module * (3.5 * teeth_away - 1.7)
    density = np.array([meshed.mesh_density / spacing])
    return LoadGrid(whole, np.concatenate([divide(np.array(span), density) for span in contact]), gear.gap)


def _near_field(gear: Gear, grid: LoadGrid, contact: Spans, root: RootRegion) -> np.ndarray:
    """How far from a grid point its load spoils a node's stress: (grid points, nodes)."""
    from_end = np.abs(grid.places[1][:, None] - np.ravel(contact)).min(axis=1)
    at_end = (from_end < _WIDE_FIELD * gear.module) & (grid.w_edges is not None)
    inside = ~np.isin(np.arange(len(root.nodes)), root.surface)
    return np.where(at_end[:, None] | inside, _WIDE_FIELD, _NEAR_FIELD) * gear.module


def _on_flank(gear: Gear, s: np.ndarray, w: np.ndarray, side: int) -> tuple[np.ndarray, np.ndarray]:
    surface = gear.surface(gear.flank_roll(s, w), w, side)
    return surface.point, surface.normal


def _unit_loads(meshed: GearFEMesh, grids: _LoadGrids, side: int) -> sparse.csr_array:
    """(cases, freedoms of all nodes). A neighbour's few loads are spread, since each point would mark the root."""
    gear, mesh = meshed.gear, meshed.mesh
    places, shares = [_on_flank(gear, *grids.loaded.places, side)], [sparse.eye_array(len(grids.loaded))]
    spread = {grid: _spread(grid) for grid in set(grids.by_tooth.values())}
    on_flank = {grid: _on_flank(gear, s, w, side) for grid, (s, w, _) in spread.items()}
    for tooth, grid in grids.by_tooth.items():
        turn, (point, normal) = turned(tooth * gear.pitch)[:3, :3].T, on_flank[grid]
        places.append((point @ turn, normal @ turn))
        shares.append(spread[grid][2])
    points, normals = map(np.vstack, zip(*places, strict=True))
    flanks = (meshed.section.place > FORM) & (meshed.section.place < TIP)
    under_flanks, nodes = mesh.subset(flanks[meshed.columns][mesh.cells].any(axis=1))
    weights = interpolation(under_flanks, points) @ sparse.eye_array(len(mesh.points), format="csr")[nodes]
    forces = along(weights, -normals[:, : mesh.dimension])
    forces.data[np.abs(forces.data) < _ROUNDING] = 0
    return sparse.block_diag(shares, format="csr") @ forces


def _spread(grid: LoadGrid) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Gauss points (s, w), and the smoothest forces (grid points, Gauss points) that equal each unit load."""
    (s, up), (along_cell, along_weights) = (np.polynomial.legendre.leggauss(count) for count in (3, 4))
    w, lengths = np.zeros(1), np.ones(1)
    if grid.w_edges is not None:
        middles, sizes = (grid.w_edges[1:] + grid.w_edges[:-1]) / 2, np.diff(grid.w_edges)
        middles, sizes = (each[np.abs(middles) >= grid.gap / 2, None] for each in (middles, sizes))
        w, lengths = (middles + sizes * along_cell / 2).ravel(), (sizes * along_weights).ravel()
    s, w = (each.ravel() for each in np.meshgrid((s + 1) / 2, w))
    shapes = grid.weights(s, w)
    weighted = shapes.T * np.outer(lengths, up).ravel()
    return s, w, np.linalg.solve(weighted @ shapes, weighted)


def _reading_points(
    gear: Gear, grid: LoadGrid, points: np.ndarray, normals: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How deep under each grid point its displacement is read, and where: inside the face, and inside a thin tip."""
    s, w = grid.places
    u = gear.flank_roll(s, w)
    thickness = np.linalg.norm(gear.flank_point(u, w, 1) - gear.flank_point(u, w, -1), axis=-1)
    depth = np.clip(_THIN_TIP * thickness, _LEAST_DEPTH * gear.module, READING_DEPTH * gear.module)
    r, psi, deep_w = gear.locate(points - depth[:, None] * normals)
    spans = np.array(gear.spans)[(w > 0) * (len(gear.spans) - 1)]
    return depth, gear.place(r, psi, np.clip(deep_w, *spans.T))
