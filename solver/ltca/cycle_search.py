"""Which roll positions of a mesh cycle are solved: regular ones, and more wherever a rated value may peak."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from gearfem.core.tensors import surface_principal, von_mises
from gearfem.solver.ltca.contact import LEAST_CLEARANCE, Contact, Deviations, at_face_end, solve_contacts
from gearfem.solver.ltca.contact_lines import ContactModel
from gearfem.solver.ltca.cycle import MeshCycle, case_weights, regular_phases, tooth_pair_states
from gearfem.solver.ltca.peaks import intervals_to_halve, landmarks, onsets_of_edge_contact, rippled_intervals
from gearfem.solver.ltca.rim_loads import with_rim

_TOLERANCE, _LOOSE_TOLERANCE = 2e-3, 1e-2  # to which peaks of stress and pressure are sought: as a rule, and roughly
_RIVAL = 0.85  # of the highest pressure, from which a landmark's is followed along the face
_NOTABLE_EDGE_SHARE = 0.25  # below this the edges' share does not move n_edge, and its peak is not sought
_PEAKS = np.dtype(
    [(name, float) for name in ("pair", "phase", "rated_pressure", "pressure", "clear_pressure", "clear_load")]
    + [(name, float) for name in ("edge_share", "share_beyond_path")]
    + [(f"{gear}_{stress}", float) for gear in ("pinion", "wheel") for stress in ("tension", "compression")]
)
"""The highest values on one pair of teeth at one roll position. The stresses are those of both fillets."""


def solve_cycle(
    contact_model: ContactModel, torque: float, deviations: Deviations, positions: int = 24, rough: bool = False
) -> MeshCycle:
    """Solve `positions` or more to a pitch, and more wherever a root stress, the pressure or the edge load may peak.

    A `rough` cycle, for a trial design, has half the positions and finds its peaks to a per cent or so.
    """
    search = _Search(contact_model, torque, deviations, _LOOSE_TOLERANCE if rough else _TOLERANCE)
    regular = search.solve_evenly(positions // 2 if rough else positions)
    search.visit_landmarks()
    error = search.refine()
    return MeshCycle(contact_model, torque, deviations, regular, search.contacts, error)


def with_phases(cycle: MeshCycle, phases: Iterable[float]) -> MeshCycle:
    """The same cycle, solved at these roll positions too."""
    search = _Search(cycle.contact_model, cycle.torque, cycle.deviations, _TOLERANCE)
    search.solved = {search.key(contact.lines.phase): contact for contact in cycle.contacts}
    search.solve(phases)
    return replace(cycle, contacts=search.contacts) if len(search.solved) > len(cycle.contacts) else cycle


def _clear_peaks(contact: Contact) -> np.ndarray:
    """Pressure and line load (2, cells) at each line's local maxima that are clear of the edges.

    The last clear cell before a tip is no such maximum: the submodel follows those itself.
    """
    values, joined = np.array([contact.peak_pressure, contact.peak_line_load]) * ~contact.at_end, contact.lines.joined
    rivals = np.where((contact.lacking_clearance(LEAST_CLEARANCE) >= 0).any(axis=0), np.inf, values)
    counts = np.tile(contact.clear(), (2, 1))
    counts[:, 1:] &= (values[:, 1:] >= rivals[:, :-1]) | ~joined
    counts[:, :-1] &= (values[:, :-1] >= rivals[:, 1:]) | ~joined
    return np.asarray(values * counts)


class _Search:
    """The contacts solved so far, and what each pair of teeth meets in them."""

    def __init__(self, contact_model: ContactModel, torque: float, deviations: Deviations, tolerance: float) -> None:
        self.contact_model, self.torque, self.deviations, self.tolerance = contact_model, torque, deviations, tolerance
        self.solved: dict[float, Contact] = {}  # by the phase in pitches
        self._followed = (-1, 0, 1) if deviations.pitch_error else (0,)  # without a pitch error all pairs are alike

    @property
    def contacts(self) -> list[Contact]:
        return [self.solved[key] for key in sorted(self.solved)]

    def key(self, phase: float) -> float:
        pitches = round(phase / self.contact_model.pair.pinion.pitch, 9)
        return pitches if self.deviations.pitch_error else round(pitches % 1, 9)

    def solve(self, phases: Iterable[float]) -> list[Contact]:
        keys, pitch = [self.key(phase) for phase in phases], self.contact_model.pair.pinion.pitch
        if new := sorted({*keys} - self.solved.keys()):
            at = [key * pitch for key in new]
            contacts = solve_contacts(self.contact_model, at, self.torque, self.deviations, self.solved.values())
            self.solved.update(zip(new, contacts, strict=True))
        return [self.solved[key] for key in keys]

    def solve_evenly(self, positions: int) -> list[Contact]:
        pitch, count = self.contact_model.pair.pinion.pitch, len(regular_phases(self.contact_model, positions))
        first, last = 0, count
        if self.deviations.pitch_error:
            start, end = self.contact_model.engagement
            first, last = round((start / pitch - 1) * count), round((end / pitch + 1) * count)
        return self.solve(step * pitch / count for step in range(first, last))

    def visit_landmarks(self) -> None:
        """Solve with each landmark in the middle of the cell where it is pressed hardest."""
        pitch, w = self.contact_model.pair.pinion.pitch, self.contact_model.cells[0]
        states = tooth_pair_states(self.contact_model, list(self.solved.values()), self.deviations)
        highest = max(contact.flank_pressure.max() for contact in self.solved.values())
        starts, inner = [], ~at_face_end(self.contact_model.pair, w)
        for pair in self._followed:
            passage = [state for state in states if state.pair == pair or not self.deviations.pitch_error]
            phases, hertz = np.array([state.phase for state in passage]), np.zeros((len(passage), len(w)))
            for row, state in zip(hertz, passage, strict=True):
                lines, cells = state.contact.lines, state.cells
                row[lines.column[cells]] = (state.contact.line_load * lines.curvature)[cells]
            for landmark in landmarks(self.contact_model, self.deviations.modifications):
                expected = [np.interp(phase, phases, column) for phase, column in zip(landmark, hertz.T, strict=True)]
                starts.append((landmark - pair * pitch, int(np.argmax(expected))))
        self.solve(passing[column] for passing, column in starts)
        for passing, column in starts:
            top = self._climb(passing, column, _RIVAL * highest)
            if top is not None and inner.any() and not inner[top]:  # the contact zone needs the nearest clear cell
                self.solve([passing[np.where(inner, np.abs(w - w[top]), np.inf).argmin()]])

    def _climb(self, phases: np.ndarray, column: int, rival: float) -> int | None:
        """Follow a landmark along the face, from this cell to its local maximum, in ever shorter strides.

        Returns the cell of that maximum, or None if the landmark cannot `rival` the highest pressure.
        """
        pitch = self.contact_model.pair.pinion.pitch

        def pressure(column: int) -> float:
            [contact] = self.solve([phases[column]])
            pair = round((phases[column] - contact.lines.phase) / pitch)
            return float(contact.flank_pressure[contact.lines.at(pair, column)].sum())

        if pressure(column) < rival or self.tolerance > _TOLERANCE:
            return None
        for stride in (3, 1):
            while True:
                beside = np.clip([column, column - stride, column + stride], 0, len(phases) - 1).tolist()
                self.solve(phases[beside])
                if (best := max(beside, key=pressure)) == column:
                    break
                column = best
        return column

    def _measure(self, contacts: Sequence[Contact]) -> np.ndarray:
        """A row of `_PEAKS` for each pair of teeth in these contacts."""
        model, states = self.contact_model, tooth_pair_states(self.contact_model, contacts, self.deviations)
        rows = np.zeros(len(states), _PEAKS)
        rows["pair"], rows["phase"] = [one.pair for one in states], [one.phase for one in states]
        loaded = [number for number, state in enumerate(states) if state.force]
        under_load = [states[number] for number in loaded]
        for index, gear in enumerate(("pinion", "wheel") if loaded else ()):
            flank, weights = model.flanks[index], case_weights(model, index, under_load)
            tensors = with_rim(flank.fillet.under(*weights), model, index, under_load, fillet=True)
            rows[f"{gear}_tension"][loaded] = surface_principal(tensors).max(axis=1)
            rows[f"{gear}_compression"][loaded] = von_mises(flank.opposite.under(*weights)).max(axis=1)
        by_cell = {one: np.array([one.flank_pressure, one.peak_pressure, *_clear_peaks(one)]) for one in contacts}
        for row, state in ((rows[number], states[number]) for number in loaded):
            one, cells = state.contact, state.cells
            highest = by_cell[one][:, cells].max(axis=1)
            row["rated_pressure"], row["pressure"], row["clear_pressure"], row["clear_load"] = highest
            row["edge_share"] = one.edge_share * one.edge_force[cells].any()
            row["share_beyond_path"] = one.force[cells] @ one.lines.overrun[cells] / one.force.sum()
        return rows

    def _enough(self, table: np.ndarray) -> dict[str, float]:
        """For each quantity, the value that a peak between the positions must be able to exceed to be sought."""
        closely, roughly = 1 + self.tolerance, 1 + 5 * self.tolerance
        return {
            "pressure": closely * table["rated_pressure"].max(),
            **{name: closely * table[name].max() for name in ("pinion_tension", "wheel_tension")},
            **{name: roughly * table[name].max() for name in ("pinion_compression", "wheel_compression")},
            "clear_pressure": roughly * table["clear_pressure"].max(),  # these two place the contact zone
            "clear_load": roughly**4 * table["clear_load"].max(),  # its stresses grow as the load's root, or less
            "edge_share": max(roughly * table["edge_share"].max(), _NOTABLE_EDGE_SHARE),
        }

    def refine(self) -> float:
        """Halve the step beside every local maximum that may hide the highest value. Returns the sampling error."""
        pitch, table, measured = self.contact_model.pair.pinion.pitch, np.zeros(0, _PEAKS), set[Contact]()
        while new := [contact for contact in self.solved.values() if contact not in measured]:
            measured.update(new)
            table = np.concatenate([table, self._measure(new)])
            table, highest, error = table[table["phase"].argsort()], table["rated_pressure"].max(), 0.0
            for pair in self._followed:
                rows = table[table["pair"] == pair] if self.deviations.pitch_error else table
                at, limits, on_edge = rows["phase"] / pitch - pair, self._enough(table), rows["edge_share"] > 0
                on_slope = (rows["share_beyond_path"] > limits["edge_share"]) & ~on_edge
                wanted = onsets_of_edge_contact(at, on_slope, on_edge | (rows["pressure"] == 0))
                wanted += rippled_intervals(at, rows["rated_pressure"], (1 + 4 * self.tolerance) * limits["pressure"])
                wanted += rippled_intervals(at, rows["clear_pressure"], limits["clear_pressure"])
                for name, enough in limits.items():
                    # The pressure is followed over the ends of the path, where the rated one jumps to zero.
                    counts = rows["rated_pressure"] > 0 if name == "pressure" else None
                    middles, bound = intervals_to_halve(at, rows[name], enough, counts)
                    wanted += middles
                    if name == "pressure" and highest:
                        error = max(error, bound / highest - 1)
                self.solve(middle * pitch for middle in wanted)
        return float(error)
