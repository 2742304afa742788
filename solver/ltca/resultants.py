"""What the contact forces add up to over a cycle: resultants, the load along the face and the contact pattern."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from gearfem.solver.ltca.contact import Contact
from gearfem.solver.ltca.contact_lines import ContactModel
from gearfem.solver.ltca.cycle import ToothPairState


@dataclass(frozen=True, eq=False)
class Resultants:
    """Means over the cycle. Vectors act on the pinion, in the housing's axes and about its origin; in N and mm."""

    force: np.ndarray
    moment: np.ndarray
    wheel_torque: float
    w: np.ndarray
    width: np.ndarray  # of the cell at each w
    face_load: np.ndarray  # normal force on all teeth together, for each mm of the face

    @property
    def relative_face_load(self) -> np.ndarray:
        """The load along the face over its mean."""
        return self.face_load / np.average(self.face_load, weights=self.width)


def resultants(contact_model: ContactModel, contacts: Iterable[Contact]) -> Resultants:
    """The mean forces, moments and face load of evenly spaced contacts."""
    w, width = contact_model.cells
    rows = []
    for contact in contacts:
        lines = contact.lines
        forces = -contact.force[:, None] * lines.normal
        along = np.bincount(lines.column, contact.force, len(w))
        rows.append(np.r_[forces.sum(0), np.cross(lines.point, forces).sum(0), contact.force @ lines.arm[1], along])
    mean = np.mean(rows, axis=0)
    return Resultants(mean[:3], mean[3:6], float(mean[6]), w, width, mean[7:] / width)


def end_load(sums: Resultants) -> float:
    """The largest load at an end of any stretch of the face, over the mean."""
    gaps = np.flatnonzero(np.diff(sums.w) > 1.01 * (sums.width[1:] + sums.width[:-1]) / 2)
    return float(sums.relative_face_load[np.r_[0, gaps, gaps + 1, -1]].max())


def pattern(
    contact_model: ContactModel, states: Sequence[ToothPairState], rows: int = 120
) -> tuple[np.ndarray, np.ndarray]:
    """Roll lengths (rows, cells) over the pinion's active flank, and the pressure as contact passes each of them.

    Contact beyond the ends of the path is left out: it falls on a tip's edge, where pressure has no finite value.
    """
    pair, (w, _) = contact_model.pair, contact_model.cells
    phases, pressure = np.array([state.phase for state in states]), np.zeros((len(states), len(w)))
    for row, state in zip(pressure, states, strict=True):
        row[state.contact.lines.column[state.cells]] = state.contact.pressure[state.cells]
    start, end = pair.path(w)
    local = np.linspace(start, end, rows)
    passing = local - pair.local_phase(0.0, w, contact_model.side)
    values = np.stack([np.interp(passing[:, i], phases, pressure[:, i]) for i in range(len(w))], axis=1)
    return np.asarray(pair.roll_length(local)), values
