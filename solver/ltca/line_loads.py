"""The line load on a grid over the flank, interpolated between the roll positions of a mesh cycle."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gearfem.solver.ltca.cycle import MeshCycle

_SHORTEST = 1 / 128  # pitches: in a shorter interval between roll positions, a point's own position is solved
_RIPPLE = 0.06, 0.4  # of the load, as cell after cell passes a relief's corner: the least that counts, and the most
_RIPPLE_ROWS = 3  # to each side, over which it may be hidden
_SOLVED = 1e-8  # pitches from a solved position, within which nothing is interpolated


@dataclass(frozen=True, eq=False)
class LineLoads:
    """Arrays are (pairs, rows, columns). With a pitch error there are three pairs of teeth, and otherwise one."""

    load: np.ndarray  # N/mm, with the peaks between cells
    error: np.ndarray  # how far the interpolation may be off
    next_phase: np.ndarray  # of the roll position that would lessen that error
    capped: float  # the least factor that kept a pair of teeth within its share of the force

    @property
    def bounds(self) -> tuple[np.ndarray, np.ndarray]:
        """The least and the most that the load may be."""
        return np.maximum(self.load - self.error, 0), self.load + self.error


def line_loads(cycle: MeshCycle, phase: np.ndarray, most: float) -> LineLoads:
    """At these phases (rows, cells along the face). No pair carries more than the share `most` of the force."""
    model, w, pitch = cycle.contact_model, cycle.contact_model.cells[0], cycle.contact_model.pair.pinion.pitch
    passing = phase - model.pair.local_phase(0.0, w, model.side)
    pairs, solved, capped = _solved_loads(cycle, most)
    solved_at, by_pair = np.array([[one.lines.phase] for one in cycle.contacts]) + pairs * pitch, []
    for pair in (-1, 0, 1) if cycle.deviations.pitch_error else (None,):
        followed = slice(None) if pair is None else pairs == pair
        order = np.argsort(phases := solved_at[:, followed].ravel())
        phases, table = phases[order], solved[:, followed].reshape(-1, len(w))[order]
        interval = _interval(phases, passing)
        start, end = phases[interval], phases[interval + 1]
        load = _interpolated(phases, table, passing)
        error = _with_ripple(load, _interpolation_error(phases, table, interval))
        error *= np.minimum(passing - start, end - passing) > _SOLVED * pitch
        next_phase = np.where(end - start > _SHORTEST * pitch, (start + end) / 2, passing) - (pair or 0) * pitch
        by_pair.append((load, error, next_phase))
    load, error, next_phase = np.swapaxes(by_pair, 0, 1)
    return LineLoads(load, error, next_phase, capped)


def _solved_loads(cycle: MeshCycle, most: float) -> tuple[np.ndarray, np.ndarray, float]:
    """The pairs of teeth, their capped line loads (contacts, pairs, columns), and the least factor of that cap."""
    contacts, columns = cycle.contacts, len(cycle.contact_model.cells[0])
    pair, column, force, load = (
        np.concatenate(each)
        for each in zip(*((c.lines.pair, c.lines.column, c.force, c.peak_line_load) for c in contacts), strict=True)
    )
    pairs = np.arange(min(pair.min(), 0) - 1, max(pair.max(), 0) + 2)  # with an unloaded one at each end
    forces, loads = np.zeros((2, len(contacts), len(pairs), columns))
    cells = np.repeat(np.arange(len(contacts)), [len(one.force) for one in contacts]), pair - pairs[0], column
    forces[cells], loads[cells] = force, load
    shares = forces.sum(axis=2) / forces.sum(axis=(1, 2))[:, None]
    factor = most / np.maximum(shares, most)
    followed = np.abs(pairs) <= 1 if cycle.deviations.pitch_error else slice(None)
    return pairs, loads * factor[..., None], float(factor[:, followed].min())


def _with_ripple(load: np.ndarray, error: np.ndarray) -> np.ndarray:
    """No error less than those round it, since evenly spaced positions can miss a ripple that others show."""
    ripple = np.minimum(error, _RIPPLE[1] * load) * (error > _RIPPLE[0] * load)
    padded = np.pad(ripple, [(_RIPPLE_ROWS,) * 2, (1, 1)])
    around = sliding_window_view(padded, 2 * _RIPPLE_ROWS + 1, 0).max(axis=-1)
    return np.asarray(np.maximum(error, sliding_window_view(around, 3, 1).max(axis=-1) * (load > 0)))


def _interval(phases: np.ndarray, at: np.ndarray) -> np.ndarray:
    return np.clip(np.searchsorted(phases, at) - 1, 0, len(phases) - 2)


def _interpolated(phases: np.ndarray, table: np.ndarray, at: np.ndarray) -> np.ndarray:
    """Each column of the table (phases, columns) at its own column of `at`, or all at the only one."""
    before = _interval(phases, at)
    share = np.clip((at - phases[before]) / np.maximum(phases[before + 1] - phases[before], 1e-15), 0, 1)
    columns = np.arange(table.shape[1])
    return np.asarray((1 - share) * table[before, columns] + share * table[before + 1, columns])


def _interpolation_error(phases: np.ndarray, table: np.ndarray, interval: np.ndarray) -> np.ndarray:
    """Of these intervals, from the second differences at their ends: exact for a central kink, else cautious."""
    start, end = phases[interval], phases[interval + 1]
    first, last = np.take_along_axis(table, interval, 0), np.take_along_axis(table, interval + 1, 0)
    before, after = _interpolated(phases, table, 2 * start - end), _interpolated(phases, table, 2 * end - start)
    return np.asarray(np.abs(before - 2 * first + last) + np.abs(first - 2 * last + after)) / 4
