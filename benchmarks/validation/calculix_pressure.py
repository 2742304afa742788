"""Contact pressure against CalculiX, on meshes that resolve the contact strip and have the modifications cut in.

CalculiX's figures are kept in calculix_pressure.json. To solve some or all of the decks again, with `ccx` installed:

    python benchmarks/validation/calculix_pressure.py [NAME ...]
"""

import json
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from row import PROGRAM, Row

import gearfem
from gearfem.export.calculix import position_of

TITLE = "Contact pressure against CalculiX"
KIND = PROGRAM
IN_FULL = True
METHOD = """\
These decks have meshes of their own, with relief and crowning cut into the flanks and ten or more second-order elements
across each contact strip; six across the narrow one at the short relief. They share only the unmodified tooth outline
with gearfem. The solid one is half the face of one pair of teeth. The corner of a linear relief is not compared.
"""
FIGURES = Path(__file__).with_suffix(".json")


@dataclass(frozen=True)
class Model:
    title: str
    case: str
    roll_lengths: tuple[float, ...]  # several bracket the peak of the whole path of contact
    size: float  # of the elements in the contact strip, mm
    reach: float  # of those elements to each side of the contact, mm
    tolerance: float
    layers: int = 0  # over half the face


_PLANE = """
pair: {module: 4}
pinion: {teeth: 20, face_width: 40, material: 18CrNiMo7-6, modifications: {RELIEF}}
wheel: {teeth: 41, face_width: 40, material: 18CrNiMo7-6, modifications: {RELIEF}}
load: {torque: 450}
analysis: {model: plane_strain, contact_zone: false}
"""
_CROWNED = """
pair: {module: 4}
pinion: {teeth: 20, face_width: 16, bore: 45, material: 18CrNiMo7-6, modifications: {lead_crowning: 20}}
wheel: {teeth: 25, face_width: 16, bore: 60, material: 18CrNiMo7-6}
load: {torque: 150}
analysis: {contact_zone: false}
"""
_SHORT = _PLANE.replace("RELIEF", "tip_relief: {amount: 30, length: 0.75, shape: parabolic}")
_LONG = _PLANE.replace("RELIEF", "tip_relief: {amount: 25, length: 4, shape: parabolic}")
MODELS = {
    "plain": Model(
        "spur 20/41, plane strain, one pair in mesh", _PLANE.replace("RELIEF", ""), (12.5,), 0.02, 0.3, 0.02
    ),
    "long-relief": Model(
        "spur 20/41, two pairs in mesh, within a parabolic tip relief of 4 mm", _LONG, (6.0,), 0.015, 0.25, 0.03
    ),
    "short-relief": Model("spur 20/41, parabolic tip relief of 0.75 mm", _SHORT, (4.0, 4.1, 4.2), 0.015, 0.25, 0.04),
    "crowned": Model("spur 20/25, solid, lead crowning of 20 µm", _CROWNED, (13.5,), 0.04, 0.2, 0.03, layers=6),
}


def load(model: Model):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        path.write_text(model.case)
        return gearfem.load(path)


def row(name: str) -> Row:
    model, theirs = MODELS[name], json.loads(FIGURES.read_text())[name]
    result, peak = gearfem.run(load(model)), max(theirs, key=lambda one: one["pressure"])
    if len(theirs) > 1:
        quantity, ours = "largest pressure on the path of contact [MPa]", result["fe.contact_pressure"]
    else:
        quantity = f"pressure at a roll length of {peak['roll_length']:g} mm [MPa]"
        ours = np.interp(peak["roll_length"], result["fe.cycle.roll_length"], result["fe.cycle.contact_pressure"])
    source = f"CalculiX {peak['version']}, {peak['unknowns']:,} unknowns: {model.title}"
    return Row(source, quantity, peak["pressure"], float(ours), tolerance=model.tolerance)


def rows() -> list[Row]:
    return [row(name) for name in MODELS]


def remake(name: str) -> None:
    sys.path.append(str(Path(__file__).parents[1]))
    from ccx import solve_pressure
    from resolved_pair import resolved_deck

    model, theirs = MODELS[name], []
    for roll_length in model.roll_lengths:
        position = position_of(load(model), lambda _: None, roll_length)
        with tempfile.TemporaryDirectory() as folder:
            deck = Path(folder, "pair.inp")
            deck.write_text(resolved_deck(position, model.size, model.reach, model.layers))
            theirs.append({"roll_length": roll_length, **solve_pressure(deck)})
        print(name, theirs[-1], flush=True)
    kept = (json.loads(FIGURES.read_text()) if FIGURES.exists() else {}) | {name: theirs}
    FIGURES.write_text(json.dumps({key: kept[key] for key in MODELS if key in kept}, indent=1) + "\n")


if __name__ == "__main__":
    for each in sys.argv[1:] or MODELS:
        remake(each)
