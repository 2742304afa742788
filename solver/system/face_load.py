"""The load on each slice of a gear mesh by loaded tooth contact analysis, as a mean over the mesh cycle."""

from dataclasses import dataclass

import numpy as np

from gearfem.model.gear_mesh import LoadedMesh, ShaftDeflection
from gearfem.solver.ltca.contact import Contact, Deviations, solve_contacts
from gearfem.solver.ltca.contact_lines import ContactModel
from gearfem.solver.ltca.cycle import regular_phases
from gearfem.solver.system.mesh_element import Slices

_EVERY = 2  # of the regular roll positions


@dataclass(frozen=True, eq=False)
class ContactFaceLoad:
    """A `FaceLoad` at the mesh's nominal torque, with its modifications and mounting errors."""

    contact_model: ContactModel
    mesh: LoadedMesh
    slices: Slices

    def __call__(self, deflection: ShaftDeflection) -> tuple[np.ndarray, np.ndarray]:
        """The normal force on each slice, and its derivative by the gap at each."""
        contacts = self._contacts(deflection)
        forces = np.mean([self._slice_shares(one) @ one.force for one in contacts], axis=0)
        by_gap = np.mean([self._slice_shares(one) @ self._force_by_gap(one) for one in contacts], axis=0)
        # At the pitch point these forces must carry the torque exactly, whatever the gaps.
        arm, scale = self.slices.arm, self.mesh.duty.torque / (forces @ self.slices.arm)
        return scale * forces, scale * (by_gap - np.outer(forces, arm @ by_gap) / (forces @ arm))

    def shares(self, deflection: ShaftDeflection) -> np.ndarray:
        """Each slice's share of the normal force."""
        forces = np.sum([self._slice_shares(one) @ one.force for one in self._contacts(deflection)], axis=0)
        return np.asarray(forces / forces.sum())

    def _contacts(self, deflection: ShaftDeflection) -> list[Contact]:
        mesh, model = self.mesh, self.contact_model
        displacement = mesh.mounting_error + deflection.displacement
        deviations = Deviations(mesh.modifications, mesh.misalignment, displacement, deflection.gap_at)
        return solve_contacts(model, regular_phases(model)[::_EVERY].tolist(), mesh.duty.torque, deviations)

    def _slice_shares(self, contact: Contact) -> np.ndarray:
        """How much of each cell of the contact lines lies in each slice (slices, cells)."""
        w, width = self.contact_model.cells
        below = np.clip((self.slices.edges[..., None] - w) / width + 0.5, 0, 1)
        return np.asarray((below[:, 1] - below[:, 0])[:, contact.lines.column])

    def _force_by_gap(self, contact: Contact) -> np.ndarray:
        """dF / dg (cells, slices), from C dF - A dq = -dg and A^T dF = 0 on the cells that touch.

        q are the pinion's rotation and, of a herringbone, its axial float, and A the cells' arms on them.
        """
        lines, touching, pair = contact.lines, contact.force > 0, self.mesh.pair
        C, A = lines.compliance[np.ix_(touching, touching)], lines.arm[:1, touching].T
        dg = np.column_stack([np.interp(lines.w[touching], self.slices.w, one) for one in np.eye(len(self.slices.w))])
        dg *= A / pair.base_radius
        A = np.column_stack([A, lines.normal[touching, 2]]) if pair.pinion.gap else A
        by_motion, by_gap = np.split(np.linalg.solve(C, np.hstack([A, dg])), [A.shape[1]], axis=1)
        dF = np.zeros((len(touching), len(self.slices.w)))
        dF[touching] = by_motion @ np.linalg.lstsq(A.T @ by_motion, A.T @ by_gap)[0] - by_gap
        return dF
