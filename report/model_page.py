"""A scene as one offline page: the model to turn, its fields and its cycle. The page draws with three.js."""

import base64
import gzip
import hashlib
import math
from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from gearfem.core.figures import Scene
from gearfem.report import camera, quantities
from gearfem.report.archive import ShuffledArray
from gearfem.report.contact_field import Facets
from gearfem.report.language import Language
from gearfem.report.quantities import Scale
from gearfem.report.staging import scratch_folder
from gearfem.report.surfaces import Surfaces
from gearfem.report.viewer import ViewSettings

_HALF_LIMIT = 65504.0  # the largest number in half precision, which holds three digits
_VALUE_BITS, _MOVE_BITS, _POINT_BITS = 11, 9, 17  # that are kept of a field's range, of a displacement and of a size


def write_page(file: Path, scene: Scene, settings: ViewSettings, case_name: str) -> None:
    """The page opens with these settings. An earlier file of that name is replaced only by a complete one."""
    arrays, files = _Arrays(), resources.files("gearfem.report")
    model = _model(scene, settings, arrays) | {"arrays": arrays.index}
    template, script, library = (
        (files / name).read_text(encoding="utf-8")
        for name in ("model_page.html", "model_page.js", "vendor/three.min.js")
    )
    title = ": ".join(filter(None, (case_name, scene.title)))
    text = jinja2.Template(template, autoescape=True).render(
        title=title, model=model, arrays=arrays.packed(), script=script, library=library
    )
    with scratch_folder(file.parent) as scratch:
        (scratch / file.name).write_text(text, encoding="utf-8", errors="replace")
        (scratch / file.name).replace(file)


class _Arrays:
    """The page's arrays in one buffer, each only once.

    Each is stored as the changes of its bits from row to row, with bytes of equal rank together, which compress well.
    """

    def __init__(self) -> None:
        self.index: list[tuple[str, int, int, int]] = []  # type, offset, length and columns
        self._buffer, self._numbers = bytearray(), dict[tuple[str, bytes], int]()

    def add(self, values: np.ndarray, kind: str) -> int:
        """The number of an array, stored as the numpy type `kind`."""
        values = np.clip(values, -_HALF_LIMIT, _HALF_LIMIT) if kind == "f2" else values
        data = ShuffledArray.of(values.astype(kind)).changes.tobytes()
        key = kind, hashlib.sha256(data).digest()
        if key not in self._numbers:
            self._numbers[key] = len(self.index)
            self.index.append((kind, len(self._buffer), values.size, math.prod(values.shape[1:])))
            self._buffer += data
        return self._numbers[key]

    def packed(self) -> str:
        """The buffer, compressed and as text."""
        return base64.b64encode(gzip.compress(self._buffer, 4, mtime=0)).decode()


def _model(scene: Scene, settings: ViewSettings, arrays: _Arrays) -> dict[str, Any]:
    surfaces, say, names = Surfaces(scene), Language("en"), quantities.field_names(scene)
    states = list(dict.fromkeys((one.body, one.state) for frame in scene.frames for one in frame.placements))
    numbers = {key: number for number, key in enumerate(states)}
    frames = [
        {
            "position": say.position(scene, number),
            "placements": [(numbers[one.body, one.state], one.transform.ravel().tolist()) for one in frame.placements],
        }
        for number, frame in enumerate(scene.frames)
    ]
    placements = [one for frame in scene.frames for one in frame.placements]
    scales = {name: quantities.scale(scene, placements, name) for name in names}
    return {
        "fields": {name: _field(scene, name, scale, say) for name, scale in scales.items()},
        "order": names,
        "states": [_state(surfaces, body, state, scales, arrays) for body, state in states],
        "frames": frames,
        "parts": list(dict.fromkeys(map(scene.part_of, scene.bodies))),
        "bounds": scene.bounds().tolist(),
        "direction": camera.overall_direction(scene.bounds(), scene.view_direction).tolist(),
        "marker": _marker(scene),
        "magnification": max(3 * quantities.magnification(scene), settings.deformation),
        "settings": {name: getattr(settings, name) for name in ("field", "frame", "deformation", "only")},
    }


def _marker(scene: Scene) -> dict[str, Any] | None:
    if scene.marker is None:
        return None
    body, node = scene.marker
    return {"body": body, "point": scene.bodies[body].points[node].tolist()}


def _field(scene: Scene, name: str, scale: Scale, say: Language) -> dict[str, Any]:
    return {
        "label": say.heading(quantities.label(name)),
        "range": (scale.low, scale.high),
        "logarithmic": scale.logarithmic,
        "colours": np.rint(255 * scale.colours()).astype(int).tolist(),
        "hatched": [key for key, body in scene.bodies.items() if quantities.is_nominal(body, name)],
        "ticks": list(zip(scale.place(np.array(scale.ticks())).tolist(), scale.tick_labels(say), strict=True)),
    }


def _state(surfaces: Surfaces, name: str, state: int, scales: Mapping[str, Scale], arrays: _Arrays) -> dict[str, Any]:
    """A body in one state: its plain facets for some fields, and those divided near the contact for the others."""
    pieces = []
    for hertz in (False, True):
        own = {field: scale for field, scale in scales.items() if quantities.has_hertzian_part(field) == hertz}
        pieces += [_piece(facets, own, arrays) for facets in surfaces.facets(name, state, hertz) if own]
    return {"body": name, "part": surfaces.scene.part_of(name), "pieces": pieces}


def _piece(facets: Facets, scales: Mapping[str, Scale], arrays: _Arrays) -> dict[str, Any]:
    points, values = facets.points(), {}
    microns = facets.points(1000.0).astype(float) - points
    for name, scale in scales.items():
        span = 0.0 if scale.logarithmic else scale.high - scale.low
        field = quantities.values(facets.body, name, facets.state, facets.nodes)
        values[name] = arrays.add(_rounded(field, span, _VALUE_BITS), "f2")
    return {
        "points": arrays.add(_rounded(points, np.abs(points).max(initial=0), _POINT_BITS), "f4"),
        "normals": arrays.add(np.rint(127 * np.nan_to_num(facets.normals)), "i1"),
        "triangles": arrays.add(facets.triangles, "u2" if len(points) < 2**16 else "u4"),
        "microns": arrays.add(_rounded(microns, np.abs(microns).max(initial=0), _MOVE_BITS), "f2"),
        "values": values,
    }


def _rounded(values: np.ndarray, span: float, bits: int) -> np.ndarray:
    """In steps of a power of two, so that their last bits are zero."""
    step = 2.0 ** (math.ceil(math.log2(span)) - bits) if span > 0 else 0.0
    return np.round(values / step) * step + 0.0 if step else values
