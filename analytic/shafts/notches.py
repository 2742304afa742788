"""Handbook notch factors, on the nominal stresses of `Notch`: tension, bending and torsion (peak shear stress).

The curve fits are Pilkey's to the charts of Peterson's Stress Concentration Factors. The spline factors are those of
the machine-design handbooks that follow GOST 25.504. docs/sources.md says which were compared with a source.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearfem.core.message import Message, series
from gearfem.geometry.shaft import Keyway, Notch, Spline

_LOADS = (Message("tension"), Message("bending"), Message("torsion"))

# For each load, bands of depth / radius, each with the four C_i = a + b sqrt(t/r) + c t/r of K_t = sum C_i (2t/D)^i.
_Band = tuple[float, float, Sequence[tuple[float, float, float]]]
# fmt: off
_SHOULDER: tuple[Sequence[_Band], ...] = (
    [(0.1, 2, [(0.926, 1.157, -0.099), (0.012, -3.036, 0.961), (-0.302, 3.977, -1.744), (0.365, -2.098, 0.878)]),
     (2, 20, [(1.200, 0.860, -0.022), (-1.805, -0.346, -0.038), (2.198, -0.486, 0.165), (-0.593, -0.028, -0.106)])],
    [(0.1, 2, [(0.947, 1.206, -0.131), (0.022, -3.405, 0.915), (0.869, 1.777, -0.555), (-0.810, 0.422, -0.260)]),
     (2, 20, [(1.232, 0.832, -0.008), (-3.813, 0.968, -0.260), (7.423, -4.868, 0.869), (-3.839, 3.070, -0.600)])],
    [(0.25, 4, [(0.905, 0.783, -0.075), (-0.437, -1.969, 0.553), (1.557, 1.073, -0.578), (-1.061, 0.171, 0.086)])],
)
_U_GROOVE: tuple[Sequence[_Band], ...] = (
    [(0.1, 2, [(0.890, 2.208, -0.094), (-0.923, -6.678, 1.638), (2.893, 6.448, -2.516), (-1.912, -1.944, 0.963)]),
     (2, 50, [(1.037, 1.967, 0.002), (-2.679, -2.980, -0.053), (3.090, 2.124, 0.165), (-0.424, -1.153, -0.106)])],
    [(0.25, 2, [(0.594, 2.958, -0.520), (0.422, -10.545, 2.692), (0.501, 14.375, -4.486), (-0.613, -6.573, 2.177)]),
     (2, 50, [(0.965, 1.926, 0.0), (-2.773, -4.414, -0.017), (4.785, 4.681, 0.096), (-1.995, -2.241, -0.074)])],
    [(0.25, 2, [(0.966, 1.056, -0.022), (-0.192, -4.037, 0.674), (0.808, 5.321, -1.231), (-0.567, -2.364, 0.566)]),
     (2, 50, [(1.089, 0.924, 0.018), (-1.504, -2.141, -0.047), (2.486, 2.289, 0.091), (-1.056, -1.104, -0.059)])],
)
# fmt: on
_SPLINE_STRENGTHS = (500, 700, 900, 1200)
_SPLINE_BENDING = (1.45, 1.60, 1.70, 1.75)
_STRAIGHT_TORSION = (2.25, 2.50, 2.65, 2.80)
_INVOLUTE_TORSION = (1.43, 1.49, 1.55, 1.60)


@dataclass(frozen=True)
class HandbookFactors:
    """Elastic stress concentration factors."""

    tension: float
    bending: float
    torsion: float
    limits: tuple[str, ...] = ()  # how the notch lies outside what the source covers


def stress_concentration(notch: Notch) -> HandbookFactors | None:
    """The elastic factors, or None for a bore step or a spline, which have no fit."""
    if notch.kind == "cross_hole":
        return _cross_hole(notch)
    if notch.kind in ("bore_step", "spline"):
        return None
    limits: list[str] = [Message("the fits are for solid shafts")] if notch.bore > 0.5 * notch.diameter else []
    if isinstance(notch.cut, Keyway):
        return _keyway(notch, notch.cut, limits)
    if notch.kind == "cone_fillet":
        limits.append(Message("it is taken as a square shoulder as high as the cone, which overstates a slender one"))
    fits = _U_GROOVE if notch.kind == "groove" else _SHOULDER
    factors, ratio = [], notch.depth / notch.radius
    for load, bands in zip(_LOADS, fits, strict=True):
        factors.append(_fit(bands, ratio, 2 * notch.depth / (notch.diameter + 2 * notch.depth)))
        low, high = bands[0][0], bands[-1][1]
        if not low <= ratio <= high:
            limit = Message(
                "depth / radius is {ratio:.3g}, and the {load} fit covers {low} to {high}",
                ratio=ratio,
                load=load,
                low=low,
                high=high,
            )
            limits.append(limit)
    return HandbookFactors(factors[0], factors[1], factors[2], tuple(limits))


def range_warning(notch: Notch, tensile_strength: float) -> Message | None:
    """How a notch or its steel lies outside what the handbook's factors cover, if it does."""
    if notch.kind == "spline" and tensile_strength > (strongest := _SPLINE_STRENGTHS[-1]):
        return Message(
            "The table for splines ends at {strength} MPa, so its factors are too low for this steel.",
            strength=strongest,
        )
    if (factors := stress_concentration(notch)) and factors.limits:
        limits = series(factors.limits, "; ")
        return Message(
            "The handbook factors of the {notch} are out of range: {limits}.", notch=notch.name, limits=limits
        )
    return None


