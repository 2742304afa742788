"""What R.007-2004 needs beyond the pair."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from gearfem.analytic.r007 import inputs, symbols
from gearfem.core.errors import InputError, raise_if_any
from gearfem.schema.base import Count, Microns, Number, PositiveNumber, Section, Unit
from gearfem.schema.factors import FactorReader
from gearfem.schema.methods import MethodSection
from gearfem.schema.pair import LoadSpec

_LoadFactor = Annotated[Number, Field(ge=1, le=10)]
_Error = Annotated[Microns, Field(ge=0, le=5000)]
_Share = Annotated[Number, Field(ge=0.1, le=10)]


class FinishSpec(Section):
    """How a gear is made."""

    roughness: Annotated[Microns, Field(ge=0.01, le=10)] = Field(1.6, description="Ra of the flanks.")
    fillet: inputs.Fillet = Field("cut", description="`ground_with_step` if burns or a step cannot be excluded.")
    peened: bool = Field(False, description="The fillet is shot-peened or rolled.")
    blank: inputs.Blank = Field("forged", description="How the blank is made.")
    atmosphere: inputs.Atmosphere = Field(
        "controlled",
        description="In the furnace: carbon `controlled`, or only `protected` from decarburising.",
    )
    hardened_layer: inputs.Layer | None = Field(
        None,
        description="Of induction hardening; `whole_tooth` reaches under the root; by default `contour`.",
    )


class ScuffingSpec(Section):
    """The two loads for the scuffing check."""

    load: PositiveNumber = Field(description="The working load at the worst point of the path of contact.")
    limit: PositiveNumber = Field(description="The load that scuffs the flanks at that point.")


class ProbabilisticSpec(Section):
    """The check of section 10. Each variable is `[least, greatest]`; one that is left out does not vary."""

    K_A: tuple[_LoadFactor, _LoadFactor] | None = Field(None, description="Application factor.")
    g0: tuple[PositiveNumber, PositiveNumber] | None = Field(None, description="Pitch error factor of table 3.1-3.")
    g_sum: tuple[_Error, _Error] | None = Field(None, description="Combined error of the base pitches.")
    f_ky: tuple[_Error, _Error] | None = Field(None, description="Mismatch of the leads after running in.")
    K_V: tuple[_LoadFactor, _LoadFactor] | None = Field(None, description="Both dynamic factors, in place of g0.")
    K_alpha: tuple[_Share, _Share] | None = Field(None, description="Both sharing factors, in place of g_sum.")
    K_beta: tuple[_LoadFactor, _LoadFactor] | None = Field(None, description="Both face factors, in place of f_ky.")
    survival: Annotated[Number, Field(gt=0.5, lt=1)] | None = Field(
        None, description="Minimum probability; without it, only reported."
    )

    @property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The variables that are given."""
        return {name: value for name, value in self if isinstance(value, tuple)}

    @model_validator(mode="after")
    def _sound(self) -> Self:
        ranges = self.ranges
        if not ranges:
            raise ValueError("Give the range of at least one variable, such as `K_A: [1.0, 1.4]`.")
        errors = [
            InputError(name, f"Give the least value first: [{high:g}, {low:g}].")
            for name, (low, high) in ranges.items()
            if low > high
        ]
        errors += [
            InputError(factor, f"It takes the place of {cause}. Give one of the two.")
            for cause, factor in (("g0", "K_V"), ("g_sum", "K_alpha"), ("f_ky", "K_beta"))
            if cause in ranges and factor in ranges
        ]
        if self.K_alpha and self.K_alpha[0] < 1 <= self.K_alpha[1]:
            message = "Below 1 it holds the load sharing, and from 1 on Z_eps does. Keep the range on one side of 1."
            errors.append(InputError("K_alpha", message))
        raise_if_any(errors)
        return self


class R007Spec(MethodSection):
    """What R.007-2004 needs beyond the pair."""

    summary = "Inputs and overrides for R.007-2004."

    accuracy_grade: Annotated[Count, Field(ge=4, le=10)] = Field(7, description="Of GOST 1643-81.")
    drive: inputs.Application = Field("main", description="What is driven; a winch or a rudder stock is allowed more.")
    pinion: FinishSpec = Field(FinishSpec(), description="How the pinion is made.")
    wheel: FinishSpec = Field(FinishSpec(), description="How the wheel is made.")
    oil_viscosity: Annotated[float, Unit("mm^2/s"), Field(ge=1, le=5000)] | None = Field(
        None, description="At 50 °C; it counts above 25 m/s."
    )
    allowable_contact: inputs.PairLimit = Field(
        "each_gear",
        description="`pair` lets a harder mate help a helical or spiral gear; `pair_alternative` is equation 3.3.1-26.",
    )
    face_load: inputs.FaceLoad = Field(
        "mismatch",
        description="K_Hbeta from the lead mismatch, or estimated from the proportions.",
    )
    mounting: inputs.BevelLayout = Field("one_overhung", description="Of bevel gears; `overhung` means both.")
    bearings: inputs.Bearings = Field("roller", description="Of bevel gears.")
    scuffing: ScuffingSpec | None = Field(None, description="The loads of section 7, in any one unit.")
    probabilistic: ProbabilisticSpec | None = Field(None, description="Asks for the probabilistic check.")
    safeguards: bool = Field(True, description="`false` reproduces R.007 with its unsafe features.")
    factors: Annotated[
        dict[str, float], BeforeValidator(FactorReader(symbols.OF_PAIR, symbols.OF_GEAR, symbols.IN_MICRONS))
    ] = Field({}, description="Overrides, such as `pinion.Y_F: 3.9`.")

    def settings(self, key: str, load: LoadSpec) -> inputs.R007Settings:
        """These keys as the formulas take them."""
        scatter, scuffing = self.probabilistic, self.scuffing
        return inputs.R007Settings(
            key=key,
            finishes=(inputs.Finish(**dict(self.pinion)), inputs.Finish(**dict(self.wheel))),
            application_factor_given="application_factor" in load.model_fields_set,
            scuffing=(scuffing.load, scuffing.limit) if scuffing else None,
            scatter=inputs.Scatter(ranges=scatter.ranges, survival=scatter.survival) if scatter else None,
            **self.model_dump(exclude={"pinion", "wheel", "scuffing", "probabilistic"}),
        )
