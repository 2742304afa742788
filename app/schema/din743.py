"""What DIN 743 needs beyond the shaft."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, field_validator

from gearfem.analytic.din743.inputs import FACTORS, STEELS, SteelGroup
from gearfem.core.errors import InputError, InvalidInput
from gearfem.reading.text import nearest
from gearfem.schema.base import Microns, Number, PositiveNumber, Section

_Steel: Any = Literal[*(name for steels in STEELS.values() for name in steels)]


class Din743Spec(Section):
    """What DIN 743 needs beyond the shaft."""

    summary: ClassVar[str] = "Inputs and overrides for DIN 743, which rates the shafts."

    load_case: Literal[1, 2] | None = Field(
        None,
        description="As the load rises, 1: the mean stress stays; 2: it rises too. By default 2, or 1 under a "
        "compressive mean.",
    )
    roughness: Annotated[Microns, Field(ge=1, le=200)] = Field(12.5, description="Rz; mill scale counts as 200.")
    steel: _Steel | None = Field(None, description="A DIN 743-3 grade, in place of the material's strengths.")
    steel_group: SteelGroup | None = Field(
        None, description="For the size factor K_1; by default from the grade or its treatment."
    )
    measured_strength: bool = Field(False, description="The strengths are the part's own: K_1 = 1.")
    hard_layer: bool | None = Field(None, description="At the notches; by default as the material.")
    unlimited_life: bool = Field(False, description="Rates the largest amplitude without limit, in place of part 4.")
    S_Dmin: PositiveNumber = Field(1.2, description="Minimum for fatigue.")
    S_Fmin: PositiveNumber = Field(1.2, description="Minimum for yield and cracking.")
    factors: dict[str, Number] = Field(
        {},
        description="Overrides, such as `K_V: 1.2` or `notch_0.Rz: 3.2`.",
    )

    @field_validator("factors")
    @classmethod
    def _known_factors(cls, factors: dict[str, float]) -> dict[str, float]:
        for name, value in factors.items():
            symbol = name.rpartition(".")[2]
            if symbol not in FACTORS:
                near = nearest(symbol, FACTORS)
                hint = f"Did you mean {near}?" if near else f"These can: {', '.join(FACTORS)}."
                raise InvalidInput(InputError(name, f"No factor of this name can be given. {hint}"))
            low, high = FACTORS[symbol]
            if not low <= value <= high:
                raise InvalidInput(InputError(name, f"It is {value:g}, and must be from {low:g} to {high:g}."))
        return factors


class SharedDin743Spec(Din743Spec):
    """What DIN 743 needs, for all shafts of a case."""

    @field_validator("factors")
    @classmethod
    def _for_all_places(cls, factors: dict[str, float]) -> dict[str, float]:
        for name in (name for name in factors if "." in name):
            raise InvalidInput(InputError(name, "Each shaft has its own notches. Put this in din743 under that shaft."))
        return factors
