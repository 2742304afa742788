"""Bevel pairs against the cylindrical pairs that they tend to, against statics, and beside the guide's own FE run."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from row import OWN, PUBLISHED, Row

import gearfem
from gearfem.api import run_for
from gearfem.examples import shipped
from gearfem.fatigue import r007_root
from gearfem.loading import build_case
from gearfem.pipeline.pair import loaded_contact
from gearfem.pipeline.rated_gear import rated_gear
from gearfem.pipeline.request import Request

TITLE = "Bevel gears"
KIND = OWN
TOLERANCE = 0.02
METHOD = "Bevel pairs at a shaft angle of 2°, against the spur and the helical pair that they tend to.\n"

_FLANKS = (
    "The guide gives no flank form. The rows show what crowning alone is worth: its figures need a narrow pattern."
)


def twins(helix: float) -> list[gearfem.Result]:
    """A cylindrical pair of module 3, and the bevel pair at 2 degrees that has its section at mid-face."""
    pitch_angle = math.atan2(math.sin(math.radians(2)), 37 / 23 + math.cos(math.radians(2)))
    distance = 3 * 23 / (2 * math.cos(math.radians(helix)) * math.sin(pitch_angle))
    gear = {"face_width": 24, "material": "18KhGT"}
    shared = {
        "pinion": gear | {"teeth": 23, "profile_shift": 0.2, "bore": 30},
        "wheel": gear | {"teeth": 37, "profile_shift": -0.2, "bore": 45},
        "load": {"torque": 300},
    }
    pairs = {
        "cylindrical": {"module": 3, "helix_angle": helix},
        "bevel": {"outer_cone_distance": distance + 12, "shaft_angle": 2, "spiral_angle": helix},
    }
    return [_solved(build_case({"kind": kind, "pair": pair, **shared})) for kind, pair in pairs.items()]


def _solved(case: Any) -> gearfem.Result:
    return run_for(case, ["fe.cycle"])[0]


def _towards_cylinders() -> Iterator[Row]:
    for name, helix in (("spur", 0), ("helical", 20)):
        source, results = f"Shaft angle of 2°, against the {name} pair", twins(helix)
        for part in ("pinion", "wheel"):
            yield Row(source, f"root stress of the {part} [MPa]", *(one[f"fe.{part}.root_stress"] for one in results))
        lengths = results[0]["fe.cycle.roll_length"]
        for way in (0.2, 0.5, 0.8):
            at = lengths[0] + way * (lengths[-1] - lengths[0])
            shares = (np.interp(at, one["fe.cycle.roll_length"], one["fe.cycle.load_share"]) for one in results)
            yield Row(source, f"load share, {way:g} of the way through the mesh", *map(float, shares))


def _statics() -> Iterator[Row]:
    """The forces of the lower trailer reducer, as its method gives them for a load at mid-face."""
    note = "The spiral angle changes along the face, and this force is a small difference of two large terms."
    for flank, forces in (("drive", (25280.5, 1706.7, 20895.2)), ("coast", (25280.5, 18179.0, -10442.5))):
        result = _solved(gearfem.load(shipped()["trailer-lower"], {"load.flank": flank, "analysis.quality": "draft"}))
        for name, force in zip(("tangential", "radial", "axial"), forces, strict=True):
            ours, cause = result[f"fe.forces.pinion.{name}"], note if (flank, name) == ("drive", "radial") else ""
            yield Row(f"Statics at mid-face, {flank} side", f"{name} force on the pinion [N]", force, ours, cause)


def _v_drive() -> Iterator[Row]:
    """As in the guide: gear 2, at the nominal torque with no load factor, and with its modulus."""
    for name, scale in (("no crowning", 0), ("assumed crowning", 1), ("three times that crowning", 3)):
        changes: dict[str, Any] = {f"{part}.material.youngs_modulus": 210000 for part in ("pinion", "wheel")}
        changes["pinion.modifications"] = {"lead_crowning": 24 * scale, "profile_crowning": 12 * scale}
        case: Any = gearfem.load(shipped()["v-drive"], changes)
        analysis = loaded_contact(case, Request())
        level = analysis.nominal
        wheel = rated_gear(analysis.mesh, analysis.mesh.gears[1], {})
        rating = r007_root.rate(wheel, analysis.root_history(1, level.torque).stress)
        source = f"R.007-2004, example 3; {name}"
        yield Row(source, "equivalent root stress [MPa]", 262, float(rating.sigma_eq.max()), _FLANKS)
        yield Row(source, "contact stress [MPa]", 1290, level.contact_pressure, _FLANKS)
        yield Row(source, "n, as corrected", 2.40, float(rating.n.min()), _FLANKS)


def rows() -> list[Row]:
    return [*_towards_cylinders(), *(replace(row, kind=PUBLISHED) for row in (*_statics(), *_v_drive()))]
