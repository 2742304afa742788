"""What the keys of a result mean, in words and with their units."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from importlib import resources
from typing import Any

from gearfem.core.message import Message, headed, restored
from gearfem.report.symbols import is_symbol


def describe(path: str) -> tuple[str, str]:
    """The label and unit of a dotted key. The entry for the longest ending of the path applies.

    >>> describe("geometry.pinion.root_diameter"), describe("case.wheel.rack.root_radius"), describe("fe.new_thing")
    (('root diameter', 'mm'), ('root radius', 'modules'), ('new thing', ''))
    """
    keys = [key for key in path.split(".") if not key.isdigit()] or [path]
    endings = [".".join(keys[start:]) for start in range(len(keys))]
    label, unit = (next((table[end] for end in endings if end in table), "") for table in _tables())
    return restored(label, {}) if label else _own_words(keys[-1]), unit


def unit_at(result: Mapping[str, Any], path: str) -> str:
    """The unit of the single value at a path of result.json; nothing for a pure number."""
    section, *keys = path.split(".")
    if section == "case":
        return str(result["units"].get(".".join(keys), ""))
    if section == "analytic":
        return next((row["unit"] for row in result["factors"] if row["path"] == path), "")
    if section in ("comparison", "factors", "materials") and keys[-1] in ("fe", "formula", "value"):
        return str(result[section][int(keys[0])]["unit"])
    return "s" if section == "timings" else "MPa" if "tensor" in keys else describe(path)[1]


def labels() -> list[str]:
    """Every label of the glossary, for the catalogues."""
    return list(_tables()[0].values())


def _own_words(key: str) -> str:
    """A key that has no label, such as `bearing_2`, `pinion_shaft_notches` or a name that the user gave."""
    if numbered := re.fullmatch(r"(bearing|notch|step)_(\d+)", key):
        return Message("{part} {number}", part=describe(numbered[1])[0], number=numbered[2])
    if owned := re.fullmatch(r"(.+)_(beam|face_load|notches|spectrum)", key):
        return headed(describe(owned[1])[0], describe(owned[2])[0])
    if key.startswith("other_flank_"):
        return Message("{place}, on the other flank", place=describe(key.removeprefix("other_flank_"))[0])
    if tip := re.fullmatch(r"(pinion|wheel|sun|planet|ring)_tip", key):
        return Message("at the {gear}'s tooth tip", gear=describe(tip[1])[0])
    return key if is_symbol(key) else key.replace("_", " ")


@cache
def _tables() -> tuple[dict[str, str], dict[str, str]]:
    """Labels and units by key."""
    glossary = tomllib.loads(resources.files(__package__).joinpath("glossary.toml").read_text("utf-8"))
    by_key = {key: key.replace("_", " ") for key in glossary["words"].split()} | glossary["labels"]
    return by_key, {key: unit for unit, keys in glossary["units"].items() for key in keys.split()}
