"""What an FE stress owes to load sharing, to the load distribution along the face and to centrifugal load."""

import math
from dataclasses import replace

import numpy as np

from gearfem.core.comparison import StressCauses
from gearfem.core.flank_map import FlankMap
from gearfem.core.rating import FLANK_EXPONENT, StressRating
from gearfem.geometry.modifications import Relief
from gearfem.solver.ltca.analysis import ContactAnalysis
from gearfem.solver.ltca.contact import Contact
from gearfem.solver.ltca.cycle import fillet_stress
from gearfem.solver.ltca.solution import MeshSolution


def aligned(analysis: ContactAnalysis) -> ContactAnalysis:
    """The same pair with nothing that moves the load along the face."""
    mesh = analysis.mesh
    pinion, wheel = (
        replace(one, end_relief=Relief(), lead_crowning=0.0, helix_slope=0.0) for one in mesh.modifications
    )
    if (pinion, wheel) == mesh.modifications and not (mesh.misalignment or mesh.displaced):
        return analysis
    rigid = replace(mesh.modified(pinion, wheel), misalignment=0.0, mounting_error=np.zeros(6), shaft_deflection=None)
    return analysis.of(rigid)


def root_causes(solution: MeshSolution, straight: ContactAnalysis, index: int) -> StressCauses:
    """Sharing is the aligned tooth's line load when its stress peaks, over that of one line across the whole face.

    The line load is a mean weighted by itself, so that it does not shrink with a line that crosses only a corner.
    """
    even = straight.at(solution.torque)
    at_rest = fillet_stress(even.cycle.contact_model, index, even.cycle.states).max(axis=1)
    state = even.cycle.states[(at_rest * [one.force > 0 for one in even.cycle.states]).argmax()]
    line_load = _line_load(straight, state.contact)[state.cells]
    sharing = float(np.average(line_load, weights=state.contact.force[state.cells]))
    stress, spinning = solution.root_stress[index], even.root_stress[index]
    return StressCauses(stress, sharing, stress / spinning, spinning / float(at_rest.max()))


def flank_causes(solution: MeshSolution, straight: ContactAnalysis) -> StressCauses | None:
    """Sharing is the root of the line load at the aligned pair's peak, over that of one line across the whole face."""
    even = straight.at(solution.torque)
    if not (solution.contact_pressure and even.contact_pressure):
        return None
    contact = even.pressure_peak
    sharing = math.sqrt(_line_load(straight, contact)[contact.flank_pressure.argmax()])
    return StressCauses(solution.contact_pressure, sharing, solution.contact_pressure / even.contact_pressure)


def real_flank_causes(
    true: MeshSolution, real: MeshSolution, run_in: FlankMap, rating: StressRating, straight: ContactAnalysis
) -> StressCauses | None:
    """Those of teeth with their grade's deviations, whose load is capped as in `run_in`."""
    causes, capped = flank_causes(true, straight), run_in.capped**FLANK_EXPONENT
    transverse = capped * rating.stress.deviation_factor**FLANK_EXPONENT
    return causes and causes.of_real_teeth(capped * real.contact_pressure, transverse)


def _line_load(analysis: ContactAnalysis, contact: Contact) -> np.ndarray:
    """Of each cell, over that of one line that carries the whole force evenly."""
    width = analysis.contact_model.cells[1]
    return contact.force / width[contact.lines.column] * width.sum() / contact.force.sum()