def notch_sensitivity(radius: float, tensile_strength: float) -> float:
    """Peterson's q = 1 / (1 + a / r) for steel, with a = 0.0254 (2070 / R_m)^1.8 [mm]; K = 1 + q (K_t - 1)."""
    return 1 / (1 + 0.0254 * (2070 / tensile_strength) ** 1.8 / radius)


def spline_factors(spline: Spline, tensile_strength: float) -> tuple[float, float]:
    """The effective factors K_sigma and K_tau, tabulated for tensile strengths of 500 to 1200 MPa."""
    torsion = _INVOLUTE_TORSION if spline.module else _STRAIGHT_TORSION
    K_sigma, K_tau = (np.interp(tensile_strength, _SPLINE_STRENGTHS, row) for row in (_SPLINE_BENDING, torsion))
    return float(K_sigma), float(K_tau)


def _fit(bands: Sequence[_Band], ratio: float, relative_depth: float) -> float:
    """Beyond the fit's range, K_t - 1 grows as the square root of depth / radius, as it does for a sharp notch."""
    inside = min(max(ratio, bands[0][0]), bands[-1][1])
    rows = next(rows for _, high, rows in bands if inside <= high)
    K_t = sum((a + b * math.sqrt(inside) + c * inside) * relative_depth**i for i, (a, b, c) in enumerate(rows))
    return 1 + max(K_t - 1, 0) * math.sqrt(ratio / inside)


def _keyway(notch: Notch, keyway: Keyway, limits: list[str]) -> HandbookFactors:
    """The floor's fillet in a keyway of width d/4 and depth d/8. Tension has no fit, and takes the bending factor."""
    ratio = notch.radius / notch.diameter
    if not 0.005 <= ratio <= 0.04:
        limits.append(Message("radius / diameter is {ratio:.3g}, and the fits cover 0.005 to 0.04", ratio=ratio))
    if (width := keyway.width / notch.diameter) > 0.4:  # wider than any standard key
        limits.append(Message("width / diameter is {ratio:.3g}, and the fits are for 0.25", ratio=width))
    s, beyond = 0.1 / max(ratio, 0.005), math.sqrt(max(0.005 / ratio, 1))
    bending, torsion = beyond * (1.426 + 0.1643 * s - 0.0019 * s**2), beyond * (1.953 + 0.1434 * s - 0.0021 * s**2)
    return HandbookFactors(bending, bending, torsion, tuple(limits))


def _cross_hole(notch: Notch) -> HandbookFactors:
    """On the gross section. The torsion fit gives the peak normal stress, which is twice the peak shear stress.

    Beyond their range the cubics turn down. There the factors grow as the area beside the hole shrinks, which is about
    in proportion to (1 - hole / diameter)^1.5.
    """
    hole, b = 2 * notch.radius / notch.diameter, notch.bore / notch.diameter
    a = min(hole, 0.4)
    tension = 3 + (0.427 - 6.770 * b + 22.698 * b**2 - 16.670 * b**3) * a
    tension += (11.357 + 15.665 * b - 60.929 * b**2 + 41.501 * b**3) * a**2
    bending = 3 + (-6.250 - 0.585 * b + 3.115 * b**2) * a + (41.000 - 1.071 * b - 6.746 * b**2) * a**2
    bending += (-45.000 + 1.389 * b + 13.889 * b**2) * a**3
    torsion = 4 + (-6.055 + 3.184 * b - 3.461 * b**2) * a + (32.764 - 30.121 * b + 39.887 * b**2) * a**2
    torsion += (-38.330 + 51.542 * math.sqrt(b) - 27.483 * b) * a**3
    limits = []
    if hole > a:
        limits.append(Message("hole / shaft diameter is {ratio:.3g}, and the fits cover up to 0.4", ratio=hole))
    if b > 0.8:
        limits.append(Message("bore / diameter is {ratio:.3g}, and above 0.8 the torsion fit is too low", ratio=b))
    beyond = ((1 - a) / (1 - hole)) ** 1.5
    return HandbookFactors(beyond * tension, beyond * bending, beyond * torsion / 2, tuple(limits))
