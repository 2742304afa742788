"""The keys of the scuffing check by Blok's flash temperature."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from gearfem.analytic.blok import BlokSettings
from gearfem.analytic.flash_temperature import STEEL_CONTACT_COEFFICIENT
from gearfem.core.errors import InputError, raise_if_any
from gearfem.schema.base import Number, PositiveNumber, Section, Unit

_Temperature = Annotated[float, Unit("°C"), Field(ge=-60, le=1000)]


class BlokSpec(Section):
    """The inputs of Blok's check. It needs the oil and scuffing temperatures."""

    oil_temperature: _Temperature | None = Field(None, description="Before the oil reaches the mesh.")
    scuffing_temperature: _Temperature | None = Field(
        None, description="Contact temperature at scuffing, from a gear test."
    )
    bulk_temperature: _Temperature | None = Field(
        None, description="Of the teeth before they touch; by default the oil's plus 0.56 of the flash temperature."
    )
    friction: Annotated[Number, Field(gt=0, le=0.5)] | None = Field(
        None, description="Mean coefficient; by default load.friction, or 0.06 without it."
    )
    thermal_contact_coefficient: Annotated[Number, Field(ge=0.1, le=50)] = Field(
        STEEL_CONTACT_COEFFICIENT,
        description="√(λ ρ c) of both gears, in N/(mm*s^0.5*K).",
    )
    S_Bmin: PositiveNumber = Field(1.3, description="Minimum safety on the temperature rise.")

    def settings(self) -> BlokSettings:
        """The keys that the case gives."""
        return BlokSettings(**self.model_dump(exclude_unset=True))

    @model_validator(mode="after")
    def _above_the_oil(self) -> Self:
        oil, bulk, scuffing, errors = self.oil_temperature, self.bulk_temperature, self.scuffing_temperature, []
        if oil is not None and bulk is not None and bulk < oil:
            errors.append(
                InputError("bulk_temperature", f"Running teeth are at least as warm as the oil's {oil:g} °C.")
            )
        if oil is not None and scuffing is not None and scuffing <= oil:
            errors.append(InputError("scuffing_temperature", f"It must be above the oil's {oil:g} °C."))
        raise_if_any(errors)
        return self
