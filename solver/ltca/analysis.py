"""Loaded tooth contact analysis (LTCA) of a gear mesh: its FE model, and the solution under any torque."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from gearfem.core.cache import Memo, ModelCache
from gearfem.core.errors import raise_if_any
from gearfem.core.progress import Progress
from gearfem.core.stress_history import RootHistory
from gearfem.model.gear_mesh import LoadedMesh
from gearfem.solver.ltca import accuracy, budget
from gearfem.solver.ltca.contact import Deviations
from gearfem.solver.ltca.contact_lines import ContactModel
from gearfem.solver.ltca.contact_models import contact_models_of
from gearfem.solver.ltca.cycle import MeshCycle
from gearfem.solver.ltca.cycle_search import solve_cycle
from gearfem.solver.ltca.rim_loads import on_supports
from gearfem.solver.ltca.settings import ContactSettings, input_errors
from gearfem.solver.ltca.solution import MeshSolution, mesh_solution

_TONNES_PER_MM3 = 1e-12  # in one kg/m3
_AIM = 0.97  # of the tolerance, since the load factors move the estimated error a little
_LEAST_REFINEMENT, _TO_SPARE, _MOST_REFINEMENT = 1.05, 1.08, 2.0  # factors on the mesh density


@dataclass(frozen=True, eq=False)
class ContactAnalysis:
    """Solves a gear mesh on demand and keeps the solutions. Torques are the pinion's, negative on reverse flanks."""

    mesh: LoadedMesh
    settings: ContactSettings
    contact_models: Mapping[int, ContactModel]  # by the pinion's loaded flank
    rough: bool = False  # whether it only tries out a design, and so may seek peaks less closely
    unmet_error: float | None = None  # the estimated error, if memory did not allow the tolerance to be met
    _cycles: Memo[MeshCycle] = field(default_factory=Memo, init=False)
    _solutions: Memo[MeshSolution] = field(default_factory=Memo, init=False)

    @property
    def contact_model(self) -> ContactModel:
        """That of the forward flanks."""
        return self.contact_models[self.mesh.side]

    @property
    def nominal(self) -> MeshSolution:
        """The solution under the duty's own torque and speed."""
        return self.at(self.mesh.duty.torque)

    def of(self, mesh: LoadedMesh, rough: bool = False) -> "ContactAnalysis":
        """The same gears under another load, microgeometry or misalignment, with nothing solved yet."""
        return ContactAnalysis(mesh, self.settings, self.contact_models, rough)

    def deviations(self, torque: float) -> Deviations:
        """Modifications, misalignment and shaft deflection under a torque."""
        mesh, deflection = self.mesh, self.mesh.deflection(torque)
        return Deviations(mesh.modifications, mesh.misalignment, deflection.displacement, deflection.gap_at)

    def cycle(self, torque: float) -> MeshCycle:
        """The contact through the mesh cycle, which does not depend on the speed."""
        model, positions = self.contact_models[self.mesh.side * (1 if torque > 0 else -1)], self.settings.positions
        return self._cycles.get(
            torque, lambda: solve_cycle(model, abs(torque), self.deviations(torque), positions, self.rough)
        )

    def spin(self, index: int, speed: float | None = None) -> float:
        """A gear's density x angular speed squared, at a speed of the pinion that is the duty's by default."""
        mesh = self.mesh
        pinion = (speed or mesh.duty.speed or 0) * self.settings.centrifugal
        omega = pinion / (1, mesh.pair.ratio)[index] * mesh.duty.absolute_speed_ratios[index] * math.pi / 30
        return float(mesh.materials[index].density * _TONNES_PER_MM3 * omega**2)

    def at(self, torque: float, speed: float | None = None) -> MeshSolution:
        """The solution at one operating point. The speed is the duty's by default."""
        key, spin = (torque, speed or self.mesh.duty.speed), (self.spin(0, speed), self.spin(1, speed))
        return self._solutions.get(key, lambda: mesh_solution(self.mesh, torque, spin, self.cycle(torque)))

    def loaded_flanks(self, torque: float) -> list[MeshSolution]:
        """Under this torque and, under reversing load, its reverse. A lone idler's other flank has another mate."""
        share = min(self.mesh.duty.reverse_share)
        return [self.at(torque), self.at(-share * torque)] if share else [self.at(torque)]

    def worse_flanks(self, torque: float) -> MeshSolution:
        """Of the loaded flanks, those that are pressed harder. Flanks that touch only on their edges are the worse."""
        flanks = self.loaded_flanks(torque)
        forward, reverse = (one.contact_pressure or math.inf for one in (flanks[0], flanks[-1]))
        return flanks[-1] if reverse > 1.001 * forward else flanks[0]

    def root_history(self, index: int, torque: float, speed: float | None = None) -> RootHistory:
        """A tooth's root stresses over a whole load cycle, with the duty's share of the torque on its reverse flank."""
        share, solution = self.mesh.duty.reverse_share[index], self.at(torque, speed)
        if share and self.mesh.mirrored:
            return self.contact_model.gears[index].root.with_mirror_image(solution.root_history(index))
        return solution.root_history(index, self.cycle(-share * torque) if share else None)


def root_stress_error(analysis: ContactAnalysis) -> float:
    """The larger of both gears' estimated errors of the nominal root stress."""
    return max(analysis.nominal.root_error(index) for index in range(2))


def contact_analysis(
    mesh: LoadedMesh,
    settings: ContactSettings,
    cache: ModelCache,
    progress: Progress = lambda step: None,
    error_of: Callable[[ContactAnalysis], float] = root_stress_error,
) -> ContactAnalysis:
    """Mesh and factorise the gears, and refine them until `error_of` meets any tolerance, as far as memory allows.

    Raises InvalidInput for a gear mesh that the model cannot represent, or that would not fit in memory.
    """
    raise_if_any(input_errors(mesh, settings))
    budget.check(mesh, settings)
    while True:
        models = contact_models_of(mesh, settings, cache, progress)
        analysis = ContactAnalysis(mesh, settings, {side: on_supports(models[side], mesh, cache) for side in models})
        if not settings.tolerance or (error := error_of(analysis)) <= _AIM * settings.tolerance:
            return analysis
        refinement = _TO_SPARE * (error / (_AIM * settings.tolerance)) ** (1 / accuracy.ORDER)
        finer = budget.finest(mesh, settings, settings.mesh_density * min(refinement, _MOST_REFINEMENT))
        if finer < _LEAST_REFINEMENT * settings.mesh_density:
            return replace(analysis, unmet_error=error) if error > settings.tolerance else analysis
        progress(f"Refining the mesh, whose error is about {100 * error:.1f} %")
        settings = replace(settings, mesh_density=finer)
