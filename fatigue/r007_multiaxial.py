"""The R.007 multiaxial criterion: fatigue and static safety from stress tensors, by section 12 of R.007-2004."""

import math
from dataclasses import dataclass, fields
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from gearfem.core import tensors
from gearfem.core.absent import Absent
from gearfem.core.errors import InputError, InvalidInput, raise_if_any
from gearfem.core.figures import Table
from gearfem.core.materials import Material
from gearfem.core.message import Message, with_unit
from gearfem.core.records import INLINE
from gearfem.fatigue.stress_paths import longest_chord

STRENGTHS = ("tensile_strength", "yield_strength", "endurance_limit")
"""The values that `rate` needs; `material.missing(*STRENGTHS)` names those it lacks."""

_ROUGHNESS_FACTOR = 0.85  # the beta_r that both of R.007's examples imply
# Table 12.2: the bottom of the range of beta_hard, and the tensile strengths for which the table gives it.
_HARDENING = {
    "carburised": (1.1, 900, 1200),
    "carbonitrided": (1.1, 900, 1200),
    "nitrided": (1.1, 900, 1200),
    "induction_hardened": (1.3, 600, 1100),
}
_ZERO_MEAN = 1e-5  # of the amplitude: FE stresses are stored in single precision
_TENSORS_PER_BLOCK = 2**15  # keeps the working arrays in the processor's cache


def size_factor(diameter: float) -> float:
    """eps_sigma = 0.5 + 0.5 exp(-0.02 d), with d [mm] a gear's pitch diameter or a shaft's diameter (12.2-2).

    >>> round(size_factor(243.0), 3)
    0.504
    """
    return 0.5 + 0.5 * math.exp(-0.02 * diameter)


def default_surface_factor(material: Material) -> float:
    """beta_sigma = 0.85 beta_hard (12.2-3), without corrosion and at the bottom of table 12.2's range."""
    if material.treatment == "induction_hardened" and 600 <= (material.tensile_strength or 0) < 800:
        return _ROUGHNESS_FACTOR * 1.5
    return _ROUGHNESS_FACTOR * (_HARDENING[material.treatment][0] if material.treatment in _HARDENING else 1.0)


def surface_factor_warnings(material: Material) -> list[str]:
    """What a user who relies on `default_surface_factor` should know."""
    if material.treatment not in _HARDENING:
        return []
    _, low, high = _HARDENING[material.treatment]
    warnings: list[str] = []
    if material.tensile_strength and not low <= material.tensile_strength <= high:
        warnings.append(
            Message(
                "The default surface factor of {material} is tabulated for tensile strengths of {low} to {high} MPa, "
                "and is used here at {strength:.0f} MPa.",
                material=material.name,
                low=low,
                high=high,
                strength=material.tensile_strength,
            )
        )
    if material.treatment == "induction_hardened":
        warnings.append(
            Message(
                "The default surface factor of {material} presumes that the hardened layer covers the fillet; if it "
                "does not, give a surface factor of {factor:g}.",
                material=material.name,
                factor=_ROUGHNESS_FACTOR,
            )
        )
    return warnings


def mean_stress_factor(sigma_m: ArrayLike, endurance_limit: float, R_m: float) -> np.ndarray:
    """psi = (sigma_-1 / R_m) / (1 + sqrt(1 - sigma_m / R_m)), and 0 for sigma_m <= 0 (12.2-18, 19).

    This form of 12.2-19 has no 0/0. Beyond R_m the value at R_m is kept.
    """
    ratio = np.asarray(sigma_m) / R_m
    return np.where(ratio > 0, endurance_limit / R_m / (1 + np.sqrt(np.maximum(1 - ratio, 0))), 0.0)


@dataclass(frozen=True)
class CycleReading:
    """One reading of the stress cycle at one point."""

    sigma_a: float
    sigma_m: float
    psi: float
    sigma_ae: float
    n: float | Absent
    n_a: float | Absent


@dataclass(frozen=True)
class StressCycle:
    """One reading of each point's stress cycle, as arrays (points,). A factor that nothing limits is infinite."""

    sigma_a: np.ndarray
    sigma_m: np.ndarray
    psi: np.ndarray
    sigma_ae: np.ndarray
    n: np.ndarray
    n_a: np.ndarray

    def at(self, point: int) -> CycleReading:
        """The values at one point."""
        sigma_a, sigma_m, psi, sigma_ae, n, n_a = (float(getattr(self, one.name)[point]) for one in fields(StressCycle))
        return CycleReading(sigma_a, sigma_m, psi, sigma_ae, bounded("n", n), bounded("n_a", n_a))


