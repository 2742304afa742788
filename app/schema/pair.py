"""The keys that every kind of gear pair shares: its load, the analysis and the required minima."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    ConfigDict,
    Field,
    PlainSerializer,
    PrivateAttr,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from gearfem.core.errors import InputError, InvalidInput, raise_if_any
from gearfem.model.load_history import BinnedHistory
from gearfem.reading.quantities import read_quantity
from gearfem.schema.base import (
    BaseCase,
    Count,
    Force,
    Hours,
    Number,
    PositiveHours,
    PositiveNumber,
    PositivePower,
    PositiveSpeed,
    PositiveTorque,
    Power,
    Rows,
    Section,
    Speed,
    Torque,
)
from gearfem.schema.blok import BlokSpec
from gearfem.schema.gears import Deviation
from gearfem.schema.history import HistoryFile, binned_history
from gearfem.schema.oil import OilSpec

Quality = Literal["draft", "standard", "fine"]
FailureProbability = Annotated[Number, Field(ge=1e-6, le=0.99)]


SHARE_TOLERANCE = 0.002  # lets three shares of 0.333 pass


def _hours_or_cycles(given: Any, as_hours: ValidatorFunctionWrapHandler) -> Any:
    if not (
        isinstance(given, str) and (match := re.fullmatch(r"(.*?)(?:load )?(?:cycles?|цикл\w*)", given.strip().lower()))
    ):
        return as_hours(given)
    if (cycles := read_quantity(match[1], "")) < 1:
        raise ValueError("This must be at least 1 cycle.")
    return f"{cycles:.12g} cycles"


Life = Annotated[PositiveHours, WrapValidator(_hours_or_cycles), PlainSerializer(lambda life: life)]
"""Hours as a number, or load cycles as text such as `1e7 cycles`."""


class LoadCaseSpec(Section):
    """One row of a load spectrum."""

    torque: Torque | None = Field(None, description="On the pinion; a negative one loads the other flanks.")
    power: Power | None = Field(None, description="In place of `torque`, with the same sign.")
    speed: Speed | None = Field(None, description="Of the pinion, in either direction; by default the load's `speed`.")
    share: Annotated[Number, Field(ge=0)] | None = Field(None, description="Of the running time: `0.25` or `25 %`.")
    hours: Annotated[Hours, Field(ge=0)] | None = Field(None, description="Running time, in place of `share`.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        raise_if_any(
            InputError(one, f"Each load case needs either {one} or {other}, and not both.")
            for one, other in (("torque", "power"), ("share", "hours"))
            if (getattr(self, one) is None) == (getattr(self, other) is None)
        )
        if self.power and self.speed == 0:
            raise InvalidInput(InputError("power", "A power at a speed of 0 gives no torque. Give the torque."))
        return self

    @property
    def time(self) -> float:
        """The row's share or its hours, whichever it gives."""
        return self.share or self.hours or 0.0


