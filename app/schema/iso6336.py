"""What ISO 6336 needs beyond the pair."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from gearfem.analytic.iso6336 import symbols
from gearfem.analytic.iso6336.inputs import Arrangement, Iso6336Settings, MaterialQuality, PinionShaft
from gearfem.schema.base import Count, Microns, Number, PositiveLength, PositiveNumber, Section, Unit
from gearfem.schema.factors import FactorReader
from gearfem.schema.gears import Depth
from gearfem.schema.methods import MethodSection
from gearfem.schema.pair import LoadSpec

Roughness = Annotated[Microns, Field(ge=0.01, le=25)]


class PinionShaftSpec(Section):
    """The smaller gear's shaft, for the face load factor."""

    diameter: PositiveLength = Field(description="Of the smaller gear's shaft.")
    bearing_span: PositiveLength = Field(description="Between its bearings.")
    offset: Depth = Field(0.0, description="From mid-span to mid-face.")
    arrangement: Arrangement = Field(
        "a", description="ISO 6336-1, figure 13: with `a` bending adds to twist, with `b` it opposes it."
    )
    integral: bool = Field(False, description="Gear and shaft are one piece.")


class IsoStrengthSpec(MethodSection):
    """The keys of ISO 6336's limits, which ISO 10300 takes over."""

    accuracy_grade: Count  # on each standard's own scale
    viscosity: Annotated[float, Unit("mm^2/s"), Field(ge=1, le=5000)] = Field(
        220.0, description="At 40 °C: the ISO VG number."
    )
    material_quality: MaterialQuality = Field("MQ", description="Quality grade of ISO 6336-5.")
    limited_pitting: bool = Field(False, description="Permits some pitting.")
    long_life_factor: Annotated[Number, Field(ge=0.85, le=1)] = Field(
        0.85, description="Z_NT and Y_NT at 1e10 cycles; 1 needs the best material, making and lubrication."
    )


class Iso6336Spec(IsoStrengthSpec):
    """What ISO 6336 needs beyond the pair."""

    summary = "Inputs and overrides for ISO 6336."

    accuracy_grade: Annotated[Count, Field(ge=1, le=11)] = Field(7, description="Flank tolerance class of ISO 1328-1.")
    flank_roughness: Roughness = Field(1.0, description="Ra of the flanks.")
    root_roughness: Roughness = Field(3.2, description="Ra of the fillets.")
    pinion_shaft: PinionShaftSpec | None = Field(
        None, description="For the face load factor; by default the gear is midway between its bearings."
    )
    S_Hmin: PositiveNumber = Field(1.0, description="Minimum for pitting.")
    S_Fmin: PositiveNumber = Field(1.4, description="Minimum for root breakage.")
    factors: Annotated[
        dict[str, float], BeforeValidator(FactorReader(symbols.OF_PAIR, symbols.OF_GEAR, symbols.IN_MICRONS))
    ] = Field({}, description="Overrides, such as `K_v: 1.1`.")

    def settings(self, key: str, load: LoadSpec) -> Iso6336Settings:
        """These keys as the standard's formulas take them."""
        shaft = PinionShaft(**dict(self.pinion_shaft)) if self.pinion_shaft else None
        return Iso6336Settings(key=key, pinion_shaft=shaft, **self.model_dump(exclude={"pinion_shaft"}))
