"""Rewrites the key tables of case-reference.md from the schema: python docs/case_reference.py"""

import json
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gearfem.json_schema import json_schema
from gearfem.kinds import DEFAULT_KIND

PAGE = Path(__file__).with_name("case-reference.md")
MARK = "<!-- docs/case_reference.py writes everything below this line. -->"
_BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
_COMMON = ("format", "kind", "name")
_TYPES = {"integer": "integer", "boolean": "boolean", "string": "text", "object": "mapping"}
_MERE_NAME = re.compile(  # the sentence that opens a section's description, where it only names the section
    r"(The keys of `.*`|(How|What|Where|One|Mounting) [^.]*(R.007-2004[^.]*)?|Least safety factors|A library name[^.]*"
    r"|(An?|The) (?![^.]*\b(is|stand|rectangular|mapping|normal|between)\b)[\w' ,-]+)\.( |$)"
)
_POINTER = re.compile(  # a key's description that only points to the key's own section
    r"(What [^.]* (transmits|shares?)|How [^.]* (analysed|made|works)|Inputs (and overrides )?(for|of) .*|Its mate"
    r"|As in an? \w+ case|(The l|L)east safety factors.*|The (central|internal|test|smaller) gear|Each planet"
    r"|What (holds for the \w+ alone|applies only between .*)"
    r"|The force on its tooth|The required mileage and .*|Its mass, size and road|The steps of the gearbox.*"
    r"|The gear that the load is given for|)\.?"
)
_DEFAULT = re.compile(r"(?:^By|; by|\. By) default,? (?!or )(.*?)\.( [A-Z].*|)$")
_HEADING = ("Key", "Takes", "Default", "Meaning")
_WIDE = 1e4  # bounds on a quantity that are this many times apart only keep out nonsense
_SMALL = 9  # a section of up to so many rows, which one key alone leads to, stands under it

Row = tuple[str, str, str]  # what a key takes, its default and its meaning
Schema = dict[str, Any]


@dataclass
class Table:
    """What the page says of one section."""

    description: str
    references: list[str]  # to the tables that have its other keys
    rows: dict[str, Row]

    def blocks(self) -> Iterator[str]:
        """Keys that only lead to a section stand in one line, and keys that read alike share a row."""
        pointers, alike = [], dict[tuple[str, ...], list[str]]()
        for key, (takes, default, meaning) in self.rows.items():
            name = f"**`{key}`**" if default == "required" else f"`{key}`"
            if (
                takes.startswith("[")
                and takes.endswith(")")
                and default in ("", "required")
                and _POINTER.fullmatch(meaning)
            ):
                pointers.append(f"[{name}]{takes[takes.index('(') :]}")
            else:
                cells = "" if takes == "number" else takes, default.removeprefix("required"), meaning
                alike.setdefault((key.rpartition(".")[0], *cells), []).append(name)
        sections = f"Sections: {', '.join(pointers)}." if pointers else ""
        if text := " ".join(filter(None, (self.description, *self.references, sections))):
            yield text
        if alike:
            yield _grid([(", ".join(names), *row[1:]) for row, names in alike.items()])


