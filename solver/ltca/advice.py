"""The tip relief and the lead crowning that unload the edges, each found by solving the contact with it in place."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from gearfem.core.absent import Absent, value_or
from gearfem.core.message import Message
from gearfem.core.records import INLINE
from gearfem.core.stress_history import StressHistory
from gearfem.core.units import MM_PER_MICRON
from gearfem.geometry.modifications import Modifications, Relief
from gearfem.model.gear import GearComponent
from gearfem.solver.ltca.analysis import ContactAnalysis
from gearfem.solver.ltca.contact import Contact, solve_contact, solve_contacts
from gearfem.solver.ltca.cycle import regular_phases
from gearfem.solver.ltca.resultants import end_load, resultants
from gearfem.solver.ltca.running_in import FLASH_EXPONENT, flash_factor
from gearfem.solver.ltca.solution import MeshSolution

Pairing = tuple[Modifications, Modifications]
_STEP = 1.05  # to within this factor the least amount is found, and this much is added to spare
_NEARLY_SPUR = 0.3  # overlap ratio
_NODES = 40  # of the root, by stress range and again by tension, on which a trial is rated
_MOST = 5.0  # mm; a case takes no larger modification


RootSafety = Callable[[GearComponent, StressHistory], np.ndarray | Absent]
"""A criterion's safety factors for the root of a gear, each at its worst point."""


@dataclass(frozen=True)
class ModificationEffect:
    """What a modification does at the design load: each value with it, over the value without."""

    pitting_safety: float
    root_safeties: Annotated[Mapping[str, float], INLINE]  # as root_safety_NAME: of the root check that fares worst
    flash_temperature: float


def effect_of(
    modifications: Pairing, analysis: ContactAnalysis, torque: float, root_safety: RootSafety
) -> ModificationEffect | Absent:
    """The effect of other modifications, over all flanks that this torque loads."""
    trial = analysis.of(analysis.mesh.modified(*modifications), rough=True)
    before, after = (
        np.max([(one.contact_pressure, _flash(one)) for one in each.loaded_flanks(torque)], axis=0)
        for each in (analysis, trial)
    )
    if not (before.all() and after.all()):
        return Absent(Message("No loaded strip of contact lies clear of the flanks' edges."))
    roots = {
        f"root_safety_{gear.name}": _root_effect(analysis, trial, torque, index, root_safety)
        for index, gear in enumerate(analysis.mesh.gears)
    }
    return ModificationEffect(float(before[0] / after[0]), roots, float(after[1] / before[1]))


def _root_effect(
    analysis: ContactAnalysis, trial: ContactAnalysis, torque: float, index: int, criterion: RootSafety
) -> float:
    """The least ratio of the safety factors that are positive and finite; with none, that of the inverse stresses."""
    before, after = (_root_safety(each, torque, index, criterion) for each in (analysis, trial))
    if (rated := (before > 0) & np.isfinite(before) & np.isfinite(after)).any():
        return float((after[rated] / before[rated]).min())
    return analysis.at(torque).root_stress[index] / trial.at(torque).root_stress[index]


def _root_safety(analysis: ContactAnalysis, torque: float, index: int, criterion: RootSafety) -> np.ndarray:
    """From the most highly stressed nodes alone. Empty where the criterion gives none."""
    stress = analysis.root_history(index, torque).stress
    highest, lowest = stress.max(axis=0), stress.min(axis=0)
    measures = np.linalg.norm(highest - lowest, axis=1), highest[:, :3].sum(axis=1)
    nodes = np.unique([np.argsort(measure)[-_NODES:] for measure in measures])
    safety = criterion(analysis.mesh.gears[index], StressHistory(stress[:, nodes]))
    return value_or(safety, np.zeros(0))


def _flash(solution: MeshSolution) -> float:
    """Blok's flash temperature, but for the factors that no modification changes."""
    ratio = solution.cycle.contact_model.pair.ratio

    def hottest(contact: Contact) -> float:
        rolling = contact.lines.roll_rate / [[1], [ratio]]
        return float((contact.line_load**FLASH_EXPONENT * flash_factor(contact.curvature, rolling)).max())

    return max(map(hottest, solution.cycle.contacts))


def with_tip_relief(solution: MeshSolution, relief: Relief) -> Pairing:
    """The mesh's modifications, with this tip relief on both gears."""
    pinion, wheel = (replace(one, tip_relief=relief) for one in solution.mesh.modifications)
    return pinion, wheel


