"""The design load of a gear mesh, under which the solver's stresses meet the fatigue criteria."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Annotated, cast

import numpy as np

from gearfem.core.absent import Absent
from gearfem.core.cache import Memo
from gearfem.core.findings import Findings
from gearfem.core.flank_loading import FlankLoading
from gearfem.core.flank_map import FlankMap
from gearfem.core.rating import MeshRating, RootLimit, StressLimit, StressRating
from gearfem.core.records import INLINE
from gearfem.core.stress_history import FilletHistory, RootHistory, SubsurfaceHistory
from gearfem.fatigue import pitting, r007_root, tooth_root
from gearfem.fatigue.criterion import STANDARD_PROBABILITY, Assessment, Criterion, DesignTorque, RatedGear, Record
from gearfem.fatigue.r007_contact import MOSTLY_EDGES
from gearfem.model.gear_mesh import LoadedMesh
from gearfem.model.load_cases import STATIC_CYCLES, at_peak_torque
from gearfem.pipeline.rated_gear import rated_gear
from gearfem.solver.ltca.analysis import ContactAnalysis
from gearfem.solver.ltca.real_teeth import RealTeeth
from gearfem.solver.ltca.running_in import run_in
from gearfem.solver.ltca.solution import MeshSolution
from gearfem.solver.submodel.resolved import ResolvedContact, resolve_contacts
from gearfem.solver.submodel.subsurface import SubsurfaceContacts, subsurface_contacts, subsurface_histories


@dataclass(frozen=True)
class MeshFatigue:
    """Each gear's assessments by some criteria, under the gear's name."""

    gears: Annotated[Mapping[str, "GearFatigue"], INLINE]
    findings: Findings


@dataclass(frozen=True)
class GearFatigue:
    """One gear's assessments, in the order of their criteria."""

    assessments: Annotated[Sequence[Assessment], INLINE]


@dataclass(frozen=True, eq=False)
class DesignLoad:
    """A contact analysis under one rating method's application and dynamic factors. It keeps what it works out."""

    analysis: ContactAnalysis
    formula: MeshRating  # which gives those factors
    required: Mapping[str, float]  # the minimum FE safety factors, by their symbols
    rate: Callable[[str, LoadedMesh], MeshRating]  # by the method of a name
    by_r007: bool = True  # whether the R.007 multiaxial criterion counts in the verdict
    failure_probability: float = STANDARD_PROBABILITY
    allowance: float = 0.0  # the most that running-in wears off
    cycles: float | None = None  # of each tooth, for which the limits are taken in place of the required life
    _assessments: Memo[Assessment] = field(default_factory=Memo, init=False)
    _run_in: Memo[FlankMap] = field(default_factory=Memo, init=False)
    _contacts: Memo[dict[str, ResolvedContact | Absent]] = field(default_factory=Memo, init=False)
    _beneath: Memo[SubsurfaceContacts] = field(default_factory=Memo, init=False)

    @property
    def torque(self) -> float:
        """With the larger of both gears' load factors for pitting."""
        return max(map(self.analysis.mesh.duty.design_torque, self.formula.flank))

    @property
    def doubt(self) -> str:
        """Why no check can pass at that torque, if the dynamic factor is unknown."""
        return max(one.dynamic_doubt for one in self.formula.flank)

    @property
    def edge_doubt(self) -> str:
        """Why no check of the flanks can pass, if the tips' edges carry most of the load."""
        return (
            MOSTLY_EDGES.reason if any(one.edge_safety < 1 for one in self.analysis.loaded_flanks(self.torque)) else ""
        )

    def root(self, index: int) -> MeshSolution:
        """The solution under the load factors of a gear's root."""
        return self.analysis.at(self.analysis.mesh.duty.design_torque(self.formula.root[index]))

    def flank(self, index: int) -> MeshSolution:
        """The solution under those of its flank, on whichever loaded flanks are pressed harder."""
        return self.analysis.worse_flanks(self.analysis.mesh.duty.design_torque(self.formula.flank[index]))

    @cached_property
    def real_teeth(self) -> RealTeeth:
        """The same gears with the deviations of that method's accuracy grade, on which S_F and S_H are rated."""
        return RealTeeth(self.analysis, self.formula)

    @cached_property
    def pulsating(self) -> MeshRating:
        """That method's rating without any load on the reverse flanks, which FE has in its stresses."""
        mesh = self.analysis.mesh
        one_way = replace(mesh, duty=replace(mesh.duty, reverse_share=(0.0, 0.0)))
        return self.rate(self.formula.sheet.method, one_way) if any(mesh.duty.reverse_share) else self.formula

    @cached_property
    def overload(self) -> "DesignLoad | None":
        """The same under the peak torque, if there is one, with the method's load factors at that torque."""
        if (mesh := at_peak_torque(self.analysis.mesh)) is None:
            return None
        formula, cycles = self.rate(self.formula.sheet.method, mesh), mesh.duty.peak_cycles or STATIC_CYCLES
        return replace(self, analysis=self.analysis.of(mesh), formula=formula, cycles=cycles)

    def run_in_flanks(self, index: int) -> list[FlankMap]:
        """The real teeth after running-in, under a gear's flank load: each sign on each loaded flank."""
        solutions, factor = self.real_teeth.flanks(index), self.formula.flank[index].stress.deviation_factor
        return [self._run_in.get((one, factor), partial(run_in, one, self.allowance, factor)) for one in solutions]

    def run_in_pressure(self, solution: MeshSolution) -> float:
        """The highest pressure that running-in leaves of any solution."""
        return self._run_in.get(solution, partial(run_in, solution, self.allowance, flash=False)).peak_pressure

    def running_flanks(self, index: int) -> list[FlankMap]:
        """Those of this load case itself. Unless each reverses, the other flanks have load cases of their own."""
        return [one for one in self.run_in_flanks(index) if one.torque > 0 or self.analysis.mesh.duty.reversal]

    def flank_life(self, index: int) -> StressRating:
        """The run-in pressure of this load case on the flank's S-N curve, for Miner's sum."""
        if isinstance((formula := self.formula.flank[index]).stress.load_factor, Absent):
            return StressRating.unknown(Absent(formula.dynamic_doubt))
        limit = pitting.flank_limit(_GearAtDesignLoad(self, index))
        return pitting.finite_life(limit, pitting.pressed_hardest(self.running_flanks(index)))

    def subsurface_contacts(self, flanks: tuple[MeshSolution, ...]) -> SubsurfaceContacts:
        """The contacts that may govern beneath these loaded flanks, the harder pressed first."""
        run_in = self.run_in_pressure if self.allowance else None
        return self._beneath.get(flanks, lambda: subsurface_contacts(self.contacts(flanks[0].torque), flanks, run_in))

    def contacts(self, torque: float) -> Mapping[str, ResolvedContact | Absent]:
        """The resolved contact zones under any torque."""
        cycle, duty = self.analysis.cycle(torque), self.analysis.mesh.duty
        return self._contacts.get(torque, lambda: resolve_contacts(cycle, duty.friction, duty.wheel_drives))

    def gear(self, index: int) -> RatedGear:
        """One gear, as the criteria take it."""
        gear = rated_gear(self.analysis.mesh, self.analysis.mesh.gears[index], self.required)
        return replace(gear, by_r007=self.by_r007, failure_probability=self.failure_probability)

    def assess(self, criterion: Criterion[Record], index: int) -> Record:
        """One gear by one criterion."""
        loaded = _GearAtDesignLoad(self, index)
        return cast(Record, self._assessments.get((criterion, index), lambda: criterion(loaded)))

    def fatigue(
        self, criteria: Sequence[Criterion[Assessment]], at_peak: Sequence[Criterion[Assessment]] = ()
    ) -> MeshFatigue:
        """Both gears by each of these criteria, and by the others under any peak torque."""
        steps = [(self, one) for one in criteria] + [(self.overload, one) for one in at_peak if self.overload]
        gears = {
            gear.name: GearFatigue([load.assess(criterion, index) for load, criterion in steps])
            for index, gear in enumerate(self.analysis.mesh.gears)
        }
        return MeshFatigue(gears, Findings.of(*(one.findings for gear in gears.values() for one in gear.assessments)))

    def root_fields(self) -> list[dict[str, np.ndarray]]:
        """Each gear's safety factors over its root, for the scene; none for a gear that cannot be rated."""
        ratings = (self.assess(r007_root.assess, index).rating for index in range(2))
        return [
            {**self.assess(tooth_root.assess, index).fields, **({} if isinstance(one, Absent) else one.as_fields())}
            for index, one in enumerate(ratings)
        ]


