"""The keys of a vehicle's clutch."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from gearfem.core.errors import InputError, InvalidInput
from gearfem.schema.base import Count, Force, Length, Number, Section, Stress, Unit

_Size = Annotated[Length, Field(ge=0.1, le=2000)]
_Many = Annotated[Count, Field(ge=1, le=200)]
_Index = Annotated[Number, Field(ge=2, le=25)]
_Ratio = Annotated[Number, Field(ge=0.1, le=50)]
_Allowed = Annotated[Stress, Field(ge=1, le=5000)]


class LiningSpec(Section):
    """The friction lining of an existing clutch."""

    outer_diameter: _Size = Field(description="Of the friction face.")
    inner_diameter: _Size = Field(description="Of the friction face.")
    allowed_pressure: Annotated[Stress, Field(gt=0, le=10)] | None = Field(
        None, description="By default that of the listed lining of this size, or 0.25."
    )

    @model_validator(mode="after")
    def _is_a_ring(self) -> Self:
        if self.inner_diameter >= self.outer_diameter:
            raise InvalidInput(InputError("inner_diameter", f"It must be below the outer {self.outer_diameter:g} mm."))
        return self


class SpringsSpec(Section):
    """The springs that clamp the discs."""

    type: Literal["coil", "diaphragm"] = Field("coil", description="A diaphragm needs the clutch's clamp_force.")
    count: _Many | None = Field(None, description="By default enough for 690 N each, or 980 N above 10 kN in all.")
    wire: _Size | None = Field(None, description="Its diameter; by default the thinnest listed one that will do.")
    index: _Index = Field(6.0, description="Mean coil diameter over the wire's.")
    release_factor: Annotated[Number, Field(ge=1.01, le=2)] = Field(1.2, description="Released over engaged force.")
    lift: _Size = Field(3.0, description="Of the pressure plate.")
    end_coils: Annotated[Number, Field(ge=0.5, le=5)] = Field(2.0, description="Inactive coils.")
    allowed_shear: _Allowed = Field(700.0, description="In the wire; 700 to 900.")


class DamperSpec(Section):
    """The springs of the torsional damper."""

    count: _Many = Field(description="Springs in one disc.")
    wire: _Size = Field(description="Their wire's diameter.")
    index: _Index = Field(description="Mean coil diameter over the wire's.")
    radius: _Size = Field(80.0, description="Of their pitch circle.")
    allowed_shear: _Allowed = Field(700.0, description="In the wire; 700 to 900.")


class ClutchSplineSpec(Section):
    """Straight-sided. Without its four sizes, the smallest of the light series that the torque allows."""

    teeth: _Many | None = Field(None, description="Number of teeth.")
    minor_diameter: _Size | None = Field(None, description="At the roots.")
    major_diameter: _Size | None = Field(None, description="At the tips.")
    tooth_width: _Size | None = Field(None, description="Between the flanks.")
    length: _Size = Field(50.0, description="Of the hub.")
    allowed_torsion: _Allowed = Field(25.0, description="Of the shaft at the engine's torque; 25 to 30.")
    allowed_crushing: _Allowed = Field(200.0, description="At the slip torque; 200 to 300.")
    allowed_shear: _Allowed = Field(60.0, description="At the slip torque; 60 to 85.")

    @model_validator(mode="after")
    def _whole_size(self) -> Self:
        keys = ("teeth", "minor_diameter", "major_diameter", "tooth_width")
        if 0 < len(absent := [key for key in keys if getattr(self, key) is None]) < len(keys):
            raise InvalidInput(*(InputError(key, f"Give all of {', '.join(keys)}, or none.") for key in absent))
        if self.teeth and self.minor_diameter and self.major_diameter and self.tooth_width:
            if self.minor_diameter >= self.major_diameter:
                raise InvalidInput(
                    InputError("minor_diameter", f"It must be below the major {self.major_diameter:g} mm.")
                )
            if self.tooth_width >= (pitch := 3.1416 * self.minor_diameter / self.teeth):
                raise InvalidInput(InputError("tooth_width", f"The teeth overlap. Give less than {pitch:.3g} mm."))
        return self


class DiaphragmSpec(Section):
    """A diaphragm spring as the release lever."""

    outer_diameter: _Size = Field(description="Where it bears on the pressure plate.")
    pivot_diameter: _Size = Field(description="Of its fulcrum rings.")
    inner_diameter: _Size = Field(description="Where the release bearing meets its fingers.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.inner_diameter < self.pivot_diameter < self.outer_diameter:
            message = "It must lie between the inner and the outer diameter. For a pulled spring, give lever_ratio."
            raise InvalidInput(InputError("pivot_diameter", message))
        return self


class PedalSpec(Section):
    """The drive from the pedal to the pressure plate."""

    type: Literal["mechanical", "hydraulic"] = Field(description="Sets the efficiency.")
    pedal_ratio: _Ratio | None = Field(None, description="By default the largest that the allowed travel permits.")
    fork_ratio: _Ratio | None = Field(None, description="Of the release fork; by default 1.8.")
    lever_ratio: _Ratio | None = Field(None, description="Of the release levers; by default 4.65.")
    diaphragm: DiaphragmSpec | None = Field(None, description="In place of lever_ratio.")
    master_cylinder: _Size | None = Field(None, description="Its bore; by default both cylinders are alike.")
    slave_cylinder: _Size | None = Field(None, description="Its bore.")
    efficiency: Annotated[Number, Field(ge=0.1, le=1)] | None = Field(
        None, description="By default 0.75 if mechanical, and 0.85 if hydraulic."
    )
    clearance: Annotated[Length, Field(ge=0, le=50)] | None = Field(
        None, description="At the release bearing; by default 1.75 with coil springs, and 3.75 with a diaphragm."
    )
    lift: _Size | None = Field(
        None,
        description="Of the pressure plate; by default a given springs.lift, or 1.75 for one disc and 2.6 for two.",
    )
    booster: bool = Field(False, description="A booster takes the excess force.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.diaphragm and self.lever_ratio:
            raise InvalidInput(InputError("lever_ratio", "The diaphragm's diameters give this ratio. Remove one."))
        if bool(self.master_cylinder) != bool(self.slave_cylinder):
            key = "slave_cylinder" if self.master_cylinder else "master_cylinder"
            raise InvalidInput(InputError(key, "Give the bores of both cylinders, or of neither."))
        if self.master_cylinder and self.type == "mechanical":
            raise InvalidInput(InputError("type", "A drive with cylinders is hydraulic. Say so, or remove them."))
        return self


class ClutchSpec(Section):
    """A dry friction clutch."""

    reserve: Annotated[Number, Field(ge=1, le=6)] | None = Field(
        None, description="Slip torque required, over the engine's largest; by default 1.75 to 2.5 by that torque."
    )
    clamp_force: Annotated[Force, Field(ge=10, le=1e6)] | None = Field(
        None, description="Of all springs of an existing clutch; by default what the reserve needs."
    )
    discs: Annotated[Count, Field(ge=1, le=20)] = Field(1, description="Each has two friction faces.")
    friction: Annotated[Number, Field(ge=0.02, le=1)] = Field(0.3, description="Friction coefficient of the lining.")
    pressure: Annotated[Stress, Field(ge=0.01, le=10)] = Field(0.2, description="For which the lining is sized.")
    width_ratio: Annotated[Number, Field(ge=0.05, le=1.5)] = Field(
        0.5, description="The lining's width over its mean radius, for sizing; 0.375 to 0.63, rising with torque."
    )
    lining: LiningSpec | None = Field(None, description="By default the smallest listed one that is large enough.")
    rim_speed_limit: Annotated[float, Unit("m/s"), Field(gt=0, le=500)] | None = Field(
        None, description="Against bursting of the pressure plate; 65 to 70 for cast iron."
    )
    springs: SpringsSpec = Field(SpringsSpec(), description="The pressure springs.")
    damper: DamperSpec | None = Field(None, description="Adds a check of the damper springs.")
    spline: ClutchSplineSpec = Field(ClutchSplineSpec(), description="Of the clutch shaft.")
    pedal: PedalSpec | None = Field(None, description="Adds checks of pedal force and travel.")

    @model_validator(mode="after")
    def _one_lift(self) -> Self:
        if self.pedal and "lift" in self.springs.model_fields_set and self.pedal.lift not in (None, self.springs.lift):
            message = f"It disagrees with springs.lift of {self.springs.lift:g} mm. Remove one of them."
            raise InvalidInput(InputError("pedal.lift", message))
        return self
