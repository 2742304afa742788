"""The keys of one gear, whatever its kind."""

import math
import re
from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field, field_validator, model_validator

from gearfem.core.depth_profiles import MeasuredHardness, ResidualStress
from gearfem.core.errors import InputError, InvalidInput
from gearfem.geometry.rack import ISO_53_RACKS
from gearfem.schema.base import (
    Count,
    Length,
    Microns,
    Number,
    PositiveLength,
    Rows,
    Section,
    Stress,
    Unit,
)
from gearfem.schema.material import MaterialSpec
from gearfem.schema.shaft import GearShaftSpec

MM_PER_INCH = 25.4

Teeth = Annotated[Count, Field(ge=5, le=2000)]
Module = Annotated[Length, Field(ge=0.05, le=200)]
DiametralPitch = Annotated[Number, Field(ge=0.127, le=508)]
Shift = Annotated[Number, Field(ge=-5, le=5)]
Depth = Annotated[Length, Field(ge=0)]
Removal = Annotated[Microns, Field(ge=0, le=5000)]
Deviation = Annotated[Microns, Field(ge=-5000, le=5000)]


def module_of(module: float | None, diametral_pitch: float | None) -> float | None:
    """In mm, from whichever is given. Raises InvalidInput if both are, and they disagree."""
    if not diametral_pitch:
        return module
    exact = MM_PER_INCH / diametral_pitch
    if module and not math.isclose(module, exact, rel_tol=1e-3):
        message = (
            f"{diametral_pitch:g} per inch is a module of {exact:.6g} mm, which disagrees with the module of "
            f"{module:g} mm. Remove one of them, or give {MM_PER_INCH / module:.6g} here."
        )
        raise InvalidInput(InputError("diametral_pitch", message))
    return exact


class RackSpec(Section):
    """The basic rack, in normal modules; or the name of one of ISO 53, from `ISO 53 A` to `ISO 53 D`."""

    model_config = ConfigDict(json_schema_extra={"type": ["object", "string"]})

    addendum: Annotated[Number, Field(ge=0.3, le=2)] = Field(1.0, description="Height of the tooth's tip.")
    dedendum: Annotated[Number, Field(ge=0.3, le=2.5)] = Field(1.25, description="Depth of the root.")
    root_radius: Annotated[Number, Field(ge=0, le=1)] = Field(
        0.38, description="Tool tip radius; the default shrinks to fit the tool."
    )

    @model_validator(mode="before")
    @classmethod
    def _by_name(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        name = re.fullmatch(r"(?:ISO53(?:2|1998)?)?(?:PROFILE|TYPE)?([A-D])", re.sub(r"[\W_]", "", given.upper()))
        if name is None:
            raise ValueError(
                "This rack is not known. Give ISO 53 A, ISO 53 B, ISO 53 C or ISO 53 D, or a mapping with keys from "
                f"{', '.join(cls.model_fields)}."
            )
        rack = ISO_53_RACKS[name[1]]
        return {"dedendum": rack.dedendum, "root_radius": rack.root_radius}


class ReliefSpec(Section):
    """An amount alone, or a mapping of these keys."""

    model_config = ConfigDict(json_schema_extra={"type": ["object", "string", "number"]})

    amount: Removal = Field(description="At the edge, along the line of action.")
    length: PositiveLength | None = Field(
        None,
        description="Over which it fades; for tip and root relief a roll length. By default up to single contact; for "
        "end relief a tenth of the face.",
    )
    shape: Literal["linear", "parabolic"] = Field("linear", description="How it fades.")

    @model_validator(mode="before")
    @classmethod
    def _amount_alone(cls, given: Any) -> Any:
        return {"amount": given} if type(given) in (str, int, float) else given


class ModificationsSpec(Section):
    """The departures from the true flank."""

    tip_relief: ReliefSpec | None = Field(None, description="Relief towards the tip.")
    root_relief: ReliefSpec | None = Field(None, description="Relief towards the start of the active flank.")
    end_relief: ReliefSpec | None = Field(None, description="Relief towards both ends of the face.")
    profile_crowning: Removal = Field(0.0, description="A parabola up the flank, this deep at tip and root.")
    lead_crowning: Removal = Field(0.0, description="A parabola along the face, this deep at each end.")
    profile_slope: Deviation = Field(0.0, description="How much further the tip stands out than the root.")
    helix_slope: Deviation = Field(0.0, description="How much further the far end stands out than the near end.")
    tip_chamfer: Depth = Field(0.0, description="Radial height of a chamfer, which ends the flank early.")
    pitch_error: Deviation = Field(0.0, description="How far one single tooth stands out.")


class HardnessRow(Section):
    """One point of a measured hardness profile."""

    depth: Depth = Field(description="Below the flank.")
    hardness: Annotated[float, Unit("HV"), Field(gt=0)] = Field(description="Vickers hardness.")


class ResidualStressRow(Section):
    """One point of a residual stress profile."""

    depth: Depth = Field(description="Below the flank.")
    stress: Stress = Field(description="Along the surface, in both directions; negative in compression.")


class OnShaft(Section):
    """The key that puts a gear on its shaft."""

    shaft: GearShaftSpec | None = Field(None, description="With its bearings; by default rigid.")


class GearSpec(Section):
    """What every gear has."""

    teeth: Teeth = Field(description="Number of teeth.")
    face_width: Annotated[Length, Field(gt=0, le=10000)] = Field(description="Length of the teeth.")
    material: MaterialSpec = Field(description="A library name, or a mapping.")
    profile_shift: Shift | None = Field(None, description="In normal modules; 0 by default.")
    bore: Depth | None = Field(
        None,
        description="Where the gear is fixed; by default, or with 0, half the root diameter.",
    )
    rack: RackSpec = Field(RackSpec(), description="Tooth proportions.")
    modifications: ModificationsSpec = Field(
        ModificationsSpec(), description="Along the line of action, and alike on both flanks."
    )
    idler: bool = Field(False, description="A second mate loads the other flank as heavily, once a turn.")
    size_factor: Annotated[Number, Field(gt=0, le=1.5)] | None = Field(
        None, description="Of the R.007 criterion; by default from the pitch diameter."
    )
    surface_factor: Annotated[Number, Field(gt=0, le=3)] | None = Field(
        None, description="Of the R.007 criterion; by default from the heat treatment."
    )
    hardness_profile: Rows[HardnessRow] | None = Field(
        None, description="Measured; by default the heat treatment's curve."
    )
    residual_stress: Rows[ResidualStressRow] | None = Field(None, description="Measured, for flank and root.")
    shot_peened: bool = Field(False, description="The fillets are shot-peened.")

    @field_validator("hardness_profile")
    @classmethod
    def _usable_hardness(cls, rows: tuple[HardnessRow, ...] | None) -> tuple[HardnessRow, ...] | None:
        if rows is not None:
            MeasuredHardness([row.depth for row in rows], [row.hardness for row in rows])
        return rows

    @field_validator("residual_stress")
    @classmethod
    def _usable_stress(cls, rows: tuple[ResidualStressRow, ...] | None) -> tuple[ResidualStressRow, ...] | None:
        if rows is not None:
            ResidualStress([row.depth for row in rows], [row.stress for row in rows])
        return rows