@dataclass(frozen=True)
class _GearAtDesignLoad:
    """The `LoadedGear` that the criteria read."""

    design: DesignLoad
    index: int

    @property
    def gear(self) -> RatedGear:
        return self.design.gear(self.index)

    @property
    def root_load(self) -> DesignTorque:
        return DesignTorque(self.design.root(self.index).torque, self.design.formula.root[self.index])

    @property
    def flank_load(self) -> DesignTorque:
        return DesignTorque(self.design.flank(self.index).torque, self.design.formula.flank[self.index])

    def root_history(self) -> RootHistory:
        return self.design.analysis.root_history(self.index, self.root_load.torque)

    @property
    def root_limit(self) -> RootLimit:
        root = self.design.pulsating.root_limit(
            self.index, self.design.analysis.mesh.duty.reverse_share[self.index] > 0
        )
        return replace(root, limit=root.limit.for_cycles(self.design.cycles))

    @property
    def flank_limit(self) -> StressLimit:
        return self.design.formula.flank[self.index].limit.for_cycles(self.design.cycles)

    def real_roots(self) -> Iterator[tuple[float, FilletHistory]]:
        return self.design.real_teeth.roots(self.index)

    def run_in_flanks(self) -> Sequence[FlankMap]:
        return self.design.run_in_flanks(self.index)

    def flank_loading(self) -> FlankLoading:
        return self.design.flank(self.index).flank_loading()

    def subsurface_histories(self) -> Mapping[str, SubsurfaceHistory | Absent] | Absent:
        design, worse, analysis = self.design, self.design.flank(self.index), self.design.analysis
        flanks = analysis.loaded_flanks(analysis.mesh.duty.design_torque(design.formula.flank[self.index]))
        contacts = design.subsurface_contacts((worse, *(one for one in flanks if one is not worse)))
        return subsurface_histories(contacts, analysis.mesh, self.index)

    def pressure_error(self) -> float:
        return self.design.flank(self.index).pressure_error

    def mostly_on_edges(self) -> bool:
        return bool(self.design.edge_doubt)

    def rating_by(self, method: str) -> tuple[StressRating, StressRating]:
        rating = self.design.rate(method, self.design.analysis.mesh)
        return rating.root[self.index], rating.flank[self.index]
