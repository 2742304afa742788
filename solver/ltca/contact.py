"""Loaded tooth contact at one roll position: the forces on the cells of the contact lines, and their pressure."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from gearfem.geometry.modifications import CORNER_ROUNDING, Modifications
from gearfem.geometry.pair import Pair
from gearfem.solver.ltca.contact_iteration import Solved, cell_forces
from gearfem.solver.ltca.contact_lines import CellGeometry, ContactLines, ContactModel, position_slices
from gearfem.solver.ltca.gap_profiles import GapProfiles, roll_length_rate
from gearfem.solver.ltca.local_compliance import hertz_half_width
from gearfem.solver.ltca.pressure import LoadedStrips, between_cells, without_end_spike

_EDGE = 0.5  # modules along a line from its end, within which a corner of either tooth raises the load
LEAST_CLEARANCE = 1.2  # half-widths between a contact and the ends of both flanks, for a submodel to hold it
_OVERHANG = 0.05  # modules by which one face must overhang the other for its end to act as an edge
_AT_ONCE = 12  # roll positions whose cells are worked together


@dataclass(frozen=True, eq=False)
class Deviations:
    """All that keeps the flanks from being conjugate. Lengths are in mm, along the transverse line of action."""

    modifications: tuple[Modifications, Modifications] = (Modifications(), Modifications())
    misalignment: float = 0.0  # positive presses the far end of the face together
    displacement: np.ndarray = field(default_factory=lambda: np.zeros(6))  # of the wheel: a shift and a small turn
    lead_gap: Callable[[np.ndarray], np.ndarray] = np.zeros_like  # any more gap, against w

    @property
    def pitch_error(self) -> float:
        """Of pair 0: each gear's displaced tooth alone or the two together, whichever is worst."""
        errors = [each.pitch_error for each in self.modifications]
        return max(*errors, sum(errors), key=abs)


@dataclass(frozen=True, eq=False)
class Contact:
    """The solved contact at one roll position. Arrays run over the cells of `lines`."""

    lines: ContactLines
    force: np.ndarray  # N, along the normal
    transmission_error: float  # of the pinion behind rigid, perfect gears, in radians
    unloaded_transmission_error: float  # the part of it that the gaps alone cause
    gap: np.ndarray  # between the unloaded flanks
    to_ends: np.ndarray  # (2, cells): from the first touch to the flanks' ends, towards the pinion's root and its tip
    at_end: np.ndarray  # whether the edge at the end of the narrower face takes part, so that Hertz does not hold
    strips: LoadedStrips  # of the roll positions that were solved together
    cells: slice  # this one's among them

    @property
    def profiles(self) -> GapProfiles:
        """The true gap across each cell's strip."""
        return self.strips.profiles.of(self.cells)

    @property
    def compliance(self) -> float:
        """(1 - nu^2) / E of both gears together."""
        return self.strips.compliance

    @property
    def centre(self) -> np.ndarray:
        """The x of `profiles` at which the flanks touch first."""
        return self.strips.centre[self.cells]

    @property
    def local_curvature(self) -> np.ndarray:
        """Of the modified flanks there."""
        return self.strips.local_curvature[self.cells]

    @property
    def curvature(self) -> np.ndarray:
        """Of the Hertzian strip that has the true strip's peak."""
        return self.strips.curvature[self.cells]

    @property
    def line_load(self) -> np.ndarray:
        """The normal force for each mm of the line of contact."""
        return self.strips.line_load[self.cells]

    @property
    def on_flank(self) -> np.ndarray:
        """Whether flank meets flank, and not only a tip's edge."""
        return self.strips.on_flank[self.cells]

    @cached_property
    def half_width(self) -> np.ndarray:
        """Of the Hertzian strip with `curvature`."""
        return hertz_half_width(self.line_load, self.curvature, self.compliance)

    @cached_property
    def pressure(self) -> np.ndarray:
        """The peak across each cell's strip. On an edge, that which the flanks would have if they ran on past it."""
        return np.sqrt(self.line_load * self.curvature / (math.pi * self.compliance))

    @cached_property
    def at_tip(self) -> np.ndarray:
        """Whether a tip's edge is near enough to disturb the stresses under the strip."""
        reach = _EDGE * self.strips.profiles.pair.pinion.module
        return self.lines.beyond | (self.lines.to_tip < self.half_width + reach * self.lines.slant)

    @property
    def edge(self) -> np.ndarray:
        """Whether a tip's edge or the end of a face is near."""
        return self.at_tip | self.at_end

    def lacking_clearance(self, half_widths: float) -> np.ndarray:
        """(2, cells): by how much each strip's middle lies within so many half-widths of each end of the flanks."""
        return np.asarray(half_widths * self.half_width - self.to_ends * [[-1], [1]])

    def clear(self, half_widths: float = LEAST_CLEARANCE) -> np.ndarray:
        """Which cells carry load so far from the ends of both flanks, and away from the end of a narrower face."""
        within = self.lacking_clearance(half_widths).max(axis=0) < 0
        return np.asarray((self.force > 0) & self.on_flank & ~self.at_end & within)

    @cached_property
    def edge_force(self) -> np.ndarray:
        """The part of `force` that lies beyond the path of contact, on a strip that reaches a tip's edge."""
        inset = _inset(self.strips.profiles, self.to_ends)
        return self.force * self.lines.overrun * (inset < self.strips.hertz_half_width[self.cells])

    @cached_property
    def edge_share(self) -> float:
        """The share of the whole normal force that the tips' edges carry."""
        return float(self.edge_force.sum() / self.force.sum())

    @cached_property
    def peak_pressure(self) -> np.ndarray:
        """`pressure` with the peaks between cells, and without the spike at the end of the narrower face."""
        raised = between_cells(self.lines, self.force, self.gap, self.curvature, self.pressure, self.compliance)
        return raised * without_end_spike(self.lines, self.line_load, self.at_end)

    @cached_property
    def peak_line_load(self) -> np.ndarray:
        """The line load that would give each cell's `peak_pressure`."""
        return np.asarray(math.pi * self.compliance * self.peak_pressure**2 / self.curvature)

    @cached_property
    def flank_pressure(self) -> np.ndarray:
        """The pressure that is rated: `peak_pressure`, but zero where only an edge touches."""
        return self.peak_pressure * self.on_flank

    @cached_property
    def grid_forces(self) -> list["GridForces"]:
        """On each gear."""
        lines, pairs = self.lines, np.unique(self.lines.pair[self.force > 0])
        by_pair = ((lines.pair == pairs[:, None]) * self.force).astype(np.float32)
        return [
            GridForces(pairs, *_shared(by_pair, loaded), by_pair @ adjacent)
            for loaded, adjacent in zip(lines.loaded_weights, lines.adjacent_weights, strict=True)
        ]