class LoadSpec(Section):
    """These keys, or a spectrum alone: a list of load cases, or the name of a CSV file."""

    model_config = ConfigDict(json_schema_extra={"type": ["object", "array", "string"]})
    TORQUE_KEYS: ClassVar[tuple[str, ...]] = ("torque", "power")

    torque: PositiveTorque | None = Field(None, description="Nominal torque on the pinion.")
    power: PositivePower | None = Field(None, description="With `speed`, in place of `torque`.")
    spectrum: Rows[LoadCaseSpec] | None = Field(None, description="Load cases, in place of `torque`.")
    history: HistoryFile | None = Field(None, description="A table file of time, torque and speed.")
    speed: PositiveSpeed | None = Field(None, description="Of the pinion.")
    life: Life | None = Field(
        None,
        description="Required hours, or `1e7 cycles` of the pinion or sun; by default a spectrum's `hours`.",
    )
    application_factor: Annotated[Number, Field(ge=1, le=10)] = Field(1.0, description="K_A.")
    misalignment: Deviation = Field(
        0.0,
        description="Lead mismatch over the face, along the line of action; positive closes the far end.",
    )
    driver: Literal["pinion", "wheel"] = Field("pinion", description="Sets friction's direction.")
    friction: Annotated[Number, Field(ge=0, le=0.5)] = Field(0.0, description="Coefficient, in the contact zone.")
    reversing: bool = Field(False, description="Loads the other flanks too.")
    reverse_torque: PositiveTorque | None = Field(
        None, description="On the other flanks, at most `torque`; by default `torque`, if `reversing`."
    )
    peak_torque: PositiveTorque | None = Field(None, description="The largest torque, for the overload checks.")
    peak_cycles: PositiveNumber | None = Field(None, description="How often a pinion tooth meets it in its life.")

    _binned: BinnedHistory | None = PrivateAttr(None)

    @property
    def binned_history(self) -> BinnedHistory | None:
        """What the file of `history` holds."""
        return self._binned

    @model_validator(mode="before")
    @classmethod
    def _spectrum_alone(cls, given: Any) -> Any:
        table = isinstance(given, list | tuple) or (isinstance(given, str) and not given[:1].isdigit())
        name = given if isinstance(given, str) else ""
        return {"spectrum": given} if table or re.search(r"(?i)\.(csv|tsv|txt|xls[xm]?)($| ?[#!])", name) else given

    @model_validator(mode="after")
    def _one_torque(self, info: ValidationInfo) -> Self:
        if self.history:
            self._binned = self._binned or self._read_history(info)
            return self
        if self.spectrum:
            raise_if_any(self._spectrum_errors(self.spectrum))
            return self
        if self.torque is not None and self.power is not None:
            raise InvalidInput(InputError("power", "Give either torque, or power with speed, but not both."))
        if not any(getattr(self, key) for key in self.TORQUE_KEYS):
            raise InvalidInput(InputError("torque", "The load needs a torque, a power with a speed, or a spectrum."))
        if self.power is not None and not self._has_speed:
            raise InvalidInput(InputError("speed", "A power needs the pinion's speed to give a torque."))
        return self

    @property
    def cycles(self) -> float | None:
        """The life, if it is given in load cycles."""
        life: object = self.life
        return float(life.split()[0]) if isinstance(life, str) else None

    @property
    def _has_speed(self) -> bool:
        return self.speed is not None

    def _read_history(self, info: ValidationInfo) -> BinnedHistory:
        message = "A history gives all the torques, also those on the other flanks. Remove this key."
        keys = [key for key in (*self.TORQUE_KEYS, "reverse_torque", "spectrum", "reversing") if getattr(self, key)]
        raise_if_any(InputError(key, message) for key in keys)
        return binned_history(self.history, info, self.speed)

    def _spectrum_errors(self, rows: tuple[LoadCaseSpec, ...]) -> Iterator[InputError]:
        for key in (*self.TORQUE_KEYS, "reverse_torque"):
            if getattr(self, key) is not None:
                yield InputError(
                    key, "A spectrum gives all the torques, also those on the other flanks. Remove this key."
                )
        if not self._has_speed and (number := _first(row.speed is None for row in rows)):
            yield InputError(
                "spectrum", f"Row {number} has no speed. Give it one, or give load.speed for all such rows."
            )
        if number := _first((row.share is None) != (rows[0].share is None) for row in rows):
            yield InputError("spectrum", f"Rows 1 and {number} mix share and hours. Use the same for all rows.")
        elif rows[0].share is not None and abs((total := sum(row.time for row in rows)) - 1) > SHARE_TOLERANCE:
            hint = " Write a percentage as `25 %`, or head its CSV column `share [%]`." if total > 50 else ""
            yield InputError("spectrum", f"The shares add up to {total:.6g}, and must add up to 1.{hint}")
        elif not any((row.torque or row.power) and row.speed != 0 and row.time for row in rows):
            yield InputError(
                "spectrum", "No row loads the teeth. At least one needs a torque, a speed and a time above 0."
            )


