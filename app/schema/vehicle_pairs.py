"""The keys of the gears in a vehicle's driveline."""

import math
import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from gearfem.core.errors import InputError, InvalidInput, at_most, raise_if_any
from gearfem.schema.base import Angle, Count, Number, PositiveLength, Section
from gearfem.schema.bevel import BevelGearSpec, BevelPairSpec, MountingSpec, ThicknessShift
from gearfem.schema.cylindrical import CylindricalGearSpec, CylindricalPairSpec, WheelSpec
from gearfem.schema.gears import Deviation, GearSpec, Module, RackSpec, Teeth
from gearfem.schema.material import MaterialSpec
from gearfem.schema.planetary import PlanetaryPairSpec, PlanetSpec, RingSpec
from gearfem.schema.vehicle_method import RatingSpec


def _name(text: str) -> str:
    if not re.fullmatch(r"[\w-]{1,40}", text):
        raise ValueError("A name has up to 40 letters, digits, hyphens and underscores, and no spaces or dots.")
    return text


Name = Annotated[str, AfterValidator(_name)]
_WITHOUT_EFFECT = ("size_factor", "surface_factor", "hardness_profile", "residual_stress")


class NamedGears(Section):
    """A pair or planetary set that the power paths refer to by name."""

    name: Name = Field(description="By which the driveline names it. It starts with a letter.")
    rating: RatingSpec = Field(RatingSpec(), description="What differs from the case's `rating`, key by key.")

    @model_validator(mode="after")
    def _not_a_ratio(self) -> Self:
        if not self.name[0].isalpha():
            raise InvalidInput(
                InputError("name", f"The name {self.name} must start with a letter, to tell it from a ratio.")
            )
        return self

    @model_validator(mode="after")
    def _all_keys_count(self) -> Self:
        message = (
            "The vehicle method has no use for this key. Remove it, or analyse these gears in a case of their own."
        )
        raise_if_any(
            InputError(f"{part}.{key}", message)
            for part, gear in self
            for key in _WITHOUT_EFFECT
            if isinstance(gear, GearSpec) and key in gear.changed_keys
        )
        return self


class NamedPair(NamedGears):
    """Two gears, of which either may drive."""

    driver: Literal["pinion", "wheel"] = Field("pinion", description="The gear nearer to the engine.")


class CylindricalEntry(NamedPair):
    """A spur, helical or internal pair in the driveline."""

    pair: CylindricalPairSpec = Field(description="As in a cylindrical case.")
    pinion: CylindricalGearSpec = Field(description="As in a cylindrical case.")
    wheel: WheelSpec = Field(description="As in a cylindrical case.")
    misalignment: Deviation | None = Field(
        None, description="Lead mismatch under load, for FE and, without rating.K_beta0, for the formulas."
    )


class BevelEntry(NamedPair):
    """A straight or spiral bevel pair in the driveline."""

    pair: BevelPairSpec = Field(description="As in a bevel case.")
    pinion: BevelGearSpec = Field(description="As in a bevel case.")
    wheel: BevelGearSpec = Field(description="As in a bevel case.")
    mounting: MountingSpec = Field(MountingSpec(), description="As in a bevel case, for FE.")
    flank: Literal["drive", "coast"] = Field("drive", description="The side that is loaded when driving forwards.")


class HypoidPairSpec(Section):
    """What both gears of a hypoid pair share."""

    module: Module = Field(description="Outer transverse module of the wheel.")
    pressure_angle: Annotated[Angle, Field(ge=10, le=35)] = Field(20.0, description="Normal; the mean of both flanks.")
    generated: bool = Field(True, description="False for a non-generated wheel, with straight profiles.")


class HypoidGearSpec(Section):
    """A hypoid gear, by its pitch cone."""

    teeth: Teeth = Field(description="Number of teeth.")
    face_width: PositiveLength = Field(description="Along the pitch cone.")
    pitch_angle: Annotated[Angle, Field(ge=1, le=89)] = Field(description="Of its pitch cone.")
    spiral_angle: Annotated[Angle, Field(ge=0, le=65)] = Field(description="At mid-face.")
    profile_shift: Annotated[Number, Field(ge=-1.5, le=1.5)] = Field(0.0, description="In mean normal modules.")
    thickness_shift: ThicknessShift = Field(0.0, description="Mean normal modules added to the tooth's thickness.")
    rack: RackSpec = Field(RackSpec(), description="Tooth proportions, in mean normal modules.")
    material: MaterialSpec = Field(description="For the hardness, which sets running in.")


