"""The forces f on the cells of the contact lines and the transmission error theta, under the pinion's torque T.

    C(f) f + g - r theta >= 0    the flanks do not overlap, and this is 0 wherever f > 0
    f >= 0,  r . f = T           they only push, and they carry the torque

C is the compliance, g the unloaded gap and r the lever arm. Source: the influence coefficient method of Conry and
Seireg, 1971 (model-recalled).
"""

import math

import numpy as np

from gearfem.core.errors import AnalysisError
from gearfem.geometry.pair import Pair
from gearfem.solver.fe.active_set import contact_forces
from gearfem.solver.ltca.contact_lines import ContactLines, ContactModel
from gearfem.solver.ltca.influence import READING_DEPTH
from gearfem.solver.ltca.local_compliance import hertz_half_width, tip_edge_term

_UNDAMPED, _MOST_ITERATIONS = 10, 100  # on the widths of the strips
_FORCE_TOLERANCE, _TORQUE_TOLERANCE = 2e-3, 1e-6  # of the largest force, and of the torque
_LEAST_LINE_LOAD = 0.01  # of the mean: keeps the logarithm of the half-width finite where nothing touches
_LEAST_NARROWING = 0.15  # of that logarithm: keeps the matrix definite under a strip wider than foreseen

Solved = tuple[ContactLines, np.ndarray]
"""Lines of contact with their forces."""


def cell_forces(
    contact_model: ContactModel,
    lines: ContactLines,
    gap: np.ndarray,
    curvature: np.ndarray,
    torque: float,
    near: Solved | None = None,
) -> tuple[np.ndarray, float]:
    """f and theta, by fixed-point iteration: C depends on f through the widths of the Hertzian strips.

    It starts from the forces at a `near` roll position, if there are any.
    """
    arms, loads = _equilibrium(contact_model.pair, lines, torque)
    mean_line_load = torque / contact_model.pair.base_radius / contact_model.pair.contact_width
    if near and (guess := _carried_over(contact_model, near, lines)) @ lines.arm[0] > torque / 2:
        active = guess > 0
    else:
        guess, active = lines.length * mean_line_load / 2, lines.gap <= np.median(lines.gap)
    compliance, diagonal = lines.compliance.astype(float), lines.compliance.diagonal()
    for iteration in range(_MOST_ITERATIONS):
        line_load = lines.averaging @ guess + _LEAST_LINE_LOAD * mean_line_load
        np.fill_diagonal(compliance, diagonal + _load_dependent_compliance(contact_model, lines, line_load, curvature))
        force, motion = contact_forces(compliance, gap, arms, loads, active)
        if np.abs(force - guess).max() < _FORCE_TOLERANCE * force.max():
            break
        guess, active = force if iteration < _UNDAMPED else (guess + force) / 2, force > 0
    else:
        raise AnalysisError(
            "The contact forces and the widths of their strips did not converge. Check the modifications and "
            "misalignment, or try another analysis.quality."
        )
    if np.abs(arms.T @ force - loads).max() > _TORQUE_TOLERANCE * torque:
        raise AnalysisError("The contact forces do not balance the torque. Check the modifications and misalignment.")
    return force, float(motion[0])


def _carried_over(contact_model: ContactModel, near: Solved, lines: ContactLines) -> np.ndarray:
    """The forces on the same pairs of teeth and at the same places along the face."""
    columns, (before, force) = len(contact_model.cells[0]), near
    return np.interp(columns * lines.pair + lines.column, columns * before.pair + before.column, force, 0, 0)


def _equilibrium(pair: Pair, lines: ContactLines, torque: float) -> tuple[np.ndarray, np.ndarray]:
    """r and T of r . f = T. A herringbone pinion floats along its axis, so its axial force must vanish too."""
    if pair.pinion.gap:
        return np.c_[lines.arm[0], lines.normal[:, 2] * pair.base_radius], np.array([torque, 0.0])
    return lines.arm[:1].T, np.array([torque])


def _load_dependent_compliance(
    contact_model: ContactModel, lines: ContactLines, line_load: np.ndarray, curvature: np.ndarray
) -> np.ndarray:
    """2 c / (pi l) ln(a_0 / a): what a strip of half-width a adds to a cell of length l, if the lines presume a_0."""
    c = contact_model.contact_compliance
    half_width = hertz_half_width(line_load, curvature, c)
    narrowing = np.maximum(np.log(lines.half_width / half_width), _LEAST_NARROWING)
    tip_edge = tip_edge_term(READING_DEPTH * contact_model.pair.pinion.module, half_width, lines.to_tip)
    return np.asarray(2 / math.pi * c * (narrowing + tip_edge / 2) / lines.length)  # one tooth of two has the edge
