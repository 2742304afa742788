"""What FE finds at each notch, with an estimate of its discretisation error from a coarser mesh."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic

import numpy as np

from gearfem.core.absent import Absent
from gearfem.core.cache import ModelCache, RecentlyUsed
from gearfem.core.errors import InvalidInput
from gearfem.core.progress import Progress
from gearfem.geometry.shaft import Notch, area, section_modulus
from gearfem.mesher.gear.layers import MESH_DENSITY
from gearfem.model.shaft_duty import LoadedShaft
from gearfem.solver.fe.material import Elastic
from gearfem.solver.fe.threads import side_by_side
from gearfem.solver.shaft import budget, history
from gearfem.solver.shaft.fe_model import ShaftSubmodel, SubmodelTooLarge, solve_submodel
from gearfem.solver.shaft.history import R, ShaftCriterion
from gearfem.solver.shaft.peaks import NotchPeaks
from gearfem.solver.shaft.unit_field import UnitField

_STEP = 1.5  # the density of a mesh over that of the one before
_MOST_REFINED = 300_000  # a tolerance asks for no more, which takes about 4 GB
_IDLE = 1e-3  # MPa; the error of a stress below this does not count


@dataclass(frozen=True, eq=False)
class NotchReading(Generic[R]):
    """One notch, or the plain surface, in one mesh."""

    peaks: NotchPeaks  # none for the plain surface
    stress: float  # the largest von Mises stress at the nominal loads
    rating: R | Absent
    points: np.ndarray  # of the rating
    error: float = 0.0  # as a fraction

    @property
    def indicators(self) -> np.ndarray:
        """What the error is judged by; each grows as the stresses do."""
        amplitude = [] if isinstance(self.rating, Absent) else [self.rating.as_fields()["sigma_ae"].max()]
        return np.array([*self.peaks.kt, self.stress, *amplitude])

    def least(self, symbol: str) -> float | Absent:
        """A safety factor at the point where it is least."""
        return self.rating if isinstance(self.rating, Absent) else float(self.rating.as_fields()[symbol].min())


@dataclass(frozen=True, eq=False)
class SubmodelReadings(Generic[R]):
    """A solved mesh, with the reading of each notch that it resolves."""

    submodel: ShaftSubmodel
    readings: dict[Notch | None, NotchReading[R]]


def read_submodels(
    loaded: LoadedShaft,
    criterion: ShaftCriterion[R],
    settings: budget.ShaftFESettings,
    cache: ModelCache,
    progress: Progress,
) -> list[SubmodelReadings[R]]:
    """The turned shaft and then each cut, each refined to the tolerance."""
    tolerance, cuts = settings.tolerance, [notch for notch in loaded.shaft.geometry.notches if notch.cut]

    def refined(cut: Notch | None) -> SubmodelReadings[R]:
        if cut:
            progress(f"Solving the {cut.name}")
        for one in _refinements(loaded, criterion, cut, MESH_DENSITY[settings.quality], cache):
            if tolerance is None or max(reading.error for reading in one.readings.values()) <= tolerance:
                break
        return one

    progress("Solving the turned shaft")
    if not cuts or tolerance:  # a refined turned shaft may need the memory for itself
        return [refined(cut) for cut in (None, *cuts)]
    first, turned = side_by_side(lambda: refined(cuts[0]), lambda: refined(None))
    return [turned, first, *map(refined, cuts[1:])]


def _refinements(
    loaded: LoadedShaft, criterion: ShaftCriterion[R], cut: Notch | None, mesh_density: float, cache: ModelCache
) -> Iterator[SubmodelReadings[R]]:
    """Finer and finer, for as long as the next mesh would fit."""
    solve, models = partial(_solve, loaded, criterion, cut), cache.shaft_models if cut else cache.light_shaft_models
    if cut and budget.fits_twice(loaded.shaft.geometry, cut, mesh_density):
        fine, coarse = side_by_side(
            partial(solve, mesh_density, models), partial(solve, mesh_density / _STEP, cache.light_shaft_models)
        )
    else:
        fine, coarse = solve(mesh_density, models), solve(mesh_density / _STEP, models)
    while True:
        readings = {}
        for notch, reading in fine.readings.items():
            least = _least_error(cut, notch, mesh_density)
            change = _change(coarse.readings[notch], reading) if notch in coarse.readings else 4 * least
            readings[notch] = replace(reading, error=max(change, least))
        yield SubmodelReadings(fine.submodel, readings)
        if fine.submodel.unknowns * _STEP**2 > min(_MOST_REFINED, budget.most_unknowns() / _STEP):
            return
        mesh_density *= _STEP
        coarse, fine = fine, solve(mesh_density, models)


def _least_error(cut: Notch | None, notch: Notch | None, mesh_density: float) -> float:
    """Two meshes can agree by chance. These floors come from much finer meshes; tetrahedra scatter more, and longer."""
    if cut is None:
        return (0.009 if notch else 0.002) / mesh_density**2
    return (0.05 if notch != cut or cut.kind == "keyway" else 0.025) / mesh_density**1.5


def _change(coarse: NotchReading[R], fine: NotchReading[R]) -> float:
    """With errors that go as the square of the cell size, this is 1.25 times the error of the finer mesh."""
    return float((np.abs(fine.indicators - coarse.indicators) / np.maximum(fine.indicators, _IDLE)).max())


def _solve(
    loaded: LoadedShaft, criterion: ShaftCriterion[R], cut: Notch | None, mesh_density: float, models: RecentlyUsed
) -> SubmodelReadings[R]:
    shaft, material = loaded.shaft, Elastic(loaded.shaft.material.youngs_modulus, loaded.shaft.material.poisson_ratio)
    problem = shaft.geometry, cut, material, mesh_density, budget.most_unknowns()
    try:
        submodel = models.get(problem, lambda: solve_submodel(*problem))
    except SubmodelTooLarge as error:
        raise InvalidInput(budget.too_large(shaft, error.cut, error.unknowns, mesh_density)) from None
    readings = {notch: _read(loaded, criterion, notch, submodel) for notch in submodel.surfaces}
    return SubmodelReadings(submodel, readings)


def _read(
    loaded: LoadedShaft, criterion: ShaftCriterion[R], notch: Notch | None, model: ShaftSubmodel
) -> NotchReading[R]:
    field, peaks = model.surfaces[notch], model.peaks[notch]
    field = field if notch else _with_load_stations(loaded, field)
    stress = history.largest_stress(loaded, field)
    if criterion.missing:
        return NotchReading(peaks, stress, criterion.missing, np.empty((0, 3)))
    return NotchReading(peaks, stress, *history.rate_worst(loaded, criterion, field))


def _with_load_stations(loaded: LoadedShaft, field: UnitField) -> UnitField:
    """Adds points on both sides of each load, where the bending moment peaks between two nodes."""
    shaft, (x, r) = loaded.shaft.geometry, field.points[:, :2].T
    points, stress = list(field.points), list(field.stress)
    outside = np.abs(2 * r - shaft.diameters(x)[0]) < 1e-5
    for station in (load.at + side for load in loaded.nominal.loads for side in (-3e-6, 3e-6)):
        diameter, bore = map(float, shaft.diameters(station))
        alike = np.abs(2 * r - diameter) < 1e-5
        distance = np.where(
            alike | outside & (shaft.index_at(x) == shaft.index_at(station)), np.abs(x - station), math.inf
        )
        if 0 < station < shaft.length and distance.min() < diameter / 4:
            node = int(distance.argmin())
            on_cone = [size(2 * r[node], bore) / size(diameter, bore) for size in (area, section_modulus)]
            points.append(np.array([station, diameter / 2, 0.0]))
            stress.append(field.stress[node] * np.repeat(on_cone, 3)[:, None])
    return UnitField(np.array(points), np.array(stress), field.order)
