"""Exported decks, solved by CalculiX with its own face-to-face contact, against our loaded contact.

CalculiX's figures are kept in calculix.json. To solve some or all of the decks again, with `ccx` installed:

    python benchmarks/validation/calculix.py [NAME ...]
"""

import json
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from row import PROGRAM, Row

import gearfem
from gearfem.export.calculix import position_of
from gearfem.solver.calculix.position import DeckPosition

TITLE = "CalculiX with face-to-face contact"
KIND = PROGRAM
BY_CASE = True
METHOD = """\
CalculiX 2.20 solves [exported decks](export.md#calculix) of 28,000 to 62,000 unknowns. Compared are both root stresses,
the transmission error and the load share.
"""
TOLERANCE = 0.04
FIGURES = Path(__file__).with_suffix(".json")
QUANTITIES = {
    "root_stress_pinion": "root stress of the pinion [MPa]",
    "root_stress_wheel": "root stress of the wheel [MPa]",
    "load_share": "load share",
    "transmission_error": "transmission error [µm]",
}


@dataclass(frozen=True)
class Pair:
    title: str
    case: str
    mesh_density: float | None = None  # of the deck, where it is coarser than the exported one, to spare CalculiX
    roll_length: float | None = None  # by default that of the pinion's highest root stress


_SPUR = """
kind: cylindrical
pair: {module: 4.5}
pinion: {teeth: 16, face_width: 14, profile_shift: 0.1817, bore: 30, material: 18KhGT}
wheel: {teeth: 24, face_width: 14, profile_shift: 0.1715, bore: 30, material: 18KhGT}
load: {torque: 200, speed: 1000}
analysis: {model: plane_strain}
"""
PAIRS = {
    "spur": Pair("spur 16/24, plane strain", _SPUR),
    "spur-shared": Pair("spur 16/24, plane strain, two pairs in mesh", _SPUR, roll_length=8.5),
    "internal-plane": Pair(
        "internal spur 24/72, plane strain",
        """
kind: cylindrical
pair: {module: 3}
pinion: {teeth: 24, face_width: 20, profile_shift: 0.3, material: 18KhGT}
wheel: {teeth: 72, face_width: 20, profile_shift: 0.6, internal: true, material: 18KhGT}
load: {torque: 250, speed: 1000}
analysis: {model: plane_strain}
""",
    ),
    "internal": Pair(
        "internal helical 24/72",
        """
kind: cylindrical
pair: {module: 3, helix_angle: 15}
pinion: {teeth: 24, face_width: 9, profile_shift: 0.3, material: 18KhGT}
wheel: {teeth: 72, face_width: 9, profile_shift: 0.6, internal: true, material: 18KhGT}
load: {torque: 150, speed: 1000}
""",
        0.9,
    ),
    "helical": Pair(
        "helical 23/37",
        """
kind: cylindrical
pair: {module: 3, helix_angle: 20}
pinion: {teeth: 23, face_width: 12, profile_shift: 0.2, bore: 30, material: 18KhGT}
wheel: {teeth: 37, face_width: 12, profile_shift: -0.1, bore: 45, material: 18KhGT}
load: {torque: 150, speed: 1000}
""",
        0.9,
    ),
    "herringbone": Pair(
        "herringbone 23/37, misaligned, the pinion floating",
        """
kind: cylindrical
pair: {module: 3, helix_angle: 30, herringbone_gap: 4}
pinion: {teeth: 23, face_width: 16, material: 18KhGT}
wheel: {teeth: 37, face_width: 16, material: 18KhGT}
load: {torque: 150, speed: 1000, misalignment: 10}
""",
        0.65,
    ),
    "thin-rim": Pair(
        "spur 23/37, the wheel with a rim of 1.5 modules on an offset web, at 10,000 rpm",
        """
kind: cylindrical
pair: {module: 3}
pinion: {teeth: 23, face_width: 12, material: 18KhGT}
wheel: {teeth: 37, face_width: 12, web: {rim_thickness: 4.5, width: 4, offset: 2}, material: 18KhGT}
load: {torque: 120, speed: 10000}
""",
        0.65,
    ),
    "misaligned": Pair(
        "spur 23/37, misaligned, crowned and relieved",
        """
kind: cylindrical
pair: {module: 3}
pinion: {teeth: 23, face_width: 15, modifications: {lead_crowning: 8, tip_relief: 20}, material: 18KhGT}
wheel: {teeth: 37, face_width: 15, modifications: {tip_relief: 20}, material: 18KhGT}
load: {torque: 150, speed: 1000, misalignment: 20}
""",
        0.65,
    ),
    "straight-bevel": Pair(
        "straight bevel 20/30",
        """
kind: bevel
pair: {module: 3}
pinion: {teeth: 20, face_width: 12, material: 18KhGT}
wheel: {teeth: 30, face_width: 12, material: 18KhGT}
load: {torque: 80, speed: 1000}
""",
        0.65,
    ),
    "spiral-bevel": Pair(
        "spiral bevel 20/30, 35 degrees",
        """
kind: bevel
pair: {module: 3, spiral_angle: 35}
pinion: {teeth: 20, face_width: 8, material: 18KhGT}
wheel: {teeth: 30, face_width: 8, material: 18KhGT}
load: {torque: 60, speed: 1000}
""",
        0.9,
    ),
}


def position(pair: Pair, roll_length: float | None) -> DeckPosition:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        path.write_text(pair.case)
        return position_of(gearfem.load(path), lambda _: None, roll_length)


def rows() -> list[Row]:
    found = []
    for name, theirs in json.loads(FIGURES.read_text()).items():
        at = position(PAIRS[name], theirs["roll_length"])
        ours = at.figures
        source = f"CalculiX {theirs['version']}, {theirs['unknowns']:,} unknowns: {PAIRS[name].title}"
        shown = [key for key in QUANTITIES if key != "load_share" or min(theirs[key], ours[key]) < 1]
        found += [Row(source, QUANTITIES[key], theirs[key], ours[key]) for key in shown]
    return found


def remake(name: str) -> None:
    sys.path.append(str(Path(__file__).parents[1]))
    from ccx import solve

    at = position(PAIRS[name], PAIRS[name].roll_length)
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "pair.inp")
        deck.write_text(at.deck(PAIRS[name].mesh_density))
        theirs = {"roll_length": round(at.figures["roll_length"], 4), **solve(deck)}
    print(name, theirs["unknowns"], *(f"{key} {at.figures[key] / theirs[key] - 1:+.1%}" for key in QUANTITIES))
    kept = (json.loads(FIGURES.read_text()) if FIGURES.exists() else {}) | {name: theirs}
    FIGURES.write_text(json.dumps({key: kept[key] for key in PAIRS if key in kept}, indent=1) + "\n")


if __name__ == "__main__":
    for each in sys.argv[1:] or PAIRS:
        remake(each)
