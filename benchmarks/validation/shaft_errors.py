"""The estimated mesh error of ten notches at standard quality, against the change to a much finer mesh."""

from typing import Any

from row import OWN, Row
from shafts import run

from gearfem.mesher.gear.layers import MESH_DENSITY

TITLE = "The error estimate of shaft notches"
KIND = OWN
METHOD = "Shaft notches against a mesh twice as fine, within their own estimated error.\n"

_BAR = {"diameter": 40, "length": 160}
_HALF = _BAR | {"length": 80}
_SPLINE = {"at": 150, "length": 20, "radius": 0.6, "cutter_radius": 20}
_RELIEF = {"bore": 20, "fillet": 0.8, "relief": {"depth": 0.3, "width": 2.5}}
DESIGNS: dict[str, dict[str, Any]] = {
    "sharp shoulder": {"sections": [_HALF | {"diameter": 50}, _HALF | {"fillet": 0.6}]},
    "blended shoulder": {"sections": [_HALF | {"diameter": 44}, _HALF | {"fillet": 15, "blend": True}]},
    "relief on a tube": {"sections": [_HALF | {"diameter": 60, "bore": 20}, _HALF | _RELIEF]},
    "step in a bore": {"sections": [_HALF | {"bore": 20}, _HALF | {"bore": 32, "bore_fillet": 2}]},
    "ring groove": {"grooves": [{"at": 80, "width": 1.85, "depth": 1.25, "radius": 0.2}]},
    "cross hole": {"cross_holes": [{"at": 80, "diameter": 8}]},
    "cross hole in a tube": {"sections": [_BAR | {"bore": 28}], "cross_holes": [{"at": 80, "diameter": 5}]},
    "keyway": {"keyways": [{"at": 80, "length": 28, "width": 12, "depth": 5, "radius": 0.8}]},
    "straight-sided spline": {"splines": [_SPLINE | {"teeth": 8, "minor_diameter": 36, "tooth_width": 7}]},
    "involute spline": {
        "sections": [_BAR | {"diameter": 42}],
        "splines": [_SPLINE | {"teeth": 20, "minor_diameter": 37, "module": 2}],
    },
}


def rows() -> list[Row]:
    """Each row is the figure that changes most. For the finer mesh, `fine` is made twice as fine as `standard`."""
    found, usual = [], MESH_DENSITY["fine"]
    loading = {"loads": [{"at": 160, "force": [3000, 3000, 0], "torque": 300}], "duty": {"rotating": True}}
    MESH_DENSITY["fine"] = 2.0
    try:
        for name, design in DESIGNS.items():
            keys = {"sections": [_BAR]} | design | loading
            ours, finer = (run(**keys, analysis={"quality": one})["fe.notches.0"] for one in ("standard", "fine"))
            figure = max(("kt_tension", "kt_bending", "kt_torsion", "n"), key=lambda k: abs(ours[k] / finer[k] - 1))
            found.append(Row(f"A mesh twice as fine: {name}", figure, finer[figure], ours[figure], "", ours["error"]))
    finally:
        MESH_DENSITY["fine"] = usual
    return found
