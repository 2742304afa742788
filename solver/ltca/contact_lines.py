"""The lines of contact at one roll position, cut into cells, with the compliance between the cells.

Nothing here depends on the load or on flank modifications, so one set of lines serves them all.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from scipy import sparse

from gearfem.geometry.gear import Surface, turn
from gearfem.geometry.modifications import Modifications
from gearfem.geometry.pair import Engagement, Pair
from gearfem.solver.ltca.influence import FlankCompliance, GearCompliance, wrapped
from gearfem.solver.ltca.local_compliance import line_compliance, segment_compliance
from gearfem.solver.ltca.rim import SupportedRim

_LEAST_CELLS = 30  # along the face, so that the short pattern of crowned straight teeth is resolved
_CELLS_PER_PITCH, _MOST_CELLS_PER_LAYER = 32, 5  # along a helical line, by the pitches that it advances
_LEAST_CURVATURE = 1e-4  # 1/modules, of both flanks together
_WIDEST_STRIP = 1.5  # modules of half-width
_GAUSS = np.array([[-1], [1]]) / (2 * math.sqrt(3))
_PATH_END = 1e-5  # pitches round an end of the path, where a cell counts both as on the path and as on the edge
_WIDTH_REACH = 0.6  # of the presumed half-width: the standard deviation of the weights that average the line load
_WIDEST_STRAIN = 0.022  # pressure x compliance of the widest strip foreseen: 2,500 MPa between steels


@dataclass(frozen=True, eq=False)
class CellGeometry:
    """Cells of lines of contact, in mm. Arrays are (cells,), or (2, cells) for the pinion and the wheel."""

    pair: np.ndarray  # which pair of teeth: pair k is k pitches further through the mesh than pair 0
    column: np.ndarray  # among the cells along the face
    w: np.ndarray
    length: np.ndarray  # along the line
    roll: np.ndarray  # (2, cells), as angles
    gap: np.ndarray  # between unmodified flanks, along their normal
    beyond: np.ndarray  # whether past the path of contact, where a corner touches
    to_tip: np.ndarray  # over the flank, to the nearer of the two tip edges
    slant: np.ndarray  # of the line against that edge, as a tangent
    curvature: np.ndarray  # of both unmodified flanks together
    roll_rate: np.ndarray  # (2, cells): distance over the flank for each radian of roll
    arm: np.ndarray  # (2, cells)
    half_width: np.ndarray  # of the strips that the compliance presumes
    on_path: np.ndarray  # whether the cell's middle lies on the path of contact, its ends included
    overrun: np.ndarray  # the share of the cell's length that lies beyond that path
    flank_curvature: np.ndarray  # (2, cells): each unmodified flank's own
    flank_rolls: np.ndarray  # (2, 3, cells): roll angles of the form point, the start of the active profile and the tip

    def at(self, pair: int, column: int) -> np.ndarray:
        """Which cell, if any, lies on this pair of teeth at this place along the face."""
        return np.asarray((self.pair == pair) & (self.column == column))

    @staticmethod
    def of_all(positions: Sequence["CellGeometry"]) -> "CellGeometry":
        """The cells of several roll positions in one row, so that NumPy works them in one step."""
        if len(positions) == 1:
            return positions[0]
        names = [one.name for one in fields(CellGeometry)]
        return CellGeometry(*(np.concatenate([getattr(one, name) for one in positions], axis=-1) for name in names))


def position_slices(positions: Sequence["CellGeometry | _Cells"]) -> list[slice]:
    """Where each roll position's cells lie in such a row."""
    return [slice(*ends) for ends in pairwise(accumulate((len(one.w) for one in positions), initial=0))]


