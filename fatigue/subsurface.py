"""Fatigue and yield under a flank, by the Dang Van criterion on the stresses of the resolved contact zones."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from gearfem.core.absent import Absent
from gearfem.core.depth_profiles import HardnessProfile, MeasuredHardness, profile_of
from gearfem.core.errors import InvalidInput
from gearfem.core.figures import Chart, Figures, Table
from gearfem.core.findings import Findings
from gearfem.core.materials import STEELS
from gearfem.core.message import Message, headed, series, with_unit
from gearfem.core.stress_history import SubsurfaceHistory
from gearfem.core.tensors import von_mises
from gearfem.fatigue.criterion import LoadedGear, RatedGear, fe_check
from gearfem.fatigue.dang_van import DangVan, dang_van, fatigue_limit

_NOT_STEEL = Absent(Message("The Dang Van limits follow from the hardness of steel, and hold for no other material."))
_CHECK = Message("subsurface fatigue")
_DEPTH, _HARDNESS = with_unit(Message("depth"), "mm"), with_unit(Message("hardness"), "HV")
_SAFETY = with_unit(Message("Dang Van safety"), "-")
_ALONG_THE_SURFACE = np.array([1, 0, 1, 0, 0, 0])  # the components that a residual stress has
_UNRESOLVED = 1.05  # the peak pressure over the highest resolved one, from which the difference is warned of
_SHORT_TABLE = 1.15  # a profile's last hardness over the core's, likewise
_CLEAN_STEEL = Message(
    "The Dang Van check takes the fatigue limit from the hardness, for clean steel and unlimited life."
)


@dataclass(frozen=True, kw_only=True)
class DangVanSummary:
    """The least safety factor of all places and depths, and the case depth that would reach the required one."""

    criterion: str = Message("Dang Van, bilinear limit")
    safety: float | Absent
    required: float
    critical_depth: float | Absent
    hardness_profile: str
    case_depth: float
    least_case_depth: float | Absent
    place: str
    pressure: float


@dataclass(frozen=True)
class SubsurfaceFatigue:
    """One flank at its design torque."""

    subsurface: DangVanSummary | Absent
    findings: Findings


def assess(loaded: LoadedGear) -> SubsurfaceFatigue:
    """Rate every place where the stresses under the flank are known. The least safety factor governs.

    If they are unknown at a place that may govern, the check can fail but cannot pass.
    """
    gear, doubt, places = loaded.gear, loaded.flank_load.doubt, loaded.subsurface_histories()
    if gear.material.family not in STEELS:  # it has no case to crush, so its contact limit covers this
        check = replace(fe_check(gear, _CHECK, "dang_van", _NOT_STEEL, doubt), counts=False)
        return SubsurfaceFatigue(_NOT_STEEL, Findings([check]))
    profile = places if isinstance(places, Absent) else _hardness_profile(gear)
    if isinstance(profile, Absent):
        return SubsurfaceFatigue(profile, Findings([fe_check(gear, _CHECK, "dang_van", profile, doubt)]))
    assert not isinstance(places, Absent)
    histories = {place: each for place, each in places.items() if isinstance(each, SubsurfaceHistory)}
    doubt = doubt or next((_lost(each) for each in places.values() if isinstance(each, Absent)), "")
    ratings = {
        place: dang_van(history.depths, history.stress.transpose(1, 0, 2), profile, gear.residual_stress)
        for place, history in histories.items()
    }
    worst, governing = _envelope(list(ratings.values())), min(ratings, key=lambda place: ratings[place].least_safety)
    warnings = [
        *(headed(gear.label, warning) for warning in worst.warnings),
        *_unresolved_peak(loaded.flank_loading().peak_pressure, histories.get("worst")),
        *_short_table(gear, profile),
        *_yielding(gear, worst, histories),
    ]
    file = f"subsurface_{gear.name}"
    return SubsurfaceFatigue(
        summary(worst, gear.required["dang_van"], governing, histories[governing].pressure),
        Findings(
            [fe_check(gear, _CHECK, "dang_van", worst.least_safety, doubt)],
            warnings=warnings,
            assumptions=[_CLEAN_STEEL],
            figures=Figures({file: _table(worst)}, {file: _chart(gear, worst, ratings)}),
        ),
    )


def summary(rating: DangVan, required: float, place: str, pressure: float) -> DangVanSummary:
    """The values of a rating that are reported, with the governing place and its contact pressure."""
    unstressed = Absent(Message("The flank carries no stress.")) if np.isinf(rating.least_safety) else None
    return DangVanSummary(
        safety=unstressed or rating.least_safety,
        required=required,
        critical_depth=unstressed or rating.critical_depth,
        hardness_profile=rating.profile.description,
        case_depth=rating.profile.case_depth,
        least_case_depth=rating.least_case_depth(required),
        place=place,
        pressure=pressure,
    )


def _lost(place: Absent) -> str:
    return Message(
        "The stresses under the flank are unknown where they may be highest. {reason} A tip relief or a lead crowning "
        "moves the load off the edges.",
        reason=place.reason,
    )


def _hardness_profile(gear: RatedGear) -> HardnessProfile | Absent:
    try:
        return gear.hardness_profile or profile_of(gear.material, gear.module)
    except InvalidInput as invalid:
        keys = series(f"{gear.key}.material.{missing.key}" for missing in invalid.errors)
        return Absent(Message("It needs {keys}, or {profile}.", keys=keys, profile=f"{gear.key}.hardness_profile"))


def _envelope(ratings: list[DangVan]) -> DangVan:
    """One rating that is the worst of these at each depth."""
    shear, hydrostatic = np.hstack([one.shear for one in ratings]), np.hstack([one.hydrostatic for one in ratings])
    return replace(ratings[0], shear=shear, hydrostatic=hydrostatic)


def _unresolved_peak(peak: float, resolved: SubsurfaceHistory | None) -> Iterator[str]:
    if resolved and peak > _UNRESOLVED * resolved.pressure:
        yield Message(
            "The highest pressure, {peak:.0f} MPa at the design load, lies too near an edge of the flank to be "
            "resolved. The Dang Van check takes Hertz's stresses there, as if the flank ran on.",
            peak=peak,
        )


def _short_table(gear: RatedGear, profile: HardnessProfile) -> Iterator[str]:
    core = gear.material.core_hardness
    if core and isinstance(profile, MeasuredHardness) and profile.core > _SHORT_TABLE * core.hv:
        yield Message(
            "The {gear}'s hardness_profile ends at {last:.0f} HV, which the Dang Van check takes for the core, but "
            "the material's core has {core:.0f} HV. Carry the table down to the core.",
            gear=gear.label,
            last=profile.core,
            core=core.hv,
        )


def _yielding(gear: RatedGear, rating: DangVan, histories: Mapping[str, SubsurfaceHistory]) -> Iterator[str]:
    """The yield strength is the core's, raised in proportion to the hardness."""
    if gear.material.yield_strength is None:
        return
    strength = gear.material.yield_strength * rating.hardness / rating.profile.core
    tensors = np.concatenate([history.stress for history in histories.values()])
    stress = von_mises(tensors + np.outer(rating.residual_stress, _ALONG_THE_SURFACE)).max(axis=0)
    at = int((stress / strength).argmax())
    if stress[at] > strength[at]:
        yield Message(
            "The {gear}'s flank yields {depth:.2g} mm below the surface: von Mises stress {stress:.0f} MPa against "
            "about {strength:.0f} MPa. The linear model overstates the stress there.",
            gear=gear.label,
            depth=float(rating.depths[at]),
            stress=float(stress[at]),
            strength=float(strength[at]),
        )


def _table(rating: DangVan) -> Table:
    columns = {
        _DEPTH: rating.depths,
        _HARDNESS: rating.hardness,
        with_unit(Message("fatigue limit"), "MPa"): fatigue_limit(rating.hardness),
        with_unit(Message("residual stress"), "MPa"): rating.residual_stress,
        with_unit(Message("mesoscopic shear"), "MPa"): rating.shear.max(axis=1),
        _SAFETY: np.where(np.isfinite(rating.safety), rating.safety, np.nan),
    }
    return {heading: column.tolist() for heading, column in columns.items()}


def _chart(gear: RatedGear, worst: DangVan, ratings: Mapping[str, DangVan]) -> Chart:
    required = gear.required["dang_van"]
    ceiling = 4 * max(worst.least_safety, required)
    safety = {place: np.where(one.safety <= ceiling, one.safety, np.nan).tolist() for place, one in ratings.items()}
    title = Message("Fatigue under the {gear}'s flank", gear=gear.label)
    return Chart(
        title,
        _DEPTH,
        worst.depths.tolist(),
        {_SAFETY: safety, _HARDNESS: {gear.label: worst.hardness.tolist()}},
        {_SAFETY: required},
    )
