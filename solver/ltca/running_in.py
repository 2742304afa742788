"""The flanks after running-in, which wears off peaks of pressure that are narrow along the profile.

Wear of the depth h(x) adds h'' to the flanks' relative curvature. A line load w stays within a pressure P where that
curvature is at most pi C P^2 / w, with Hertz's compliance C. So the least wear that holds a whole flank to P fills in
the twice integrated excess of curvature up to its concave envelope. The run-in pressure is the lowest P for which that
wear is within the allowance. A broad peak would need deep wear, and so it stays.

The wear is the same all along the face, so it takes nothing off a misalignment. The line loads are those as cut.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import isotonic_regression

from gearfem.core.flank_map import FlankMap
from gearfem.geometry.bevel import BevelPair
from gearfem.geometry.modifications import CORNER_ROUNDING, Modifications, Relief
from gearfem.solver.ltca.contact_lines import ContactModel
from gearfem.solver.ltca.cycle import MeshCycle
from gearfem.solver.ltca.cycle_search import with_phases
from gearfem.solver.ltca.gap_profiles import roll_length_rate
from gearfem.solver.ltca.line_loads import LineLoads, line_loads
from gearfem.solver.ltca.solution import MeshSolution

FLASH_EXPONENT = 0.75  # of the line load, in Blok's flash temperature
_ROWS = 160
_BORDERS = (1 - np.cos(np.linspace(0, math.pi, _ROWS + 1)))[:, None] / 2  # of the rows, closest at the path's ends
_MIDDLES = (_BORDERS[1:] + _BORDERS[:-1]) / 2
_LEAST_ROLL = 2e-3  # the involute has a cusp on its base circle
_LEAST_CURVATURE = 1e-4  # 1/modules
_LEAST_LOAD = 1e-6  # of the highest line load
_BISECTIONS = 16
_TOLERANCE = 0.01  # to which the peaks between roll positions are sought
_AT_ONCE = 8  # roll positions that are added for each such peak, before it is sought again


def run_in(solution: MeshSolution, allowance: float, deviation_factor: float = 1.0, flash: bool = True) -> FlankMap:
    """The load over the flanks, once at most `allowance` mm has worn off them.

    `deviation_factor` is the part of the solution's torque that stands for pitch deviations. These only shift load
    between pairs of teeth, so no pair is given more than the whole force without it. Roll positions are added wherever
    the interpolation between them may hide the highest pressure or, unless `flash` is off, flash temperature.
    """
    cycle, model, pair = solution.cycle, solution.cycle.contact_model, solution.mesh.pair
    flanks = _Flanks.of(model, solution.mesh.modifications, allowance)
    compliance = math.pi * cycle.regular[0].compliance
    while True:
        loads = line_loads(cycle, flanks.phase, 1 / deviation_factor)
        line_load = loads.load.max(axis=0)
        pressure, wear, curvature = _worn(flanks, line_load, compliance, allowance)
        curvature = np.maximum(curvature, _LEAST_CURVATURE / pair.pinion.module)
        low, high = (_worn(flanks, one.max(axis=0), compliance, allowance)[0] for one in loads.bounds)
        measures = [(np.sqrt(curvature), 0.5)] if high > (1 + _TOLERANCE) * low else []
        measures += _flash_measures(flanks, curvature) if flash else []
        known, cycle = len(cycle.contacts), with_phases(cycle, _unresolved_phases(loads, measures))
        if len(cycle.contacts) == known:
            break
    return FlankMap(
        torque=solution.torque,
        phase=flanks.phase,
        roll_length=np.asarray(pair.roll_length(flanks.phase)),
        face_position=np.broadcast_to(model.cells[0], line_load.shape),
        line_load=line_load,
        curvature=curvature,
        pressure=np.minimum(np.sqrt(line_load * curvature / compliance), min(pressure, solution.contact_pressure)),
        rolling=flanks.rolling,
        width=pair.contact_width,
        loss_factor=_loss_factor(cycle),
        face_load_factor=float(solution.resultants.relative_face_load.max()),
        capped=loads.capped,
        wear=float((wear + allowance - flanks.allowance).max()),
        gap=pair.pinion.gap,
    )


def _worn(
    flanks: "_Flanks", line_load: np.ndarray, compliance: float, allowance: float
) -> tuple[float, np.ndarray, np.ndarray]:
    """The run-in pressure P by bisection, with each row's wear and the curvature that is left."""
    load = np.maximum(line_load, _LEAST_LOAD * line_load.max(initial=_LEAST_LOAD))
    before = np.sqrt(load * flanks.curvature / compliance).max(axis=1)

    def excess(pressure: float) -> np.ndarray:
        return np.asarray((flanks.curvature - compliance * pressure**2 / load).max(axis=1))

    # Nothing slides at the pitch point, so its pressure stays.
    low, high = float(before[np.abs(flanks.phase).max(axis=1).argmin()]), float(before.max())
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        within = (least_wear(excess(middle), flanks.arc) <= flanks.allowance + 1e-6 * allowance).all()
        low, high = (low, middle) if within else (middle, high)
    removed = excess(high)
    wear = least_wear(removed, flanks.arc)
    return high, wear, flanks.curvature - (removed * ((wear > 1e-4 * allowance) | (removed > 0)))[:, None]


def flash_factor(curvature: np.ndarray, rolling: np.ndarray) -> np.ndarray:
    """The geometry's part in Blok's flash temperature, from both flanks' rolling speeds (2, ...) on any one scale."""
    return np.asarray(curvature**0.25 * np.ptp(np.sqrt(rolling), axis=0))