@dataclass(frozen=True)
class MultiaxialRating(StressCycle):
    """The criterion at every point. The inherited fields are of the reading with the lower n; n_a is the lower too."""

    sigma_eq: np.ndarray  # the largest von Mises stress of the cycle
    n_T: np.ndarray
    n_B: np.ndarray
    # R.007's own reading depends on the frame: a shear from 0 to 100 MPa has sigma_a = 86.6, but 50 in axes turned 45°.
    componentwise: StressCycle
    frame_independent: StressCycle
    maximum: np.ndarray  # (points, 6), component by component
    minimum: np.ndarray
    states: np.ndarray  # (points, 2): the two states farthest apart, the more highly stressed first
    material: Material
    size_factor: np.ndarray
    surface_factor: np.ndarray

    @property
    def governing(self) -> int:
        """The point with the lowest n; among equals, the most highly stressed."""
        return int(np.where(self.n == self.n.min(), self.sigma_eq, -1).argmax())

    @property
    def governing_states(self) -> list[int]:
        """The two ends of the cycle at that point, the more highly stressed first."""
        return [int(state) for state in self.states[self.governing]]

    def least(self, symbol: str) -> float:
        """The lowest n, n_a, n_T or n_B of all points."""
        return float(getattr(self, symbol).min())

    def as_fields(self) -> dict[str, np.ndarray]:
        """The arrays (points,) to draw on a mesh, by name."""
        names = ("sigma_a", "sigma_m", "psi", "sigma_ae", "n", "n_a", "n_T", "n_B")
        return {name: getattr(self, name) for name in names}

    def tensor(self, point: int) -> dict[str, dict[str, float]]:
        """Maximum, minimum, amplitude and mean of each component at a point (12.2-5 to 17)."""
        high, low = self.maximum[point], self.minimum[point]
        rows = {
            Message("max"): high,
            Message("min"): low,
            Message("amplitude"): (high - low) / 2,
            Message("mean"): (high + low) / 2,
        }
        return {name: dict(zip(tensors.COMPONENTS, row.tolist(), strict=True)) for name, row in rows.items()}

    def tensor_table(self) -> Table:
        """The governing point's tensors as columns by heading."""
        columns: dict[str, list[float]] = {
            with_unit(name, "MPa"): list(row.values()) for name, row in self.tensor(self.governing).items()
        }
        return {Message("component"): list(tensors.COMPONENTS), **columns}


@dataclass(frozen=True, kw_only=True)
class MultiaxialSummary:
    """A part at its governing point. sigma_eq, n_T and n_B are the worst of all points, as in R.007's examples."""

    governing: Annotated[CycleReading, INLINE]
    sigma_eq: float
    n_T: float | Absent
    n_B: float | Absent
    governed_by: str  # which of the two readings
    componentwise: CycleReading
    frame_independent: CycleReading
    static_failure: bool
    size_factor: float
    surface_factor: float
    strengths: Annotated[dict[str, float], INLINE]
    point: int | None
    position: list[float] | None
    tensor: dict[str, dict[str, float]]


def rate(stress: ArrayLike, material: Material, size_factor: ArrayLike, surface_factor: ArrayLike) -> MultiaxialRating:
    """Rate stresses (states, points, 6), given in one frame fixed to the part.

    The states are the whole cycle in any order, with the unloaded state if the part has one: none is added here.
    Each factor is one number or an array (points,).
    """
    stress = np.asarray(stress)
    eps, beta = np.asarray(size_factor, dtype=float), np.asarray(surface_factor, dtype=float)
    _check(stress, eps, beta)
    R_m, R_eH, endurance_limit = _strengths(material)
    maximum, minimum = stress.max(axis=0).astype(float), stress.min(axis=0).astype(float)
    if not (np.isfinite(maximum).all() and np.isfinite(minimum).all()):
        raise InvalidInput(
            InputError("stress", "The stresses hold NaN or infinite values; every value must be finite.")
        )
    states, sigma_eq = _extreme_states(stress)
    first, second = stress[states.T, np.arange(len(states))].astype(float)
    componentwise = _cycle(maximum, minimum, eps * beta, endurance_limit, R_m)
    invariant = _cycle(first, second, eps * beta, endurance_limit, R_m)
    invariant_governs = invariant.n < componentwise.n
    lower = {name: np.where(invariant_governs, vars(invariant)[name], own) for name, own in vars(componentwise).items()}
    lower["n_a"] = np.minimum(componentwise.n_a, invariant.n_a)
    return MultiaxialRating(
        **lower,
        sigma_eq=sigma_eq,
        n_T=_ratio(R_eH, sigma_eq),
        n_B=_ratio(R_m, sigma_eq),
        componentwise=componentwise,
        frame_independent=invariant,
        maximum=maximum,
        minimum=minimum,
        states=states,
        material=material,
        size_factor=np.broadcast_to(eps, sigma_eq.shape),
        surface_factor=np.broadcast_to(beta, sigma_eq.shape),
    )


