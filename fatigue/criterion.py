"""What a fatigue criterion is given of a gear, and what it gives back."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

from gearfem.core.absent import Absent
from gearfem.core.check import Check, LimitState
from gearfem.core.depth_profiles import MeasuredHardness, ResidualStress
from gearfem.core.findings import Findings
from gearfem.core.flank_loading import FlankLoading
from gearfem.core.flank_map import FlankMap
from gearfem.core.materials import Material
from gearfem.core.message import Message
from gearfem.core.rating import RootLimit, StressLimit, StressRating
from gearfem.core.stress_history import FilletHistory, RootHistory, SubsurfaceHistory

FE = "fe"
"""The method of every check that rests on FE stresses."""

STANDARD_PROBABILITY = 0.01
"""Of failure, for which the rating methods state their limits."""

_WIDEST_ERROR = 0.5  # no discretisation error is estimated for a check that is farther than this from its minimum


@dataclass(frozen=True, kw_only=True)
class RatedGear:
    """All that a gear's strength depends on. A factor or a profile that is not given has the criterion's default."""

    name: str  # in the paths and file names of the result
    label: str  # in checks and messages
    key: str  # of its section in the case
    material: Material
    module: float
    pitch_diameter: float
    required: Mapping[str, float]  # the minimum safety factors, by their symbols
    size_factor: float | None = None
    surface_factor: float | None = None
    hardness_profile: MeasuredHardness | None = None
    residual_stress: ResidualStress | None = None
    shot_peened: bool = False
    failure_probability: float = STANDARD_PROBABILITY  # at S_F = 1
    by_r007: bool = True  # whether the checks of R.007-2004's section 12 count in the verdict
    rigid_rim: float | None = None  # the thickness of a rim that FE holds rigid at a bore of the user's


@dataclass(frozen=True)
class DesignTorque:
    """The torque on the pinion times the load factors of a rating method; negative on the reverse flanks."""

    torque: float
    formula: StressRating  # of that method, for the same root or flank

    @property
    def doubt(self) -> str:
        """Why no check can pass at this torque, if its dynamic factor is unknown."""
        return self.formula.dynamic_doubt


class LoadedGear(Protocol):
    """One gear at the design load. Its stresses are costly, so each is solved only when a criterion asks for it."""

    @property
    def gear(self) -> RatedGear:
        """The gear itself."""

    @property
    def root_load(self) -> DesignTorque:
        """The load of `root_history`."""

    @property
    def flank_load(self) -> DesignTorque:
        """The load of `flank_loading` and `subsurface_histories`, on whichever loaded flanks are pressed harder."""

    def root_history(self) -> RootHistory:
        """The stresses of the root through the load cycle."""

    @property
    def root_limit(self) -> RootLimit:
        """The first method's limit for the required life, under pulsating load."""

    @property
    def flank_limit(self) -> StressLimit:
        """The first method's limit for the required life."""

    def real_roots(self) -> Iterator[tuple[float, FilletHistory]]:
        """With the accuracy grade's deviations, in each sign that may be the worse: the torque and the stresses."""

    def run_in_flanks(self) -> Sequence[FlankMap]:
        """After running-in, with the accuracy grade's deviations: in each sign, on each loaded flank."""

    def flank_loading(self) -> FlankLoading:
        """The contact through the mesh cycle."""

    def subsurface_histories(self) -> Mapping[str, SubsurfaceHistory | Absent] | Absent:
        """The stresses under each place that may govern; absent where the contact zone could not be resolved."""

    def pressure_error(self) -> float:
        """The relative discretisation error of the peak contact pressure."""

    def mostly_on_edges(self) -> bool:
        """Whether the tips' edges carry most of the load, and so take it off the flanks."""

    def rating_by(self, method: str) -> tuple[StressRating, StressRating]:
        """The root and the flank by a rating method, for a criterion that takes that method's limits."""


class Assessment(Protocol):
    """A frozen record, whose fields are reported among those of the gear's other assessments."""

    @property
    def findings(self) -> Findings:
        """Its checks, notes and figures."""


Record = TypeVar("Record", bound=Assessment, covariant=True)

Criterion = Callable[[LoadedGear], Record]
"""The function `assess` of a criterion's module. `registry.py` lists them."""


def fe_check(
    gear: RatedGear,
    name: str,
    symbol: str,
    safety: float | Absent,
    doubt: str,
    limit_state: LimitState = LimitState.OTHER,
) -> Check:
    """A safety factor against the gear's minimum for its symbol. With a `doubt` it can fail, but cannot pass."""
    return Check(name, gear.label, FE, symbol, safety, gear.required[symbol], limit_state).in_doubt(doubt)


def r007_check(check: Check, gear: RatedGear) -> Check:
    """A check of R.007-2004's section 12, which counts only where that method was asked for."""
    return replace(check, counts=gear.by_r007)


def close_call(check: Check, error: Callable[[], float]) -> Iterator[str]:
    """A warning if the discretisation error could turn the check's verdict."""
    if check.counts and (distance := abs(check.margin - 1)) <= _WIDEST_ERROR and distance < error():
        yield Message(
            "{symbol} = {value:.3f} of the {gear} lies within the mesh's estimated error of {error:.1f} % of the "
            "required {required:g}. A finer analysis.quality may settle it.",
            symbol=check.symbol,
            value=check.value,
            gear=check.component,
            error=100 * error(),
            required=check.required,
        )
