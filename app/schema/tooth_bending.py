"""The keys of a single tooth bending test."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from gearfem.core.errors import InputError, InvalidInput
from gearfem.schema.base import Angle, BaseCase, Count, Force, Number, PositiveLength, PositiveNumber, Section
from gearfem.schema.cylindrical import CylindricalGearSpec, CylindricalPairSpec
from gearfem.schema.gears import DiametralPitch, Module
from gearfem.schema.methods import with_method_sections
from gearfem.schema.pair import FailureProbability, Quality


class PulsatorGearSpec(CylindricalGearSpec):
    """An external spur gear."""

    module: Module | None = Field(None, description="It is required, or else `diametral_pitch`.")
    diametral_pitch: DiametralPitch | None = Field(None, description="Per inch, in place of `module`.")
    pressure_angle: Annotated[Angle, Field(ge=10, le=35)] = Field(20.0, description="At the reference circle.")

    @property
    def tooth_system(self) -> CylindricalPairSpec:
        """The keys that a pair would share."""
        return CylindricalPairSpec(**self.model_dump(include={"module", "diametral_pitch", "pressure_angle"}))

    @model_validator(mode="after")
    def _can_be_tested(self) -> Self:
        if not (self.module or self.diametral_pitch):
            raise InvalidInput(InputError("module", "This required key is missing. Give it, or a diametral_pitch."))
        if self.idler:
            raise InvalidInput(InputError("idler", "A pulsator loads one flank only. Remove this key."))
        return self


class PulsatorLoadSpec(Section):
    """The force on one tooth, normal to its flank."""

    force: Annotated[Force, Field(gt=0, le=1e9)] = Field(description="The peak of the cycle, not its amplitude.")
    diameter: PositiveLength | None = Field(None, description="At which the force acts.")
    teeth_spanned: Annotated[Count, Field(ge=1, le=1000)] | None = Field(
        None, description="Between two parallel anvils, set symmetrically; in place of `diameter`."
    )
    ratio: Number = Field(0.0, description="Of the least force to the peak force; from 0 to below 1.")
    cycles: Annotated[Number, Field(ge=1)] | None = Field(None, description="Of the test; by default unlimited life.")

    @field_validator("ratio")
    @classmethod
    def _pulsates(cls, ratio: float) -> float:
        if not 0 <= ratio < 1:
            cause = "an anvil cannot pull" if ratio < 0 else "the force must fall below its peak to cause fatigue"
            raise ValueError(f"The force ratio must be from 0 to below 1, since {cause}. Most tests use 0.05 or 0.1.")
        return ratio

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if (self.diameter is None) == (self.teeth_spanned is None):
            raise InvalidInput(InputError("diameter", "Give either diameter or teeth_spanned, and not both."))
        return self


class ToothAnalysisSpec(Section):
    """How the tooth is analysed."""

    model: Literal["solid", "plane_strain", "plane_stress", "none"] = Field(
        "solid", description="`none` gives only the dimensions."
    )
    quality: Quality = Field("standard", description="The FE mesh density.")
    methods: Annotated[tuple[Literal["iso6336", "r007", "agma2101", "vehicle"], ...], Field(min_length=1)] = Field(
        ("iso6336",), description="The first gives the root's limit. With `r007`, its section 12 counts too."
    )
    failure_probability: FailureProbability = Field(0.01, description="At which S_F is 1; 0.5 for a test's median.")


class ToothRequiredSpec(Section):
    """Least safety factors."""

    S_F: PositiveNumber = Field(1.0, description="Root bending, at the surface and beneath the case.")
    n: PositiveNumber = Field(1.0, description="Root fatigue by section 12 of R.007-2004.")


@with_method_sections("cylindrical")
class ToothBendingCase(BaseCase):
    """One tooth on a pulsator."""

    kind: Literal["tooth_bending"] = Field("tooth_bending", description="One tooth under a force, as on a pulsator.")
    gear: PulsatorGearSpec = Field(description="The test gear.")
    load: PulsatorLoadSpec = Field(description="The force on its tooth.")
    analysis: ToothAnalysisSpec = Field(ToothAnalysisSpec(), description="How it is analysed.")
    required: ToothRequiredSpec = Field(ToothRequiredSpec(), description="Least safety factors.")