@dataclass(frozen=True, eq=False)
class ContactLines(CellGeometry):
    """The cells of all lines of contact at one roll position, with the compliance between them."""

    phase: float
    point: np.ndarray  # (cells, 3), in the housing
    normal: np.ndarray  # (cells, 3), out of the pinion's flank, in the housing
    parting: np.ndarray  # (cells, 3): moving the wheel this way opens the gap
    loaded_weights: Sequence[sparse.csr_array]  # for each gear (cells, grid points): on the loaded tooth's load grid
    adjacent_weights: Sequence[np.ndarray]  # the same on the coarse grid of an adjacent tooth
    compliance: np.ndarray  # (cells, cells), mm/N
    joined: np.ndarray  # (cells - 1,): whether the next cell adjoins this one on the same line
    last_modified: dict[tuple[Modifications, Modifications], np.ndarray] = field(default_factory=dict)
    """What the latest modifications add to the gap, kept for the next torque."""

    @cached_property
    def averaging(self) -> sparse.csr_array:
        """The matrix from the cells' forces to the line load that sets each strip's width.

        A strip cannot widen within less than its own width. If each of a row of shorter cells followed its own load,
        the wider strip's stiffness would draw still more load to it, and the load would gather in spikes.
        """
        along, line = np.cumsum(self.length) - self.length / 2, np.r_[0, np.cumsum(~self.joined)]
        distance = np.abs(along[:, None] - along) / (_WIDTH_REACH * self.half_width[:, None])
        rows, columns = np.nonzero((line[:, None] == line) & (distance < 5))
        weights = np.exp(-(distance[rows, columns] ** 2) / 2)
        weights /= np.bincount(rows, weights * self.length[columns])[rows]
        return sparse.csr_array((weights, columns, np.searchsorted(rows, np.arange(len(along) + 1))), distance.shape)


@dataclass(frozen=True, eq=False)
class ContactModel:
    """The model for loaded tooth contact analysis (LTCA): two elastic gears that touch on one side of their teeth."""

    pair: Pair
    gears: tuple[GearCompliance, GearCompliance]
    side: int
    mesh_density: float
    _lines: dict[float, ContactLines] = field(default_factory=dict)
    rims: Sequence[SupportedRim | None] = (None, None)  # of the gears that are not held at their fixed boundary

    @property
    def plane(self) -> bool:
        """Whether the gears are plane models."""
        return self.gears[0].tooth.dimension == 2

    @property
    def sides(self) -> tuple[int, int]:
        """The loaded flank of each gear."""
        return self.pair.sides(self.side)

    @property
    def flanks(self) -> tuple[FlankCompliance, FlankCompliance]:
        """Each gear's influence coefficients for its loaded flank."""
        return self.gears[0].flanks[self.sides[0]], self.gears[1].flanks[self.sides[1]]

    @property
    def contact_compliance(self) -> float:
        """Hertz's 1/E* of both gears."""
        return sum(gear.material.contact_compliance for gear in self.gears)

    @cached_property
    def cos_base_helix(self) -> float:
        """cos(beta_b): from a length along the transverse line of action to the same gap normal to the flanks."""
        pinion = self.pair.pinion
        return float(pinion.surface(self.pair.pitch_roll[0], pinion.gap / 2, self.side).arm) / self.pair.base_radius

    def loaded_fillet(self, index: int) -> np.ndarray:
        """The nodes of a gear's root region on the fillet under its loaded flank."""
        return self.gears[index].root.fillet(self.sides[index])

    def tooth(self, index: int, pairs: int) -> int:
        """The tooth of gear `index` that is this many pairs further through the mesh than its loaded tooth."""
        return wrapped((-1 if index else 1) * self.sides[index] * pairs, self.pair.gears[index].teeth)

    @cached_property
    def cells(self) -> tuple[np.ndarray, np.ndarray]:
        """The middle and the width of each cell along the face. Cells divide the narrower gear's layers."""
        pair = self.pair
        layers = min(self.gears, key=lambda gear: gear.gear.face_width).meshed.layers
        middles, widths = [], []
        for start, end in pairwise(layers):
            if any(low < (start + end) / 2 < high for low, high in pair.spans):
                pitches = abs(pair.pinion.twist(end) - pair.pinion.twist(start)) / pair.pinion.pitch
                least = max(2, round(_LEAST_CELLS * self.mesh_density * (end - start) / pair.contact_width))
                for_helix = min(round(_CELLS_PER_PITCH * self.mesh_density * pitches), _MOST_CELLS_PER_LAYER)
                count = 1 if self.plane else max(for_helix, least)
                middles += list(start + (end - start) * (np.arange(count) + 0.5) / count)
                widths += [(end - start) / count] * count
        return np.array(middles), np.array(widths)

    @cached_property
    def flank_rolls(self) -> np.ndarray:
        """Roll angles (2, 3, cells along the face) of each gear's form point, start of active profile and tip."""
        pair, w = self.pair, self.cells[0]
        starts = [pair.conjugate_roll(limit)[index] for index, limit in enumerate(pair.path(w))]
        usable = [gear.usable_roll(w) for gear in pair.gears]
        return np.array([(form, start, tip) for start, (form, tip) in zip(starts, usable, strict=True)])

    @cached_property
    def engagement(self) -> tuple[float, float]:
        """The phases between which pair 0 touches, were the teeth rigid."""
        w = np.concatenate([np.linspace(*span, 51) for span in self.pair.spans])
        start, end = (limit - self.pair.local_phase(0.0, w, self.side) for limit in self.pair.path(w))
        return float(start.min()), float(end.max())

    def lines(self, phases: Sequence[float]) -> list[ContactLines]:
        """The lines of contact at each of these roll positions. They are kept, for every other load."""
        keys = [round(phase / self.pair.pinion.pitch, 9) for phase in phases]
        if missing := {key: phase for key, phase in zip(keys, phases, strict=True) if key not in self._lines}:
            self._lines.update(zip(missing, _lines(self, list(missing.values())), strict=True))
        return [self._lines[key] for key in keys]


