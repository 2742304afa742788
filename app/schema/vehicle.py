"""The keys of a vehicle: its body, tyres, engine, driveline and clutch."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, WithJsonSchema, field_validator, model_validator

from gearfem.core.errors import InputError, raise_if_any
from gearfem.schema.base import BaseCase, Count, Length, Number, Power, Rows, Section, Speed, Torque, Unit
from gearfem.schema.pair import Quality
from gearfem.schema.vehicle_clutch import ClutchSpec
from gearfem.schema.vehicle_method import Mileage, RatingSpec, WheelRadius
from gearfem.schema.vehicle_pairs import Name, PairsSpec

Mass = Annotated[float, Unit("kg"), Field(ge=50, le=1e6)]
Dimension = Annotated[Length, Field(ge=200, le=30000)]
Inertia = Annotated[float, Unit("kg*m^2"), Field(gt=0, le=1e5)]
Share = Annotated[Number, Field(ge=0, le=1)]
Fraction = Annotated[Number, Field(ge=0.001, le=1)]
EngineSpeed = Annotated[Speed, Field(ge=100, le=30000)]
Meshes = Annotated[Count, Field(ge=0, le=20)]

_ENTRY = {"type": ["string", "number"]}
PathSpec = Annotated[
    tuple[str, ...],
    BeforeValidator(lambda given: [given] if type(given) in (str, int, float) else given),
    WithJsonSchema({"type": ["string", "number", "array"], "items": _ENTRY}),
]
"""The meshes that the power passes in turn, each as a pair's name or as a ratio such as 2.5 or 44/19."""


def _reject(errors: dict[str, tuple[bool, str]]) -> None:
    """Raise the input error of each key whose condition holds."""
    raise_if_any(InputError(key, message) for key, (wrong, message) in errors.items() if wrong)


