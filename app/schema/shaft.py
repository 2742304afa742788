"""The keys of a shaft, whether it is a case of its own or carries a gear of a pair."""

import math
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainSerializer, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from gearfem.core.errors import InputError, InvalidInput
from gearfem.geometry.shaft import CrossHole, Groove, Keyway, PressFit, ReliefGroove, Shaft, ShaftSection, Spline
from gearfem.schema.base import Angle, Count, Force, Length, Number, PositiveNumber, Section, Torque, Unit
from gearfem.schema.din743 import Din743Spec
from gearfem.schema.material import MaterialSpec
from gearfem.schema.shaft_supports import SupportSpec

Size = Annotated[Length, Field(ge=0.01, le=1e5)]
Radius = Annotated[Length, Field(ge=0, le=1e5)]
Mass = Annotated[float, Unit("kg"), Field(ge=0, le=1e6)]
AnyForce = Annotated[Force, Field(ge=-1e10, le=1e10)]
AnyTorque = Annotated[Torque, Field(ge=-1e10, le=1e10)]

UNKNOWN = "unknown"


def _radius_or_unknown(given: Any, as_radius: ValidatorFunctionWrapHandler) -> Any:
    return UNKNOWN if isinstance(given, str) and given.strip().lower() == UNKNOWN else as_radius(given)


NotchRadius = Annotated[Radius, WrapValidator(_radius_or_unknown), PlainSerializer(lambda radius: radius)]
"""A length, or the word `unknown`, with which the notch is not assessed."""


def _sizes(section: Section) -> dict[str, Any]:
    return {key: 0.0 if value == UNKNOWN else value for key, value in section}


class ShaftReliefSpec(Section):
    """A relief groove at a shoulder."""

    depth: Size = Field(description="Below the smaller diameter.")
    width: Size = Field(description="From the shoulder to the end of the 15 degree run-out.")


class SectionSpec(Section):
    """One length of a shaft."""

    diameter: Annotated[Length, Field(ge=1, le=5000)] = Field(description="Outside diameter; of a cone, at its start.")
    end_diameter: Annotated[Length, Field(ge=1, le=5000)] | None = Field(
        None, description="Makes a cone, with this diameter at its end."
    )
    length: Size = Field(description="Along the axis.")
    fillet: NotchRadius | None = Field(
        None, description="At the step or corner that starts this section; or `unknown`."
    )
    blend: bool = Field(False, description="Lets a fillet higher than the step run out on the larger diameter.")
    relief: ShaftReliefSpec | None = Field(None, description="A groove at the foot of that step, with that fillet.")
    bore: Radius = Field(0.0, description="Inside diameter.")
    bore_fillet: NotchRadius | None = Field(None, description="At the step in the bore; or `unknown`.")

    def section(self) -> ShaftSection:
        """These keys as geometry."""
        relief = ReliefGroove(self.relief.depth, self.relief.width) if self.relief else None
        return replace(ShaftSection(**_sizes(self)), relief=relief)


class GrooveSpec(Section):
    """A ring groove."""

    at: Length = Field(description="Station of its middle.")
    width: Size = Field(description="Along the axis.")
    depth: Size = Field(description="Below the surface.")
    radius: NotchRadius = Field(description="Of both corners, or `unknown`; half the width makes a U groove.")


class KeywaySpec(Section):
    """An end-milled keyway."""

    at: Length = Field(description="Station of its middle.")
    length: Size = Field(description="Over the round ends; open at a shaft's end.")
    width: Size = Field(description="Of the key.")
    depth: Size = Field(description="Below the surface, on the centre line; on a cone, at its middle.")
    radius: NotchRadius = Field(description="Between the floor and the walls, or `unknown`.")


class CrossHoleSpec(Section):
    """A transverse hole."""

    at: Length = Field(description="Station of its axis.")
    diameter: Size = Field(description="Of the drill, which goes right through.")


class SplineSpec(Section):
    """The major diameter is the section's."""

    at: Length = Field(description="Station of the full depth's middle.")
    length: Size = Field(description="Of the full depth, taken as the hub's length.")
    teeth: Annotated[Count, Field(ge=3, le=120)] = Field(description="Number of teeth.")
    minor_diameter: Size = Field(description="At the roots.")
    radius: Radius = Field(description="Of the root fillets.")
    tooth_width: Size | None = Field(None, description="Makes the teeth straight-sided.")
    module: Size | None = Field(None, description="Makes the teeth involute.")
    pressure_angle: Annotated[Angle, Field(ge=20, le=45)] = Field(30.0, description="Of involute teeth.")
    cutter_radius: Size = Field(35.0, description="Of the slots' run-out.")

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.tooth_width is None) == (self.module is None):
            message = "Give either tooth_width, for straight-sided teeth, or module, for involute ones."
            raise InvalidInput(InputError("tooth_width", message))
        return self


class PressFitSpec(Section):
    """The seat of a pressed-on hub."""

    at: Length = Field(description="Station of its middle.")
    length: Size = Field(description="Of the hub's seat.")


