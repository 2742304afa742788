"""The loaded contact of a mesh cycle as a `FlankLoading`."""

from collections.abc import Callable

import numpy as np

from gearfem.core.flank_loading import FlankLoading
from gearfem.solver.ltca.contact import Contact
from gearfem.solver.ltca.cycle import MeshCycle
from gearfem.solver.ltca.cycle_search import with_phases

_REFINEMENTS = 4  # how often the step between roll positions is halved round a peak


def flank_loading(cycle: MeshCycle) -> FlankLoading:
    """The loaded cells of every roll position, in the order of the cycle's contacts."""
    pair, passage = cycle.contact_model.pair, [cycle.states[number] for number in cycle.passage]
    instants = {contact: np.full(len(contact.force), -1) for contact in cycle.contacts}
    for number, state in enumerate(passage):
        instants[state.contact][state.cells] = number

    def loaded(values: Callable[[Contact], np.ndarray]) -> np.ndarray:
        return np.concatenate([values(contact)[..., contact.force > 0] for contact in cycle.contacts], axis=-1)

    return FlankLoading(
        torque=cycle.torque,
        positions=np.array([pair.roll_length(state.phase) for state in passage]),
        instant=loaded(instants.__getitem__),
        roll_length=np.asarray(pair.roll_length(loaded(lambda contact: contact.lines.roll[0]) - pair.pitch_roll[0])),
        face_position=loaded(lambda contact: contact.lines.w),
        line_load=loaded(lambda contact: contact.line_load),
        pressure=loaded(lambda contact: contact.flank_pressure),
        half_width=loaded(lambda contact: contact.half_width),
        curvature=loaded(lambda contact: contact.curvature),
        rolling=loaded(lambda contact: contact.lines.roll_rate) / np.array([[1], [pair.ratio]]),
        at_edge=loaded(lambda contact: contact.edge),
    )


def loading_with_peak(cycle: MeshCycle, measure: Callable[[FlankLoading], np.ndarray]) -> FlankLoading:
    """The loading with more roll positions round the peak of a quantity that `measure` gives at each of its points.

    Such a peak lies where the path ends or the load shifts between tooth pairs, and so between two positions.
    """
    step = cycle.regular[1].lines.phase - cycle.regular[0].lines.phase
    for _ in range(_REFINEMENTS):
        step /= 2
        phases = np.concatenate([np.full((one.force > 0).sum(), one.lines.phase) for one in cycle.contacts])
        peak = float(phases[measure(flank_loading(cycle)).argmax()])
        cycle = with_phases(cycle, (peak - step, peak + step))
    return flank_loading(cycle)
