"""Writing a result folder, and reading one back.

Beside the files meant for the user, exhibits.json and exhibits.npz hold the tables, plots and scenes whole: the JSON
has their structure, with `{"array": NAME}` wherever an array of the archive belongs. Its `messages` hold the
templates and arguments of their text, so that the process that draws the pictures can translate it.
"""

import csv
import dataclasses
import json
import math
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from gearfem.core.contact_strip import ContactStrip
from gearfem.core.figures import Body, Chart, Figures, Frame, Map, Placement, Scene, Table
from gearfem.report.archive import QuantisedField, ShuffledArray, compact, write_archive
from gearfem.report.phrasebook import Phrasebook, from_json, phrasebook_of, to_json
from gearfem.report.staging import FolderError, committed, read_consistently, staged

FORMAT = 2
_RECORDS = {record.__name__: record for record in (Body, Chart, ContactStrip, Frame, Map, Placement, Scene)}
_STORED = {record.__name__: record for record in (QuantisedField, ShuffledArray)}
_MAIN = "model"  # the scene that is stored most finely
_LEVELS = {"stress": 2047, "displacement": 511}  # to which the fields of the others are quantised
_SHUFFLED = 2000  # values, from which an array is stored so
_SMALL = 16  # an array of up to this many values, such as a transform, stays in the JSON


def write_result(folder: Path, result: Mapping[str, Any], figures: Figures) -> None:
    """Replace the folder's result, leaving the user's own files alone."""
    with staged(folder) as stage, ThreadPoolExecutor(1) as pool:
        stored = pool.submit(_store, stage, figures)  # compressing leaves the interpreter free
        text = json.dumps(result, indent=1, ensure_ascii=False, allow_nan=False)
        (stage / "result.json").write_text(text + "\n", encoding="utf-8", errors="replace")
        for name, table in _tables(result, figures):
            write_csv(_unused(stage, name, ".csv"), table)
        for name, scene in figures.scenes.items():
            from gearfem.report import fields, vtu  # meshio is slow to import

            for part, mesh in fields.meshes(scene, coarse=name != _MAIN):
                vtu.write_vtu(_unused(stage, f"{name}-{part}" if part else name, ".vtu"), mesh, coarse=name != _MAIN)
        stored.result()


def file_stem(name: str) -> str:
    """A name that is safe as a file's, whatever text it was made from.

    >>> file_stem("../stage 1: sun")
    'stage-1-sun'
    """
    return re.sub(r"[^\w-]+", "-", name).strip("-")[:80] or "unnamed"


