"""The normal stress criterion on the critical plane, with mean stress. Stresses in MPa.

On each plane the normal stress has an amplitude sigma_a and a mean sigma_m. The pulsating stress of equal damage is

    sigma_eq = 2 (sigma_a + M max(sigma_m, -sigma_a)) / (1 + M)

so that a cycle wholly in compression earns no more than one that just reaches zero. The planes are those at right
angles to a free surface, among which its principal planes lie.

Reversed bending needs no factor of its own. With k = (1 - M) / (1 + M), an idler's S_F over that of the same gear
loaded one way is (1 + k c_0) / (1 + k c). Over the fillet's peak tension, c is its compression by the other flank's
load and c_0 that by the next tooth's: about 1.17 and 0.07 with 24 teeth. That gives 0.75, 0.69 and 0.64 at M = 0.52,
0.4 and 0.3. ISO 6336's Y_M has c = 1.2 and c_0 = 0, and so 0.73, 0.66 and 0.61.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gearfem.core.tensors import rotation_of_stress

_COARSE_PLANES = 18


@dataclass(frozen=True)
class CriticalPlanes:
    """The worst plane at each point. Arrays are (points,)."""

    highest: np.ndarray  # of its normal stress
    lowest: np.ndarray
    instants: np.ndarray  # (2, points), of those two
    direction: np.ndarray  # (points, 3), of its normal

    @property
    def sigma_a(self) -> np.ndarray:
        """The amplitude."""
        return np.asarray((self.highest - self.lowest) / 2)

    @property
    def sigma_m(self) -> np.ndarray:
        """The mean."""
        return np.asarray((self.highest + self.lowest) / 2)


def equivalent_stress(sigma_a: ArrayLike, sigma_m: ArrayLike, M: ArrayLike) -> np.ndarray:
    """The pulsating stress of equal damage.

    >>> equivalent_stress([50, 50, 50, 50], [50, 0, -50, -500], 0.25).tolist()
    [100.0, 80.0, 60.0, 60.0]
    """
    a, M = np.asarray(sigma_a), np.asarray(M)
    return np.asarray(2 * (a + M * np.maximum(sigma_m, -a)) / (1 + M))


def load_safety(planes: CriticalPlanes, M: ArrayLike, limit: ArrayLike, residual: ArrayLike = 0.0) -> np.ndarray:
    """The factor on the load's stresses that brings sigma_eq to a pulsating limit, while a residual stress stays."""
    a, m, M = planes.sigma_a.astype(float), planes.sigma_m.astype(float), np.asarray(M)
    reversed_limit = np.asarray(limit) * (1 + M) / 2
    with np.errstate(divide="ignore"):
        on_slope = np.maximum(reversed_limit - M * np.asarray(residual), 1e-9) / np.maximum(a + M * m, 0)
        return np.asarray(np.minimum(on_slope, reversed_limit / ((1 - M) * a)))


def critical_planes(stress: np.ndarray, normals: np.ndarray, M: ArrayLike) -> CriticalPlanes:
    """Of histories (instants, points, 6) at or under a surface with these normals (points, 3).

    A coarse search finds the two extreme instants. For those, the worst plane is a principal plane of one tensor.
    """
    along = np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)])
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    axes = np.stack([along, np.cross(normals, along), normals], axis=1)
    xx, yy, xy = rotation_of_stress(axes)[:, [0, 1, 3]].transpose(1, 0, 2)
    # Mohr's circle (points, 3, instants): the normal stress at an angle is its product with (1, cos 2a, sin 2a).
    circle = np.stack([(xx + yy) / 2, (xx - yy) / 2, xy], axis=1).astype(stress.dtype) @ stress.transpose(1, 2, 0)
    points, M = np.arange(len(normals)), np.broadcast_to(M, len(normals))

    def worst_of(angles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        weights = np.stack([np.ones_like(angles), np.cos(2 * angles), np.sin(2 * angles)], axis=-1)
        normal = weights.astype(stress.dtype) @ circle
        high, low = normal.max(axis=2), normal.min(axis=2)
        best = equivalent_stress((high - low) / 2, (high + low) / 2, M[:, None]).argmax(axis=1)
        return angles[points, best], normal[points, best]

    angle, normal = worst_of(np.tile(np.arange(_COARSE_PLANES) * np.pi / _COARSE_PLANES, (len(points), 1)))
    for _ in range(2):
        high, low = circle[points, :, normal.argmax(axis=1)].T, circle[points, :, normal.argmin(axis=1)].T
        tensors = (1 + M) * high - (1 - M) * low, high - low  # on the slope of the mean stress, and beyond its bound
        angle, normal = worst_of(np.stack([angle, *(np.arctan2(one[2], one[1]) / 2 for one in tensors)], axis=1))
    direction = np.cos(angle)[:, None] * axes[:, 0] + np.sin(angle)[:, None] * axes[:, 1]
    instants = np.stack([normal.argmax(axis=1), normal.argmin(axis=1)])
    return CriticalPlanes(normal.max(axis=1), normal.min(axis=1), instants, direction)
