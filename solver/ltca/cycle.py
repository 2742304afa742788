"""Loaded contact through the mesh cycle, and the stresses that one tooth lives through."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from gearfem.core.tensors import surface_principal
from gearfem.solver.ltca.contact import Contact, Deviations, GridForces
from gearfem.solver.ltca.contact_lines import ContactModel
from gearfem.solver.ltca.rim_loads import with_rim

LARGEST_STEP = math.radians(3)  # R.007-2004, 11.1


@dataclass(frozen=True, eq=False)
class ToothPairState:
    """One pair of teeth at one roll position. The loaded tooth of each gear stands for that pair's."""

    contact: Contact
    pair: int
    phase: float  # the pair's own

    @cached_property
    def cells(self) -> np.ndarray:
        """Which cells of the contact belong to this pair."""
        return self.contact.lines.pair == self.pair

    @cached_property
    def force(self) -> float:
        """The normal force on this pair."""
        return float(self.contact.force[self.cells].sum())


@dataclass(frozen=True, eq=False)
class MeshCycle:
    """The loaded contact at all roll positions that were solved under one torque."""

    contact_model: ContactModel
    torque: float  # N*mm
    deviations: Deviations
    regular: Sequence[Contact]  # evenly spaced over one pitch, or over the passage of a tooth with a pitch error
    contacts: Sequence[Contact]  # those, and the ones added round the peaks
    sampling_error: float  # by how much, as a fraction, the pressure may still peak higher between the positions

    @cached_property
    def states(self) -> list[ToothPairState]:
        """All that a tooth meets on its way through the mesh, in time order, with the adjacent teeth's loads."""
        return tooth_pair_states(self.contact_model, self.contacts, self.deviations)

    @cached_property
    def passage(self) -> list[int]:
        """Which states follow the chosen pair over its engagement, by ascending phase."""
        numbers = [i for i, state in enumerate(self.states) if state.pair == 0 or not self.deviations.pitch_error]
        start, end = self.contact_model.engagement
        engaged = [k for k, i in enumerate(numbers) if self.states[i].force or start <= self.states[i].phase <= end]
        return numbers[max(engaged[0] - 1, 0) : engaged[-1] + 2]

    def root_stress(self, index: int) -> np.ndarray:
        """Tensors (states, root nodes, 6) of gear `index`."""
        return root_stress(self.contact_model, index, self.states)


def case_weights(
    contact_model: ContactModel, index: int, states: Sequence[ToothPairState]
) -> tuple[np.ndarray, np.ndarray]:
    """The weight (states, cases) of each unit load case of gear `index`, and `in_contact` of its loaded tooth."""
    by_contact = {one.contact: one.contact.grid_forces[index] for one in states}
    forces = GridForces(*map(np.concatenate, zip(*by_contact.values(), strict=True)))
    first = dict(zip(by_contact, accumulate((len(one.pairs) for one in by_contact.values()), initial=0), strict=False))
    state, row = np.transpose(  # each state, with each row of `forces` that acts in it
        [(n, first[one.contact] + k) for n, one in enumerate(states) for k in range(len(by_contact[one.contact].pairs))]
    )
    ahead, flank = forces.pairs[row] - np.take([one.pair for one in states], state), contact_model.flanks[index]
    weights = np.zeros((len(states), flank.compliance.shape[1]), np.float32)
    in_contact = np.zeros_like(weights[:, flank.loaded_cases])
    for offset in np.unique(ahead).tolist():
        acting, rows = state[ahead == offset], row[ahead == offset]
        if tooth := contact_model.tooth(index, offset):
            cases, share = flank.adjacent_cases(tooth, forces.adjacent[rows])
            weights[acting, cases] += share
        else:
            weights[acting, flank.loaded_cases] += forces.loaded[rows]
            in_contact[acting] += forces.in_contact[rows]
    return weights, in_contact


def root_stress(contact_model: ContactModel, index: int, states: Sequence[ToothPairState]) -> np.ndarray:
    """One gear's stress tensors (states, root nodes, 6)."""
    stress = contact_model.flanks[index].root.under(*case_weights(contact_model, index, states))
    return with_rim(stress, contact_model, index, states)


def fillet_tensors(contact_model: ContactModel, index: int, states: Sequence[ToothPairState]) -> np.ndarray:
    """One gear's stress tensors (states, nodes, 6) in the fillet under the loaded flank."""
    stress = contact_model.flanks[index].fillet.under(*case_weights(contact_model, index, states))
    return with_rim(stress, contact_model, index, states, fillet=True)


def fillet_stress(contact_model: ContactModel, index: int, states: Sequence[ToothPairState]) -> np.ndarray:
    """The largest principal stress (states, nodes) in that fillet."""
    return surface_principal(fillet_tensors(contact_model, index, states))


def tooth_displacement(contact_model: ContactModel, index: int, states: Sequence[ToothPairState]) -> np.ndarray:
    """The loaded tooth's displacements (states, nodes, dimension), in the gear's own frame."""
    weights, _ = case_weights(contact_model, index, states)
    return np.tensordot(contact_model.flanks[index].displacement, weights.T, 1).transpose(2, 0, 1)


def tooth_pair_states(
    contact_model: ContactModel, contacts: Sequence[Contact], deviations: Deviations
) -> list[ToothPairState]:
    """Every pair of teeth that is in mesh in these contacts, or near enough to feel the load, by ascending phase."""
    pitch, (start, end) = contact_model.pair.pinion.pitch, contact_model.engagement
    felt = max(
        1.0, max(*contact_model.flanks[0].neighbours, *contact_model.flanks[1].neighbours) - (end - start) / pitch
    )
    states = []
    for contact in contacts:
        first, last = ((limit - contact.lines.phase) / pitch for limit in (start, end))
        for pair in range(math.ceil(first - felt), math.floor(last + felt) + 1):
            if abs(pair) <= 1 or not deviations.pitch_error:
                states.append(ToothPairState(contact, pair, contact.lines.phase + pair * pitch))
    return sorted(states, key=lambda state: state.phase)


def regular_phases(contact_model: ContactModel, positions: int = 24) -> np.ndarray:
    """Phases evenly spaced over one pitch: `positions` of them, or more, to keep both gears' steps within 3 degrees."""
    pitch = contact_model.pair.pinion.pitch
    count = max(positions, math.ceil(pitch * max(1, 1 / contact_model.pair.ratio) / LARGEST_STEP))
    return np.arange(count) * pitch / count