class HypoidEntry(NamedPair):
    """A hypoid pair in the driveline."""

    pair: HypoidPairSpec = Field(description="What both gears share.")
    pinion: HypoidGearSpec = Field(description="The smaller gear.")
    wheel: HypoidGearSpec = Field(description="Its mate.")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        pinion, wheel, errors = self.pinion, self.wheel, []
        cone = self.pair.module * wheel.teeth / (2 * math.sin(math.radians(wheel.pitch_angle)))
        if pinion.teeth > wheel.teeth:
            errors.append(InputError("pinion.teeth", f"The pinion is the smaller gear. Give at most {wheel.teeth}."))
        if wheel.face_width > 0.4 * cone:
            message = f"The wheel's outer cone distance is {cone:.1f} mm. Give at most {at_most(0.4 * cone, 1)} mm."
            errors.append(InputError("wheel.face_width", message))
        if not pinion.spiral_angle + wheel.spiral_angle:
            errors.append(
                InputError("pinion.spiral_angle", "A hypoid pair has spiral teeth. Give the angles of both gears.")
            )
        raise_if_any(errors)
        return self


class SetLayoutSpec(Section):
    """The planets of a set, and its fixed and floating members."""

    planets: Annotated[Count, Field(ge=1, le=50)] = Field(3, description="How many, equally spaced.")
    held: Literal["ring", "sun", "carrier"] = Field("ring", description="The fixed member.")
    floating: Literal["none", "one_central_gear", "two_central_gears", "carrier"] = Field(
        "none", description="What is free to centre itself, for the planets' load sharing."
    )


class PlanetaryEntry(NamedGears):
    """In its `rating`, the wheel is the ring, and the pinion stands for the sun and the planets."""

    pair: PlanetaryPairSpec = Field(description="As in a planetary case.")
    sun: CylindricalGearSpec = Field(description="As in a planetary case.")
    planet: PlanetSpec = Field(description="As in a planetary case.")
    ring: RingSpec = Field(description="As in a planetary case.")
    layout: SetLayoutSpec = Field(SetLayoutSpec(), description="The planets, and which member is held.")
    driver: Literal["sun", "carrier", "ring"] = Field("sun", description="The member nearer to the engine.")
    misalignment: Deviation | None = Field(
        None, description="Lead mismatch in both meshes, for FE and, without rating.K_beta0, for the formulas."
    )

    @model_validator(mode="after")
    def _works_as_a_set(self) -> Self:
        if self.driver == self.layout.held:
            message = f"The {self.driver} is held, so it cannot drive. Change this key or layout.held."
            raise InvalidInput(InputError("driver", message))
        message = "In a planetary set the planets are idlers, and no other gear. Remove it."
        if idlers := [name for name in ("sun", "planet", "ring") if getattr(self, name).idler]:
            raise InvalidInput(*(InputError(f"{name}.idler", message) for name in idlers))
        return self


Entry = CylindricalEntry | BevelEntry | HypoidEntry | PlanetaryEntry


class PairsSpec(Section):
    """The gears to rate, by type."""

    cylindrical: tuple[CylindricalEntry, ...] = Field((), description="Spur, helical and internal pairs.")
    bevel: tuple[BevelEntry, ...] = Field((), description="Straight and spiral bevel pairs.")
    hypoid: tuple[HypoidEntry, ...] = Field((), description="Hypoid pairs, which are rated by formula only.")
    planetary: tuple[PlanetaryEntry, ...] = Field((), description="Planetary sets, such as hub reductions.")

    @property
    def entries(self) -> dict[str, Entry]:
        """All of them, by their key in the case."""
        return {f"pairs.{kind}.{index}": entry for kind, listed in self for index, entry in enumerate(listed)}
