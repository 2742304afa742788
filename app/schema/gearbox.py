"""The keys of a gearbox: named shafts, gears, gear meshes and planetary stages."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, create_model, model_validator

from gearfem.core.errors import InputError, InvalidInput, raise_if_any
from gearfem.schema.base import (
    Angle,
    Length,
    Number,
    PositiveNumber,
    PositiveSpeed,
    PositiveTorque,
    Rows,
    Section,
    Unit,
)
from gearfem.schema.bevel import BevelGearSpec, BevelPairSpec, MountingSpec
from gearfem.schema.cylindrical import CylindricalPairSpec, WheelSpec
from gearfem.schema.gears import Depth, Deviation
from gearfem.schema.material import MaterialSpec
from gearfem.schema.methods import with_mesh_sections, with_method_choice, with_method_sections, with_shaft_sections
from gearfem.schema.pair import AnalysisSpec, LoadCaseSpec, LoadSpec, PairCase
from gearfem.schema.planetary import PlanetarySetSpec
from gearfem.schema.shaft import SectionSpec, ShaftSpec
from gearfem.schema.shaft_supports import SupportSpec

Station = Annotated[Length, Field(ge=-1e5, le=1e5)]
Inertia = Annotated[float, Unit("kg*m^2"), Field(ge=0, le=1e10)]
MEMBERS = ("sun", "carrier", "ring")


class GearboxShaftSpec(ShaftSpec):
    """A shaft on its bearings. Without `sections` it is rigid, and is not rated."""

    sections: tuple[SectionSpec, ...] = Field((), max_length=60, description="Cylinders and cones in order from x = 0.")
    supports: tuple[SupportSpec, ...] = Field((), max_length=40, description="Two supports or more.")
    material: MaterialSpec | None = Field(None, description="Needed with `sections`.")
    start: Station = Field(0.0, description="Where its x = 0 lies, from the plane that parallel shafts share.")
    coaxial_with: str | None = Field(None, description="Another shaft on the same axis.")

    @model_validator(mode="after")
    def _rigid_or_complete(self) -> Self:
        if self.sections and not self.material:
            raise InvalidInput(InputError("material", "A shaft with sections needs a material, such as 42CrMo4."))
        own = [key for key in ShaftSpec.model_fields if isinstance(value := getattr(self, key), tuple) and value]
        if own and not self.sections:
            raise InvalidInput(InputError("sections", f"A shaft without sections is rigid, and has no {own[0]}."))
        return self


class GearboxGearSpec(WheelSpec, BevelGearSpec):
    """A cylindrical or a bevel gear, as its meshes say."""

    shaft: str = Field(description="The shaft that it turns with.")
    at: Station = Field(description="Station of its mid-face.")
    far_end: Literal["+x", "-x"] = Field("+x", description="Where a bevel gear's heel points.")
    bore: Depth | None = Field(
        None,
        description="By default its shaft's. With 0, or a rim under one module, the teeth are cut on the shaft.",
    )


def _optional_keys(*sections: type[Section]) -> dict[str, Any]:
    """The keys of all these sections, without their defaults."""
    keys: dict[str, Any] = {}
    for section in sections:
        for name, field in section.model_fields.items():
            keys.setdefault(name, (field.rebuild_annotation() | None, Field(None, description=field.description)))
    return keys


_PAIR_KEYS = _optional_keys(CylindricalPairSpec, BevelPairSpec)
_EitherPair: Any = create_model("_EitherPair", __base__=Section, **_PAIR_KEYS)


@with_mesh_sections("gearbox")
class GearboxMeshSpec(_EitherPair):
    """Two gears that engage, with the keys of a cylindrical or a bevel `pair`. The first gear is its pinion."""

    gears: tuple[str, str] = Field(description="The names of both.")
    type: Literal["cylindrical", "bevel"] | None = Field(
        None, description="By default bevel if it has a bevel key, such as `shaft_angle`."
    )
    direction: Annotated[Angle, Field(ge=-360, le=360)] | None = Field(
        None,
        description="Angle of the line of centres (to a bevel's pitch point), about +x from +y; by default 0, or "
        "what closes a loop.",
    )
    misalignment: Deviation | None = Field(None, description="Besides that by the shafts; in place of the load's.")
    mounting: MountingSpec | None = Field(None, description="Errors of assembly of a bevel mesh.")
    sharing_factor: Annotated[Number, Field(ge=1, le=10)] = Field(
        1.0, description="K_gamma of a power split: load over nominal share."
    )
    mesh_stiffness: PositiveNumber | None = Field(
        None, description="c_gamma in N/(mm µm) for the natural frequencies; by default FE's, or else ISO 6336-1's."
    )

    @property
    def bevel(self) -> bool:
        """Whether its gears are bevel gears."""
        return self.type == "bevel" if self.type else not set(self._given) <= set(CylindricalPairSpec.model_fields)

    @property
    def pair(self) -> CylindricalPairSpec | BevelPairSpec:
        """Its keys as the `pair` of that kind of case."""
        return (BevelPairSpec if self.bevel else CylindricalPairSpec).model_validate(self._given)

    @property
    def _given(self) -> dict[str, Any]:
        return {key: value for key in _PAIR_KEYS if (value := getattr(self, key)) is not None}

    @model_validator(mode="after")
    def _of_one_type(self) -> Self:
        known = {*BevelPairSpec.model_fields, "mounting"} if self.bevel else set(CylindricalPairSpec.model_fields)
        message = f"This key does not apply to a {'bevel' if self.bevel else 'cylindrical'} mesh. Remove it."
        if foreign := [key for key in (*self._given, *["mounting"] * bool(self.mounting)) if key not in known]:
            raise InvalidInput(*(InputError(key, message) for key in foreign))
        _ = self.pair
        return self


class ConnectionSpec(Section):
    """Where torque enters or leaves a shaft."""

    shaft: str = Field(description="Its name.")
    at: Station | None = Field(None, description="Station; needed on a shaft with `sections`.")
    inertia: Inertia = Field(0.0, description="Of what is rigidly coupled here, for the natural frequencies.")


class TakeOffSpec(ConnectionSpec):
    """A further output."""

    power_share: Annotated[Number, Field(gt=0, lt=1)] = Field(description="Of the input's power: `0.2` or `20 %`.")


class StageConnectionsSpec(Section):
    """The shafts that the members of a planetary stage turn with. One that is left out is held by the housing."""

    sun: ConnectionSpec | None = Field(None, description="Its station is that of the stage's mid-face.")
    carrier: ConnectionSpec | None = Field(None, description="Where the carrier's torque enters its shaft.")
    ring: ConnectionSpec | None = Field(None, description="Where the ring's torque enters its shaft.")


class PlanetaryStageSpec(PlanetarySetSpec):
    """The keys of `kind: planetary`. In the results its parts are NAME_sun, NAME_sun_mesh and so on."""

    connections: StageConnectionsSpec = Field(description="The shafts of sun, carrier and ring.")


class GearboxLoadCaseSpec(LoadCaseSpec):
    """One row of a load spectrum. Its torque, power and speed are the input's."""

    shift: str | None = Field(None, description="Which of `shifts` is engaged; by default the load's.")


