"""Rolling bearings: the load distribution, the stiffness and the lives against independently computed values."""

import json
import math
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from row import OWN, PUBLISHED, Row
from scipy.optimize import brentq

import gearfem
from gearfem.analytic.bearings import iso281
from gearfem.analytic.bearings.iso16281 import reference_load
from gearfem.model.bearing import Bearing
from gearfem.model.rolling_elements import RollingElements
from gearfem.solver.system.bearing_stiffness import RollingContacts, spring_constant

TITLE = "Rolling bearings"
KIND = OWN
METHOD = """\
The same formulas, by a separate script.
"""
ROLLERS = RollingElements(14, 11, 65, 11)
BALLS = RollingElements(9, 12.7, 65, groove_radii=(0.52, 0.52))


def _row(source: str, quantity: str, reference: float, ours: float) -> Row:
    return Row(
        source, quantity, reference, float(ours), tolerance=0.01, kind=PUBLISHED if source.startswith("SKF") else OWN
    )


def run(support: dict[str, Any], force: float, speed: float = 1000) -> gearfem.Result:
    """A case in which the whole force stands on the first of two supports."""
    case = {
        "kind": "shaft",
        "material": "18KhGT",
        "sections": [{"diameter": 45, "length": 2000}],
        "supports": [{"at": 0, **support}, {"at": 2000, "type": "rigid", "thrust": "none"}],
        "loads": [{"at": 0, "force": [0, 0.6 * force, -0.8 * force]}],
        "duty": {"speed": speed, "life": 1000},
        "analysis": {"model": "none"},
    }
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "case.yaml")).write_text(json.dumps(case), encoding="utf-8")
        return gearfem.run(gearfem.load(path))


def lives() -> Iterator[Row]:
    keys = {"outer_diameter": 100, "dynamic_rating": 55300, "fatigue_load_limit": 1340}
    result = run({"type": "deep_groove_ball", "viscosity": 20, "contamination": 0.8, **keys}, 10000, 3000)
    factors = result["analytic.bearings.bearing_0"]
    yield _row("SKF's catalogue, example 1: bearing 6309", "L_10h [h]", 940, factors["L_h"])
    yield _row("Bearing 6309 with e_C = 0.8", "kappa", 2.07, factors["kappa"])
    yield _row("Bearing 6309 with e_C = 0.8", "a_ISO", 4.82, factors["a_ISO"])
    for kind, values in (("ball", (0.3297, 2.383, 15.11)), ("roller", (0.1575, 0.3943, 0.9337))):
        for kappa, value in zip((0.3, 0.7, 2), values, strict=True):
            ours = iso281.life_modification_factor(kind, kappa, 0.2)  # type: ignore[arg-type]
            yield _row(f"A {kind} bearing at e_C C_u / P = 0.2", f"a_ISO at kappa {kappa}", value, ours)


def rollers() -> Iterator[Row]:
    """At a given tilt of the rings, which a shaft does not let one prescribe."""
    for name, crowned, clearance, tilt, expected in (
        ("straight", False, 0, 0, (15.33, 725, 2919, 2186)),
        ("crowned", True, 0, 0, (20.33, 676, 3066, 1100)),
        ("30 um of clearance", True, 0.03, 0, (38.18, 659, 3647, 756)),
        ("and 1 mrad of tilt", True, 0.03, 1e-3, (38.05, 656, 3651, 692, 5602)),
    ):
        row = replace(ROLLERS, crowned=crowned)
        contacts = RollingContacts(Bearing(0, "roller", elements=row, clearance=clearance))
        u = _under_load(contacts, 10000, tilt)
        (force, K), loads = contacts.response(u), contacts.loads(u)
        life = (57000 / reference_load(row, loads, 57000, edge_stress=crowned)) ** (10 / 3)
        ours = 1000 * u[1], K[1, 1] / 1000, loads.sum(axis=1).max(), life, force[5]
        quantities = "delta_r [um]", "stiffness [kN/mm]", "Q_max [N]", "L_10r [1e6 revolutions]", "moment [N*mm]"
        for quantity, reference, value in zip(quantities, expected, ours, strict=False):
            yield _row(f"14 rollers 11 x 11 under 10 kN: {name}", quantity, reference, value)


def _under_load(contacts: RollingContacts, force: float, tilt: float = 0.0) -> np.ndarray:
    def displaced(delta: float) -> np.ndarray:
        return np.array([0, delta, 0, 0, 0, math.tan(tilt)])

    return displaced(brentq(lambda delta: contacts.response(displaced(delta))[0][1] - force, 0, 1))


def whole_cases() -> Iterator[Row]:
    keys = {"pitch_diameter": 65, "rollers": 14, "roller_diameter": 11, "roller_length": 11, "dynamic_rating": 57000}
    result = run({"type": "cylindrical_roller", "clearance": 30, **keys}, 10000)
    source, state = "The rollers with clearance, as a case", result["beam.reactions.0.bearing"]
    yield _row(source, "delta_r [um]", 38.18, state["radial_displacement"])
    yield _row(source, "stiffness [kN/mm]", 659, state["radial_stiffness"] / 1000)
    yield _row(source, "L_10 [1e6 revolutions]", 330.8, 0.06 * result["analytic.bearings.bearing_0.L_h"])
    yield _row(source, "L_10r [1e6 revolutions]", 756, 0.06 * result["analytic.bearings.bearing_0.L_10rh"])
    keys = {"pitch_diameter": 65, "balls": 9, "ball_diameter": 12.7, "groove_radii": [0.52, 0.52]}
    result = run({"type": "deep_groove_ball", "clearance": 15, **keys}, 8900)
    source, state = "9 balls of 12.7 mm under 8.9 kN, as a case", result["beam.reactions.0.bearing"]
    yield _row(source, "c_P [N/mm^1.5]", 3.70e5, spring_constant(BALLS))
    yield _row(source, "delta_r [um]", 60.6, state["radial_displacement"])
    yield _row(source, "Q_max [N]", 4527, state["largest_element_load"])
    contacts = RollingContacts(Bearing(0, "ball", elements=BALLS))
    P_ref = reference_load(BALLS, contacts.loads(_under_load(contacts, 8900)), 40000)
    yield _row("The balls without clearance, against ISO 281", "P_ref [N]", 8900, P_ref)


def rows() -> list[Row]:
    return [*lives(), *rollers(), *whole_cases()]
