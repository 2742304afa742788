"""The keys of a Novikov pair."""

from typing import Annotated, Literal

from pydantic import Field

from gearfem.analytic.r007.novikov import NovikovRack
from gearfem.schema.base import Angle, BaseCase, Length, Section
from gearfem.schema.gears import Module, Teeth
from gearfem.schema.material import MaterialSpec
from gearfem.schema.pair import LoadSpec
from gearfem.schema.r007 import R007Spec


class NovikovPairSpec(Section):
    """What both gears of a Novikov pair share."""

    module: Module = Field(description="Normal module.")
    helix_angle: Annotated[Angle, Field(ge=5, le=40)] = Field(description="The hand does not matter.")
    rack: NovikovRack = Field("gost_15023", description="The basic rack: GOST 15023-76, DLZ 1.0-0.15 or DLZ 0.7-0.15.")


class NovikovGearSpec(Section):
    """A Novikov gear."""

    teeth: Teeth = Field(description="Number of teeth.")
    face_width: Annotated[Length, Field(gt=0, le=10000)] = Field(description="Length of the teeth.")
    material: MaterialSpec = Field(description="A library name, or a mapping.")


class NovikovCase(BaseCase):
    """The keys of `kind: novikov`."""

    kind: Literal["novikov"] = Field("novikov", description="A Novikov pair with two lines of action, by formula.")
    pair: NovikovPairSpec = Field(description="What both gears share.")
    pinion: NovikovGearSpec = Field(description="The gear that the load is given for.")
    wheel: NovikovGearSpec = Field(description="Its mate.")
    load: LoadSpec = Field(description="What the pair transmits; without spectrum, misalignment or friction.")
    r007: R007Spec = Field(R007Spec(), description="Inputs and overrides for R.007-2004.")