@dataclass(frozen=True, eq=False)
class _Cells:
    """The cells that may touch at one roll position, before their flanks are looked at."""

    pair: np.ndarray
    column: np.ndarray  # among the cells along the face
    w: np.ndarray
    width: np.ndarray  # along the face
    inside: np.ndarray  # pitches from the nearer end of the path of contact; negative beyond it


def _cells_in_reach(model: ContactModel, phase: float) -> _Cells:
    """Those on the path of contact, and as far beyond it as deflection can bring a tip into contact."""
    pair, pitch, reach = model.pair, model.pair.pinion.pitch, model.pair.reach_of_tips
    first, last = ((limit - phase) / pitch for limit in model.engagement)
    pairs = np.arange(math.ceil(first - reach), math.floor(last + reach) + 1)
    w, width = model.cells
    local, (start, end) = pair.local_phase(phase + pitch * pairs[:, None], w, model.side), pair.path(w)
    rows, columns = np.nonzero((local > start - reach * pitch) & (local < end + reach * pitch))
    inside = np.minimum(local - start, end - local)[rows, columns] / pitch
    return _Cells(pairs[rows], columns, w[columns], width[columns], inside)


def _lines(model: ContactModel, positions: Sequence[float]) -> Iterator[ContactLines]:
    """Each cell is sampled at two Gauss points, which lie 1 / sqrt(3) of its length apart."""
    pair, by_position = model.pair, [_cells_in_reach(model, phase) for phase in positions]
    cells = _Cells(*map(np.concatenate, zip(*(vars(one).values() for one in by_position), strict=True)))
    w = cells.w + _GAUSS * cells.width
    phases = np.repeat(positions, [len(one.w) for one in by_position]) + pair.pinion.pitch * cells.pair
    touch = pair.engage(phases, w, model.side)
    surfaces = [pair.gears[index].surface(touch.roll[index], w, model.sides[index]) for index in range(2)]
    arm, rate, flank_curvature = _cell_means(surfaces)
    roll = np.mean(touch.roll, axis=1)
    flank_rolls = model.flank_rolls[..., cells.column]
    to_tip = np.abs(flank_rolls[:, 2] - roll) * rate
    slant = np.abs(np.diff(touch.roll, axis=1)[:, 0]) * rate * math.sqrt(3) / cells.width
    curvature = np.maximum(flank_curvature.sum(axis=0), _LEAST_CURVATURE / pair.pinion.module)
    geometry = CellGeometry(
        pair=cells.pair,
        column=cells.column,
        w=cells.w,
        length=np.linalg.norm(surfaces[0].point[1] - surfaces[0].point[0], axis=-1) * math.sqrt(3),
        roll=roll,
        gap=touch.gap.mean(axis=0) * arm[0],
        beyond=touch.inside.min(axis=0) < 0,
        to_tip=to_tip.min(axis=0),
        slant=np.choose(to_tip.argmin(axis=0), slant),
        curvature=curvature,
        roll_rate=rate,
        arm=arm,
        half_width=np.minimum(2 * _WIDEST_STRAIN / curvature, _WIDEST_STRIP * pair.pinion.module),
        on_path=cells.inside > -_PATH_END,
        overrun=_overrun(cells.inside, touch.inside / pair.pinion.pitch),
        flank_curvature=flank_curvature,
        flank_rolls=flank_rolls,
    )
    all_loaded, all_adjacent = _grid_weights(model, touch, w)
    point, normal, parting = _in_housing(model, phases, surfaces, (touch.inside.max(axis=0) < 0) & np.less(*to_tip))
    for phase, own, part in zip(positions, by_position, position_slices(by_position), strict=True):
        loaded, adjacent = [one[part] for one in all_loaded], [one[part] for one in all_adjacent]
        yield ContactLines(
            **{name: values[..., part] for name, values in vars(geometry).items()},
            phase=phase,
            point=point[part],
            normal=normal[part],
            parting=parting[part],
            loaded_weights=loaded,
            adjacent_weights=adjacent,
            compliance=_compliance(model, own, geometry.length[part], geometry.half_width[part], loaded, adjacent),
            joined=(np.diff(own.pair) == 0) & (np.abs(np.diff(own.w)) < 0.51 * (own.width[1:] + own.width[:-1])),
        )


