"""Equivalent loads, and the basic and the modified rating life of ISO 281. Loads in N, viscosities in mm2/s."""

import math
from collections.abc import Sequence

import numpy as np

from gearfem.core.absent import Absent
from gearfem.core.message import Message
from gearfem.model.bearing import BearingKind, Catalogue, Cleanliness

LEAST_KAPPA = 0.1
USUAL_F_0 = 12.3
_BALLS = ("ball", "angular")

# Of a single-row angular-contact ball bearing, by the contact angle in degrees. At 15, e grows with F_a / C_0.
_ANGLES = (15, 20, 25, 30, 35, 40, 45)
_E = (0.57, 0.68, 0.80, 0.95, 1.14, 1.34)
_E_AT_15 = ((0.015, 0.029, 0.058, 0.087, 0.12, 0.17, 0.29, 0.44), (0.38, 0.40, 0.43, 0.46, 0.47, 0.50, 0.55, 0.56))
_X = (0.44, 0.43, 0.41, 0.39, 0.37, 0.35, 0.33)
_Y_0 = (0.46, 0.42, 0.38, 0.33, 0.29, 0.26, 0.22)

_CONTAMINATION = {  # the middle of each range of e_C, for a pitch diameter below 100 mm and from there on
    "extreme": (1.0, 1.0),
    "high": (0.7, 0.85),
    "normal": (0.55, 0.7),
    "slight": (0.4, 0.5),
    "typical": (0.2, 0.3),
    "severe": (0.05, 0.05),
}


def equivalent_load(kind: BearingKind, catalogue: Catalogue, F_r: float, F_a: float) -> float | Absent:
    """P = X F_r + Y F_a, which is absent for a ball bearing under thrust whose C_0 is unknown.

    For a deep-groove bearing e = 0.518 (F_a / C_0)^0.24 within 0.19 to 0.44, X = 0.56 and Y = 0.44 / e: a fit to the
    catalogues' table for bearings of normal clearance, at a calculation factor f_0 of 12.3. That default is on the safe
    side for a bearing with a larger one.
    """
    e, X, Y = math.inf, 1.0, 0.0
    if kind == "tapered":
        (e, Y, _), X = catalogue.tapered_factors(), 0.4
    elif kind == "angular":
        angle, at_15 = math.degrees(catalogue.contact_angle), np.interp(F_a / (catalogue.C_0 or math.inf), *_E_AT_15)
        e, X = float(np.interp(angle, _ANGLES, (at_15, *_E))), float(np.interp(angle, _ANGLES, _X))
        Y = (1 - X) / e
    elif kind == "ball" and F_a > 0.19 * F_r:
        if catalogue.C_0 is None:
            return Absent(Message("A ball bearing under thrust needs its static rating."))
        e = min(max(0.518 * relative_thrust(catalogue, F_a) ** 0.24, 0.19), 0.44)
        X, Y = 0.56, 0.44 / e
    return X * F_r + Y * F_a if F_a > e * F_r else F_r


def relative_thrust(catalogue: Catalogue, F_a: float) -> float:
    """F_a / C_0 of a deep-groove ball bearing, scaled by its f_0 over the usual one; 0 if C_0 is not known."""
    return F_a / (catalogue.C_0 or math.inf) * ((catalogue.f_0 or USUAL_F_0) / USUAL_F_0)


def static_load(kind: BearingKind, catalogue: Catalogue, F_r: float, F_a: float) -> float:
    """P_0 = max(F_r, X_0 F_r + Y_0 F_a)."""
    if kind == "tapered":
        return max(F_r, 0.5 * F_r + catalogue.tapered_factors()[2] * F_a)
    if kind == "angular":
        return max(F_r, 0.5 * F_r + float(np.interp(math.degrees(catalogue.contact_angle), _ANGLES, _Y_0)) * F_a)
    return max(F_r, 0.6 * F_r + 0.5 * F_a) if kind == "ball" else F_r


def rating_life(kind: BearingKind, C: float, P: float, speed: float) -> float:
    """L_10h = 10^6 / (60 n) (C / P)^p [hours], with p = 3 for balls and 10/3 for rollers.

    >>> round(rating_life("roller", 130000, 39905, 249.042))
    3430
    """
    return 1e6 / (60 * speed) * math.pow(C / P, life_exponent(kind))


def mean_load(kind: BearingKind, loads: Sequence[float], revolutions: Sequence[float]) -> float:
    """P_m = (sum U P^p / sum U)^(1/p), the constant load of the same Palmgren-Miner damage over U revolutions each.

    >>> round(mean_load("ball", [1000, 2000], [6, 1]) ** 3 / 1e9, 9)
    2.0
    """
    p = life_exponent(kind)
    return math.pow(sum(U * P**p for P, U in zip(loads, revolutions, strict=True)) / sum(revolutions), 1 / p)


def life_exponent(kind: BearingKind) -> float:
    """p in L_10 = (C / P)^p."""
    return 3 if kind in _BALLS else 10 / 3


def reliability_factor(reliability: float) -> float:
    """a_1, from the Weibull distribution behind the standard's table.

    >>> round(reliability_factor(0.99), 2)
    0.25
    """
    return 0.95 * math.pow(math.log(reliability) / math.log(0.9), 2 / 3) + 0.05


def rated_viscosity(speed: float, D_pw: float) -> float:
    """nu_1, which just separates the surfaces at this speed [rpm]."""
    return (45000 * math.pow(speed, -0.83) if speed < 1000 else 4500 / math.sqrt(speed)) / math.sqrt(D_pw)


def contamination_factor(level: Cleanliness, D_pw: float) -> float:
    """e_C of a level of cleanliness."""
    return _CONTAMINATION[level][int(D_pw >= 100)]


def fatigue_load_limit(kind: BearingKind, C_0: float, D_pw: float) -> float:
    """C_u, where the catalogue's is not known."""
    divisor, exponent = (22, 0.5) if kind in _BALLS else (8.2, 0.3)
    return C_0 / divisor * math.pow(min(100 / D_pw, 1), exponent)


def life_modification_factor(kind: BearingKind, kappa: float, x: float) -> float:
    """a_ISO of a radial bearing, from the viscosity ratio, which is held within 0.1 to 4, and x = e_C C_u / P."""
    kappa = min(max(kappa, LEAST_KAPPA), 4.0)
    c = 0.054381 if kappa < 0.4 else 0.19087 if kappa < 1 else 0.071739
    if kind in _BALLS:
        film = max(2.5671 - (2.2649 if kappa < 0.4 else 1.9987) / kappa**c, 0.0)
        bracket, exponent = 1 - film**0.83 * math.cbrt(x), -9.3
    else:
        film = max(1.5859 - (1.3993 if kappa < 0.4 else 1.2348) / kappa**c, 0.0)
        bracket, exponent = 1 - film * x**0.4, -9.185
    return min(0.1 * math.pow(max(bracket, 0.1), exponent), 50.0)