class PairLoadSpec(LoadSpec):
    """These keys, or a spectrum alone: a list of load cases, or the name of a CSV file."""

    TORQUE_KEYS = ("torque", "power", "wheel_torque", "force")

    wheel_torque: PositiveTorque | None = Field(None, description="On the wheel, in place of `torque`.")
    force: Annotated[Force, Field(gt=0)] | None = Field(
        None, description="Tangential, at the pinion's reference circle (a bevel's mean one), in place of `torque`."
    )
    wheel_speed: PositiveSpeed | None = Field(None, description="Of the wheel, in place of `speed`.")

    @property
    def _has_speed(self) -> bool:
        return bool(self.speed or self.wheel_speed)


def _first(marks: Iterable[bool]) -> int | None:
    """The number of the first marked row, counted from 1."""
    return next((number for number, marked in enumerate(marks, 1) if marked), None)


class AnalysisSpec(Section):
    """The FE model and the rating methods."""

    model: Literal["solid", "plane_strain", "plane_stress", "none"] = Field(
        "solid", description="The plane ones are for spur gears; `none` rates by formula only."
    )
    quality: Quality = Field("standard", description="The FE mesh density.")
    tolerance: Annotated[Number, Field(ge=0.002, le=0.2)] | None = Field(
        None, description="Refines until the root stress's estimated error is below this fraction."
    )
    assembly: Literal["batched", "scikit-fem"] = Field(
        "batched",
        description="Both give the same matrix; `batched` is faster.",
    )
    positions: Annotated[Count, Field(ge=24, le=2000)] = Field(24, description="Least roll positions to a pitch.")
    contact_zone: bool = Field(True, description="Resolves the contact zone and rates subsurface fatigue.")
    centrifugal: bool = Field(True, description="Adds centrifugal load.")
    failure_probability: FailureProbability = Field(
        0.01, description="At which FE's S_F is 1; 0.5 for a test's median."
    )
    methods: tuple[str, ...] = Field(("r007",), description="Rating methods; the first gives FE its load factors.")


class RequiredSpec(Section):
    """Least safety factors from FE stresses. Section 12 of R.007-2004 sets none above 1."""

    S_F: PositiveNumber | None = Field(None, description="Root bending; by default the first method's minimum.")
    S_H: PositiveNumber | None = Field(None, description="Pitting; by default the first method's minimum.")
    S_B: PositiveNumber = Field(1.3, description="Scuffing, by FE and formula.")
    S_lambda: PositiveNumber = Field(1.0, description="Micropitting, by FE and formula.")
    S_FF: PositiveNumber = Field(1.0, description="Flank fracture, by FE and formula.")
    n: PositiveNumber = Field(1.0, description="Root fatigue.")
    n_a: PositiveNumber = Field(1.0, description="Root fatigue at constant mean stress.")
    n_T: PositiveNumber = Field(1.0, description="Yield of the root.")
    n_B: PositiveNumber = Field(1.0, description="Static fracture of the root.")
    n_H: PositiveNumber = Field(1.0, description="Allowable over largest contact pressure.")
    dang_van: PositiveNumber = Field(1.0, description="Fatigue under the flank.")


class PairCase(BaseCase):
    """A kind adds `pair`, `pinion` and `wheel`, and a section for each classical method that it knows."""

    load: LoadSpec = Field(description="What the pair transmits.")
    analysis: AnalysisSpec = Field(AnalysisSpec(), description="How it is analysed.")
    required: RequiredSpec = Field(RequiredSpec(), description="Least safety factors from FE stresses.")
    oil: OilSpec | None = Field(None, description="The lubricant of the gears and the bearings.")
    blok: BlokSpec | None = Field(None, description="Adds a scuffing check by Blok's flash temperature.")
