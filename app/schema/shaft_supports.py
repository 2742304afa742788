"""The keys of what a shaft stands on."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, PlainValidator, model_validator

from gearfem.core.errors import InputError, raise_if_any
from gearfem.model.bearing import BearingKind, Cleanliness
from gearfem.reading.quantities import read_quantity
from gearfem.schema.base import Angle, Count, Force, Length, Microns, Number, Section, Unit

_Size = Annotated[Length, Field(ge=0.1, le=1e4)]
_Rating = Annotated[Force, Field(ge=1, le=1e10)]
_Factor = Annotated[Number, Field(ge=0.05, le=10)]
_Rigidity = Annotated[float, Unit("N*mm^2"), Field(ge=1e4)]
_Stiffness = Annotated[float, Unit("N/mm"), Field(ge=1)]
_Elements = Annotated[Count, Field(ge=3, le=200)]
_GrooveRadius = Annotated[Number, Field(ge=0.505, le=0.6)]

_KINDS: dict[str, BearingKind] = {
    "clamped": "clamped",
    "rigid": "rigid",
    "ball": "ball",
    "roller": "roller",
    "tapered": "tapered",
    "deep_groove_ball": "ball",
    "angular_ball": "angular",
    "cylindrical_roller": "roller",
    "tapered_roller": "tapered",
}
_WITH_ELEMENTS = ("deep_groove_ball", "angular_ball", "cylindrical_roller", "tapered_roller")
_OF_CATALOGUE = ("bore", "outer_diameter", "width", "seat_factor", "dynamic_rating", "static_rating", "pitch_diameter")
_OF_LIFE = ("fatigue_load_limit", "viscosity", "contamination", "reliability")
_OF_ELEMENTS = {
    **dict.fromkeys(("rollers", "roller_diameter", "roller_length"), ("roller", "tapered")),
    **dict.fromkeys(("contact_angle", "measured_to"), ("angular", "tapered")),
    "groove_radii": ("ball", "angular"),
    "clearance": ("ball", "roller"),
    "axial_clearance": ("ball", "angular", "roller", "tapered"),
    "preload": ("ball", "angular", "tapered"),
}
_APPLIES = {
    **_OF_ELEMENTS,
    **dict.fromkeys((*_OF_CATALOGUE, *_OF_LIFE, "model"), ("ball", "angular", "roller", "tapered")),
    **dict.fromkeys(("balls", "ball_diameter"), ("ball", "angular")),
    **dict.fromkeys(("deflection_factor", "f_0"), ("ball",)),
    **dict.fromkeys(("e", "Y", "Y_0"), ("tapered",)),
    **dict.fromkeys(("sleeve", "seat_stiffness"), ("rigid", "ball", "angular", "roller", "tapered")),
    "stiffness": ("ball", "roller", "tapered"),
}


def _contamination(value: object) -> object:
    levels = get_args(Cleanliness)
    if value in levels:
        return value
    with suppress(ValueError):
        if 0 <= (e_C := read_quantity(value, "")) <= 1:
            return e_C
    raise ValueError(f"This must be a factor from 0 to 1, or one of {', '.join(levels)}.")


_Contamination = Annotated[
    float | Cleanliness, PlainValidator(_contamination, json_schema_input_type=float | Cleanliness)
]


class SeatSpec(Section):
    """The stiffness of the housing under a support. It is rigid where none is given."""

    radial: _Stiffness | None = Field(None, description="Along y and z.")
    axial: _Stiffness | None = Field(None, description="Along x.")
    tilt: Annotated[float, Unit("N*m/rad"), Field(ge=1)] | None = Field(None, description="About y and z.")


class SleeveSpec(Section):
    """A flexible part of the housing."""

    length: _Size = Field(description="From the rigid housing to the support.")
    bending_stiffness: tuple[_Rigidity, _Rigidity] = Field(description="E I for deflection along y and along z.")


class SupportSpec(Section):
    """A bearing, a pin or a clamp."""

    at: Length = Field(description="Station; of a tapered or angular-contact bearing, see `measured_to`.")
    type: Literal[
        "clamped",
        "rigid",
        "ball",
        "roller",
        "tapered",
        "deep_groove_ball",
        "angular_ball",
        "cylindrical_roller",
        "tapered_roller",
    ] = Field(
        description="Only a clamp takes torque; `rigid` is a pin. The last four are solved from their rolling elements."
    )
    model: Literal["rolling_elements", "radial_spring"] | None = Field(
        None, description="How a `ball`, `roller` or `tapered` bearing is solved."
    )
    thrust: Literal["both", "+x", "-x", "none"] | None = Field(
        None,
        description="The shaft's movement that it stops. By default both for a clamp, and outwards for a tapered "
        "or angular-contact bearing; failing those, both for the first deep-groove ball or rigid "
        "support.",
    )
    stiffness: _Stiffness | None = Field(None, description="Makes it a linear radial spring.")
    bore: _Size | None = Field(None, description="Of the bearing; by default the shaft's diameter.")
    outer_diameter: _Size | None = Field(None, description="D of the catalogue.")
    width: _Size | None = Field(None, description="B of the catalogue.")
    seat_factor: Annotated[float, Unit("mm^3/N"), Field(gt=0, le=0.1)] | None = Field(
        None, description="Adds both seats' deflection: 0.00102 for precision fits to 0.00255 for transition fits."
    )
    balls: _Elements | None = Field(None, description="Number of balls.")
    ball_diameter: _Size | None = Field(None, description="With `balls`, a radial spring follows Palmgren's law.")
    deflection_factor: _Factor | None = Field(
        None, description="c in deflection = c R^(2/3), in micrometres and kgf; by default 0.7 - 0.002 bore."
    )
    sleeve: SleeveSpec | None = Field(None, description="A cantilever of the housing, with the support at its tip.")
    dynamic_rating: _Rating | None = Field(None, description="C of the catalogue.")
    static_rating: _Rating | None = Field(None, description="C_0 of the catalogue.")
    e: _Factor | None = Field(None, description="Of a tapered bearing, from the catalogue.")
    Y: _Factor | None = Field(None, description="Of a tapered bearing; by default 0.6 / e.")
    Y_0: _Factor | None = Field(None, description="Of a tapered bearing; by default 0.33 / e.")
    f_0: Annotated[Number, Field(ge=5, le=20)] | None = Field(
        None, description="Catalogue factor of a deep-groove ball bearing; by default 12.3."
    )
    rollers: _Elements | None = Field(None, description="Number of rollers.")
    roller_diameter: _Size | None = Field(None, description="Of a tapered roller, the mean one.")
    roller_length: _Size | None = Field(None, description="The effective one, without the chamfers.")
    pitch_diameter: _Size | None = Field(
        None, description="Of the rolling elements; by default the mean of bore and outer diameter."
    )
    contact_angle: Annotated[Angle, Field(ge=5, le=45)] | None = Field(
        None, description="Nominal. By default 40 degrees for balls; for tapered rollers from e, or else 15 degrees."
    )
    groove_radii: tuple[_GrooveRadius, _GrooveRadius] | None = Field(
        None, description="Inner and outer, over the ball diameter; by default 0.52 and 0.53."
    )
    measured_to: Literal["pressure_centre", "middle"] | None = Field(
        None, description="What stands at `at`; by default the pressure centre, not the rolling elements' middle."
    )
    clearance: Microns | None = Field(None, description="Diametral, in service; negative for a preload; by default 0.")
    axial_clearance: Annotated[Microns, Field(ge=-1000, le=5000)] | None = Field(
        None,
        description="End play in service, added to the opposed bearing's; negative for a preload; by default 0.",
    )
    preload: _Rating | None = Field(
        None, description="Axial, against the opposed support; set by position on the unloaded shaft."
    )
    seat_stiffness: SeatSpec | None = Field(None, description="Of the housing under it.")
    fatigue_load_limit: _Rating | None = Field(None, description="C_u or P_u of the catalogue; by default from C_0.")
    viscosity: Annotated[float, Unit("mm^2/s"), Field(ge=0.5, le=1e5)] | None = Field(
        None, description="Of its lubricant in service, for the modified life."
    )
    contamination: _Contamination | None = Field(None, description="e_C of ISO 281, or a level; by default `typical`.")
    reliability: Annotated[Number, Field(ge=0.9, le=0.9995)] | None = Field(
        None, description="For its life; by default 90 %."
    )

    @property
    def kind(self) -> BearingKind:
        """The model's name of its type."""
        return _KINDS[self.type]

    @property
    def asks_for_elements(self) -> bool:
        """Whether its type or one of its keys needs the rolling elements."""
        return self.kind != "rigid" and bool(self._element_keys())

    @property
    def declines_elements(self) -> bool:
        """Whether one of its keys makes it a radial spring."""
        return bool(self._spring_keys())

    def _element_keys(self) -> list[str]:
        seat = self.seat_stiffness
        asking = {
            f"the type {self.type}": self.type in _WITH_ELEMENTS,
            "model: rolling_elements": self.model == "rolling_elements",
            **{key: getattr(self, key) is not None for key in _OF_ELEMENTS},
            "an axial or tilting seat_stiffness": seat and (seat.axial or seat.tilt),
        }
        return [key for key, asks in asking.items() if asks]

    def _spring_keys(self) -> list[str]:
        laws = [key for key in ("stiffness", "deflection_factor") if getattr(self, key)]
        return laws + ["model"] * (self.model == "radial_spring")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        raise_if_any(list(self._misplaced_keys()) or list(self._conflicts()))
        return self

    def _misplaced_keys(self) -> Iterator[InputError]:
        for key, kinds in _APPLIES.items():
            if getattr(self, key) is not None and self.kind not in kinds:
                types = ", ".join(name for name, kind in _KINDS.items() if kind in kinds)
                yield InputError(key, f"This key does not apply to the type {self.type}, only to {types}.")
        if self.kind == "rigid" and (seat := self.seat_stiffness) and (seat.axial or seat.tilt):
            yield InputError("seat_stiffness", "A rigid support takes only a radial one. Or give a type of bearing.")

    def _conflicts(self) -> Iterator[InputError]:
        if self.asks_for_elements and self.declines_elements:
            message = f"This makes the bearing a radial spring, but {self._element_keys()[0]} needs its rolling "
            yield InputError(self._spring_keys()[0], message + "elements. Remove one of the two.")
        if self.kind == "tapered" and self.e is None and not self.asks_for_elements:
            yield InputError(
                "e", "A tapered bearing needs the catalogue's e, such as 0.35: it sets the induced thrust."
            )
        if self.kind in ("tapered", "angular") and self.thrust in ("both", "none"):
            name = "A tapered" if self.kind == "tapered" else "An angular-contact"
            yield InputError("thrust", f"{name} bearing takes thrust one way. Give +x or -x.")
        if self.kind == "angular" and self.contact_angle and self.contact_angle < 15:
            yield InputError("contact_angle", "The load factors of angular-contact balls are known from 15 degrees.")
        if self.preload and self.axial_clearance is not None:
            yield InputError("preload", "Both this and axial_clearance set the bearing's adjustment. Keep one.")
        if (self.balls is None) != (self.ball_diameter is None) and not self.asks_for_elements:
            yield InputError("balls", "Give balls and ball_diameter together, or neither.")
        if len(laws := [key for key in ("stiffness", "deflection_factor", "balls") if getattr(self, key)]) > 1:
            yield InputError(laws[1], f"Both this and {laws[0]} set the bearing's deflection. Keep one.")
        if self.seat_factor and not (self.outer_diameter and self.width):
            yield InputError("seat_factor", "The seats' deflection needs the bearing's outer_diameter and width.")
