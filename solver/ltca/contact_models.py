"""Mesh and factorise the gears of a gear mesh. With one cache, each distinct gear is factorised once."""

import dataclasses
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from gearfem.core.cache import ModelCache
from gearfem.core.memory import return_freed_memory
from gearfem.core.progress import Progress
from gearfem.geometry.gear import Gear
from gearfem.mesher.gear.layers import Spans
from gearfem.mesher.gear.sweep import GearFEMesh, mesh_gear
from gearfem.model.gear_mesh import LoadedMesh
from gearfem.solver.fe.assembly import Assembly
from gearfem.solver.fe.material import Elastic
from gearfem.solver.fe.threads import side_by_side
from gearfem.solver.ltca import budget
from gearfem.solver.ltca.contact_lines import ContactModel
from gearfem.solver.ltca.influence import GearCompliance, influence_coefficients
from gearfem.solver.ltca.settings import ContactSettings


@dataclass(frozen=True, eq=False)
class _GearProblem:
    """All that a gear's influence coefficients depend on."""

    gear: Gear
    material: Elastic
    contact: Spans
    neighbours: int
    sides: Sequence[int]
    bore: float
    mesh_density: float
    plane: bool
    assembly: Assembly

    @cached_property
    def key(self) -> Hashable:
        """Equal for equal problems."""
        return _contents(self)

    def meshed(self) -> GearFEMesh:
        """The gear's FE mesh."""
        return mesh_gear(self.gear, self.contact, self.neighbours, self.mesh_density, self.plane)

    def solved(self, meshed: GearFEMesh) -> GearCompliance:
        """The influence coefficients on that mesh."""
        return influence_coefficients(
            meshed, self.material, self.contact, self.neighbours, self.sides, self.bore, self.assembly
        )


def contact_models_of(
    mesh: LoadedMesh, settings: ContactSettings, cache: ModelCache, progress: Progress
) -> dict[int, ContactModel]:
    """The contact models by the pinion's loaded flank; that of the reverse flank only where the duty loads it."""
    sides = mesh.loaded_sides
    problems = [  # a planet has both flanks, so that one FE model serves both of its meshes
        _problem(mesh, settings, index, (-1, 1) if mesh.duty.reverse_share[index] else sides) for index in range(2)
    ]
    held = [cache.gear_compliances.get(one.key) for one in problems]  # so that making room does not drop them

    def build() -> dict[int, ContactModel]:
        gears = _compliances(problems, cache, progress)
        held.clear()
        return {side: ContactModel(mesh.pair, gears, side, settings.mesh_density) for side in sides}

    key, size = (_contents(mesh.pair), sides, *(one.key for one in problems)), budget.estimate(mesh, settings)
    return cache.contact_models.get(key, build, size.retained, size.room)


def _problem(mesh: LoadedMesh, settings: ContactSettings, index: int, sides: Sequence[int]) -> _GearProblem:
    pair, material = mesh.pair, mesh.materials[index]
    return _GearProblem(
        gear=pair.gears[index],
        material=Elastic(material.youngs_modulus, material.poisson_ratio, settings.model == "plane_stress"),
        contact=pair.spans,
        neighbours=max(budget.neighbours(pair, index), mesh.least_neighbours[index]),
        sides=sorted(pair.sides(side)[index] for side in sides),
        bore=mesh.gears[index].free_bore,
        mesh_density=settings.mesh_density,
        plane=settings.plane,
        assembly=settings.assembly,
    )


def _compliances(
    problems: Sequence[_GearProblem], cache: ModelCache, progress: Progress
) -> tuple[GearCompliance, GearCompliance]:
    found = {one.key: cache.gear_compliances.get(one.key) for one in problems}
    if missing := {one.key: one for one in problems if found[one.key] is None}:
        progress("Meshing the gears")
        jobs = [partial(one.solved, one.meshed()) for one in missing.values()]
        progress("Solving both gears for unit loads")
        # A lone gear gets half the threads too. With all of them, one busy core makes it several times slower.
        found.update(zip(missing, side_by_side(jobs[0], jobs[1] if jobs[1:] else lambda: None), strict=False))
        cache.gear_compliances.update(found)
        return_freed_memory()
    return cache.gear_compliances[problems[0].key], cache.gear_compliances[problems[1].key]


def _contents(value: object) -> Hashable:
    """A key that is equal for equal geometry, which itself compares by identity. A curve is known by its points."""
    if dataclasses.is_dataclass(value):
        return repr(type(value)), _contents([getattr(value, one.name) for one in dataclasses.fields(value) if one.init])
    if isinstance(value, list | tuple):
        return tuple(map(_contents, value))
    return np.asarray(value(np.linspace(0, 1, 9))).tobytes() if callable(value) else value