def _flash_measures(flanks: "_Flanks", curvature: np.ndarray) -> list[tuple[np.ndarray, float]]:
    """Blok's flash temperature in approach and in recess, each as a factor and a power of the line load."""
    factor = flash_factor(curvature, flanks.rolling)
    return [(factor * (flanks.phase < 0), FLASH_EXPONENT), (factor * (flanks.phase > 0), FLASH_EXPONENT)]


def _unresolved_phases(loads: LineLoads, measures: Sequence[tuple[np.ndarray, float]]) -> Iterator[float]:
    """Where each of these measures may most exceed its peak so far."""
    for factor, power in measures:
        peak, bound = (factor * loads.load**power).max(), factor * (loads.load + loads.error) ** power
        unresolved = bound > (1 + _TOLERANCE) * peak
        phases = loads.next_phase[unresolved][np.argsort(-bound[unresolved])]
        yield from list(dict.fromkeys(phases.tolist()))[:_AT_ONCE]


def least_wear(excess: np.ndarray, arc: np.ndarray) -> np.ndarray:
    """The least depth h >= 0 with h'' <= -excess, in the middle of each of a row of cells that are `arc` long.

    >>> round(float(least_wear(np.full(101, 0.008), np.full(101, 1 / 101)).max()), 5)  # the sagitta, k l^2 / 8
    0.001
    """
    slope, step = np.r_[0, np.cumsum(excess * arc)], (np.r_[0, arc] + np.r_[arc, 0]) / 2
    envelope = isotonic_regression(slope, weights=step, increasing=False).x
    return np.asarray(np.cumsum((envelope - slope) * step)[:-1])


def corner_rounding(relief: Relief, module: float, allowance: float) -> float:
    """The roll length of the parabola that rounds a linear relief's start, and lies the allowance deeper than as cut.

    >>> round(corner_rounding(Relief(0.020, 5.0), 4.0, 0.001), 3)
    2.4
    """
    return CORNER_ROUNDING * module + 8 * allowance * relief.length / relief.amount


@dataclass(frozen=True, eq=False)
class _Flanks:
    """Both flanks on the grid, with the corners of their reliefs worn round."""

    phase: np.ndarray
    curvature: np.ndarray
    rolling: np.ndarray
    arc: np.ndarray  # (rows,): each row's length on the flank that rolls slower, which is the one that wears
    allowance: np.ndarray  # (rows,): what the corners have left of it

    @classmethod
    def of(cls, model: ContactModel, modifications: tuple[Modifications, Modifications], allowance: float) -> "_Flanks":
        pair, w = model.pair, model.cells[0]
        columns = slice(None) if isinstance(pair, BevelPair) else slice(1)  # cylindrical gears have one profile
        start, end = (np.broadcast_to(limit, w.shape)[columns] for limit in pair.path(w))
        phase = start + (end - start) * _MIDDLES
        curvature, worn, rolling = np.zeros(phase.shape), np.zeros(phase.shape), []
        for index, (gear, conjugate) in enumerate(zip(pair.gears, pair.conjugate_roll(phase), strict=True)):
            roll = np.maximum(conjugate, _LEAST_ROLL)
            surface = gear.surface(roll, np.broadcast_to(w[columns], roll.shape), model.sides[index])
            rolling.append(np.linalg.norm(surface.by_roll, axis=-1) / (1, pair.ratio)[index])
            curvature += surface.curvature
            if modifications[index].modifies_profile:
                _, first, tip = model.flank_rolls[index][:, columns]
                lengths = np.array([conjugate - first, tip - conjugate]) * roll_length_rate(pair, index)
                cut, rounded = (_removal(modifications[index], lengths, gear.module, y) for y in (0.0, allowance))
                curvature += model.cos_base_helix * _second_derivative(rounded, rolling[-1], phase)
                worn += rounded - cut
        shape = _ROWS, len(w)
        return cls(
            np.broadcast_to(phase, shape),
            np.broadcast_to(np.maximum(curvature, _LEAST_CURVATURE / pair.pinion.module), shape),
            np.broadcast_to(rolling, (2, *shape)),
            (np.minimum(*rolling) * (end - start) * np.diff(_BORDERS, axis=0)).max(axis=1),
            np.maximum(allowance - worn.max(axis=1), 0),
        )


def _removal(modifications: Modifications, lengths: np.ndarray, module: float, allowance: float) -> np.ndarray:
    """The profile modifications at these roll lengths from the root and from the tip, with their corners rounded."""
    removed = replace(modifications, tip_relief=Relief(), root_relief=Relief()).profile_removal(lengths[0], lengths[1])
    for relief, distance in zip((modifications.root_relief, modifications.tip_relief), lengths, strict=True):
        if relief.amount:
            removed = removed + relief.at(distance, corner_rounding(relief, module, allowance))
    return removed


def _second_derivative(height: np.ndarray, rolling: np.ndarray, phase: np.ndarray) -> np.ndarray:
    """Along a flank that passes through the contact by `rolling` for each radian of phase."""
    step = (rolling[1:] + rolling[:-1]) / 2 * np.diff(phase, axis=0)
    inner = np.diff(np.diff(height, axis=0) / step, axis=0) / ((step[1:] + step[:-1]) / 2)
    return np.pad(inner, ((1, 1), (0, 0)), "edge")


def _loss_factor(cycle: MeshCycle) -> float:
    """The mean over the cycle of force times sliding, over torque times rotation."""
    ratio = cycle.contact_model.pair.ratio
    work = [one.force @ np.abs(one.lines.roll_rate[0] - one.lines.roll_rate[1] / ratio) for one in cycle.regular]
    return float(np.mean(work) / cycle.torque)