class BodySpec(Section):
    """The vehicle's mass, drag and road."""

    type: Literal["car", "truck", "bus", "dump_truck", "off_road"] = Field(
        description="Sets the mean resistances and defaults."
    )
    gross_mass: Mass | None = Field(
        None, description="Laden, with any trailer; by default from the kerb mass and load."
    )
    kerb_mass: Mass | None = Field(None, description="Empty; adds the empty vehicle's curves.")
    cargo: Annotated[float, Unit("kg"), Field(ge=0, le=1e6)] = Field(0.0, description="In place of gross_mass.")
    persons: Annotated[Count, Field(ge=1, le=500)] = Field(
        1, description="With the driver, at 70 kg and their luggage each; in place of gross_mass."
    )
    luggage: Annotated[float, Unit("kg"), Field(ge=0, le=200)] | None = Field(
        None, description="Of each person; by default 10 in a car and 11 in a bus. A coach takes 21."
    )
    drive: Literal["rear", "front", "all"] = Field("rear", description="Which wheels are driven.")
    driven_share: Fraction | None = Field(
        None, description="Of the weight on the driven wheels; by default 0.55 for a car, 0.7 otherwise, 1 for all."
    )
    wheelbase: Dimension | None = Field(None, description="With center_height, for the load transfer when pulling.")
    center_height: Dimension | None = Field(None, description="Of the laden centre of mass.")
    frontal_area: Annotated[float, Unit("m^2"), Field(ge=0.1, le=100)] | None = Field(
        None, description="By default from width and height."
    )
    width: Dimension | None = Field(None, description="Overall for a car; otherwise the track.")
    height: Dimension | None = Field(None, description="Overall.")
    drag_factor: Annotated[Number, Field(ge=0, le=3)] | None = Field(
        None, description="Air resistance over area and speed squared, in N*s^2/m^4; by default from the type."
    )
    top_speed: Annotated[float, Unit("km/h"), Field(ge=1, le=500)] = Field(description="Laden, on a level road.")
    road_resistance: Fraction | None = Field(
        None, description="At top speed, over the weight; by default 0.015 for a car or bus, and 0.03 otherwise."
    )
    max_resistance: Fraction | None = Field(
        None, description="What the lowest gear must overcome, over the weight; by default from the type."
    )
    adhesion: Annotated[Number, Field(ge=0.05, le=2)] = Field(0.7, description="Between tyre and road.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        loads = self.changed_keys & {"cargo", "persons", "luggage"}
        sized = self.frontal_area or (self.width and self.height)
        _reject({
            "gross_mass": (not (self.gross_mass or self.kerb_mass), "Give gross_mass, or kerb_mass with cargo."),
            "kerb_mass": (
                bool(self.gross_mass and (self.kerb_mass or 0) > self.gross_mass),
                "The kerb mass cannot exceed the gross mass.",
            ),
            **dict.fromkeys(loads, (bool(self.gross_mass), "The gross_mass holds the load already. Give only one.")),
            "frontal_area": (not sized, "Give frontal_area, or width and height."),
            "center_height" if self.wheelbase else "wheelbase": (
                bool(self.wheelbase) != bool(self.center_height),
                "The load transfer needs both wheelbase and center_height.",
            ),
            "adhesion": (
                bool(self.wheelbase and (self.center_height or 0) * self.adhesion >= self.wheelbase),
                "The vehicle would tip before its wheels spin: the wheelbase must exceed center_height x adhesion.",
            ),
            "driven_share": (
                self.drive == "all" and self.driven_share not in (None, 1),
                "With all wheels driven the share is 1. Leave it out, or give drive as rear or front.",
            ),
        })  # fmt: skip
        return self


class TyresSpec(Section):
    """The driven wheels' rolling radius, or the tyre size that gives it."""

    radius: WheelRadius | None = Field(None, description="Rolling radius; by default from the tyre's size.")
    rim_diameter: Annotated[Length, Field(ge=100, le=3000)] | None = Field(None, description="Such as `20 in`.")
    width: Annotated[Length, Field(ge=20, le=2000)] | None = Field(None, description="Of the section.")
    aspect_ratio: Annotated[Number, Field(ge=0.1, le=1.5)] = Field(1.0, description="Section height over width.")
    deflection: Annotated[Number, Field(ge=0.5, le=1)] | None = Field(
        None, description="Loaded over free section height; by default 0.825 for a car and 0.875 otherwise."
    )
    driven: Annotated[Count, Field(ge=1, le=100)] | None = Field(
        None, description="Number of driven tyres, for the load on each."
    )
    inertia: Inertia | None = Field(None, description="Of all wheels together; with the engine's, for acceleration.")

    @model_validator(mode="after")
    def _sized(self) -> Self:
        sized = self.radius or (self.rim_diameter and self.width)
        _reject({"radius": (not sized, "Give radius, or rim_diameter and width.")})
        return self


class EngineSpec(Section):
    """The engine's full-load curve."""

    type: Literal["petrol", "diesel"] = Field(description="Sets the curve's shape and the mean speed in service.")
    rated_speed: EngineSpeed = Field(description="At the rated power.")
    min_speed: EngineSpeed | None = Field(None, description="Under full load; by default 70 rad/s, or 80 for diesel.")
    max_speed: EngineSpeed | None = Field(None, description="By default the rated speed, as with a governor.")
    power: Annotated[Power, Field(ge=0.1, le=1e4)] | None = Field(
        None, description="Rated; by default what the top speed needs."
    )
    max_torque: Annotated[Torque, Field(gt=0)] | None = Field(
        None, description="With power and max_torque_speed, it fits the curve to a known engine."
    )
    max_torque_speed: EngineSpeed | None = Field(None, description="At the largest torque.")
    inertia: Inertia | None = Field(None, description="With the flywheel.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        fitted = self.max_torque or self.max_torque_speed
        keys = ("power", "max_torque", "max_torque_speed")
        together = "The curve of a known engine needs all of power, max_torque and max_torque_speed."
        _reject({key: (bool(fitted) and getattr(self, key) is None, together) for key in keys})
        below = f"It must be below the rated speed of {self.rated_speed:g} rpm."
        _reject({
            "min_speed": ((self.min_speed or 0) >= self.rated_speed, below),
            "max_torque_speed": ((self.max_torque_speed or 0) >= self.rated_speed, below),
            "max_speed": (
                (self.max_speed or self.rated_speed) < self.rated_speed,
                f"It must be at least the rated speed of {self.rated_speed:g} rpm.",
            ),
        })  # fmt: skip
        return self


class FuelSpec(Section):
    """The fuel consumption at steady speed."""

    specific_consumption: Annotated[float, Unit("g/kWh"), Field(ge=100, le=1000)] | None = Field(
        None, description="At the rated point; by default 310 for petrol and 230 for diesel."
    )
    density: Annotated[float, Unit("kg/m^3"), Field(ge=400, le=1200)] | None = Field(
        None, description="By default 725 for petrol and 825 for diesel."
    )
    speed: Annotated[float, Unit("km/h"), Field(ge=1, le=500)] | None = Field(
        None, description="At which the consumption is stated; by default two thirds of the top speed."
    )


class DemandRow(Section):
    """One bin of a measured torque spectrum."""

    torque: Annotated[Torque, Field(ge=0, le=1e12)] = Field(description="At the gearbox input.")
    share: Share = Field(description="Of the distance run in this step.")


class StepSpec(Section):
    """One selectable gear, with its power path and its share of the mileage."""

    name: Name | None = Field(None, description="By default its number, or R for reverse.")
    gearbox: PathSpec | None = Field(
        None,
        description="Its meshes in turn: pairs' names, or ratios such as 44/19 or 1; by default a geometric series.",
    )
    transfer: PathSpec = Field((), description="Likewise for the transfer case.")
    reverse: bool = Field(False, description="Marks a reverse gear.")
    mileage_share: Share | None = Field(None, description="Of the whole mileage; the shares add up to 1.")
    efficiency: Fraction | None = Field(None, description="Of the whole driveline in this step, if it differs.")
    spectrum: Rows[DemandRow] | None = Field(None, description="Measured torque, in place of the assumed distribution.")


class AxleSpec(Section):
    """One driven axle, with its final drive and hub reductions."""

    final_drive: PathSpec | None = Field(
        None, description="Meshes up to the differential; by default for the top speed."
    )
    hub: PathSpec = Field((), description="Meshes at each wheel, under half the torque.")
    power_share: Fraction = Field(1.0, description="Usually its share of the driven weight; the sum is 1.")


class DrivelineSpec(Section):
    """The gear steps and the driven axles."""

    steps: tuple[StepSpec, ...] = Field(
        min_length=1,
        max_length=60,
        description="From the lowest gear to the top; or only their number.",
        json_schema_extra={"type": ["array", "integer"]},
    )
    top_ratio: Annotated[Number, Field(ge=0.2, le=20)] = Field(1.0, description="Where the geometric series ends.")
    axles: tuple[AxleSpec, ...] = Field(
        (AxleSpec(),), min_length=1, description="The driven axles, a trailer's too. The first sets the overall ratio."
    )
    locked: bool = Field(False, description="Locked axles add 10 % of load in low gears and 20 % in high ones.")
    efficiency: Fraction | None = Field(None, description="From engine to wheels; by default from the meshes.")
    cylindrical_meshes: Meshes = Field(2, description="In the power path, for the efficiency.")
    bevel_meshes: Meshes = Field(1, description="In the power path, for the efficiency.")

    @property
    def step_names(self) -> list[str]:
        """The given names; by default 1, 2, 3 for the forward steps, and R or R1, R2 for the reverse ones."""
        names, several = [], sum(step.reverse for step in self.steps) > 1
        for index, step in enumerate(self.steps, 1):
            number = str(sum(other.reverse == step.reverse for other in self.steps[:index]))
            names.append(step.name or (f"R{number if several else ''}" if step.reverse else number))
        return names

    @field_validator("steps", mode="before")
    @classmethod
    def _number_alone(cls, given: Any) -> Any:
        count = re.fullmatch(r"\s*([0-9]{1,9})(\.0*)?\s*", str(given)) if type(given) in (str, int, float) else None
        return [{}] * min(int(count[1]), 61) if count else given


class ServiceSpec(Section):
    """The required mileage, and how the vehicle is driven."""

    mileage: Mileage | None = Field(None, description="Required of every pair.")
    estimate_shares: Literal["town", "highway"] | None = Field(
        None, description="Estimates the forward steps' mileage shares from their ratios."
    )
    variation: Annotated[Number, Field(ge=0, le=1)] = Field(
        0.5, description="Coefficient of variation of the tractive force; the default is assumed."
    )
    air_term: Literal["corrected", "printed"] = Field(
        "corrected", description="The manual's printed air resistance is 9.81 times too small."
    )
    peak_torque: Literal["corrected", "printed"] = Field(
        "corrected", description="The manual's printed peak torque is too high at overall ratios from 20 to 50."
    )


class VehicleAnalysis(Section):
    """The FE model of the vehicle's gears."""

    model: Literal["solid", "plane_strain", "plane_stress", "none"] = Field(
        "solid",
        description="The plane ones serve spur pairs only; `none` rates by formula only.",
    )
    quality: Quality = Field("standard", description="Mesh density.")


class VehicleCase(BaseCase):
    """A vehicle, its driveline and the gears to rate."""

    kind: Literal["vehicle"] = Field(
        "vehicle", description="A vehicle's driveline, from the engine to its gears' lives."
    )
    vehicle: BodySpec = Field(description="Its mass, size and road.")
    tyres: TyresSpec = Field(description="Of the driven wheels.")
    engine: EngineSpec = Field(description="A known engine, or one sized for the top speed.")
    driveline: DrivelineSpec = Field(description="The steps of the gearbox, and the driven axles.")
    clutch: ClutchSpec = Field(ClutchSpec(), description="What is not given of it is sized.")
    fuel: FuelSpec = Field(FuelSpec(), description="The consumption at steady speed.")
    service: ServiceSpec = Field(ServiceSpec(), description="The required mileage and the load regime.")
    rating: RatingSpec = Field(RatingSpec(), description="Inputs of the gear check that all pairs share.")
    pairs: PairsSpec = Field(PairsSpec(), description="The gears to rate, which the driveline names.")
    analysis: VehicleAnalysis = Field(VehicleAnalysis(), description="How they are analysed.")
