"""The keys of a spur, helical, herringbone or internal pair."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from gearfem.core.errors import InputError, InvalidInput
from gearfem.schema.base import Angle, Count, Length, Number, PositiveLength, Section
from gearfem.schema.gears import Depth, DiametralPitch, GearSpec, Module, OnShaft, RackSpec, Shift, module_of
from gearfem.schema.methods import with_method_choice, with_method_sections, with_shaft_sections
from gearfem.schema.pair import AnalysisSpec, PairCase, PairLoadSpec


class CylindricalPairSpec(Section):
    """What both gears of a cylindrical pair share."""

    module: Module | None = Field(None, description="Normal module; this or `diametral_pitch` is required.")
    diametral_pitch: DiametralPitch | None = Field(None, description="Normal, per inch, in place of `module`.")
    pressure_angle: Annotated[Angle, Field(ge=10, le=35)] = Field(20.0, description="Normal pressure angle.")
    helix_angle: Annotated[Angle, Field(ge=-45, le=45)] = Field(
        0.0, description="Of the pinion; positive is right hand."
    )
    center_distance: PositiveLength | None = Field(None, description="By default that of zero backlash.")
    backlash: Depth = Field(0.0, description="Normal; cut equally from the gears without a generating_shift.")
    herringbone_gap: PositiveLength | None = Field(
        None, description="Makes a herringbone pair; face widths include this gap."
    )

    @model_validator(mode="after")
    def _has_a_module(self) -> Self:
        if module_of(self.module, self.diametral_pitch) is None:
            message = "This required key is missing, or has no value. Give the normal module, or a diametral_pitch."
            raise InvalidInput(InputError("module", message))
        return self

    @property
    def normal_module(self) -> float:
        """From whichever key gives it."""
        return module_of(self.module, self.diametral_pitch) or 0.0


class ToolSpec(RackSpec):
    """The basic rack, in normal modules; or the name of one of ISO 53, from `ISO 53 A` to `ISO 53 D`."""

    protuberance: Annotated[Number, Field(ge=0, le=0.2)] = Field(
        0.0, description="How far the tool's tip stands out of its flank."
    )
    grinding_stock: Annotated[Number, Field(ge=0, le=0.2)] = Field(
        0.0, description="On each flank; at most the protuberance."
    )
    protuberance_angle: Annotated[Angle, Field(ge=2, le=30)] | None = Field(
        None, description="Of the protuberance's flank; by default half the pressure angle."
    )


class WebSpec(Section):
    """A rim on a web."""

    rim_thickness: PositiveLength = Field(description="Under the root circle.")
    width: PositiveLength = Field(description="Of the web.")
    offset: Length = Field(0.0, description="Of the web's middle from mid-face, along z.")


class CutterSpec(Section):
    """The shaper cutter of a ring gear."""

    teeth: Annotated[Count, Field(ge=6, le=500)] = Field(description="Of the shaper cutter.")
    shift: Shift = Field(0.0, description="Its profile shift.")


class SpanSpec(Section):
    """A span measurement (base tangent length), in the normal section."""

    teeth: Annotated[Count, Field(ge=1, le=1000)] = Field(description="How many are spanned; of a ring, its spaces.")
    length: PositiveLength | None = Field(None, description="As finished. Without it, the length is only reported.")


class OverPinsSpec(Section):
    """The size over two pins, or over two balls in helical teeth; of a ring, the size between them."""

    pin: PositiveLength = Field(description="Diameter of a pin or ball.")
    size: PositiveLength | None = Field(None, description="As finished. Without it, the size is only reported.")


class CylindricalGearSpec(GearSpec):
    """A spur, helical or herringbone gear."""

    rack: ToolSpec = Field(ToolSpec(), description="Tooth proportions and the tool.")
    generating_shift: Shift | None = Field(
        None, description="The cutter's real shift, which thins the tooth; by default the profile_shift."
    )
    span: SpanSpec | None = Field(None, description="In place of `generating_shift`.")
    over_pins: OverPinsSpec | None = Field(None, description="In place of `generating_shift`.")
    tooth_thickness: PositiveLength | None = Field(
        None, description="Normal arc at the reference circle, in place of `generating_shift`."
    )
    tip_diameter: PositiveLength | None = Field(
        None,
        description="By default from addendum and shift, shortened if that interferes.",
    )
    root_diameter: PositiveLength | None = Field(None, description="As cut, in place of the rack's dedendum.")
    web: WebSpec | None = Field(None, description="A rim on a web, in place of a solid body.")


def _enough_teeth(teeth: int) -> int:
    if abs(teeth) < 5:
        raise ValueError("This must be at least 5; for a ring in ISO's sign, at most -5.")
    return teeth


SignedTeeth = Annotated[Count, Field(ge=-2000, le=2000), AfterValidator(_enough_teeth)]


def _is_negative(value: Any) -> bool:
    return isinstance(value, int | float | str) and str(value).strip().startswith(("-", "\u2212"))


def _unsigned(section: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {
        key: str(value).strip()[1:] if key in keys and _is_negative(value) else value for key, value in section.items()
    }


def with_unsigned_distance(case: Any, ring_key: str) -> Any:
    """A case as given, in which a ring with negative teeth may have a negative centre distance too."""
    pair, ring = (case.get(key) if isinstance(case, Mapping) else None for key in ("pair", ring_key))
    if isinstance(pair, Mapping) and isinstance(ring, Mapping) and _is_negative(ring.get("teeth")):
        return {**case, "pair": _unsigned(pair, "center_distance")}
    return case


class WheelSpec(CylindricalGearSpec):
    """The second gear of a pair, which may be a ring or a rack."""

    teeth: SignedTeeth = Field(description="Number of teeth; negative for a ring in ISO's sign convention.")
    profile_shift: Shift | None = Field(
        None, description="In normal modules; by default from any center_distance, else 0."
    )
    internal: bool = Field(False, description="Makes it a ring gear, whose shift is positive away from the axis.")
    outside_diameter: PositiveLength | None = Field(
        None, description="Where a ring is fixed; by default four modules beyond its root circle."
    )
    cutter: CutterSpec | None = Field(None, description="A ring's shaper; by default about half its teeth, at most 50.")

    @model_validator(mode="before")
    @classmethod
    def _in_iso_sign(cls, given: Any) -> Any:
        """Negative teeth make a ring, whose diameters may be negative too."""
        if not (isinstance(given, Mapping) and _is_negative(given.get("teeth"))):
            return given
        if given.get("internal") is False:
            raise InvalidInput(InputError("internal", "Negative teeth make a ring. Remove this key, or their sign."))
        ring = _unsigned({**given, "internal": True}, "tip_diameter", "root_diameter", "outside_diameter")
        for key, measure in (("over_pins", "size"), ("span", "length"), ("span", "teeth")):
            if isinstance(ring.get(key), Mapping):
                ring[key] = _unsigned(ring[key], measure)
        return ring


class PinionOnShaft(OnShaft, CylindricalGearSpec):
    """The pinion, with its shaft if it has one."""


class WheelOnShaft(OnShaft, WheelSpec):
    """The wheel, with its shaft if it has one."""

    teeth: SignedTeeth | Literal["rack"] = Field(  # type: ignore[assignment]
        description="Number of teeth; negative for a ring in ISO's sign convention."
    )
    height: PositiveLength | None = Field(
        None,
        description="Of a rack, from its tips to its fixed back; by default to five modules under the roots.",
    )
    stroke: PositiveLength | None = Field(
        None, description="A rack's travel between two loads on one tooth; by default one turn of the pinion."
    )

    @property
    def is_rack(self) -> bool:
        """Whether it is a straight rack."""
        return self.teeth == "rack"


@with_method_choice("cylindrical")
class CylindricalAnalysis(AnalysisSpec):
    """How the case is analysed."""


@with_shaft_sections
@with_method_sections("cylindrical")
class CylindricalCase(PairCase):
    """The keys of `kind: cylindrical`."""

    kind: Literal["cylindrical"] = Field("cylindrical", description="A spur, helical, herringbone or internal pair.")
    pair: CylindricalPairSpec = Field(description="What both gears share.")
    pinion: PinionOnShaft = Field(description="The gear that the load is given for.")
    wheel: WheelOnShaft = Field(description="Its mate.")
    load: PairLoadSpec = Field(description="What the pair transmits.")
    analysis: CylindricalAnalysis = Field(CylindricalAnalysis(), description="How it is analysed.")

    @model_validator(mode="before")
    @classmethod
    def _in_iso_sign(cls, given: Any) -> Any:
        return with_unsigned_distance(given, "wheel")