class GridForces(NamedTuple):
    """The forces (pairs, grid points) of the pairs of teeth that carry load, on one gear's load grids."""

    pairs: np.ndarray
    loaded: np.ndarray
    in_contact: np.ndarray  # on that grid too, but shared evenly among the points of each element
    adjacent: np.ndarray


def _shared(forces: np.ndarray, weights: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """forces @ weights, and the same with even weights, without the overhead that SciPy has for so small a product."""
    counts = np.diff(weights.indptr)
    shares = np.repeat(forces, counts, axis=1) * weights.data, np.repeat(forces / counts, counts, axis=1)
    summed = [[np.bincount(weights.indices, row, weights.shape[1]) for row in one] for one in shares]
    return np.array(summed[0], np.float32), np.array(summed[1], np.float32)


def _inset(profiles: GapProfiles, to_ends: np.ndarray) -> np.ndarray:
    """From the first touch to the nearer end of the flanks, where the cell lies beyond the path."""
    return np.asarray(np.abs(to_ends).min(axis=0) * profiles.modified)


def removal(
    contact_model: ContactModel, deviations: Deviations, index: int, roll: np.ndarray, w: np.ndarray
) -> np.ndarray:
    """What the modifications of gear `index` take off its flank at these roll angles, along the line of action."""
    pair = contact_model.pair
    start, tip = pair.conjugate_roll(pair.path(w)[index])[index], pair.gears[index].usable_roll(w)[1]
    return _removal(pair, deviations.modifications[index], index, roll - start, tip - roll, w)


def _removal(
    pair: Pair, modifications: Modifications, index: int, from_root: np.ndarray, from_tip: np.ndarray, w: np.ndarray
) -> np.ndarray:
    """At these roll angles from the ends of the active profile."""
    gear, per_radian = pair.gears[index], roll_length_rate(pair, index)
    near, far = np.array(gear.spans)[(w > 0) * (len(gear.spans) - 1)].T
    rounding = CORNER_ROUNDING * pair.pinion.module
    return modifications.removal(from_root * per_radian, from_tip * per_radian, w - near, far - w, rounding)


def _profiles(contact_model: ContactModel, cells: CellGeometry, deviations: Deviations) -> GapProfiles:
    return GapProfiles(
        contact_model.pair, cells, deviations.modifications, contact_model.cos_base_helix, np.arange(len(cells.w))
    )


def _modified(
    contact_model: ContactModel, positions: Sequence[ContactLines], deviations: Deviations
) -> list[np.ndarray]:
    """For each position (5, cells): the gap and curvature that the modifications add, the first touch and `to_ends`."""
    found = {lines: lines.last_modified.get(deviations.modifications) for lines in positions}
    if missing := [lines for lines, known in found.items() if known is None]:
        cells = CellGeometry.of_all(missing)
        added, profiles = np.zeros((5, len(cells.w))), _profiles(contact_model, cells, deviations)
        for index, one in enumerate(deviations.modifications):
            if one != Modifications():
                roll, (_, start, tip) = cells.roll[index], cells.flank_rolls[index]
                removed = _removal(contact_model.pair, one, index, roll - start, tip - roll, cells.w)
                added[0] += contact_model.cos_base_helix * removed
        if profiles.modified:
            centre, closer, curvature = profiles.first_touch()
            added[:3] += -closer, curvature, centre
        added[3:] = profiles.extent.T - added[2]
        for lines, part in zip(missing, position_slices(missing), strict=True):
            lines.last_modified.clear()
            found[lines] = lines.last_modified[deviations.modifications] = added[:, part]
    return [np.asarray(found[lines]) for lines in positions]


def unloaded_gap(contact_model: ContactModel, lines: ContactLines, deviations: Deviations) -> np.ndarray:
    """The gap of each cell, where its unloaded flanks are nearest."""
    return _gap(contact_model, lines, deviations) + _modified(contact_model, [lines], deviations)[0][0]


def _gap(contact_model: ContactModel, lines: ContactLines, deviations: Deviations) -> np.ndarray:
    """Between unmodified flanks."""
    along_action = -deviations.misalignment * lines.w / (2 * contact_model.pair.spans[-1][1])
    along_action += deviations.lead_gap(lines.w) - deviations.pitch_error * (lines.pair == 0)
    gap = lines.gap + contact_model.cos_base_helix * along_action
    if deviations.displacement.any():
        gap += np.vecdot(
            deviations.displacement[:3] + np.cross(deviations.displacement[3:], lines.point), lines.parting
        )
    return np.asarray(gap)


def solve_contact(contact_model: ContactModel, phase: float, torque: float, deviations: Deviations) -> Contact:
    """The loaded contact at one roll position, under the pinion's torque in N*mm."""
    return solve_contacts(contact_model, [phase], torque, deviations)[0]


def solve_contacts(
    contact_model: ContactModel,
    phases: Sequence[float],
    torque: float,
    deviations: Deviations,
    solved: Iterable[Contact] = (),
) -> list[Contact]:
    """The same at several. Each starts from the nearest position that is solved, here or among those `solved`."""
    known, contacts = {one.lines.phase: (one.lines, one.force) for one in solved}, []
    for start in range(0, len(phases), _AT_ONCE):
        contacts += _solve_together(contact_model, phases[start : start + _AT_ONCE], torque, deviations, known)
    return contacts


def _solve_together(
    model: ContactModel, phases: Sequence[float], torque: float, deviations: Deviations, known: dict[float, Solved]
) -> list[Contact]:
    positions = model.lines(phases)
    cells, parts = CellGeometry.of_all(positions), position_slices(positions)
    removed, bend, centre, *to_ends = np.hstack(_modified(model, positions, deviations))
    gap = np.concatenate([_gap(model, one, deviations) for one in positions]) + removed
    curvature = cells.curvature + bend
    force, transmission_errors = np.empty(len(gap)), []
    for lines, part in zip(positions, parts, strict=True):
        near = _nearest(known, lines.phase)
        force[part], theta = cell_forces(model, lines, gap[part], curvature[part], torque, near)
        known[lines.phase] = lines, force[part]
        transmission_errors.append(theta)
    profiles, ends, at_end = _profiles(model, cells, deviations), np.array(to_ends), at_face_end(model.pair, cells.w)
    on_flank = cells.on_path | (_inset(profiles, ends) > 1e-3 * model.pair.pinion.module)
    compliance = sum(gear.material.in_plane_strain.contact_compliance for gear in model.gears)
    strips = LoadedStrips(profiles, force / cells.length, centre, curvature, on_flank, compliance)
    return [
        Contact(
            lines=lines,
            force=force[part],
            transmission_error=theta,
            unloaded_transmission_error=_unloaded_transmission_error(model.pair, lines, gap[part]),
            gap=gap[part],
            to_ends=ends[:, part],
            at_end=at_end[part],
            strips=strips,
            cells=part,
        )
        for lines, part, theta in zip(positions, parts, transmission_errors, strict=True)
    ]


def _nearest(known: Mapping[float, Solved], phase: float) -> Solved | None:
    phases = np.fromiter(known, float, len(known))
    return known[phases[np.abs(phases - phase).argmin()]] if known else None


def _unloaded_transmission_error(pair: Pair, lines: ContactLines, gap: np.ndarray) -> float:
    """The rotation that closes the least gap; of a herringbone pair, the mean of both halves."""
    closing = gap / lines.arm[0]
    if pair.pinion.gap:
        return float(closing[lines.w < 0].min() + closing[lines.w > 0].min()) / 2
    return float(closing.min())


def at_face_end(pair: Pair, w: np.ndarray) -> np.ndarray:
    """Whether the end of the narrower face is near enough to act as an edge."""
    overhang = abs(pair.pinion.face_width - pair.wheel.face_width) / 2
    reach = min(_EDGE * pair.pinion.module, pair.contact_width / 8)
    return (pair.spans[-1][1] - np.abs(w) < reach) & (overhang > _OVERHANG * pair.pinion.module)
