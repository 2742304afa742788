"""The keys of a planetary set."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from gearfem.schema.base import Angle, Count, Number, PositiveNumber, PositiveSpeed, PositiveTorque, Section, Unit
from gearfem.schema.cylindrical import CylindricalGearSpec, CylindricalPairSpec, WheelSpec, with_unsigned_distance
from gearfem.schema.gears import Deviation, Shift
from gearfem.schema.methods import with_mesh_sections, with_method_choice, with_method_sections
from gearfem.schema.pair import AnalysisSpec, LoadSpec, PairCase
from gearfem.schema.shaft_supports import SupportSpec


class PlanetaryPairSpec(CylindricalPairSpec):
    """What the sun, the planets and the ring share."""

    helix_angle: Annotated[Angle, Field(ge=-45, le=45)] = Field(0.0, description="Of the sun; positive is right hand.")


class PlanetSpec(CylindricalGearSpec):
    """A planet, whose profile shift follows from the centre distance by default."""

    profile_shift: Shift | None = Field(
        None, description="In normal modules; by default from any center_distance, else 0."
    )


class RingSpec(WheelSpec):
    """The internal gear of a planetary set."""

    profile_shift: Shift | None = Field(
        None, description="In normal modules, away from the axis; by default what puts it on the sun's axis."
    )
    internal: Literal[True] = Field(True, description="A ring's teeth are internal.")


class StepPairSpec(CylindricalPairSpec):
    """What a planet's second step shares with the ring."""

    helix_angle: Annotated[Angle, Field(ge=-45, le=45)] = Field(0.0, description="Of the step; positive is right hand.")


class PlanetStepSpec(PlanetSpec):
    """A second gear on each planet, which meshes with the ring."""

    pair: StepPairSpec | None = Field(None, description="What it shares with the ring; by default as the planet.")


class RingSupportsSpec(Section):
    """What holds the ring's outside, which bends between them."""

    count: Annotated[Count, Field(ge=3, le=100)] = Field(description="How many, equally spaced.")
    type: Literal["splines", "bolts"] = Field(
        "splines", description="Splines hold it tangentially, bolts radially too."
    )


class LayoutSpec(Section):
    """The planets, how they share the load, and which member is held."""

    planets: Annotated[Count, Field(ge=1, le=50)] = Field(3, description="How many.")
    held: Literal["ring", "sun", "carrier"] = Field("ring", description="The member that stands still.")
    floating_sun: bool = Field(False, description="The sun centres itself between the planets.")
    sharing_factor: Annotated[Number, Field(ge=1)] | None = Field(
        None,
        description="K_c, the worst planet's load over the mean, or its minimum if solved; by default 1.2 with a "
        "floating sun, else 2.",
    )
    planet_angles: tuple[Annotated[Angle, Field(ge=-360, le=360)], ...] | None = Field(
        None, description="Of each planet, in the sense of the torque on the sun; by default equally spaced."
    )
    pin_errors: tuple[Deviation, ...] | None = Field(
        None, description="Of each planet's pin, tangential. Under the nominal torque a positive one takes load first."
    )
    planet_bearings: tuple[SupportSpec, ...] = Field(
        (),
        max_length=8,
        description="One planet's rows; `at` is from its mid-face, and `bore` is the pin's diameter.",
    )
    planet_bearing_stiffness: Annotated[float, Unit("N/mm"), Field(ge=1e3, le=1e9)] | None = Field(
        None,
        description="Radial, of one planet; by default from `planet_bearings`, or rigid.",
    )
    ring_supports: RingSupportsSpec | None = Field(None, description="By default the ring's outside is fixed.")

    @property
    def solves_sharing(self) -> bool:
        """Whether K_c is a result."""
        bearings = self.planet_bearings or self.planet_bearing_stiffness
        return bool(self.planet_angles or self.pin_errors or bearings or self.ring_supports)


class PlanetaryLoadSpec(LoadSpec):
    """These keys, or a spectrum alone. Every torque, power and speed is the driver's."""

    driver: Literal["sun", "carrier", "ring"] | None = Field(  # type: ignore[assignment]
        None, description="The input member; by default the sun, or the ring if the sun is held."
    )
    torque: PositiveTorque | None = Field(None, description="Nominal torque on the driver.")
    speed: PositiveSpeed | None = Field(None, description="Of the driver.")
    peak_cycles: PositiveNumber | None = Field(None, description="How often a tooth of the sun meets the peak.")


@with_method_choice("planetary")
class PlanetaryAnalysis(AnalysisSpec):
    """How the case is analysed."""


@with_mesh_sections("planetary")
class MeshSpec(Section):
    """In the methods' sections the sun mesh's pinion is the sun, and the ring mesh's is the planet."""

    misalignment: Deviation | None = Field(None, description="In place of the load's.")


class PlanetarySetSpec(Section):
    """The gears of a set, whether it is a case of its own or a gearbox's stage."""

    pair: PlanetaryPairSpec = Field(description="What all the gears share.")
    sun: CylindricalGearSpec = Field(description="The central gear.")
    planet: PlanetSpec = Field(description="Each planet.")
    planet_step: PlanetStepSpec | None = Field(None, description="Makes the planets stepped: it meshes with the ring.")
    ring: RingSpec = Field(description="The internal gear.")
    layout: LayoutSpec = Field(LayoutSpec(), description="The planets and, outside a gearbox, which member is held.")
    sun_mesh: MeshSpec = Field(MeshSpec(), description="What applies only between the sun and a planet.")
    ring_mesh: MeshSpec = Field(MeshSpec(), description="What applies only between a planet and the ring.")

    @model_validator(mode="before")
    @classmethod
    def _in_iso_sign(cls, given: Any) -> Any:
        return with_unsigned_distance(given, "ring")


@with_method_sections("planetary")
class PlanetaryCase(PlanetarySetSpec, PairCase):
    """A planetary set, and the load on it."""

    kind: Literal["planetary"] = Field(description="A sun, planets on a carrier, and a ring.")
    load: PlanetaryLoadSpec = Field(description="What the set transmits.")
    analysis: PlanetaryAnalysis = Field(PlanetaryAnalysis(), description="How it is analysed.")
