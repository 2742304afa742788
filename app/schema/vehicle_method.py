"""What the vehicle gear-life method needs beyond the pair."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from gearfem.analytic.vehicle.factors import revolutions_per_km
from gearfem.analytic.vehicle.settings import VehicleRatingSettings
from gearfem.core.errors import InputError, InvalidInput, raise_if_any
from gearfem.core.worksheet import POSITIONS
from gearfem.schema.base import Count, Length, Microns, Number, PositiveNumber, Section, Stress, Unit
from gearfem.schema.factors import FactorReader
from gearfem.schema.methods import MethodSection
from gearfem.schema.pair import LoadSpec

Mileage = Annotated[float, Unit("km"), Field(gt=0)]
WheelRadius = Annotated[Length, Field(ge=50, le=3000)]
_LoadFactor = Annotated[Number, Field(ge=1, le=10)]
_Limit = Annotated[Stress, Field(ge=0.01, le=20000)]
_Exponent = Annotated[Number, Field(ge=1, le=30)]
_Cycles = Annotated[Number, Field(ge=1e3, le=1e12)]

_WIDE = (0.01, 100.0)
_OF_STEP = {
    **dict.fromkeys(("K_beta0", "K_ve", "K_Fbeta", "K_Hbeta", "K_v"), (1.0, 10.0)),
    **dict.fromkeys(("K_PF", "K_PH"), (1e-9, 1.0)),
}
_READER = FactorReader(
    dict.fromkeys(("Z_H", "Z_eps", "Z_R", "K_Falpha", "K_Halpha", "K_Hmu", "K_Hx", "gamma_n"), _WIDE) | _OF_STEP,
    dict.fromkeys(("Y_F", "Y_eps", "Y_R", "K_Fmu", "K_Fx", "K_Fsym"), _WIDE),
)


def _read_factors(given: Any) -> Any:
    """A step takes factors of its own, as in `step_1.K_ve` or `step_1: {K_ve: 1.2}`."""
    if not isinstance(given, Mapping):
        return given
    factors: dict[str, float] = {}
    errors: list[InputError] = []
    for key, value in given.items():
        step, dot, symbol = str(key).partition(".")
        prefix = f"{step}." if step.startswith("step_") and (dot or isinstance(value, Mapping)) else ""
        try:
            read = FactorReader(_OF_STEP, {})({symbol: value} if dot else value) if prefix else _READER({key: value})
            factors |= {prefix + name: factor for name, factor in read.items()}
        except InvalidInput as invalid:
            errors += [InputError(prefix + error.key, error.message) for error in invalid.errors]
    raise_if_any(errors)
    return factors


class LimitsSpec(Section):
    """Strength of the gears at 90 % survival, from rig tests. The method has no values of its own."""

    sigma_Flimb: _Limit | None = Field(
        None, description="Fully reversed endurance limit of the local fillet stress; 480 to 800 if carburised."
    )
    m_F: _Exponent | None = Field(None, description="Exponent of the root's S-N curve; usually 9.")
    N_F0: _Cycles | None = Field(None, description="Cycles at sigma_Flimb; usually 4e6.")
    Pi_Hlimb: _Limit | None = Field(
        None, description="Endurance limit of the flank as (sigma_H / 275)^2; 21 to 36 if carburised."
    )
    m_H: _Exponent | None = Field(None, description="Exponent on Pi_H, half that on sigma_H; usually 3.")
    N_H0: _Cycles | None = Field(None, description="Cycles at Pi_Hlimb; usually 1.2e8.")
    sigma_FlimM: _Limit | None = Field(
        None, description="Root stress that one load may reach; 1700 to 2500 if carburised."
    )
    Pi_HlimM: _Limit | None = Field(
        None, description="(sigma_H / 275)^2 that one load may reach; 75 to 190 if carburised."
    )


class RatingSpec(Section):
    """Inputs of the gear check. A check that lacks one is not assessed."""

    limits: LimitsSpec = Field(LimitsSpec(), description="Of both gears.")
    wheel_limits: LimitsSpec = Field(LimitsSpec(), description="Those of the wheel that differ.")
    accuracy_grade: Annotated[Count, Field(ge=1, le=9)] = Field(7, description="For smoothness of running.")
    roughness: Annotated[Microns, Field(gt=0, le=10)] = Field(1.25, description="Ra of the flanks.")
    K_beta0: _LoadFactor | None = Field(
        None,
        description="Face load factor before running in: 1.05 to 1.15 between stiff bearings, 1.2 to 1.5 overhung. "
        "For a cylindrical pair it follows from a given misalignment.",
    )
    K_ve: _LoadFactor | None = Field(None, description="External dynamic factor, needed above 1 m/s; 1 to 1.4.")
    Delta_0: Annotated[Microns, Field(gt=0, le=500)] | None = Field(
        None, description="Pitch error of the dynamic factor; by default from the grade. Grade 9 needs it, 45 to 90."
    )
    factors: Annotated[dict[str, PositiveNumber], BeforeValidator(_read_factors)] = Field(
        default_factory=dict,
        description="Overrides, such as `pinion.Y_F` or `step_1.K_ve`.",
    )

    def rating_settings(self, key: str) -> VehicleRatingSettings:
        """These keys as the method takes them, with the limits among the factors."""
        given = self.model_dump(include={"K_beta0", "K_ve", "Delta_0"}, exclude_none=True)
        given |= self.limits.model_dump(exclude_none=True)
        given |= {f"wheel.{symbol}": value for symbol, value in self.wheel_limits if value is not None}
        for name, value in self.factors.items():
            step, _, symbol = name.rpartition(".")
            by_gear = step and symbol in ("K_PF", "K_PH")
            given |= {f"{step}.{position}.{symbol}": value for position in POSITIONS} if by_gear else {name: value}
        return VehicleRatingSettings(
            key=key, accuracy_grade=self.accuracy_grade, roughness=self.roughness, factors=given
        )


class VehicleMethodSpec(RatingSpec, MethodSection):
    """The gear check at the case's own load. Life is in hours, or in kilometres if `mileage` is given."""

    summary = "Inputs for the vehicle gear-life method."

    mileage: Mileage | None = Field(None, description="Required distance under this load, in place of load.life.")
    wheel_radius: WheelRadius | None = Field(None, description="Rolling radius of the driven wheels, with `mileage`.")
    ratio_to_wheels: Annotated[Number, Field(ge=0.01, le=1e4)] | None = Field(
        None, description="Turns of the pinion for one of the driven wheels, with `mileage`."
    )

    @model_validator(mode="after")
    def _distance_is_complete(self) -> Self:
        keys = ("mileage", "wheel_radius", "ratio_to_wheels")
        if 0 < len(absent := [key for key in keys if getattr(self, key) is None]) < len(keys):
            message = "A life in kilometres needs all of mileage, wheel_radius and ratio_to_wheels."
            raise InvalidInput(*(InputError(key, message) for key in absent))
        return self

    def settings(self, key: str, load: LoadSpec) -> VehicleRatingSettings:
        """These keys as the method takes them. Raises InvalidInput."""
        errors = [
            InputError(f"{key}.factors.{name}", "Only a case of the kind vehicle has steps. Give the symbol alone.")
            for name in self.factors
            if name.startswith("step_")
        ]
        if self.mileage and (load.spectrum or load.history):
            errors.append(InputError(f"{key}.mileage", "A load spectrum is counted in hours. Give load.life instead."))
        raise_if_any(errors)
        radius, ratio = self.wheel_radius, self.ratio_to_wheels
        return replace(
            self.rating_settings(key),
            misalignment_given="misalignment" in load.model_fields_set,
            mileage=self.mileage,
            revolutions_per_km=revolutions_per_km(radius / 1000, ratio) if radius and ratio else None,
        )
