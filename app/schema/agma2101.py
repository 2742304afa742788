"""What AGMA 2101 needs beyond the pair."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from gearfem.analytic.agma2101 import inputs
from gearfem.analytic.agma2101.inputs import Agma2101Settings, AgmaMaterial, Gearing, MaterialClass
from gearfem.core.errors import InputError, InvalidInput
from gearfem.schema.base import Count, Microns, Number, PositiveLength, PositiveNumber, Section
from gearfem.schema.factors import FactorReader
from gearfem.schema.gears import Depth
from gearfem.schema.iso6336 import Roughness
from gearfem.schema.methods import MethodSection
from gearfem.schema.pair import LoadSpec

Grade = Annotated[Count, Field(ge=1, le=3)]
_ACCURACY = ("accuracy_grade", "quality_number", "pitch_deviation")
_FACTORS = FactorReader(
    inputs.OF_PAIR, inputs.OF_GEAR, in_megapascals=frozenset(("sigma_HP", "sigma_FP")), synonyms=inputs.INCH_SYMBOLS
)


class AgmaGearSpec(Section):
    """One gear's place in the tables of allowable stress numbers."""

    material_grade: Grade | None = Field(None, description="In place of the pair's.")
    material_class: MaterialClass | None = Field(None, description="The table's row; by default by heat treatment.")


class Agma2101Spec(MethodSection):
    """What AGMA 2101 needs beyond the pair. The overload factor K_O is `load.application_factor`."""

    summary = "Inputs and overrides for AGMA 2101 and 2001."

    accuracy_grade: Annotated[Count, Field(ge=2, le=12)] | None = Field(
        None, description="Class A_v, where less is better; by default 7."
    )
    quality_number: Annotated[Count, Field(ge=3, le=15)] | None = Field(
        None, description="Q_v of older editions, in place of `accuracy_grade`."
    )
    pitch_deviation: Annotated[Microns, Field(ge=0.5, le=500)] | None = Field(
        None, description="The pair's larger single pitch deviation, in place of `accuracy_grade`."
    )
    gearing: Gearing = Field("commercial", description="For K_Hma.")
    lead_corrected: bool | None = Field(
        None, description="Crowned or corrected leads; by default true with lead_crowning."
    )
    adjusted: bool = Field(False, description="Adjusted at assembly, or lapped.")
    bearing_span: PositiveLength | None = Field(None, description="Of the smaller gear's shaft, for K_Hpm.")
    pinion_offset: Depth = Field(0.0, description="From mid-span to mid-face.")
    tip_load: bool = Field(False, description="For spur gears too inaccurate to share the load: J at the tip.")
    buttressed: bool = Field(False, description="Helical teeth run on past both ends of the contact.")
    material_grade: Grade = Field(1, description="Of both gears. Grades 2 and 3 need the standard's quality controls.")
    pinion: AgmaGearSpec = Field(AgmaGearSpec(), description="What holds for the pinion alone.")
    wheel: AgmaGearSpec = Field(AgmaGearSpec(), description="What holds for the wheel alone.")
    critical_service: bool = Field(False, description="Takes the lower curves of Z_N and Y_N for long lives.")
    reliability: Annotated[Number, Field(ge=0.5, le=0.9999)] = Field(0.99, description="For Y_Z: `0.999` or `99.9 %`.")
    flank_roughness: Roughness = Field(1.0, description="Ra of the smaller gear's flanks, for Z_W.")
    S_Hmin: PositiveNumber = Field(1.0, description="Minimum for pitting.")
    S_Fmin: PositiveNumber = Field(1.0, description="Minimum for root breakage.")
    factors: Annotated[dict[str, float], BeforeValidator(_FACTORS)] = Field(
        {}, description="Overrides, such as `wheel.s_at: 55 ksi`."
    )

    def settings(self, key: str, load: LoadSpec) -> Agma2101Settings:
        """These keys as the standard's formulas take them. Raises InvalidInput."""
        given = [name for name in _ACCURACY if getattr(self, name) is not None]
        agreeing = (self.accuracy_grade or 0) + (self.quality_number or 0) == 17 and not self.pitch_deviation
        if given[1:] and not agreeing:
            message = f"{given[0]} gives the accuracy already. Keep one of the two."
            raise InvalidInput(InputError(f"{key}.{given[1]}", message))
        if self.pinion_offset and not self.bearing_span:
            raise InvalidInput(InputError(f"{key}.pinion_offset", "An offset needs the bearing_span that it lies in."))
        pinion, wheel = (
            AgmaMaterial(one.material_grade or self.material_grade, one.material_class)
            for one in (self.pinion, self.wheel)
        )
        rest = self.model_dump(exclude={"pinion", "wheel", "material_grade", "bearing_span", "pinion_offset"})
        offset_ratio = self.pinion_offset / (self.bearing_span or 1)
        return Agma2101Settings(key=key, materials=(pinion, wheel), offset_ratio=offset_ratio, **rest)