class GearboxLoadSpec(LoadSpec):
    """Every torque, power and speed is the input's. A life in cycles counts the input's turns."""

    input: ConnectionSpec = Field(description="Where the power enters.")
    output: ConnectionSpec = Field(description="Where it leaves.")
    take_offs: tuple[TakeOffSpec, ...] = Field((), max_length=20, description="Further outputs.")
    shift: str | None = Field(None, description="Which of `shifts` is engaged.")
    torque: PositiveTorque | None = Field(None, description="Nominal torque, right-handed about the input's +x.")
    speed: PositiveSpeed | None = Field(None, description="Of the input.")
    spectrum: Rows[GearboxLoadCaseSpec] | None = Field(None, description="Load cases, in place of `torque`.")
    driver: Literal["input"] = Field("input", description="The input drives.")  # type: ignore[assignment]
    peak_cycles: PositiveNumber | None = Field(None, description="How many turns the input makes under the peak.")


@with_method_choice("gearbox")
class GearboxAnalysis(AnalysisSpec):
    """How the case is analysed. Each mesh is rated by those of the methods that apply to its type."""

    notches: bool = Field(True, description="Solves the shafts' notches by FE.")


@with_shaft_sections
@with_method_sections("gearbox")
class GearboxCase(PairCase):
    """Shafts, bearings and every gear mesh, solved together."""

    kind: Literal["gearbox"] = Field(description="Any number of shafts, gears and meshes.")
    shafts: dict[str, GearboxShaftSpec] = Field(min_length=2, max_length=60, description="By your own names.")
    gears: dict[str, GearboxGearSpec] = Field(default_factory=dict, max_length=120, description="By your own names.")
    meshes: dict[str, GearboxMeshSpec] = Field(default_factory=dict, max_length=60, description="By your own names.")
    planetary: dict[str, PlanetaryStageSpec] = Field(
        default_factory=dict, max_length=20, description="Planetary stages, by your own names."
    )
    shifts: dict[str, tuple[str, ...]] = Field(
        default_factory=dict,
        max_length=40,
        description="For each shift position, the meshes that it engages. A mesh that none lists is always engaged.",
    )
    load: GearboxLoadSpec = Field(description="What the gearbox transmits.")
    analysis: GearboxAnalysis = Field(GearboxAnalysis(), description="How it is analysed.")

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        raise_if_any([*self._unusable_names(), *self._unknown_names()])
        return self

    @property
    def couplings(self) -> dict[str, ConnectionSpec]:
        """The input, the output and the take-offs, by their keys."""
        take_offs = {f"load.take_offs.{i}": one for i, one in enumerate(self.load.take_offs)}
        return {"load.input": self.load.input, "load.output": self.load.output, **take_offs}

    @property
    def connections(self) -> dict[str, ConnectionSpec]:
        """Those, and the members of the planetary stages."""
        return self.couplings | {
            f"planetary.{name}.connections.{member}": one
            for name, stage in self.planetary.items()
            for member, one in stage.connections
            if one
        }

    def _unusable_names(self) -> Iterator[InputError]:
        parts = ("sun", "planet", "planet_step", "ring", "carrier", "sun_mesh", "ring_mesh")
        of_stages = {f"{stage}_{part}" for stage in self.planetary for part in parts}
        for group in ("shafts", "gears", "meshes", "planetary", "shifts"):
            for name in getattr(self, group):
                if not re.fullmatch(r"\w[\w -]{0,59}", name):
                    message = f"'{name}' cannot be part of a result's path. Use up to 60 letters, digits, _ and -."
                    yield InputError(group, message)
                elif name in of_stages or (group == "meshes" and name in self.gears):
                    message = "A gear or a part of a planetary stage has this name already. Choose another."
                    yield InputError(f"{group}.{name}", message)
                elif group == "planetary" and name in self.shafts and self.planetary[name].layout.solves_sharing:
                    yield InputError(f"{group}.{name}", "A shaft has this name already. Choose another.")

    def _unknown_names(self) -> Iterator[InputError]:
        used = [(f"{key}.shaft", one.shaft, "shafts") for key, one in self.connections.items()]
        used += [
            (f"shafts.{name}.coaxial_with", one.coaxial_with or name, "shafts") for name, one in self.shafts.items()
        ]
        used += [(f"gears.{name}.shaft", one.shaft, "shafts") for name, one in self.gears.items()]
        used += [(f"meshes.{name}.gears", gear, "gears") for name, one in self.meshes.items() for gear in one.gears]
        used += [(f"shifts.{name}", mesh, "meshes") for name, own in self.shifts.items() for mesh in own]
        rows = {f"load.spectrum.{i}": row for i, row in enumerate(self.load.spectrum or ())}
        used += [(f"{key}.shift", one.shift, "shifts") for key, one in {"load": self.load, **rows}.items() if one.shift]  # type: ignore[attr-defined]
        for key, name, group in used:
            if name not in (known := getattr(self, group)):
                yield InputError(key, f"There is no '{name}' under {group}, which has {', '.join(known) or 'none'}.")
        if self.shifts and not self.load.shift and not (rows and all(row.shift for row in rows.values())):
            message = f"Say which of {', '.join(self.shifts)} is engaged: here, or in every row of the spectrum."
            yield InputError("load.shift", message)
