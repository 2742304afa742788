"""The keys of the lubricant, which the checks of the flanks, the rating methods and the bearings share."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from gearfem.core.errors import InputError, InvalidInput
from gearfem.core.oil import Lubrication, Oil, OilType
from gearfem.schema.base import Number, Section, Unit


class OilSpec(Section):
    """The lubricant. A key that is left out takes a cautious value, with which a check can pass but cannot fail."""

    viscosity: Annotated[float, Unit("mm^2/s"), Field(ge=5, le=5000)] | None = Field(
        None, description="At 40 °C: the ISO VG number."
    )
    viscosity_100: Annotated[float, Unit("mm^2/s"), Field(ge=1, le=500)] | None = Field(
        None, description="At 100 °C; by default from a viscosity index near 95."
    )
    density: Annotated[float, Unit("kg/m^3"), Field(ge=700, le=1400)] | None = Field(
        None, description="At 15 °C; by default a mineral oil's."
    )
    type: OilType = Field("mineral", description="The base oil, which sets the friction.")
    temperature: Annotated[float, Unit("°C"), Field(ge=-40, le=200)] | None = Field(
        None, description="In the sump or the spray, in service."
    )
    lubrication: Lubrication = Field("spray", description="`spray` cools least.")
    scuffing_stage: Annotated[Number, Field(ge=1, le=14)] | None = Field(
        None, description="Failure load stage in FZG test A/8.3/90."
    )
    micropitting_stage: Annotated[Number, Field(ge=5, le=10)] | None = Field(
        None, description="Failure load stage in FZG test C-GF/8.3/90; 10 for any higher."
    )
    permissible_film: Annotated[Number, Field(ge=0.01, le=5)] | None = Field(
        None, description="lambda_GFP of ISO/TS 6336-22, in place of `micropitting_stage`."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.viscosity_100 and not self.viscosity:
            raise InvalidInput(InputError("viscosity", "With viscosity_100, give the viscosity at 40 °C too."))
        if self.viscosity_100 and self.viscosity and self.viscosity_100 >= self.viscosity:
            message = f"It is {self.viscosity_100:g} mm²/s, and must be below the {self.viscosity:g} mm²/s at 40 °C."
            raise InvalidInput(InputError("viscosity_100", message))
        if self.permissible_film and self.micropitting_stage:
            raise InvalidInput(InputError("permissible_film", "Give either this or micropitting_stage, but not both."))
        return self


def oil_of(spec: OilSpec | None) -> Oil:
    """The oil of a case, which is the most cautious ordinary one as far as the case does not name it."""
    given = spec.model_dump(exclude_unset=True, exclude_none=True) if spec else {}
    return Oil(given=frozenset(given), **given)