class Reference:
    """Each section has one table, under the first place where it occurs."""

    def __init__(self, schema: Schema) -> None:
        self._sections: dict[str, Schema] = schema["$defs"]
        kinds = {branch["if"]["properties"]["kind"]["const"]: _name(branch["then"]) for branch in schema["allOf"]}
        self._kinds = dict(sorted(kinds.items(), key=lambda item: item[0] != DEFAULT_KIND))
        self._places: dict[str, str] = {}
        self._written: dict[str, dict[str, Row]] = {}

    def blocks(self) -> Iterator[str]:
        yield "The kinds are " + ", ".join(f"[`{kind}`](#{kind})" for kind in self._kinds) + "."
        tables = {
            name: self._table(name, _COMMON if name == top else ())
            for kind, top in self._kinds.items()
            for name in self._place(kind, top)
        }
        self._nest(tables)
        for name, table in tables.items():
            yield f"{'##' if name in self._kinds.values() else '###'} {self._places[name]}"
            yield from table.blocks()

    def _nest(self, tables: dict[str, Table]) -> None:
        """Moves each small section under the one key that leads to it, with dotted keys, unless that is a top key."""
        for name, inner in reversed(list(tables.items())):
            link = self._link(name)
            users = [(table, key) for table in tables.values() for key, row in table.rows.items() if link in row[0]]
            cited = any(link in reference for table in tables.values() for reference in table.references)
            if len(users) != 1 or cited or inner.references or len(inner.rows) > _SMALL:
                continue
            outer, key = users[0]
            if any(outer is tables[top] for top in self._kinds.values()):
                continue
            takes, default, meaning = outer.rows[key]
            prefix = f"{key}[]" if f"list of {link}" in takes else key
            meaning = f"{'' if _POINTER.fullmatch(meaning) else meaning} {inner.description}".strip()
            nested = {key: (takes.replace(f" of {link}", "").replace(link, "").strip(), default, meaning)}
            nested |= {f"{prefix}.{sub}": row for sub, row in inner.rows.items()}
            outer.rows = dict(
                item for own, row in outer.rows.items() for item in (nested if own == key else {own: row}).items()
            )
            del tables[name]

    def _place(self, kind: str, top: str) -> list[str]:
        """Names the sections that this kind is the first to use, and returns them in the order of a file."""
        paths, queue = {top: (kind,)}, deque([top])
        order: dict[str, tuple[int, ...]] = {top: ()}
        while queue:
            outer = queue.popleft()
            for index, (key, field) in enumerate(self._sections[outer].get("properties", {}).items()):
                names = [name for name in _sections_in(field) if name not in self._places | paths]
                for name in names:
                    paths[name], order[name] = (*paths[outer], key), (*order[outer], index)
                queue += names
        self._places |= {name: f"{kind}: {'.'.join(path[1:])}" if path[1:] else kind for name, path in paths.items()}
        return sorted(paths, key=order.__getitem__)

    def _table(self, name: str, left_out: tuple[str, ...]) -> Table:
        """Keys that stand in an earlier table are only named, and what that table says is not said again."""
        section = self._sections[name]
        own = {
            key: self._row(field, key in section.get("required", ()))
            for key, field in section.get("properties", {}).items()
            if key not in left_out
        }
        rows, references, description = dict(own), [], self._description(name)
        while True:
            shared = {
                other: [key for key, row in rows.items() if _alike(row, theirs.get(key))]
                for other, theirs in self._written.items()
            }
            like = max(shared, key=lambda other: len(shared[other]), default="")
            if len(shared.get(like, ())) < 2:
                break
            lacking = [key for key in self._written[like] if key not in own]
            if not references and len(lacking) < len(shared[like]):
                references.append(f"As {self._link(like)}{f', without {_keys(lacking)}' if lacking else ''}.")
                rows = {key: _without_repeated_meaning(row, self._written[like].get(key)) for key, row in rows.items()}
            else:
                references.append(f"{_keys(shared[like])}: as in {self._link(like)}.")
            rows = {key: row for key, row in rows.items() if key not in shared[like]}
            description = "" if description == self._description(like) else description
        self._written[name] = own
        return Table(description, references, rows)

    def _description(self, name: str) -> str:
        description = " ".join(self._sections[name].get("description", "").split())
        mere = _MERE_NAME.match(description)
        return description[mere.end() :] if mere else description

    def _row(self, field: Schema, required: bool) -> Row:
        default = field.get("default")
        plain = default is not None and default not in ("", []) and "{" not in json.dumps(default)
        shown = "required" if required else f"`{_yaml(default)}`" if plain else ""
        meaning = field.get("description", "").replace("|", "\\|")
        if not shown and (stated := _DEFAULT.search(meaning)):
            shown, meaning = stated[1], f"{meaning[: stated.start()]}.{stated[2]}".lstrip(". ")
        return self._takes(field), shown, meaning

    def _takes(self, field: Schema) -> str:
        if options := field.get("anyOf"):
            return " or ".join(dict.fromkeys(self._takes(one) for one in options if one.get("type") != "null"))
        if "$ref" in field:
            return self._link(_name(field))
        if choices := field.get("enum") or ([field["const"]] if "const" in field else []):
            return ", ".join(f"`{choice}`" for choice in choices)
        kind = field["type"][0] if isinstance(field.get("type"), list) else field.get("type", "value")
        if "prefixItems" in field:
            items = list(map(self._takes, field["prefixItems"]))
            return f"{len(items)} × {'; '.join(dict.fromkeys(items))}"
        if kind == "array":
            return f"list of {self._takes(field['items'])}"
        if isinstance(values := field.get("additionalProperties"), dict):
            return f"names, each with {self._takes(values)}"
        if field.get("title") == "CSV file" or field.get("format") == "path":
            return "file"
        bounds = (
            ""
            if _wide(field)
            else " ".join(f"{sign}{field[bound]:g}" for bound, sign in _BOUNDS.items() if bound in field)
        )
        bounds = re.sub(r"≥(\S+) ≤", r"\1…", re.sub(r"≥-(\S+) ≤\1$", r"±\1", bounds))
        what = (
            f"`{field['x-unit']}`"
            if "x-unit" in field
            else ""
            if bounds and kind == "number"
            else _TYPES.get(kind, kind)
        )
        return f"{what} {bounds}".strip()

    def _link(self, name: str) -> str:
        place = self._places[name]
        return f"[{place.split(': ')[-1]}](#{re.sub(r'[^a-z0-9_ -]', '', place.lower()).replace(' ', '-')})"


