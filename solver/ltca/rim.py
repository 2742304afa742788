"""Influence coefficients of an elastic rim on its real support: a planet on its bearing, or a ring on splines or bolts.

They hold what that support adds to the gear with a fixed boundary, and come from a plane model with every tooth:

    added = (free gear under tooth loads and support forces) - (fixed gear under the same tooth loads)

That difference enters through the released boundary, so by Saint-Venant's principle only each tooth's resultant
matters. A tooth has three load cases on its centre line. The support forces follow by the flexibility method; a
bearing's rollers only push, so they are a contact problem.

On a planet of 36 teeth, module 3 and 10 modules' width, under 130 N/mm:

    rim thickness in modules                                                   2     3.5   6
    the tips' share of the load in the sun mesh (0.38 on a fixed bore)         0.46  0.44  0.41
    range of the root stress with 50 um of clearance, over that without        1.25  1.16
    fall of a load gradient along the face by the rim's twist (solid model)    27 %  14 %  6 %

The plane model leaves that twist out, which is on the safe side.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from gearfem.geometry.gear import Gear
from gearfem.mesher.fe_mesh import FEMesh
from gearfem.mesher.gear.section import Zone
from gearfem.mesher.gear.sweep import mesh_gear
from gearfem.model.planets import RimSupport
from gearfem.solver.fe.active_set import contact_forces
from gearfem.solver.fe.assembly import stiffness
from gearfem.solver.fe.linear import factorise
from gearfem.solver.fe.material import Elastic
from gearfem.solver.fe.probe import along, interpolation
from gearfem.solver.ltca.root import RootRegion, root_region

_HEIGHTS = np.array([0.4, 0.8])  # of a tooth's two load points, from the root circle to the tip
_ROLLERS = 120  # springs round the bore, which stand for the rollers in all their places
_RING_PLACES = 8  # of a tooth, from one support to the next
_TURN = np.radians(np.arange(-180, 180, 3))
_MEAN_STRESS_SENSITIVITY = 0.3  # only to choose a ring's worst tooth
_CASES_AT_ONCE = 128


@dataclass(frozen=True, eq=False)
class RimCompliance:
    """The load cases are three of each tooth, then the supports' forces. Tooth 0 is the finely meshed one."""

    gear: Gear
    material: Elastic
    tooth: FEMesh
    root: RootRegion
    flexibility: np.ndarray  # (cases, cases), mm/N: added, as are the next two
    displacement: np.ndarray  # (tooth nodes, 2, cases), without rigid motion
    stress: np.ndarray  # (cases, root nodes, 6)
    fixed_stress: np.ndarray  # (the teeth's cases, root nodes, 6) of the gear with its boundary fixed
    resultants: np.ndarray  # (cases, 3): the force along x and y, and the moment over the boundary's radius