def write_csv(path: Path, table: Table) -> None:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front. No value is an empty cell."""
    rows = [[_cell(value) for value in row] for row in (list(table), *zip_longest(*table.values()))]
    ascii_only = all(cell.isascii() for row in rows for cell in row)  # Excel needs the mark to recognise UTF-8
    with path.open("w", newline="", encoding="utf-8" if ascii_only else "utf-8-sig", errors="replace") as file:
        csv.writer(file).writerows(rows)


def read_result(folder: Path) -> dict[str, Any]:
    """The content of result.json. Raises FolderError, as do the other readers. None writes to the folder."""
    return read_consistently(folder, lambda: _read_result(folder))


def _read_result(folder: Path) -> dict[str, Any]:
    path = committed(folder, "result.json")
    if not path.is_file():
        raise FolderError(f"{folder} is not a result folder: it has no result.json. `gearfem run` writes one.")
    with _reading(folder, "result.json"):
        result = json.loads(path.read_bytes())
        if result["format"] > FORMAT:
            raise FolderError(
                f"The result in {folder} has format {result['format']}, from a newer gearfem; this one reads format "
                f"{FORMAT}. Update gearfem, or run the case again."
            )
        if missing := {"case", "verdict", "governing", "checks", "comparison", "warnings"} - result.keys():
            raise KeyError(missing)
    return dict(result)


def read_figures(folder: Path) -> Figures:
    """The tables, plots and scenes as they were written, with fields as `archive.compact` leaves them."""
    return read_consistently(folder, lambda: _read_figures(folder))


def _read_figures(folder: Path) -> Figures:
    _read_result(folder)
    with _reading(folder, "exhibits.json or exhibits.npz"):
        index = json.loads(committed(folder, "exhibits.json").read_bytes())
        messages = phrasebook_of([from_json(stored) for stored in index.get("messages", ())])
        with committed(folder, "exhibits.npz").open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            groups = {group: _unpack(index[group], arrays, messages) for group in ("tables", "plots", "scenes")}
        return Figures(**groups)


def read_scene(folder: Path, name: str = "model") -> Scene:
    """One scene of a result folder, by name."""
    scenes = read_figures(folder).scenes
    if not scenes:
        raise FolderError(f"The result in {folder} has no FE fields: its case has no mesh.")
    if name not in scenes:
        raise FolderError(f"The result in {folder} has no scene '{name}'. It has {', '.join(scenes)}.")
    return scenes[name]


@contextmanager
def _reading(folder: Path, what: str) -> Iterator[None]:
    try:
        yield
    except FolderError:
        raise
    except (
        OSError,
        EOFError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        RuntimeError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        remedy = "Run the case again, into a new folder."
        raise FolderError(
            f"The result in {folder} is damaged: {what} is missing or cannot be read. {remedy}"
        ) from error


def _unused(folder: Path, name: str, suffix: str) -> Path:
    path, copy = folder / f"{file_stem(name)}{suffix}", 1
    while path.exists():
        copy += 1
        path = folder / f"{file_stem(name)}-{copy}{suffix}"
    return path


def _tables(result: Mapping[str, Any], figures: Figures) -> Iterator[tuple[str, Table]]:
    yield from figures.tables.items()
    for name in ("checks", "comparison", "factors"):
        if rows := result[name]:
            yield (
                name,
                {key: [row[key] for row in rows] for key, value in rows[0].items() if not isinstance(value, dict)},
            )
    for name, plot in figures.plots.items():
        if isinstance(plot, Chart) and name not in figures.tables:
            curves = {
                f"{curve}: {axis}" if curve else axis: values
                for axis, panel in plot.panels.items()
                for curve, values in panel.items()
            }
            yield name, {plot.x_label: plot.x, **curves}


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.lstrip()[:1] in tuple("=+-@") else value
    if isinstance(value, float | np.floating):
        return f"{value:.9g}" if math.isfinite(value) else ""
    return "" if value is None else str(value)


def _store(folder: Path, figures: Figures) -> None:
    arrays: dict[str, Any] = {}
    scenes = {
        name: dataclasses.replace(one, bodies={key: _compact(body, name != _MAIN) for key, body in one.bodies.items()})
        for name, one in figures.scenes.items()
    }
    index = {group: _pack(members, arrays) for group, members in (vars(figures) | {"scenes": scenes}).items()}
    index["messages"] = [to_json(message) for message in phrasebook_of(figures).values()]
    (folder / "exhibits.json").write_text(json.dumps(index, allow_nan=False, separators=(",", ":")), encoding="utf-8")
    write_archive(folder / "exhibits.npz", arrays)


def _pack(value: Any, arrays: dict[str, Any]) -> Any:
    """Every JSON object written here has one key, which says what it stands for."""
    if dataclasses.is_dataclass(value):
        own = dataclasses.fields(value)
        return {type(value).__name__: {one.name: _pack(getattr(value, one.name), arrays) for one in own}}
    if isinstance(value, Mapping):
        return {"mapping": {key: _pack(item, arrays) for key, item in value.items()}}
    if isinstance(value, np.ndarray):
        if value.dtype.kind in "OU" or 0 < value.size <= _SMALL:
            return {"values": _pack(value.tolist(), arrays)}
        if value.size >= _SHUFFLED and value.itemsize in (4, 8):
            return _pack(ShuffledArray.of(value), arrays)
        arrays[name := f"a{len(arrays)}"] = value
        return {"array": name}
    if isinstance(value, list | tuple | range):
        items = [_pack(item, arrays) for item in value]
        return {"tuple": items} if isinstance(value, tuple) else items
    value = value.item() if isinstance(value, np.generic) else value
    return {"float": str(value)} if isinstance(value, float) and not math.isfinite(value) else value


def _compact(body: Body, coarse: bool) -> Body:
    """With its arrays as they are stored."""
    stored: dict[str, Any] = {"points": np.asarray(body.points, np.float32)} if coarse else {}
    for key, levels in _LEVELS.items():
        stored[key] = None if (field := getattr(body, key)) is None else compact(field, levels if coarse else None)
    for key in ("by_state", "steady"):
        stored[key] = {name: np.asarray(field, np.float32) for name, field in getattr(body, key).items()}
    return dataclasses.replace(body, cells=np.asarray(body.cells, np.int32), **stored)


def _unpack(value: Any, arrays: Mapping[str, np.ndarray], messages: Phrasebook) -> Any:
    if isinstance(value, str):
        return messages.get(value, value)
    if isinstance(value, list):
        return [_unpack(item, arrays, messages) for item in value]
    if not isinstance(value, dict):
        return value
    ((tag, content),) = value.items()
    match tag:
        case "array":
            return arrays[content]
        case "values":
            return np.array(_unpack(content, arrays, messages))
        case "tuple":
            return tuple(_unpack(content, arrays, messages))
        case "float":
            return float(content)
    entries = {messages.get(key, key): _unpack(item, arrays, messages) for key, item in content.items()}
    if tag in _STORED:
        return _STORED[tag](**entries).values()
    return entries if tag == "mapping" else _RECORDS[tag](**entries)