def with_lead_crowning(solution: MeshSolution, amount: float) -> Pairing:
    """The mesh's modifications, with this lead crowning on the pinion."""
    pinion, wheel = solution.mesh.modifications
    return replace(pinion, lead_crowning=amount), wheel


def tip_relief(flanks: Sequence[MeshSolution]) -> Relief | Absent:
    """The least relief that unloads the tips' edges on all these flanks, in either shape.

    It is given as parabolic, since the corner of a linear one raises the pressure. Spur teeth get the short relief,
    which keeps its curvature clear of the points of single contact, and helical teeth the long one.
    """
    pair = flanks[0].cycle.contact_model.pair
    length = float(f"{pair.long_relief_length * (0.5 if pair.overlap_ratio < _NEARLY_SPUR else 1):.3g}")
    trials = [(solution, phase) for solution in flanks for phase in _phases_to_try(solution)]

    def loaded(solution: MeshSolution, phase: float, relief: Relief) -> bool:
        deviations = replace(solution.cycle.deviations, modifications=with_tip_relief(solution, relief))
        contact = solve_contact(solution.cycle.contact_model, phase, solution.cycle.torque, deviations)
        return bool(contact.force @ contact.lines.overrun)

    # The amount that one position needs is cheap to find, and mostly serves the others too.
    reach = max(_approach(solution) + abs(solution.cycle.deviations.pitch_error) for solution in flanks)
    amount = 0.1 * reach
    for parabolic in (False, True):
        for solution, phase in trials:

            def suffices(
                trial: float, at: tuple[MeshSolution, float] = (solution, phase), shape: bool = parabolic
            ) -> bool:
                return not loaded(*at, Relief(trial, length, shape))

            if not (least := _least(amount, 6 * reach, suffices)):
                return Absent(Message("No usual tip relief unloads the edges."))
            amount = least
    return Relief(_rounded_up(amount), length, parabolic=True)


def _phases_to_try(solution: MeshSolution) -> list[float]:
    """Those where the edges are loaded most, and some over the whole cycle."""
    contacts = sorted(solution.cycle.contacts, key=lambda one: -(one.line_load * (one.lines.overrun > 0)).max())
    contact_model, pitch = solution.cycle.contact_model, solution.cycle.contact_model.pair.pinion.pitch
    ends = np.array(contact_model.engagement)
    if solution.cycle.deviations.pitch_error:
        return [*ends, *(ends - pitch), *(ends + pitch), *(one.lines.phase for one in solution.cycle.regular[::2])]
    return [*(one.lines.phase for one in contacts[:3]), *(ends % pitch), *regular_phases(contact_model)[::2]]


def lead_crowning(flanks: Sequence[MeshSolution]) -> float | Absent:
    """The least crowning of the pinion, in mm, that brings the load at the face's ends down to the mean."""

    def suffices(amount: float) -> bool:
        for solution in flanks:
            cycle = solution.cycle
            deviations = replace(cycle.deviations, modifications=with_lead_crowning(solution, amount))
            phases = regular_phases(cycle.contact_model)[::3].tolist()
            contacts = solve_contacts(cycle.contact_model, phases, cycle.torque, deviations)
            if end_load(resultants(cycle.contact_model, contacts)) > 1:
                return False
        return True

    mesh = flanks[0].mesh
    first = max(mesh.modifications[0].lead_crowning, 0.02 * _approach(flanks[0]))
    amount = _least(first, 0.3 * mesh.pair.pinion.module, suffices)
    return _rounded_up(amount) if amount else Absent(Message("No usual crowning unloads the edge."))


def _least(first: float, last: float, suffices: Callable[[float], bool]) -> float | None:
    """The least amount from `first` to `last` that suffices: bracketed by growing steps, then bisected."""
    last, low, high, factor = min(last, _MOST / _STEP**3), first, first, _STEP
    while not suffices(high):
        if high >= last:
            return None
        low, high, factor = high, min(factor * high, last), factor**2
    while high > 1.001 * _STEP * low:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if suffices(middle) else (middle, high)
    return high


def _rounded_up(amount: float) -> float:
    """With a step to spare, to two digits."""
    microns = _STEP * amount / MM_PER_MICRON
    unit = 10.0 ** (math.floor(math.log10(microns)) - 1)
    return math.ceil(microns / unit) * unit * MM_PER_MICRON


def _approach(solution: MeshSolution) -> float:
    """The largest elastic approach of the flanks, in mm."""
    return (
        max(one.transmission_error - one.unloaded_transmission_error for one in solution.cycle.regular)
        * solution.mesh.pair.base_radius
    )
