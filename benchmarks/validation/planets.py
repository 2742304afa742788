"""Planetary sets: the load sharing against Ligata's measurements, and elastic rims against CalculiX.

Run this file to solve the rims with CalculiX again.
"""

import json
import sys
import tempfile
from pathlib import Path

from row import MEASURED, PROGRAM, Row

import gearfem
from gearfem.build.planetary import build
from gearfem.build.settings import mesh_settings
from gearfem.export.calculix import rim_decks
from gearfem.pipeline.planetary import share_load
from gearfem.pipeline.request import Request

TITLE = "Planetary sets"
KIND, TOLERANCE = MEASURED, 0.09
METHOD = {
    MEASURED: """\
Ligata (thesis, Ohio State University, 2007): the share of each of the heavier two of four helical planets round a
floating sun, with one pin moved tangentially. The shifts of sun and ring, the bores, the planet bearings' 200 kN/mm
and the unmodified flanks are assumed, and the model is `draft`. A published model gives 0.339 at 1000 N·m.
""",
    PROGRAM: """\
CalculiX solves the [exported rims](export.md#calculix) of a planet, 2 modules thick, and of a ring, 3 modules thick
on 8 splines. Its mesh is 1.5 times as fine, and is loaded by gearfem's contact forces.
It finds the forces of the rollers and the supports itself.
""",
}
FIGURES = Path(__file__).with_suffix(".json")
_TEST_SET = """
kind: planetary
pair: {module: 1.81, helix_angle: 13.12, pressure_angle: 22.5, center_distance: 92.12}
sun: {teeth: 73, face_width: 25, profile_shift: 0.0685, bore: 90, material: 18KhGT}
planet: {teeth: 26, face_width: 25, bore: 28, material: 18KhGT}
ring: {teeth: 125, face_width: 25, outside_diameter: 263.09, material: 18KhGT}
layout:
  planets: 4
  planet_angles: [0, 90.91, 180, 270.91]
  floating_sun: true
  planet_bearing_stiffness: 200 kN/mm
  ring_supports: {count: 11}
load: {torque: 1000, speed: 100}
analysis: {quality: draft}
"""
_THIN_SET = """
kind: planetary
pair: {module: 3}
sun: {teeth: 24, face_width: 30, material: 18KhGT}
planet: {teeth: 36, face_width: 30, bore: 88.5, material: 18KhGT}
ring: {teeth: 96, face_width: 30, outside_diameter: 313.5, material: 18KhGT, rack: {addendum: 0.85}}
layout: {planets: 3, floating_sun: true, planet_bearing_stiffness: 300 kN/mm, ring_supports: {count: 8}}
load: {torque: 400, speed: 1500, life: 1000}
analysis: {model: plane_strain, methods: [iso6336], contact_zone: false}
"""
_RIMS = {"planet": "planet with a rim of 2 modules", "ring": "ring with a rim of 3 modules on 8 splines"}
_LIGHT_LOAD = (
    "At this light load two planets carry all in our model, as in the published ones (0.500). The positions of the "
    "real pins were not measured, so the rig's error may have been smaller than its nominal one."
)


def case_of(text: str, changes: dict):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        path.write_text(text)
        return gearfem.load(path, changes)


def heavier_share(error: float, torque: float, request: Request | None) -> float:
    """The mean of the two heavier planets; without a request, on the standard's mesh stiffness."""
    case = case_of(_TEST_SET, {"layout.pin_errors": [error, 0, 0, 0], "load.torque": torque})
    meshes = build(case).meshes
    settings = {mesh.name: mesh_settings(case, getattr(case, mesh.name), mesh.name) for mesh in meshes}
    return sum(sorted(share_load(meshes, settings, request)[1].nominal.planet_shares)[2:]) / 2


def sharing_rows() -> list[Row]:
    request, heavy = Request(), "share at -70 µm, 1000 N·m"
    return [
        Row("Ligata", heavy, 0.331, heavier_share(-70, 1000, request), tolerance=TOLERANCE),
        Row("Ligata", f"{heavy}, without FE", 0.331, heavier_share(-70, 1000, None), tolerance=TOLERANCE),
        Row("Ligata", "share at +70 µm, 200 N·m", 0.400, heavier_share(70, 200, request), _LIGHT_LOAD),
    ]


def decks() -> dict:
    return rim_decks(case_of(_THIN_SET, {}), lambda _: None)


def rim_rows() -> list[Row]:
    found, kept = [], json.loads(FIGURES.read_text())
    for name, deck in decks().items():
        theirs, ours = kept[name]["stresses"], deck.stresses().tolist()
        source = f"CalculiX {kept[name]['version']}, {kept[name]['unknowns']:,} unknowns: {_RIMS[name]}"
        between = (max(high for high, _ in steps[2:]) for steps in (theirs, ours))
        found += [
            Row(source, "root stress in mesh [MPa]", theirs[0][0], ours[0][0], tolerance=0.05, kind=PROGRAM),
            Row(
                source, "largest compression of the root [MPa]", theirs[1][1], ours[1][1], tolerance=0.05, kind=PROGRAM
            ),
            Row(source, "root stress between the meshes [MPa]", *between, tolerance=0.05, kind=PROGRAM),
        ]
    return found


def rows() -> list[Row]:
    return sharing_rows() + rim_rows()


def remake() -> None:
    sys.path.append(str(Path(__file__).parents[1]))
    from ccx import solve_rim

    kept = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, deck in decks().items():
            (path := Path(folder, f"{name}.inp")).write_text(deck.text())
            kept[name] = solve_rim(path)
    FIGURES.write_text(json.dumps(kept, indent=1) + "\n")


if __name__ == "__main__":
    remake()