def _cell_means(surfaces: Sequence[Surface]) -> np.ndarray:
    """(3, 2, cells): each flank's lever arm, its distance for a radian of roll, and its curvature."""
    at_gauss_points = [(one.arm, np.linalg.norm(one.by_roll, axis=-1), one.curvature) for one in surfaces]
    return np.asarray(np.mean(at_gauss_points, axis=2)).swapaxes(0, 1)


def _overrun(at_middle: np.ndarray, at_gauss_points: np.ndarray) -> np.ndarray:
    """The share of each cell that lies beyond the path of contact, from how far inside it these points are."""
    change_along_cell = np.maximum(np.ptp(at_gauss_points, axis=0) * math.sqrt(3), 1e-9)
    return np.asarray(np.clip(0.5 - (at_middle - _PATH_END) / change_along_cell, 0, 1))


def _grid_weights(
    model: ContactModel, touch: Engagement, w: np.ndarray
) -> tuple[list[sparse.csr_array], list[np.ndarray]]:
    """For each gear, the cells' shares of the load grid of the loaded tooth, and of that of an adjacent tooth."""
    loaded, adjacent = [], []
    for gear, flank, roll in zip(model.pair.gears, model.flanks, touch.roll, strict=True):
        places = gear.flank_parameter(roll, w), w
        loaded.append(flank.loaded_grid.mean_weights(*places).astype(np.float32))
        loaded[-1].sum_duplicates()
        adjacent.append(flank.adjacent_grid.mean_weights(*places).toarray().astype(np.float32))
    return loaded, adjacent