def _wide(field: Schema) -> bool:
    """Whether the bounds say no more than that the value is positive, or not absurd."""
    low = field.get("minimum", field.get("exclusiveMinimum"))
    high = field.get("maximum", field.get("exclusiveMaximum"))
    if high is None:
        return bool(low == 0)
    return "x-unit" in field and bool(high >= _WIDE * (low if low and low > 0 else 0.5))


def _grid(rows: list[tuple[str, ...]]) -> str:
    """A Markdown table, without the columns that are empty."""
    columns = [column for column in zip(_HEADING, *rows, strict=True) if any(column[1:])]
    lines = ["|" + "".join(f"{cell} |" if cell else "|" for cell in cells) for cells in zip(*columns, strict=True)]
    lines = [re.sub(r" \|$", "|", line) for line in lines]
    return "\n".join([lines[0], "|---" * len(columns) + "|", *lines[1:]])


def _alike(row: Row, earlier: Row | None) -> bool:
    """A key without a default of its own, as in a gearbox's mesh, has that of the section that it stands for."""
    return earlier is not None and (
        row == earlier or (row == (earlier[0], "", earlier[2]) and earlier[1] != "required")
    )


def _without_repeated_meaning(row: Row, earlier: Row | None) -> Row:
    return (row[0], row[1], "") if earlier and earlier[2] == row[2] else row


def _keys(keys: list[str]) -> str:
    return ", ".join(f"`{key}`" for key in keys)


def _name(field: Schema) -> str:
    return str(field["$ref"].rpartition("/")[2])


def _sections_in(field: Schema) -> list[str]:
    return list(dict.fromkeys(re.findall(r'"\$ref": "#/\$defs/([^"]+)"', json.dumps(field))))


def _yaml(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml, value))}]"
    return f"{value:g}" if isinstance(value, float) else value if isinstance(value, str) else json.dumps(value)


def page() -> str:
    opening = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    return opening + "\n\n".join([MARK, *Reference(json_schema()).blocks()]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
