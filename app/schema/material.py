"""A material: a library name, or a mapping that changes a library material or stands alone."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ConfigDict, Field, field_validator, model_validator

from gearfem.core.hardness import Hardness
from gearfem.core.materials import Alloy, Family, Material, MaterialQuality, Treatment, customise, find, parse_treatment
from gearfem.schema.base import Number, PositiveLength, PositiveStress, Section, Unit


def _hardness(value: Any) -> Any:
    if value is not None:
        Hardness.parse(str(value))
    return value


HardnessText = Annotated[str, BeforeValidator(_hardness)]


class MaterialSpec(Section):
    """A library name such as `18KhGT`, or a mapping of these keys. A key that is left out takes the base's value."""

    model_config = ConfigDict(json_schema_extra={"type": ["object", "string", "integer"]})

    base: str | None = Field(None, description="The library material to start from.")
    name: str | None = Field(None, description="For the results.")
    family: Family | None = Field(None, description="Selects the methods' tables; `steel` without a base.")
    quality: MaterialQuality | None = Field(None, description="Of ISO 6336-5, in place of `material_quality`.")
    youngs_modulus: Annotated[float, Unit("MPa"), Field(ge=1000, le=1e6)] | None = Field(
        None, description="Young's modulus; 206000 without a base."
    )
    poisson_ratio: Annotated[Number, Field(ge=0, lt=0.5)] | None = Field(
        None, description="Poisson's ratio; 0.3 without a base."
    )
    density: Annotated[float, Unit("kg/m^3"), Field(ge=500, le=25000)] | None = Field(
        None, description="Density; 7850 without a base."
    )
    tensile_strength: PositiveStress | None = Field(None, description="Of the core.")
    yield_strength: PositiveStress | None = Field(None, description="Of the core.")
    endurance_limit: PositiveStress | None = Field(None, description="Polished specimen, fully reversed bending.")
    treatment: Treatment | None = Field(None, description="Heat treatment.")
    surface_hardness: HardnessText | None = Field(None, description="As in `58 HRC` or `280 HV`.")
    core_hardness: HardnessText | None = Field(None, description="With its scale.")
    case_depth: PositiveLength | None = Field(
        None,
        description="Depth to core hardness; by default from the module.",
    )
    effective_case_depth: PositiveLength | None = Field(None, description="Depth to 550 HV, in place of `case_depth`.")
    contact_limit: PositiveStress | None = Field(
        None, description="Flank endurance limit; by default each method's table."
    )
    bending_limit: PositiveStress | None = Field(
        None, description="Root endurance limit; by default each method's table."
    )
    alloy: Alloy | None = Field(
        None,
        description="`nickel` has over 1 % Ni, `chromium_nickel` also over 1 % Cr.",
    )
    molybdenum: bool | None = Field(None, description="Whether it is an alloying element.")
    aluminium: bool | None = Field(None, description="Whether it is an alloying element.")

    def resolve(self) -> Material:
        """The base material with the given values put in."""
        return customise(self.base, self.model_dump(exclude={"base"}))

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, given: Any) -> Any:
        return {"base": str(given)} if type(given) in (str, int) else given

    @field_validator("base")
    @classmethod
    def _in_library(cls, name: str | None) -> str | None:
        return name if name is None else find(name).name

    @field_validator("treatment", mode="before")
    @classmethod
    def _known_treatment(cls, text: Any) -> Treatment | None:
        return None if text is None else parse_treatment(text)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.resolve()
        return self
