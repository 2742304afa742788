"""The keys of `kind: shaft`."""

from typing import Annotated, Literal, Self

from pydantic import Field, PrivateAttr, ValidationInfo, model_validator

from gearfem.core.errors import InputError, InvalidInput
from gearfem.model.load_history import BinnedHistory
from gearfem.schema.base import (
    Angle,
    BaseCase,
    Number,
    PositiveHours,
    PositiveNumber,
    PositiveSpeed,
    PositiveStress,
    PositiveTorque,
    Section,
)
from gearfem.schema.din743 import Din743Spec
from gearfem.schema.history import HistoryFile, binned_history
from gearfem.schema.material import MaterialSpec
from gearfem.schema.oil import OilSpec
from gearfem.schema.pair import Quality
from gearfem.schema.shaft import ShaftSpec, Size


class DutySpec(Section):
    """How the shaft's loads vary, and for how long."""

    rotating: bool | None = Field(
        None, description="Turns under loads fixed to the housing; by default, unless clamped."
    )
    cycle: Literal["steady", "pulsating", "reversing"] = Field(
        "pulsating",
        description="Of torques and tooth forces; on a stationary shaft, of every load.",
    )
    history: HistoryFile | None = Field(
        None,
        description="A table file of time, torque and speed, in place of `cycle`.",
    )
    speed: PositiveSpeed | None = Field(None, description="For the bearings' life and the critical speed.")
    life: PositiveHours | None = Field(None, description="Required of the bearings.")
    application_factor: Annotated[Number, Field(ge=1, le=10)] = Field(
        1.0, description="Multiplies every load in the checks."
    )
    peak_factor: Annotated[Number, Field(ge=1, le=20)] = Field(
        1.0, description="Takes its place in the static checks, if it is larger."
    )

    _binned: BinnedHistory | None = PrivateAttr(None)

    @property
    def binned_history(self) -> BinnedHistory | None:
        """What the file of `history` holds."""
        return self._binned

    @model_validator(mode="after")
    def _read_history(self, info: ValidationInfo) -> Self:
        if self.history and "cycle" in self.model_fields_set:
            raise InvalidInput(InputError("cycle", "A history says how the torque varies. Remove this key."))
        if self.history:
            self._binned = self._binned or binned_history(self.history, info, self.speed)
        return self


class CrossSpec(Section):
    """The cross of a Hooke joint."""

    span: Size = Field(description="Over the ends of two opposite trunnions.")
    trunnion_diameter: Size = Field(description="Under the needles.")
    trunnion_length: Size = Field(description="That of the needles.")


class YokeSpec(Section):
    """The rectangular section at the root of an arm."""

    width: Size = Field(description="Along the trunnion's force.")
    thickness: Size = Field(description="Across that force.")
    bending_arm: Size = Field(description="Lever of that force in bending.")
    torsion_arm: Size = Field(description="Lever of that force in torsion.")


class EngineDriveSpec(Section):
    """The engine and gearbox that drive a cardan shaft."""

    torque: PositiveTorque = Field(description="The engine's greatest.")
    speed: PositiveSpeed = Field(description="The engine's highest.")
    low_ratio: PositiveNumber = Field(description="The largest ratio ahead of the shaft.")
    top_ratio: PositiveNumber = Field(description="The smallest ratio ahead of the shaft.")


class CardanSpec(Section):
    """The joints stand at the first and the last support, and the tube is the longest section."""

    joint_angle: Annotated[Angle, Field(ge=0, le=45)] = Field(15.0, description="The largest in service.")
    cross: CrossSpec = Field(description="Of each Hooke joint.")
    yoke: YokeSpec | None = Field(None, description="Of each Hooke joint.")
    shear_modulus: PositiveStress | None = Field(None, description="For the tube's twist; by default the material's.")
    engine: EngineDriveSpec | None = Field(None, description="Sets the torque between the joints, and the speed.")


class ShaftAnalysisSpec(Section):
    """How a shaft is analysed."""

    model: Literal["solid", "none"] = Field("solid", description="`none` leaves the beam and the formulas alone.")
    quality: Quality = Field("standard", description="The FE mesh density.")
    tolerance: Annotated[Number, Field(ge=0.002, le=0.2)] | None = Field(
        None, description="Refines each notch until its estimated error is below this fraction."
    )
    methods: tuple[Literal["r007", "din743"], ...] = Field(
        ("r007",), description="What counts in the verdict: section 12 of R.007-2004 for FE, and DIN 743."
    )
    bearing_law: Literal["resultant", "per_plane"] = Field(
        "resultant",
        description="The load that deflects a ball bearing; the textbooks' `per_plane` depends on the axes.",
    )


class ShaftCase(ShaftSpec, BaseCase):
    """A stepped shaft with its notches, supports and loads."""

    kind: Literal["shaft"] = Field("shaft", description="What is analysed.")
    material: MaterialSpec = Field(description="A library name, or a mapping.")
    duty: DutySpec = Field(DutySpec(), description="How the shaft works.")
    oil: OilSpec | None = Field(None, description="Its viscosity and temperature serve the bearings.")
    din743: Din743Spec = Field(Din743Spec(), description=Din743Spec.summary)
    cardan: CardanSpec | None = Field(None, description="Adds the checks of a cardan shaft.")
    analysis: ShaftAnalysisSpec = Field(ShaftAnalysisSpec(), description="How it is analysed.")
