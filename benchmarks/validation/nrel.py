"""ISO 6336 on the three stages of the NREL 5 MW gearbox, against KISSsoft's reports, and its rings' fillets as cut."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from row import OWN, PROGRAM, Row

import gearfem
from gearfem.loading import build_case

TITLE, KIND, TOLERANCE = "The NREL 5 MW gearbox", PROGRAM, 0.01
METHOD = {
    PROGRAM: """\
ISO 6336:2019 by formula, against reports of KISSsoft 03/2017 to ISO 6336:2006 in gfsReboucas/Drivetrain. The stresses
are without K_γ, at the nominal shifts.
""",
    OWN: """\
The cutter's tip is rolled through the blank with none of gearfem's geometry, and its fillet is measured at the 60°
tangent. **The first ring's radius is our 13.6 mm.** KISSsoft's 22.24 mm would not fit the tooth space, which takes
about 16 mm.
""",
}
ALPHA = math.radians(20)
_STAGES: dict[int, Any] = {  # module, width, centre distance, torque, speed; teeth, shift, tip and body of each gear
    1: (45, 491, 863, 999650.9, 47.8, (19, 0.6170, 978.808, 482.33), (17, 0.8021, 905.470, 408.99)),
    2: (21, 550, 584, 162105.5, 294.5, (18, 0.3890, 432.838, 194.32), (36, 0.5039, 815.663, 576.96)),
    3: (14, 360, 861, 40953, 1165.9, (24, 0.4800, 380.747, 179.10), (95, 0.6691, 1395.376, 1193.32)),
}
_RINGS = {1: (56, 0.5013, 2475.118, 2994.24, 36), 2: (93, -0.1171, 1906.081, 2148.82, 30)}  # last, the cutter's teeth
_SECTIONS = {1: (129.40, 78.40, 22.24), 2: (56.76, 30.32, 8.78)}  # KISSsoft's s_Fn, h_F and rho_F of the rings
_STRESSES = {  # sigma_F0 of both gears, sigma_H0 and K_v
    (1, "sun_mesh"): (113.46, 108.94, 759.92, 1.01),
    (1, "ring_mesh"): (95.70, 95.32, 588.62, 1.05),
    (2, "sun_mesh"): (73.95, 74.21, 573.40, 1.02),
    (2, "ring_mesh"): (61.98, 69.12, 312.44, 1.06),
    (3, ""): (117.92, 127.69, 570.79, 1.092),
}
_GEARS = {"sun_mesh": ("sun", "planet"), "ring_mesh": ("planet", "ring"), "": ("pinion", "wheel")}
_SUBSTITUTE = (
    "The 2006 edition puts a rack with a larger tip radius in place of the shaper cutter. Its formulas "
    "(model-recalled) give KISSsoft's figures. Ours is the fillet that the cutter leaves, as the "
    "simulated cut below shows."
)
_EDITION = "The 2019 edition adds f_eps to Y_F and 1 / cos³ β to Y_beta. Without them both hold."
_ENTERED = "The report's K_v was entered by its user, not computed."


def stage(number: int) -> gearfem.Result:
    module, width, distance, torque, speed, *externals = _STAGES[number]
    steel = {"base": "18CrNiMo7-6", "bending_limit": 860, "contact_limit": 1500}
    first, second = (
        {"teeth": z, "profile_shift": x, "tip_diameter": tip, "bore": bore, "face_width": width, "material": steel}
        for z, x, tip, bore in externals
    )
    keys: dict[str, Any] = {
        "pair": {"module": module, "center_distance": distance, "helix_angle": 0 if number in _RINGS else 10},
        "load": {"torque": torque, "speed": speed, "life": 175200, "application_factor": 1.25},
        "analysis": {"model": "none", "methods": ["iso6336"]},
        "iso6336": {"accuracy_grade": 6},
    }
    if number not in _RINGS:
        return gearfem.run(build_case(keys | {"pinion": first, "wheel": second}))
    z, x, tip, outside, cutter = _RINGS[number]
    ring = {"teeth": z, "profile_shift": x, "tip_diameter": tip, "outside_diameter": outside, "face_width": width}
    ring |= {"rack": {"root_radius": 0.3}, "cutter": {"teeth": cutter}}
    ring |= {"material": {"base": "42CrMo4", "bending_limit": 580, "contact_limit": 700}}
    keys |= {"kind": "planetary", "layout": {"planets": 3, "held": "ring", "sharing_factor": 1.1}}
    return gearfem.run(build_case(keys | {"sun": first, "planet": second, "ring": ring}))


def _involute(angle: float) -> float:
    return math.tan(angle) - angle


def simulated_cut(z: int, x: float, z_0: int, rho: float = 0.3) -> tuple[float, float]:
    """s_Fn and rho_F of a ring in modules, from the path of the centre of an unshifted cutter's tip rounding.

    The fillet is that path's parallel curve at the distance rho.
    """
    from scipy.optimize import brentq

    working = brentq(lambda angle: _involute(angle) - _involute(ALPHA) - 2 * x * math.tan(ALPHA) / (z - z_0), 0, 1)
    distance, r_b0 = (z - z_0) / 2 * math.cos(ALPHA) / math.cos(working), z_0 / 2 * math.cos(ALPHA)
    r = z / 2 + x + 1.25 - distance - rho
    off_centre = math.pi / (2 * z_0) + _involute(ALPHA) - _involute(math.acos(r_b0 / r)) - rho / r_b0
    turn = np.linspace(-0.5, 0.5, 20001)  # of the cutter; the real axis is the centre line of the ring's tooth
    centre = (distance + r * np.exp(1j * (turn + off_centre))) * np.exp(-1j * (turn * z_0 + math.pi) / z)
    tangent = np.gradient(centre)
    normal = 1j * tangent / np.abs(tangent)
    normal *= np.sign(normal.real)
    at = np.abs(np.angle(normal) - math.pi / 6).argmin()
    before, point, after = (centre + rho * normal)[[at - 5, at, at + 5]]
    return 2 * abs(point.imag), abs(after - before) / (2 * abs(math.sin(np.angle((after - point) / (point - before)))))


def substitute_rack(z: int, x: float, z_0: int, rho: float = 0.3) -> tuple[float, float]:
    """s_Fn and rho_F in modules by ISO 6336-3:2006, model-recalled."""
    rho += (1.25 - rho) ** 1.95 / (3.156 * 1.036**z_0)
    G, E = rho - 1.25 - x, math.pi / 4 - 1.25 * math.tan(ALPHA) - (1 - math.sin(ALPHA)) * rho / math.cos(ALPHA)
    theta = math.pi / 6
    for _ in range(50):
        theta = math.pi / 6 + 2 / z * (math.pi / 2 - E - G * math.tan(theta))
    cos = math.cos(theta)
    return z * math.sin(theta - math.pi / 6) + G / cos - rho, rho + 2 * G**2 / (cos * (z * cos**2 - 2 * G))


def _fillets(number: int, ours: dict[str, float]) -> Iterator[Row]:
    (z, x, *_, z_0), module = _RINGS[number], _STAGES[number][0]
    for symbol, cut in zip(("s_Fn", "rho_F"), simulated_cut(z, x, z_0), strict=True):
        yield Row(f"Ring {number}, simulated cut", f"{symbol} [mm]", module * cut, ours[symbol], "", 0.002, OWN)
    for symbol, theirs, own in zip(("s_Fn", "rho_F"), _SECTIONS[number][::2], substitute_rack(z, x, z_0), strict=True):
        yield Row(f"Stage {number} ring mesh", f"{symbol} by the 2006 edition's rack [mm]", theirs, module * own)


def rows() -> list[Row]:
    found, results = [], {number: stage(number) for number in _STAGES}
    for (number, mesh), (*roots, sigma_H0, K_v) in _STRESSES.items():
        sheet = results[number][f"analytic.{mesh}.iso6336" if mesh else "analytic.iso6336"]
        source, share = f"Stage {number} {mesh.replace('_', ' ')}".strip(), 1.1 if mesh else 1
        for gear, sigma_F0 in zip(_GEARS[mesh], roots, strict=True):
            note, ours = _SUBSTITUTE * (gear == "ring") + _EDITION * (number == 3), sheet[gear]["sigma_F0"] / share
            found.append(Row(source, f"sigma_F0 of the {gear} [MPa]", sigma_F0, ours, note))
            if number == 3:
                as_2006 = ours / sheet["f_eps"] * math.cos(math.radians(10)) ** 3
                found.append(Row(source, "the same by the 2006 edition [MPa]", sigma_F0, as_2006))
        found.append(Row(source, "sigma_H0 [MPa]", sigma_H0, sheet["sigma_H0"] / share**0.5))
        found.append(Row(source, "K_v", K_v, sheet["K_v"], _ENTERED * (number == 1)))
        if mesh == "ring_mesh":
            for symbol, theirs in zip(("s_Fn", "h_Fe", "rho_F"), _SECTIONS[number], strict=True):
                found.append(Row(source, f"{symbol} of the ring [mm]", theirs, sheet["ring"][symbol], _SUBSTITUTE))
            found += _fillets(number, sheet["ring"])
    return found
