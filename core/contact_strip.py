"""The local contact solution along one line of contact, for pictures of a tooth whose mesh cannot resolve it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearfem.core.hertz import LineContact
from gearfem.core.tensors import from_matrix, to_matrix

_UNIT_CONTACT = LineContact(line_load=math.pi / 2, radius=1.0, modulus=2.0)  # its pressure and half-width are 1
_ON_FLANK = 0.2  # half-widths under the surface, to which a section shows the pressure
_FACING, _LIFTED = 0.9, 9.0  # the cosine within which a facet lies on the flank, and how many half-widths are lifted
_NARROWEST = 1e-6  # mm; keeps the unloaded end of a line finite


@dataclass(frozen=True, eq=False)
class ContactStrip:
    """A frictionless Hertzian strip in one state of a body, in the body's axes. Arrays run along its line.

    A point is located by `along` the line, `across` it on the flank, and `depth`. Its stress is that of a half-plane
    under the pressure and the half-width of the nearest place of the line.
    """

    state: int
    points: np.ndarray  # (samples, 3), on the flank; the first and the last are the ends
    normals: np.ndarray  # (samples, 3), out of the tooth
    pressure: np.ndarray  # the peak across the strip, MPa
    half_width: np.ndarray
    unresolved: np.ndarray  # the distance within which an edge disturbs the field, so that Hertz does not hold
    on_edge: np.ndarray  # whether only a tip's edge touches, on which the pressure has no finite value
    poisson_ratio: float  # 0 in plane stress

    @cached_property
    def stations(self) -> np.ndarray:
        """The length of the line up to each sample."""
        return np.r_[0.0, np.linalg.norm(np.diff(self.points, axis=0), axis=1).cumsum()]

    @cached_property
    def _axes(self) -> np.ndarray:
        """(samples, axis, 3): across the line, out of the flank and along the line."""
        across = np.cross(self.normals, np.gradient(self.points, axis=0))
        across /= np.linalg.norm(across, axis=1, keepdims=True)
        return np.stack([across, self.normals, np.cross(across, self.normals)], axis=1)

    def locate(self, points: np.ndarray) -> np.ndarray:
        """(points, 3): along, across and depth."""
        nearest = (points @ (-2 * self.points.T) + (self.points**2).sum(axis=1)).argmin(axis=1)
        along = self.stations[nearest] + np.vecdot(points - self.points[nearest], self._axes[nearest, 2])
        offset, axes = points - self._at(along, self.points), self._at(along, self._axes)
        return np.stack([along, np.vecdot(offset, axes[:, 0]), -np.vecdot(offset, axes[:, 1])], axis=1)

    def on_flank(self, located: np.ndarray, normals: np.ndarray) -> np.ndarray:
        """Located points of flat facets. Those that face as the flank does are lifted onto it near the line."""
        facing = np.vecdot(normals, self._at(located[:, 0], self.normals)) > _FACING
        share = np.minimum((located[:, 1] / (_LIFTED * self.half_width.max())) ** 2, 1)
        return np.c_[located[:, :2], located[:, 2] * np.where(facing, share, 1)]

    def stress(self, located: np.ndarray) -> np.ndarray:
        """Tensors (points, 6). The stress along the line falls to zero at its ends, which are free faces."""
        along, across, depth = located.T
        width, peak = self._hertz(located)
        local = _UNIT_CONTACT.stress(across / width, np.maximum(depth, 0) / width, self.poisson_ratio)
        local[:, 2] *= -np.expm1(-np.maximum(self._inset(along), 0) / np.maximum(np.hypot(across, depth), width))
        axes = self._at(along, self._axes)
        return np.asarray(peak[:, None] * from_matrix(axes.swapaxes(1, 2) @ to_matrix(local) @ axes))

    def surface_pressure(self, located: np.ndarray) -> np.ndarray:
        """p = p_0 sqrt(1 - x^2 / a^2) on the flank, 0 elsewhere, and NaN where an edge touches."""
        (along, across, depth), (width, peak) = located.T, self._hertz(located)
        pressure = peak * np.sqrt(np.maximum(1 - (across / width) ** 2, 0)) * (depth < _ON_FLANK * width)
        return np.where((pressure > 1) & (self._at(along, 1.0 * self.on_edge) > 0.5), np.nan, pressure)

    def clearance(self, located: np.ndarray) -> np.ndarray:
        """How far points lie outside the unresolved zones; negative inside one."""
        (along, across, depth), edge = located.T, self.unresolved > 0
        lengthwise = along[:, None] - self.stations[edge]
        to_edges = np.sqrt(lengthwise**2 + (across**2 + depth**2)[:, None]) - self.unresolved[edge]
        between = np.where(self._at(along, 1.0 * edge) > 1 - 1e-9, self._at(along, self.unresolved), -np.inf)
        beside = np.hypot(np.hypot(across, depth), np.minimum(self._inset(along), 0)) - between
        return np.asarray(np.minimum(to_edges.min(axis=1, initial=np.inf), beside))

    def _inset(self, along: np.ndarray) -> np.ndarray:
        """From the nearer end; negative beyond it."""
        return np.asarray(np.minimum(along, self.stations[-1] - along))

    def _hertz(self, located: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The half-width, and the peak pressure, which fades beyond the ends."""
        along, across, depth = located.T
        width = np.maximum(self._at(along, self.half_width), _NARROWEST)
        beyond = np.minimum(self._inset(along), 0) / np.maximum(np.hypot(across, depth), width)
        return width, self._at(along, self.pressure) * np.exp(-(beyond**2))

    def _at(self, along: np.ndarray, values: np.ndarray) -> np.ndarray:
        """Values (samples, ...) between the samples."""
        place = np.interp(along, self.stations, np.arange(len(values)))
        first = np.minimum(place.astype(int), len(values) - 2)
        share = (place - first).reshape(-1, *[1] * (values.ndim - 1))
        return np.asarray(values.take(first, axis=0) + share * np.diff(values, axis=0).take(first, axis=0))
