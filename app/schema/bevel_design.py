"""What the bevel design check needs beyond the pair."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from gearfem.analytic.bevel_design import symbols
from gearfem.analytic.bevel_design.inputs import BevelDesignSettings
from gearfem.schema.base import Number
from gearfem.schema.factors import FactorReader
from gearfem.schema.methods import MethodSection
from gearfem.schema.pair import LoadSpec


class BevelDesignSpec(MethodSection):
    """What the bevel design check needs beyond the pair."""

    summary = "Inputs for the bevel design check."

    ratio: Annotated[Number, Field(ge=1, le=20)] | None = Field(
        None, description="The ratio to size for, the larger gear's teeth over the smaller's; by default the pair's."
    )
    factors: Annotated[dict[str, float], BeforeValidator(FactorReader(symbols.OF_PAIR, symbols.OF_GEAR))] = Field(
        {}, description="`C_H` and `K_Hv`, which are needed, and overrides."
    )

    def settings(self, key: str, load: LoadSpec) -> BevelDesignSettings:
        """These keys as the check takes them."""
        return BevelDesignSettings(key=key, **dict(self))
