"""What every part of a case file is built from.

A validator rejects input with `ValueError("A sentence.")`, or with `InvalidInput(InputError(key, message), ...)`
to point at keys inside its own section.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    PrivateAttr,
    ValidationInfo,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from gearfem.core.errors import InputError, InvalidInput
from gearfem.reading.explain import keys_of
from gearfem.reading.quantities import read_quantity
from gearfem.reading.text import fold
from gearfem.reading.tree import Node


class Section(BaseModel):
    """A mapping in a case file. Keys and choices are matched whatever their letter case."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        fields = keys_of(cls)
        respelt: dict[Any, Any] = {}
        for written, value in given.items():
            key = _match(written, list(fields))
            if key in respelt:
                raise InvalidInput(
                    InputError(str(written), f"The key {key} is given twice, in different spellings. Keep one.")
                )
            respelt[key] = _respell_choice(value, fields[key].annotation) if key in fields else value
        return respelt

    @property
    def changed_keys(self) -> set[str]:
        """Those whose values are not their defaults. Only these may be refused: a result's echo has every default."""
        fields = type(self).model_fields
        return {key for key, value in self if value != fields[key].get_default(call_default_factory=True)}


def _match(word: Any, words: list[str]) -> Any:
    """The one of `words` that differs from `word` only in spelling, or else `word` itself."""
    if not isinstance(word, str) or word in words:
        return word
    matches = [known for known in words if fold(known) == fold(word)]
    return matches[0] if len(matches) == 1 else word


def _choices(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return [choice for choice in get_args(annotation) if isinstance(choice, str)]
    return [choice for argument in get_args(annotation) for choice in _choices(argument)]


def _respell_choice(value: Any, annotation: Any) -> Any:
    choices = _choices(annotation)
    if isinstance(value, list | tuple):
        return [_match(item, choices) for item in value]
    return _match(value, choices)


@dataclass(frozen=True)
class Source:
    """Where a case came from, so that a later input error can name its line. It has no part in comparing cases."""

    folder: Path = field(default=Path(), compare=False)
    file: str = field(default="", compare=False)
    root: Node | None = field(default=None, compare=False)
    changed: tuple[str, ...] = field(default=(), compare=False)  # keys whose values are not the file's


class BaseCase(Section):
    """The keys that every kind of case has. A kind narrows `kind` to its own name."""

    format: Literal[1] = Field(1, description="Version of the case file format.")
    kind: str = Field(description="What is analysed.")
    name: str = Field("", max_length=500, description="A title for the terminal and the report.")

    _source: Source = PrivateAttr(default_factory=Source)

    @property
    def source(self) -> Source:
        """The file that the case was read from."""
        return self._source


@dataclass(frozen=True)
class Unit:
    """Marks a float as held in this unit: `Annotated[float, Unit("km/h")]`. Text may carry any unit that converts."""

    symbol: str

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self._read, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return handler(schema) | {"type": ["number", "string"]} | ({"x-unit": self.symbol} if self.symbol else {})

    def _read(self, value: object) -> float:
        return read_quantity(value, self.symbol)


def _whole(value: object) -> int:
    number = read_quantity(value, "")
    if not number.is_integer():
        raise ValueError(f"This must be a whole number, such as {round(number)}.")
    return int(number)


Number = Annotated[float, Unit("")]
Count = Annotated[int, BeforeValidator(_whole)]
Length = Annotated[float, Unit("mm")]
Microns = Annotated[float, Unit("um")]
Angle = Annotated[float, Unit("deg")]
Force = Annotated[float, Unit("N")]
Torque = Annotated[float, Unit("N*m")]
Speed = Annotated[float, Unit("rpm")]
Hours = Annotated[float, Unit("h")]
Stress = Annotated[float, Unit("MPa")]
Power = Annotated[float, Unit("kW")]

PositiveNumber = Annotated[Number, Field(gt=0)]
PositiveLength = Annotated[Length, Field(gt=0)]
PositiveTorque = Annotated[Torque, Field(gt=0)]
PositiveSpeed = Annotated[Speed, Field(gt=0)]
PositiveHours = Annotated[Hours, Field(gt=0)]
PositiveStress = Annotated[Stress, Field(gt=0)]
PositivePower = Annotated[Power, Field(gt=0)]


def _beside_case(name: object, info: ValidationInfo) -> Path:
    if not isinstance(name, str | Path) or not str(name).strip():
        raise ValueError("This must be the path of a file, relative to the case file.")
    if (info.context or {}).get("untrusted"):
        raise ValueError("An imported model cannot name another file.")
    folder = Path((info.context or {}).get("folder", "."))
    try:
        for spelling in (str(name), str(name).replace("\\", "/")):
            if (folder / spelling).is_file():
                return (folder / spelling).resolve()
    except OSError as error:
        raise ValueError(f"The file cannot be opened: {error.strerror}.") from None
    raise ValueError(f"There is no such file. A relative path starts from the folder {folder.resolve()}.")


ExistingFile = Annotated[Path, BeforeValidator(_beside_case)]
"""A path relative to the case file, held as an absolute one."""


def table_beside_case(name: object, info: ValidationInfo) -> tuple[Path, str | None]:
    """The file that `duty.csv` or `duty.xlsx#Sheet 2` names, and the sheet if it names one."""
    if isinstance(name, str) and (match := re.fullmatch(r"(?is)(.*\.(?:xls[xm]?|csv)) ?[#!](.+)", name)):
        return _beside_case(match[1], info), match[2].strip("'\" ")
    return _beside_case(name, info), None


class _InlineOrCsv:
    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        def read(value: Any, info: ValidationInfo) -> Any:
            rows = value
            if isinstance(value, str | Path):
                from gearfem.reading.table import read_rows

                path, sheet = table_beside_case(value, info)
                rows = read_rows(path, get_args(source)[0], sheet)
            if isinstance(rows, list | tuple) and not rows:
                raise ValueError("The table is empty. Give at least one row.")
            return rows

        return core_schema.with_info_before_validator_function(read, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"anyOf": [handler(schema), {"type": "string", "title": "CSV file"}]}


Row = TypeVar("Row", bound=Section)
Rows = Annotated[tuple[Row, ...], _InlineOrCsv()]
"""`Rows[Step]`: a list of `Step` sections, written inline or as the path of a table with a column for each key."""