def summary(rating: MultiaxialRating, points: np.ndarray | None = None) -> MultiaxialSummary:
    """The values that are reported, with the governing point's position if `points` (points, 3) is given."""
    point = rating.governing
    invariant_governs = rating.frame_independent.n[point] < rating.componentwise.n[point] * (1 - 1e-9)
    return MultiaxialSummary(
        governing=rating.at(point),
        sigma_eq=float(rating.sigma_eq.max()),
        n_T=bounded("n_T", rating.least("n_T")),
        n_B=bounded("n_B", rating.least("n_B")),
        governed_by="frame_independent" if invariant_governs else "componentwise",
        componentwise=rating.componentwise.at(point),
        frame_independent=rating.frame_independent.at(point),
        static_failure=rating.least("n") == 0 or rating.least("n_B") < 1,
        size_factor=float(rating.size_factor[point]),
        surface_factor=float(rating.surface_factor[point]),
        strengths=dict(zip(STRENGTHS, _strengths(rating.material), strict=True)),
        point=point,
        position=None if points is None else np.asarray(points[point], dtype=float).tolist(),
        tensor=rating.tensor(point),
    )


def bounded(symbol: str, safety: float) -> float | Absent:
    """A safety factor, which is absent where no stress limits it."""
    if math.isinf(safety):
        return Absent(
            Message("The stress that would limit {symbol} is zero, so it has no finite value.", symbol=symbol)
        )
    return safety


def _cycle(one: np.ndarray, other: np.ndarray, eps_beta: np.ndarray, endurance_limit: float, R_m: float) -> StressCycle:
    """12.2-1, 4 and 11, and 12.3-1 and 2, between two tensors. k_sigma is 1, since FE stresses hold the notch."""
    sigma_a = tensors.von_mises((one - other) / 2)
    sigma_m = tensors.principal((one + other) / 2)[:, 0]
    # On a free surface in compression sigma_m is zero but for rounding, and psi jumps there.
    psi = mean_stress_factor(sigma_m * (sigma_m > _ZERO_MEAN * sigma_a), endurance_limit, R_m)
    sigma_ae = sigma_a / eps_beta + psi * sigma_m
    n = np.where(sigma_m > R_m, 0.0, _ratio(endurance_limit, sigma_ae))
    n_a = np.where(sigma_m >= R_m, 0.0, _ratio((endurance_limit - psi * sigma_m) * eps_beta, sigma_a))
    return StressCycle(sigma_a, sigma_m, psi, sigma_ae, n, n_a)


def _ratio(strength: ArrayLike, stress: np.ndarray) -> np.ndarray:
    """Infinite where the stress is zero to rounding."""
    return np.divide(strength, stress, out=np.full(stress.shape, np.inf), where=stress > 1e-9)


def _extreme_states(stress: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each point, the pair of states with the largest von Mises difference, and the largest von Mises stress."""
    count, points, _ = stress.shape
    states, sigma_eq = np.empty((points, 2), dtype=int), np.empty(points)
    step = max(1, _TENSORS_PER_BLOCK // count)
    for start in range(0, points, step):
        block = slice(start, start + step)
        paths = tensors.deviatoric_coordinates(stress[:, block].transpose(1, 0, 2))
        squared = np.einsum("pid,pid->pi", paths, paths)
        pair = np.stack(longest_chord(paths), axis=1)
        order = np.argsort(-np.take_along_axis(squared, pair, axis=1), axis=1)
        states[block], sigma_eq[block] = np.take_along_axis(pair, order, axis=1), np.sqrt(squared.max(axis=1))
    return states, sigma_eq


def _strengths(material: Material) -> list[float]:
    if missing := material.missing(*STRENGTHS):
        raise InvalidInput(
            *(InputError(key, f"The R.007 multiaxial criterion needs the {key} of {material.name}.") for key in missing)
        )
    return [getattr(material, key) for key in STRENGTHS]


def _check(stress: np.ndarray, eps: np.ndarray, beta: np.ndarray) -> None:
    errors = [
        InputError(key, f"The {key} is {factor.min():g}; it must be positive and finite.")
        for key, factor in (("size_factor", eps), ("surface_factor", beta))
        if not ((factor > 0) & np.isfinite(factor)).all()
    ]
    if stress.ndim != 3 or stress.shape[2] != 6 or not stress.size:
        errors.append(
            InputError("stress", f"The stresses have the shape {stress.shape}; it must be (states, points, 6).")
        )
    raise_if_any(errors)
