"""The keys of a bevel pair."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from gearfem.core.errors import InputError, InvalidInput, raise_if_any
from gearfem.geometry.bevel_blank import BacklashPlace, Taper
from gearfem.geometry.bevel_hypoid import HypoidMethod
from gearfem.reading.text import fold
from gearfem.schema.base import Angle, Count, Length, Number, PositiveLength, Section
from gearfem.schema.gears import Depth, Deviation, DiametralPitch, GearSpec, Module, OnShaft, Shift, module_of
from gearfem.schema.methods import with_method_choice, with_method_sections, with_shaft_sections
from gearfem.schema.pair import AnalysisSpec, PairCase, PairLoadSpec

ThicknessShift = Annotated[Number, Field(ge=-1, le=1)]
ConeAngle = Annotated[Angle, Field(gt=0, le=110)]
_SIZES = ("outer_cone_distance", "mean_normal_module", "wheel_pitch_diameter", "wheel_mean_diameter")


class BevelProportionsSpec(Section):
    """Data type II of ISO 23509."""

    c_ham: Annotated[Number, Field(ge=0, le=1)] = Field(0.5, description="The wheel's share of the working depth.")
    k_d: Annotated[Number, Field(ge=1, le=3)] = Field(2.0, description="The working depth, in mean normal modules.")
    k_c: Annotated[Number, Field(ge=0, le=0.3)] = Field(0.125, description="The clearance over the working depth.")
    k_t: ThicknessShift = Field(0.0, description="The thickness factor, which is the pinion's thickness_shift.")


class BevelPairSpec(Section):
    """What both gears of a bevel pair share."""

    on_hypoids: ClassVar[str] = "The axes of a bevel pair meet. A vehicle lists a hypoid pair under pairs.hypoid."

    module: Module | None = Field(None, description="Outer transverse module; of a hypoid pair, the wheel's.")
    diametral_pitch: DiametralPitch | None = Field(
        None, description="Outer transverse, per inch, in place of `module`."
    )
    outer_cone_distance: Annotated[Length, Field(ge=0.5, le=1e6)] | None = Field(
        None, description="From the apex to the heel, in place of `module`."
    )
    mean_normal_module: Module | None = Field(None, description="In place of `module`.")
    wheel_pitch_diameter: PositiveLength | None = Field(None, description="At the heel, in place of `module`.")
    wheel_mean_diameter: PositiveLength | None = Field(None, description="At mid-face, in place of `module`.")
    shaft_angle: Annotated[Angle, Field(ge=1, le=135)] = Field(90.0, description="Between the axes.")
    pressure_angle: Annotated[Angle, Field(ge=10, le=35)] = Field(20.0, description="Normal, at mid-face.")
    spiral_angle: Annotated[Angle, Field(ge=0, le=65)] = Field(
        0.0, description="At mid-face, up to 45; 0 is straight or zerol. Of a hypoid pair, the pinion's, up to 65."
    )
    hand: Literal["right", "left"] = Field("right", description="Of the pinion; the wheel has the other.")
    trace: Literal["straight", "skew", "zerol", "circular"] | None = Field(
        None,
        description="Lengthwise tooth form. By default circular with a spiral_angle, zerol with only a "
        "cutter_radius, else straight.",
    )
    cutter_radius: PositiveLength | None = Field(
        None, description="Of a zerol or circular trace; by default the mean cone distance."
    )
    blade_groups: Annotated[Count, Field(ge=0, le=50)] = Field(0, description="Of a face-hobbing cutter; 0 is milled.")
    depth: Taper = Field(
        "standard",
        description="The taper; a gear's face_angle and root_angle take precedence.",
    )
    proportions: BevelProportionsSpec | None = Field(
        None, description="In place of the gears' shifts, addenda and dedenda."
    )
    backlash: Depth | None = Field(
        None,
        description="Cut equally from both gears. By default none, and mounting errors may take up 0.05 module.",
    )
    backlash_at: BacklashPlace = Field("mean_normal", description="Where and how `backlash` is measured.")

    @model_validator(mode="before")
    @classmethod
    def _no_hypoid(cls, given: Any) -> Any:
        known = set(map(fold, cls.model_fields))
        for key in given if isinstance(given, Mapping) else ():
            if ("hypoid" in fold(str(key)) or "offset" in fold(str(key))) and fold(str(key)) not in known:
                message = f"{cls.on_hypoids} An assembly error of some micrometres goes in mounting.offset."
                raise InvalidInput(InputError(str(key), message))
        return given

    @property
    def outer_module(self) -> float | None:
        """From `module` or `diametral_pitch`."""
        return module_of(self.module, self.diametral_pitch)

    @property
    def hypoid(self) -> bool:
        """Whether the axes pass each other."""
        return False

    @property
    def curved(self) -> bool:
        """Whether the trace is a cutter's."""
        usual = bool(self.spiral_angle or self.cutter_radius or self.hypoid)
        return self.trace in ("zerol", "circular") if self.trace else usual

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        errors = []
        if not (self.outer_module or any(getattr(self, key) for key in _SIZES)):
            errors.append(InputError("module", "The pair needs a module, or an outer_cone_distance."))
        if self.spiral_angle > 45 and not self.hypoid:
            errors.append(InputError("spiral_angle", "It must be at most 45 degrees, unless the pair is a hypoid."))
        if not self.curved and (self.blade_groups or self.depth in ("duplex", "modified_slot_width")):
            key = "blade_groups" if self.blade_groups else "depth"
            errors.append(InputError(key, "This needs a curved trace. Give a spiral_angle or a cutter_radius."))
        if self.trace in ("straight", "zerol") and self.spiral_angle:
            message = f"A {self.trace} trace has a spiral_angle of 0. For {self.spiral_angle:g}, give skew or circular."
            errors.append(InputError("trace", message))
        if self.trace in ("skew", "circular") and not (self.spiral_angle or self.hypoid):
            errors.append(
                InputError("trace", f"A {self.trace} trace needs a spiral_angle. For 0, give straight or zerol.")
            )
        if self.trace in ("straight", "skew") and self.cutter_radius:
            errors.append(InputError("cutter_radius", f"A {self.trace} trace is not curved. Remove this key."))
        raise_if_any(errors)
        return self


