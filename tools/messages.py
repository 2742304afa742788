"""Brings each gettext catalogue in report/ in step with the source: make messages

A new template gets an empty entry, or the translation of a similar one marked `fuzzy`. Obsolete entries are dropped.
"""

import ast
import io
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages import Catalog, pofile

from gearfem.core.figures import LANGUAGES
from gearfem.core.tensors import COMPONENTS
from gearfem.json_schema import json_schema
from gearfem.report.glossary import describe, labels
from gearfem.report.language import GENITIVE, UNIT
from gearfem.report.symbols import is_symbol

TOP = Path(__file__).parents[1]
CATALOGUES = [TOP / "report" / f"{code}.po" for code in LANGUAGES if code != "en"]
_HEADER = """# `make messages` keeps the entries in step with the source. To translate them, see docs/architecture.md.
msgid ""
msgstr ""
"Language: {code}\\n"
"Content-Type: text/plain; charset=utf-8\\n"

"""


def templates() -> set[str]:
    """Every text that a report can hold: messages, the labels of keys, and the sources of the steel library."""
    steels = tomllib.loads((TOP / "core/steels.toml").read_text("utf-8"))
    sources = (value for key, value in _items(steels) if key == "source")
    case_keys = (name for key, value in _items(json_schema()) if key == "properties" for name in value)
    own_words = (describe(key)[0] for key in case_keys if not (is_symbol(key) or key in COMPONENTS))
    return {str(text) for text in (*_literals(), *labels(), *sources, *own_words) if text}


def read(path: Path) -> Catalog:
    """The catalogue in a .po file."""
    with path.open("rb") as file:
        return pofile.read_po(file, abort_invalid=True)


def updated(catalogue: Catalog) -> Catalog:
    """The catalogue with an entry for each template. Genitives and units are the translator's to add."""
    current, texts = Catalog(), templates()
    for text in texts:
        current.add(text)
    for entry in catalogue:
        if entry.context == UNIT or (entry.context == GENITIVE and entry.id in texts):
            current.add(entry.id, context=entry.context)
    catalogue.update(current)
    return catalogue


def written(catalogue: Catalog) -> str:
    """Sorted, unwrapped, and without dates or line numbers, so that two changes merge cleanly."""
    for entry in catalogue:
        entry.flags &= {"fuzzy"}
    content = io.BytesIO()
    pofile.write_po(content, catalogue, width=0, omit_header=True, sort_output=True, ignore_obsolete=True)
    return _HEADER.format(code=catalogue.locale) + content.getvalue().decode().rstrip() + "\n"


def _literals() -> Iterator[str]:
    """The template of each `Message(...)` in the source, however deeply it is nested in another."""
    settings = tomllib.loads((TOP / "pyproject.toml").read_text("utf-8"))
    for folder in settings["tool"]["setuptools"]["package-dir"].values():
        for path in (TOP / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "Message":
                    if not isinstance(template := node.args[0], ast.Constant):
                        raise ValueError(f"{path}:{node.lineno}: the template of a Message must be a literal.")
                    yield str(template.value)


def _items(content: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(content, dict):
        yield from content.items()
    if isinstance(content, dict | list):
        for inner in content.values() if isinstance(content, dict) else content:
            yield from _items(inner)


if __name__ == "__main__":
    for path in CATALOGUES:
        catalogue = updated(read(path))
        path.write_text(written(catalogue), "utf-8")
        pending = sum(entry.fuzzy or not entry.string for entry in catalogue if entry.id)
        print(f"{path.relative_to(TOP)}: {pending} of {len(catalogue)} entries are empty or fuzzy.")