def rim_compliance(gear: Gear, material: Elastic, support: RimSupport, mesh_density: float) -> RimCompliance:
    """By the unit load method, on the free and on the fixed section."""
    meshed = mesh_gear(gear, gear.spans, gear.teeth, mesh_density, plane=True)
    mesh, teeth = meshed.mesh, 3 * gear.teeth
    tooth, nodes = mesh.subset(meshed.zones == Zone.TOOTH)
    root = root_region(gear, tooth, meshed.w[nodes])
    F = sparse.vstack([_tooth_cases(gear, mesh), _support_cases(gear, mesh, support)], format="csr")
    K, boundary = stiffness(mesh, material) * gear.face_width, mesh.boundaries["fixed"]
    kept = (2 * nodes[:, None] + [0, 1]).ravel()

    def solved(fixed: np.ndarray, loads: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
        with factorise(K, fixed, small=True) as solve:
            starts = range(0, loads.shape[0], _CASES_AT_ONCE)
            batches = (solve(loads[start : start + _CASES_AT_ONCE].T.toarray()) for start in starts)
            flexibility, moved = map(np.hstack, zip(*((loads @ U, U[kept]) for U in batches), strict=True))
        rigid = _rigid_motions(tooth.points)  # which would swamp the strains in single precision
        return flexibility, (moved - rigid @ np.linalg.lstsq(rigid, moved)[0]).reshape(len(nodes), 2, -1)

    left, right = boundary[np.argsort(mesh.points[boundary, 0])[[0, -1]]]
    flexibility, moved = solved(np.array([2 * left, 2 * left + 1, 2 * right + 1]), F)  # the loads balance each other
    fixed_flexibility, fixed_moved = solved((2 * boundary[:, None] + [0, 1]).ravel(), F[:teeth])
    flexibility[:teeth, :teeth] -= fixed_flexibility
    moved[..., :teeth] -= fixed_moved
    stress, fixed_stress = (root.recovery(material).stress(one[root.nodes]) for one in (moved, fixed_moved))
    resultants = F @ _rigid_motions(mesh.points / gear.fixed_radius())
    return RimCompliance(gear, material, tooth, root, flexibility, moved, stress, fixed_stress, resultants)


def _rigid_motions(points: np.ndarray) -> np.ndarray:
    """(freedoms, 3): along x, along y, and towards growing psi."""
    return np.c_[np.tile(np.eye(2), (len(points), 1)), (points[:, ::-1] * [1, -1]).ravel()]


def _load_radii(gear: Gear) -> np.ndarray:
    outline = gear.outline()
    return outline.root_radius + _HEIGHTS * (outline.tip_radius - outline.root_radius)


def _forces(mesh: FEMesh, r: np.ndarray | float, psi: np.ndarray, radial: np.ndarray) -> sparse.csr_array:
    """(forces, freedoms) of unit forces at (r, psi): outwards where `radial`, and else towards growing psi."""
    r, psi, radial = (np.ravel(one)[:, None] for one in np.broadcast_arrays(r, psi, radial))
    outward = np.c_[np.sin(psi), np.cos(psi)]
    return along(interpolation(mesh, r * outward), np.where(radial, outward, outward[:, ::-1] * [1, -1]))


def _tooth_cases(gear: Gear, mesh: FEMesh) -> sparse.csr_array:
    psi = np.arange(gear.teeth)[:, None] * gear.pitch
    return _forces(mesh, _load_radii(gear)[[0, 1, 1]], psi, np.array([False, False, True]))


def _support_cases(gear: Gear, mesh: FEMesh, support: RimSupport) -> sparse.csr_array:
    """A bearing's rollers; or for each place of a ring its supports, each spread over a tooth pitch."""
    if not support.supports:
        return _forces(mesh, gear.fixed_radius(), np.arange(_ROLLERS) * 2 * math.pi / _ROLLERS, np.array(True))
    steps = np.add.outer(np.arange(_RING_PLACES) / _RING_PLACES, np.arange(support.supports))
    across, shares = np.polynomial.legendre.leggauss(6)
    psi = steps[..., None, None] * 2 * math.pi / support.supports + across * gear.pitch / 2
    forces = _forces(mesh, gear.fixed_radius(), psi, np.array([[False], [True]][: 1 + support.bolted]))
    return sparse.csr_array(sparse.kron(sparse.eye_array(forces.shape[0] // 6), shares[None] / 2) @ forces)


def tooth_loads(gear: Gear, side: int, teeth: np.ndarray, psi: np.ndarray, pressure_angle: np.ndarray) -> np.ndarray:
    """(forces, the teeth's cases) of unit forces along lines of action on these teeth.

    Each line has its `pressure_angle` at the angle `psi` from its tooth's centre line.
    """
    tangential, radial = -side * np.cos(pressure_angle), -gear.involute.sense * np.sin(pressure_angle)
    across, up = tangential * np.cos(psi) + radial * np.sin(psi), radial * np.cos(psi) - tangential * np.sin(psi)
    (low, high), moment = _load_radii(gear), -side * gear.involute.base_radius
    upper = (moment - across * low) / (high - low)
    loads = np.zeros((len(teeth), gear.teeth, 3))
    loads[np.arange(len(teeth)), teeth % gear.teeth] = np.c_[across - upper, upper, up]
    return loads.reshape(len(teeth), -1)


def mesh_loads(gear: Gear, side: int, psi: np.ndarray, pressure_angle: float) -> np.ndarray:
    """The same of whole meshes with their pitch points at `psi`, each shared between the two nearest teeth."""
    tooth, part = np.divmod(psi / gear.pitch, 1)
    behind, ahead = (
        tooth_loads(gear, side, tooth.astype(int) + k, (part - k) * gear.pitch, np.array(pressure_angle))
        for k in (0, 1)
    )
    return np.asarray(behind + part[:, None] * (ahead - behind))


@dataclass(frozen=True, eq=False)
class SupportedRim:
    """A rim under one of its gear meshes, with the others in proportion. Forces are along the lines of action."""

    compliance: RimCompliance
    support: RimSupport
    side: int  # the flank that this mesh loads
    pressure_angle: float  # its working one
    force: float  # its nominal one, about which the rim is linearised
    columns: np.ndarray  # for each node of the gear's root region, its number in the plane model's

    def other_loads(self, psi: np.ndarray) -> np.ndarray:
        """Those of the other meshes (places, the teeth's cases), for a unit force in this one at each `psi`."""
        gear, loads = self.compliance.gear, np.zeros((len(psi), self._teeth))
        for other in self.support.other_meshes:
            side = -self.side if other.opposite_flank else self.side
            loads += other.force * mesh_loads(gear, side, psi + self.side * other.angle, other.pressure_angle)
        return loads

    def loads(self, psi: np.ndarray) -> np.ndarray:
        """The same with this mesh's own."""
        return np.asarray(mesh_loads(self.compliance.gear, self.side, psi, self.pressure_angle) + self.other_loads(psi))

    @property
    def support_angles(self) -> np.ndarray:
        """Psi of a ring's supports, from its worst tooth."""
        count = self.support.supports
        return (self._worst_place / _RING_PLACES + np.arange(count)) * 2 * math.pi / count

    def balanced(self, loads: np.ndarray, place: int | None = None) -> np.ndarray:
        """The weights (states, cases) of these tooth loads with the forces of the supports, a ring's at any `place`."""
        own = self._supports(self._worst_place if place is None else place)
        if self.support.supports:
            return self._held(loads, own)
        C, gaps, arms, applied = self._support_problem(loads, own)
        weights = np.pad(loads, [(0, 0), (0, _ROLLERS)])
        for row, gap, force in zip(weights, gaps + self.support.clearance / 2, applied, strict=True):
            row[own] = contact_forces(C, gap, arms, force, arms @ force > 0)[0]
        return weights

    def coupling(self, loads: np.ndarray, psi: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What the rim adds between forces on the line of action of a mesh at `psi`, whose tooth loads these are.

        Each counts less an equal force at the pitch point, for which `mean_compliance` stands. The matrix is their
        compliance, and the vector their deflection for a unit force in the whole mesh.
        """
        rim, at = self.compliance, np.array([psi])
        state = self.balanced(self.force * self.loads(at))[0]
        shifted = self._held(loads - mesh_loads(rim.gear, self.side, at, self.pressure_angle), self._touching(state))
        deflection = shifted[:, : self._teeth] @ rim.flexibility[: self._teeth]
        return deflection @ shifted.T, deflection @ state / self.force

    def stress(self, weights: np.ndarray) -> np.ndarray:
        """What the support adds (states, the gear's root nodes, 6)."""
        return np.tensordot(weights.astype(np.float32), self.compliance.stress, 1)[:, self.columns]

    def out_of_mesh(self, start: float, end: float, force: float) -> np.ndarray:
        """The weights through the rest of a turn. Tooth 0 feels a mesh from psi = `start` to `end`."""
        psi, reach = _TURN[(start > _TURN) | (end < _TURN)], min(-start, end)
        for other in self.support.other_meshes:
            psi = psi[np.cos(psi + self.side * other.angle) < math.cos(reach)]
        return self.balanced(force * self.loads(psi)) if len(psi) else np.zeros((0, len(self.compliance.flexibility)))

    def planet_compliance(self) -> float:
        """What rim and bearing add to the approach of both meshes, for a unit of force beyond the nominal one."""
        loads = self.loads(np.zeros(1))
        weights = self._held(loads, self._touching(self.balanced(self.force * loads)[0]))[0]
        rollers = weights[self._teeth :]
        return float(weights @ self.compliance.flexibility @ weights + self._roller_compliance * rollers @ rollers)

    @cached_property
    def mean_compliance(self) -> float:
        """What the rim adds to this mesh's approach at the pitch point, less a round bore's motion on its bearing."""
        rim, loads = self.compliance, self.loads(np.zeros(1))
        if self.support.supports:
            own = loads - self.other_loads(np.zeros(1))
            return float((self.balanced(own) @ rim.flexibility @ self.balanced(loads).T).item())
        on_pin = loads[0] @ rim.resultants[: self._teeth, :2]
        return float(self.planet_compliance() - on_pin @ on_pin / self.support.bearing_stiffness) / 2

    def ring_compliances(self, angles: np.ndarray) -> list[np.ndarray]:
        """What a ring adds between the meshes of planets at these angles, at each of its places."""
        loads = mesh_loads(self.compliance.gear, self.side, self.side * angles, self.pressure_angle)
        by_place = (self.balanced(loads, place) for place in range(_RING_PLACES))
        return [weights @ self.compliance.flexibility @ weights.T for weights in by_place]

    @property
    def _teeth(self) -> int:
        return 3 * self.compliance.gear.teeth

    @property
    def _roller_compliance(self) -> float:
        """In a rigid bore half of the rollers carry load, each by the square of its cosine."""
        return _ROLLERS / 4 / self.support.bearing_stiffness

    def _supports(self, place: int) -> np.ndarray:
        count = self.support.supports * (1 + self.support.bolted) or _ROLLERS
        return self._teeth + place * count + np.arange(count)

    def _touching(self, weights: np.ndarray) -> np.ndarray:
        own = self._supports(self._worst_place)
        return own if self.support.supports else own[weights[own] > 0]

    def _support_problem(self, loads: np.ndarray, own: np.ndarray) -> tuple[np.ndarray, ...]:
        """The supports' compliance and gaps, their arms, and the applied resultants. Rollers take no moment."""
        rim, teeth, freedoms = self.compliance, self._teeth, 3 if self.support.supports else 2
        C = rim.flexibility[np.ix_(own, own)]
        C = C if self.support.supports else C + self._roller_compliance * np.eye(len(own))
        resultants = rim.resultants[:, :freedoms]
        return C, loads @ rim.flexibility[:teeth, own], -resultants[own], loads @ resultants[:teeth]

    def _held(self, loads: np.ndarray, own: np.ndarray) -> np.ndarray:
        """The weights where these supports both push and pull."""
        C, gaps, arms, applied = self._support_problem(loads, own)
        system = np.block([[C, -arms], [arms.T, np.zeros((arms.shape[1],) * 2)]])
        weights = np.pad(loads, [(0, 0), (0, len(self.compliance.flexibility) - self._teeth)])
        weights[:, own] = np.linalg.solve(system, np.c_[-gaps, applied].T)[: len(own)].T
        return weights

    @cached_property
    def _worst_place(self) -> int:
        """Where between its supports a ring's tooth has the most damaging cycle of surface stress."""
        rim = self.compliance
        if not self.support.supports:
            return 0
        loads = self.loads(np.arange(2 * rim.gear.teeth) * rim.gear.pitch / 2)
        added, fixed = (one[:, rim.root.surface, :2].sum(axis=-1) for one in (rim.stress, rim.fixed_stress))
        stress = np.array([self.balanced(loads, place) @ added for place in range(_RING_PLACES)]) + loads @ fixed
        high, low = stress.max(axis=1), stress.min(axis=1)
        return int((high - low + _MEAN_STRESS_SENSITIVITY * (high + low)).max(axis=1).argmax())