class OffsetPairSpec(BevelPairSpec):
    """What both gears of a bevel or hypoid pair share."""

    on_hypoids = "Give the distance between the axes of a hypoid pair as hypoid_offset."

    hypoid_offset: Depth = Field(0.0, description="Between the axes. Makes a hypoid pair, which only iso10300 rates.")
    hypoid_method: HypoidMethod | None = Field(
        None, description="Method 1, 2 or 3 of ISO 23509 for the cones; by default 1, and 3 with blade_groups."
    )
    wheel_spiral_angle: Annotated[Angle, Field(ge=0, le=55)] | None = Field(
        None, description="Of a hypoid wheel, in place of the pinion's `spiral_angle`."
    )
    wheel_pitch_angle: Annotated[Angle, Field(ge=10, le=89.9)] | None = Field(
        None, description="Of a hypoid wheel, in place of the method's."
    )
    coast_pressure_angle: Annotated[Angle, Field(ge=10, le=35)] | None = Field(
        None, description="Of a hypoid pair, if not `pressure_angle`."
    )
    limit_angle_factor: Annotated[Number, Field(ge=0, le=1)] | None = Field(
        None,
        description="Share of the limit pressure angle that is added; by default 1, or 0 with a coast_pressure_angle.",
    )

    @property
    def hypoid(self) -> bool:
        """Whether the axes pass each other."""
        return self.hypoid_offset > 0

    @model_validator(mode="after")
    def _hypoid_complete(self) -> Self:
        if not self.hypoid:
            own = (key for key in OffsetPairSpec.model_fields if key not in BevelPairSpec.model_fields)
            if key := next((key for key in own if getattr(self, key)), None):
                raise InvalidInput(InputError(key, "This is for a hypoid pair. Give a hypoid_offset, or remove it."))
        elif not self.curved or bool(self.spiral_angle) == (self.wheel_spiral_angle is not None):
            message = (
                "A hypoid pair has curved teeth, and needs either the pinion's spiral_angle, such as 50, or the "
                "wheel_spiral_angle. The offset gives the other."
            )
            raise InvalidInput(InputError("hypoid_offset", message))
        return self