class PointLoadSpec(Section):
    """A force, a couple or a torque at one station."""

    at: Length = Field(description="Station.")
    force: tuple[AnyForce, AnyForce, AnyForce] = Field((0.0, 0.0, 0.0), description="Along x, y and z.")
    torque: AnyTorque = Field(0.0, description="About +x.")
    couple: tuple[AnyTorque, AnyTorque] = Field((0.0, 0.0), description="Bending moments about y and z.")
    mass: Mass = Field(0.0, description="For the critical speed only; no weight.")


class GearLoadSpec(Section):
    """An external gear on the shaft."""

    at: Length = Field(description="Station of its mid-face.")
    pitch_diameter: Size = Field(description="The working one; of a bevel gear, the mean one.")
    torque: AnyTorque | None = Field(None, description="On the shaft, about +x; by default the balance of the others.")
    pressure_angle: Annotated[Angle, Field(ge=0, le=45)] = Field(20.0, description="Normal pressure angle.")
    helix_angle: Annotated[Angle, Field(ge=-60, le=60)] = Field(
        0.0, description="Helix or mean spiral angle; positive is right hand."
    )
    cone_angle: Annotated[Angle, Field(ge=-90, le=90)] = Field(
        0.0, description="Pitch angle of a bevel gear; positive if its apex lies towards +x."
    )
    mesh_angle: Annotated[Angle, Field(ge=-360, le=360)] = Field(
        0.0, description="Where its mate touches it, from +y towards +z."
    )
    mass: Mass = Field(0.0, description="For the critical speed only; no weight.")


class ShaftMinima(Section):
    """Least safety factors. The first four are from FE stresses, for which R.007-2004 sets none above 1."""

    n: PositiveNumber = Field(1.0, description="Fatigue.")
    n_a: PositiveNumber = Field(1.0, description="Fatigue at constant mean stress.")
    n_T: PositiveNumber = Field(1.0, description="Yield at the most highly stressed point.")
    n_B: PositiveNumber = Field(1.0, description="Static fracture at that point.")
    S: PositiveNumber = Field(1.5, description="Fatigue by nominal stresses; 1.5 to 2.5 is usual.")
    S_T: PositiveNumber = Field(1.5, description="Yield by nominal stresses.")
    critical_speed: PositiveNumber = Field(1.5, description="First critical speed over the running speed.")


class ShaftSpec(Section):
    """A stepped shaft with its notches, supports and loads."""

    sections: tuple[SectionSpec, ...] = Field(
        min_length=1, max_length=60, description="Cylinders and cones in order from x = 0."
    )
    grooves: tuple[GrooveSpec, ...] = Field((), max_length=40, description="Ring grooves.")
    keyways: tuple[KeywaySpec, ...] = Field((), max_length=20, description="End-milled keyways, on +y.")
    cross_holes: tuple[CrossHoleSpec, ...] = Field((), max_length=20, description="Holes along y.")
    splines: tuple[SplineSpec, ...] = Field((), max_length=20, description="Straight-sided or involute splines.")
    press_fits: tuple[PressFitSpec, ...] = Field((), max_length=20, description="Hubs that are pressed or shrunk on.")
    supports: tuple[SupportSpec, ...] = Field(max_length=40, description="One clamp, or two supports or more.")
    loads: tuple[PointLoadSpec, ...] = Field((), max_length=200, description="Forces, couples and torques.")
    gears: tuple[GearLoadSpec, ...] = Field(
        (), max_length=40, description="External gears, for their tooth forces only."
    )
    size_factor: Annotated[Number, Field(ge=0.1, le=1)] | None = Field(
        None, description="Of the R.007 criterion; by default from each diameter."
    )
    surface_factor: Annotated[Number, Field(ge=0.05, le=3)] | None = Field(
        None, description="Of the R.007 criterion; by default from the heat treatment."
    )
    factors: dict[str, Annotated[Number, Field(ge=0.01, le=1e4)]] = Field(
        default_factory=dict, description="Overrides, such as `K_V` or `notch_0.K_sigma`."
    )
    din743: Din743Spec | None = Field(None, description="Overrides the case's section.")
    required: ShaftMinima = Field(ShaftMinima(), description="Least safety factors.")

    def shaft(self) -> Shaft:
        """The geometry, which may still have input errors."""
        return Shaft(
            tuple(one.section() for one in self.sections),
            tuple(Groove(**_sizes(one)) for one in self.grooves),
            tuple(Keyway(**_sizes(one)) for one in self.keyways),
            tuple(CrossHole(**dict(one)) for one in self.cross_holes),
            tuple(
                replace(Spline(**dict(one)), pressure_angle=math.radians(one.pressure_angle)) for one in self.splines
            ),
            tuple(PressFit(**dict(one)) for one in self.press_fits),
            frozenset(
                f"{group}.{i}.{key}".removesuffix(".radius")
                for group in ("sections", "grooves", "keyways")
                for i, one in enumerate(getattr(self, group))
                for key, value in one
                if value == UNKNOWN
            ),
        )


class GearShaftSpec(ShaftSpec):
    """The shaft under a gear of a pair. Its +y points from its axis towards the mesh."""

    at: Length = Field(description="Station of the gear's mid-face.")
    drive_at: Length | None = Field(
        None, description="Station where the gear's torque enters or leaves, unless one of `gears` takes it."
    )
    far_end: Literal["+x", "-x"] = Field("+x", description="Where the face's far end (+z, or the heel) points.")
    material: MaterialSpec | None = Field(None, description="By default the gear's.")