def _in_housing(
    model: ContactModel, phases: np.ndarray, surfaces: Sequence[Surface], on_pinion_tip: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The cells' points, normals and parting directions. A tip's edge has no normal, so the mating flank gives it."""
    angles, (pinion, wheel) = model.pair.angles(phases, model.side), surfaces
    point, normal = (turn(each.mean(axis=0), angles[0]) for each in (pinion.point, pinion.normal))
    of_wheel = -turn(wheel.normal.mean(axis=0), angles[1]) @ model.pair.wheel_mount[:3, :3].T
    return point, normal, np.where(on_pinion_tip[:, None], of_wheel, normal)


def _compliance(
    model: ContactModel,
    cells: _Cells,
    length: np.ndarray,
    half_width: np.ndarray,
    loaded: Sequence[sparse.csr_array],
    adjacent: Sequence[np.ndarray],
) -> np.ndarray:
    """C = the sum for both gears of the structural compliance from FE and the local compliance of the half-space."""
    compliance = np.zeros((len(length), len(length)))
    for index, flank in enumerate(model.flanks):
        compliance += _structural(model, index, cells.pair, loaded[index], adjacent[index])
        compliance += _local(model.gears[index], cells, length, loaded[index] @ flank.depth, half_width)
    return _definite((compliance + compliance.T) / 2, length).astype(np.float32)


def _definite(compliance: np.ndarray, length: np.ndarray) -> np.ndarray:
    """Without negative eigenvalues, which would gather the load in spikes.

    They belong to ripples along a wide strip. The local compliance takes away the half-space's displacement at the
    reading depth, and the mesh is too coarse along the face to give it back.
    """
    try:
        np.linalg.cholesky(compliance)
    except np.linalg.LinAlgError:
        scale = np.sqrt(np.outer(length, length))
        values, modes = np.linalg.eigh(compliance * scale)
        return (modes * np.maximum(values, 0)) @ modes.T / scale
    return compliance


def _structural(
    model: ContactModel, index: int, pairs: np.ndarray, loaded: sparse.csr_array, adjacent: np.ndarray
) -> np.ndarray:
    """One gear's influence coefficients between the cells. Each pair's tooth in turn is taken as the loaded one."""
    flank = model.flanks[index]
    readings = loaded @ flank.compliance
    compliance = np.asarray(loaded @ readings[:, : loaded.shape[1]].T).T  # as if all cells lay on the loaded tooth
    groups = {int(k): slice(*np.searchsorted(pairs, [k, k + 1])) for k in np.unique(pairs)}
    for displaced, rows in groups.items():
        for forced, columns in groups.items():
            if tooth := model.tooth(index, forced - displaced):
                cases, weights = flank.adjacent_cases(tooth, adjacent[columns])
                compliance[rows, columns] = readings[rows, cases] @ weights.T
    return compliance


def _local(
    gear: GearCompliance, cells: _Cells, length: np.ndarray, depth: np.ndarray, half_width: np.ndarray
) -> np.ndarray:
    """One gear's local compliance. Each line is mirrored in the ends of the face, so that no load lacks there."""
    if gear.tooth.dimension == 2:
        return np.diag(line_compliance(gear.material, depth, half_width) / length)
    span, compliance = (cells.w > 0) * (len(gear.gear.spans) - 1), np.zeros((len(length), len(length)))
    ends = np.flatnonzero(np.diff(cells.pair) | np.diff(span)) + 1
    for line in map(slice, [0, *ends], [*ends, len(length)]):
        w, (near_end, far_end) = cells.w[line], gear.gear.spans[span[line.start]]
        with_images = np.array([w, 2 * near_end - w, 2 * far_end - w])[:, None]
        y = (with_images - w[:, None]) * (length[line] / cells.width[line])
        sizes = depth[line, None], half_width[line, None], y - length[line] / 2, y + length[line] / 2
        segments = segment_compliance(gear.material, *(one.astype(np.float32) for one in sizes))  # as precise as FE's
        compliance[line, line] = segments.sum(axis=0) / length[line]
    return compliance