class BevelGearSpec(GearSpec):
    """One gear of a bevel pair."""

    profile_shift: Shift | None = Field(
        None, description="In mean normal modules; by default the opposite of the mate's, or 0."
    )
    thickness_shift: ThicknessShift | None = Field(
        None,
        description="Mean normal modules added to the tooth's thickness; by default the opposite of the mate's, or 0.",
    )
    face_angle: ConeAngle | None = Field(
        None, description="By default along the mate's given root cone, or by `depth`."
    )
    root_angle: ConeAngle | None = Field(
        None, description="By default along the mate's given face cone, or by `depth`."
    )
    tool_edge_radius: Depth | None = Field(None, description="As a length, in place of `rack.root_radius`.")
    bore: Depth | None = Field(
        None,
        description="Where the gear is fixed; by default, or with 0, half the root diameter at the toe.",
    )
    backing: PositiveLength | None = Field(
        None,
        description="Axial distance from the root to the fixed back, unless the bore is nearer; by default five "
        "mean normal modules.",
    )


class BevelGearOnShaft(OnShaft, BevelGearSpec):
    """A bevel gear, with its shaft if it has one."""


class MountingSpec(Section):
    """Mounting errors of a bevel pair."""

    pinion_axial: Deviation = Field(0.0, description="Positive is away from the apex.")
    wheel_axial: Deviation = Field(0.0, description="Positive is away from the apex.")
    offset: Deviation = Field(
        0.0,
        description="Between the axes; positive moves the wheel the way that the pinion's teeth move when its drive "
        "side pushes.",
    )
    shaft_angle: Annotated[Angle, Field(ge=-2, le=2)] = Field(0.0, description="Positive opens the shaft angle.")


class BevelLoadSpec(PairLoadSpec):
    """The load of a bevel pair, with the flank that carries it."""

    flank: Literal["drive", "coast"] = Field(
        "drive",
        description="The loaded side; on the drive side the pinion's concave flank works.",
    )


@with_method_choice("bevel")
class BevelAnalysis(AnalysisSpec):
    """How a bevel pair is analysed."""

    model: Literal["solid", "none"] = Field("solid", description="`none` rates by formula only.")


@with_shaft_sections
@with_method_sections("bevel")
class BevelCase(PairCase):
    """The keys of `kind: bevel`."""

    kind: Literal["bevel"] = Field("bevel", description="A straight, skew, zerol, spiral or hypoid pair.")
    pair: OffsetPairSpec = Field(description="What both gears share.")
    pinion: BevelGearOnShaft = Field(description="The gear that the load is given for.")
    wheel: BevelGearOnShaft = Field(description="Its mate.")
    mounting: MountingSpec = Field(MountingSpec(), description="Errors of assembly, and deflections under load.")
    load: BevelLoadSpec = Field(description="What the pair transmits.")
    analysis: BevelAnalysis = Field(BevelAnalysis(), description="How it is analysed.")

    @model_validator(mode="wrap")
    @classmethod
    def _hypoid_by_formula(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        case = validate(given)
        if not case.pair.hypoid:
            return case
        if "methods" not in case.analysis.model_fields_set:
            case = case.model_copy(update={"analysis": case.analysis.model_copy(update={"methods": ("iso10300",)})})
        raise_if_any(case._beyond_a_hypoid())
        return case

    def _beyond_a_hypoid(self) -> Iterator[InputError]:
        if self.analysis.methods != ("iso10300",):
            yield InputError("analysis.methods", "Only iso10300 rates a hypoid pair. Give [iso10300].")
        if self.pinion.teeth > self.wheel.teeth:
            yield InputError("pinion.teeth", "A hypoid pinion is the gear with fewer teeth. Exchange the two gears.")
        unused = {
            **{"pinion.shaft": self.pinion.shaft, "wheel.shaft": self.wheel.shaft, "blok": self.blok},
            **{"mounting": any(dict(self.mounting).values()), "load.misalignment": self.load.misalignment},
        }
        for key in (key for key, given in unused.items() if given):
            yield InputError(key, "This needs generated flanks, and a hypoid pair is rated by formula. Remove it.")
