"""The centrifugal growth of gears against the closed forms of the rotating annulus and disc."""

import math
import tempfile
from pathlib import Path

import numpy as np
from row import PUBLISHED, Row

import gearfem
from gearfem.pipeline.pair import loaded_contact
from gearfem.pipeline.request import Request

TITLE = "Rotating annulus and disc"
KIND = PUBLISHED
METHOD = """\
The closed form (Timoshenko and Goodier, article 32, model-recalled) is for the body up to the root circle, with the
teeth as a radial load on it. It lacks the little hoop stiffness that the teeth add, so the gears have many small teeth.
They are solid, bored, webbed and ring gears, in plane and solid models.
"""
E, NU = 206e3, 0.3
_CASE = """
pair: {module: 1}
pinion: {teeth: 20, face_width: 4, material: 18KhGT}
wheel: {teeth: 300, face_width: 4, material: 18KhGT}
load: {torque: 1}
analysis: {model: plane_stress, quality: draft}
"""
_SOLID = {"analysis.model": "solid"}
WHEELS = {
    "solid disc, plane stress": {},
    "bore of 100 mm, plane stress": {"wheel.bore": 100},
    "bore of 240 mm, plane stress": {"wheel.bore": 240},
    "ring gear, 360 mm outside, plane stress": {"wheel.internal": True, "wheel.outside_diameter": 360},
    "solid disc, solid model": _SOLID,
    "bore of 240 mm, helical, solid model": _SOLID | {"wheel.bore": 240, "pair.helix_angle": 15},
    "bore of 100 mm, rim on a web, solid model": _SOLID
    | {"wheel.bore": 100, "wheel.web": {"rim_thickness": 20, "width": 2}},
}


def growth(radii: list[float], widths: list[float], pull: float) -> float:
    """Of the last of `radii`, which bound rings of these widths, for density x angular speed squared = 1.

    The first radius is free, or 0. `pull` is the outward force on each mm of the last circle.
    """

    def state(r: float, width: float) -> np.ndarray:
        """E u and the radial force per mm, for u = A r + B / r + the body force's part, by A, B and 1."""
        force = [1 / (1 - NU), -1 / (1 + NU) / r**2, -(3 + NU) / 8 * r**2]
        return np.array([[r, 1 / r, -(1 - NU**2) / 8 * r**3], width * np.array(force), [0, 0, 1]])

    radii, transfer = [radii[0] or 1e-4 * radii[1], *radii[1:]], np.eye(3)
    for start, end, width in zip(radii, radii[1:], widths, strict=False):
        transfer = state(end, width) @ np.linalg.solve(state(start, width), transfer)
    first = (pull * np.sign(radii[-1] - radii[0]) - transfer[1, 2]) / transfer[1, 0]
    return float(transfer[0] @ [first, 0, 1]) / E


def row(name: str) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        path.write_text(_CASE)
        case = gearfem.load(path, WHEELS[name])
    wheel = loaded_contact(case, Request()).contact_model.gears[1]
    gear, outline, t = wheel.gear, wheel.gear.outline(), np.linspace(0, 1, 400)
    root, (r, psi) = outline.root_radius, np.hstack([outline.root(t), outline.flank(t)])
    pull = gear.face_width * abs(np.trapezoid(2 * psi * r**2, r)) / (gear.pitch * root)
    seat = gear.fixed_radius() if gear.internal or case.wheel.bore else 0.0
    radii, widths = [seat, root], [gear.face_width]
    if gear.web:
        radii, widths = [seat, root - gear.web.rim_thickness, root], [gear.web.width, gear.face_width]
    points = wheel.tooth.points[:, :2]
    radius = np.linalg.norm(points, axis=1)
    ours = (np.vecdot(wheel.spin[:, :2], points) / radius)[np.isclose(radius, root, atol=1e-3)].mean()
    spin = 1e3 * 7.85e-9 * (10_000 * math.pi / 30) ** 2
    quantity = "growth of the root radius at 10,000 rpm [µm]"
    return Row(f"Wheel of 300 teeth, {name}", quantity, spin * growth(radii, widths, pull), spin * ours, tolerance=0.02)


def rows() -> list[Row]:
    return [row(name) for name in WHEELS]
