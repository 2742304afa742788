"""What ISO 10300 needs beyond the pair."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from gearfem.analytic.iso10300 import inputs
from gearfem.analytic.iso10300.inputs import Iso10300Settings, Overhung, PatternCheck
from gearfem.schema.base import Count, Length, Microns, Number, PositiveNumber
from gearfem.schema.factors import FactorReader
from gearfem.schema.iso6336 import IsoStrengthSpec
from gearfem.schema.pair import LoadSpec

PeakToValley = Annotated[Microns, Field(ge=0.1, le=200)]
_FACTORS = FactorReader(
    inputs.OF_PAIR,
    inputs.OF_GEAR,
    in_microns=frozenset(("f_pt", "Rz_H", "Rz_F")),
    in_megapascals=frozenset(("sigma_Hlim", "sigma_Flim")),
    synonyms={"Z_M-B": "Z_MB"},
)


class Iso10300Spec(IsoStrengthSpec):
    """What ISO 10300 needs beyond the pair."""

    summary = "Inputs and overrides for ISO 10300."

    accuracy_grade: Annotated[Count, Field(ge=2, le=11)] = Field(7, description="Of ISO 17485.")
    pitch_deviation: Annotated[Microns, Field(ge=0.5, le=500)] | None = Field(
        None, description="The pair's larger f_pt; by default the grade's tolerance."
    )
    dynamic_method: Literal["B", "C"] = Field("B", description="For K_v: from the resonance, or from the grade alone.")
    pattern_check: PatternCheck = Field(
        "light_load",
        description="Of each set in its housing at full load, of each set at light load, or of a sample.",
    )
    overhung: Overhung = Field("one", description="Which gears stand outside their bearings.")
    pattern_length: Annotated[Number, Field(ge=0.3, le=1)] = Field(
        0.85, description="Loaded, over the wheel's face width."
    )
    profile_crowning: Literal["low", "high"] = Field("low", description="For the load sharing.")
    protuberance: Annotated[Length, Field(ge=0, le=2)] = Field(0.0, description="s_pr, of both gears' tools.")
    Rz_flank: PeakToValley = Field(8.0, description="Roughness of the flanks.")
    Rz_root: PeakToValley = Field(16.0, description="Roughness of the fillets.")
    S_Hmin: PositiveNumber = Field(1.0, description="Minimum for pitting.")
    S_Fmin: PositiveNumber | None = Field(
        None, description="Against root breakage; by default 1.3, and 1.5 for a spiral angle up to 5 degrees."
    )
    factors: Annotated[dict[str, float], BeforeValidator(_FACTORS)] = Field(
        {}, description="Overrides, such as `K_v: 1.1`."
    )

    def settings(self, key: str, load: LoadSpec) -> Iso10300Settings:
        """These keys as the standard's formulas take them."""
        return Iso10300Settings(key=key, **self.model_dump())
