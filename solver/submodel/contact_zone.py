"""A line contact, resolved by a fine plane mesh of each body around it (R.007-2004, 11.2).

Each body has its own axes at the contact: x along its surface, y out of it and z along the contact line. The second
body's x and y are opposite to the first's.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline

from gearfem.core.errors import AnalysisError
from gearfem.core.hertz import LineContact
from gearfem.core.message import Message
from gearfem.core.tensors import plane_shear
from gearfem.mesher.fe_mesh import FEMesh
from gearfem.mesher.submodel.patch import ContourSegment, mesh_patch
from gearfem.solver.fe.active_set import contact_forces
from gearfem.solver.fe.assembly import stiffness
from gearfem.solver.fe.linear import factorise
from gearfem.solver.fe.material import Elastic
from gearfem.solver.fe.probe import along, interpolation, locate
from gearfem.solver.fe.recovery import nodal_stress

_STATIONS = np.linspace(-1.8, 1.8, 37)  # where the pressure is unknown, in Hertz's half-widths
_SAMPLES = 6  # quadrature points between two stations
_LEAST_RADIUS = 4.0  # of a patch, in half-widths
_NARROWEST = 3e-4  # half-width over the radius of a patch: no mesh is graded more steeply
_MOST_WINDOWS = 6  # sizes of the mesh that are tried
_FEWEST_LOADED = 14  # stations that resolve a contact; Hertz's covers 19
_ON_EDGE = 0.3  # of the peak: a pressure at the end of a surface from which its edge carries load
_WIDENING = 1.5  # of a window whose end is loaded
_NOT_CONVERGED = Message("The pressure in the contact zone did not converge.")


class StripTooNarrow(AnalysisError):
    """The contact is so narrow against the tooth that it cannot be meshed, and that Hertz's solution holds."""


@dataclass(frozen=True)
class Strip:
    """What the larger model knows of the contact."""

    line_load: float  # N/mm
    radius: float  # of the relative curvature
    materials: tuple[Elastic, Elastic]

    @property
    def hertz(self) -> LineContact:
        """Hertz's solution for this load and curvature."""
        return LineContact(self.line_load, self.radius, 1 / sum(one.contact_compliance for one in self.materials))


@dataclass(frozen=True, eq=False)
class ContactingBody:
    """One side of the contact, and how the larger model around it moves."""

    contour: Sequence[ContourSegment]  # anticlockwise; the first segment is the surface that may touch
    radius: float  # of the patch
    far_field: Callable[[np.ndarray], tuple[np.ndarray, float]]
    """From points (n, 2) to their displacements (n, 2), and the mean strain along the contact line."""

    @cached_property
    def surface(self) -> CubicSpline:
        """y of x."""
        return CubicSpline(*self.contour[0].points[::-1].T)

    def normal(self, x: np.ndarray) -> np.ndarray:
        """The outward unit normals (..., 2) of the surface."""
        angle = np.arctan(self.surface(x.clip(*self.surface.x[[0, -1]]), 1))
        return np.stack([-np.sin(angle), np.cos(angle)], axis=-1)

    def below(self, x: np.ndarray, depth: np.ndarray | float) -> np.ndarray:
        """The points (..., 2) at a depth under the surface, which goes on straight beyond its ends."""
        on = x.clip(*self.surface.x[[0, -1]])
        y = self.surface(on) + (x - on) * self.surface(on, 1)
        return np.stack([x, y], axis=-1) - np.expand_dims(depth, -1) * self.normal(x)


@dataclass(frozen=True, eq=False)
class Patch:
    """The solved FE mesh of one body about the contact."""

    body: ContactingBody
    mesh: FEMesh
    displacement: np.ndarray  # (nodes, 2)
    stress: np.ndarray  # (nodes, 6)

    def stress_at(self, x: np.ndarray, depth: np.ndarray) -> np.ndarray:
        """Tensors (..., 6) under the surface; NaN outside the patch."""
        x, depth = np.broadcast_arrays(x, depth)
        points = self.body.below(x.ravel(), depth.ravel())
        near = np.flatnonzero(np.linalg.norm(points, axis=1) <= np.linalg.norm(self.mesh.points, axis=1).max())
        weights, outside = locate(self.mesh, points[near])
        stress = np.full((len(points), 6), np.nan)
        stress[near] = np.where(outside[:, None] < 0.1, weights @ self.stress, np.nan)
        return stress.reshape(*x.shape, 6)

    def max_shear(self, half_width: float) -> tuple[float, float]:
        """The largest shear in the plane near the contact, and its depth."""
        depths = half_width * np.linspace(0, 1.6, 33)
        shear = np.nanmax(plane_shear(self.stress_at(half_width * np.linspace(-1.2, 1.2, 25), depths[:, None])), axis=1)
        peak = int(shear.argmax())
        if peak < 3:
            return float(shear[peak]), float(depths[peak])
        # The peak is so flat that the mesh's ripple would decide its depth, were the curve not smoothed.
        window = slice(max(peak - 7, 0), peak + 8)
        smooth, fine = np.polynomial.Polynomial.fit(depths[window], shear[window], 3).linspace(401)[::-1]
        return float(smooth.max()), float(fine[smooth.argmax()])


@dataclass(frozen=True, eq=False)
class ContactZone:
    """The pressure across a line contact, and the stresses in both bodies."""

    strip: Strip
    x: np.ndarray  # the first body's
    pressure: np.ndarray
    patches: tuple[Patch, ...]

    @cached_property
    def half_width(self) -> float:
        """That of the ellipse with the same load and second moment as the pressure."""
        spread = np.average(self.x**2, weights=self.pressure) + (self.x[1] - self.x[0]) ** 2 / 6
        return 2 * math.sqrt(spread)

    def rolled(self, index: int, depths: np.ndarray) -> np.ndarray:
        """The history (depths, instants, 6) of a point at each depth of one body, while the contact rolls over it.

        In steady rolling that is the field along x. Past the end of the surface a half-space under the line load stands
        in, since a point near that end still sees the load come and go.
        """
        x, depth = rolling_path(self.half_width, depths)
        stress, material = self.patches[index].stress_at(x, depth), self.strip.materials[index]
        start, end = self.patches[index].body.surface.x[[0, -1]]
        missing = np.isnan(stress[..., 0]) & ((x < start) | (x > end))
        x, depth = x[missing], depth[missing]
        square, nu = x**2 + depth**2, material.poisson_ratio
        flamant = np.column_stack([x**2, depth**2, nu * square, -x * depth, 0 * x, 0 * x])
        stress[missing] = flamant * (-2 / math.pi * self.strip.line_load * depth / square**2)[:, None]
        return np.nan_to_num(stress)


def rolling_path(half_width: float, depths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The x and the depth (depths, instants) of points, as seen from a contact that rolls over them."""
    x = np.outer(1.5 * half_width + depths, np.linspace(-1, 1, 41))
    return x, np.broadcast_to(depths[:, None], x.shape)


class _PatchCompliance:
    """A patch's displacements under its far field alone, and under unit pressure at each station."""

    def __init__(
        self,
        body: ContactingBody,
        half_width: float,
        material: Elastic,
        x: np.ndarray,
        loads: np.ndarray,
        friction: float,
    ):
        self.body, self.material = body, material
        radius = max(body.radius, _LEAST_RADIUS * half_width)
        self.mesh = mesh = mesh_patch(body.contour, radius, half_width)
        cut, normal = mesh.boundaries["cut"], body.normal(x)
        far, self.strain = body.far_field(mesh.points[cut])
        # A strain along the line is a uniform tension, which is taken out here and added to the stresses.
        self.contraction = -material.poisson_ratio * self.strain * mesh.points
        given = np.zeros_like(mesh.points)
        given[cut] = far - self.contraction[cut]
        weights, matrix = interpolation(mesh, body.below(x, 0.0)), stiffness(mesh, material)
        forces = along(weights, friction * normal[:, ::-1] * [1, -1] - normal).T @ loads
        with factorise(matrix, (2 * cut[:, None] + [0, 1]).ravel(), small=True) as solve:
            self.displacements = solve(np.column_stack([-(matrix @ given.ravel()), forces]))
        self.displacements[:, 0] += given.ravel()
        self.indentation = loads.T @ (along(weights, -normal) @ self.displacements)

    def patch(self, pressure: np.ndarray) -> Patch:
        """The fields under the far field and this pressure together."""
        displacement = (self.displacements @ np.r_[1, pressure]).reshape(-1, 2)
        stress = nodal_stress(self.mesh, self.material, displacement)
        stress[:, 2] += self.material.youngs_modulus * self.strain
        return Patch(self.body, self.mesh, displacement + self.contraction, stress)


def _pressures(compliance: np.ndarray, gap: np.ndarray, resultants: np.ndarray, line_load: float) -> np.ndarray:
    """Pressures that close the gap where they act, and have the line load's sum and place."""
    scales = np.abs(resultants).max(axis=1)
    arms, loads = resultants.T / scales, np.array([line_load, 0]) / scales
    pressure, _ = contact_forces(compliance, gap, arms, loads, symmetric=False)
    if np.abs(pressure @ arms - loads).max() > 1e-6 * loads[0]:
        raise AnalysisError(_NOT_CONVERGED)
    return pressure


def resolve(
    bodies: Sequence[ContactingBody],
    strip: Strip,
    friction: float = 0.0,
    gap: Callable[[np.ndarray], np.ndarray] | None = None,
) -> ContactZone:
    """Press two bodies together with `strip.line_load`; beyond that, `strip` only gives the first size of the mesh.

    `friction` is the traction towards each body's +x over the pressure. `gap`, against the first body's x, takes the
    place of that between the contours. The bodies may approach and tilt, so that the load's resultant stays at x = 0.
    Raises AnalysisError where the contact runs onto the end of a surface, or is too narrow to be meshed.
    """
    half_width = strip.hertz.half_width
    for _ in range(_MOST_WINDOWS):
        if half_width < _NARROWEST * max(body.radius for body in bodies):
            raise StripTooNarrow(Message("The strip of contact is too narrow to be meshed. Hertz's solution holds."))
        stations, pressure, compliances = _solve_in_window(bodies, strip, half_width, friction, gap)
        loaded_ends = np.abs(stations[[0, -1]])[pressure[[0, -1]] > 0]
        if (loaded_ends > 0.999 * half_width * _STATIONS[-1]).any():
            half_width *= _WIDENING
        elif pressure[[0, -1]].max() > _ON_EDGE * pressure.max():
            raise AnalysisError(
                Message("The strip of contact runs onto an edge of the flank, where no pressure is finite.")
            )
        elif (loaded := np.count_nonzero(pressure)) < _FEWEST_LOADED:
            half_width *= loaded / np.count_nonzero(np.abs(_STATIONS) < 1)
        else:
            return ContactZone(strip, stations, pressure, tuple(one.patch(pressure) for one in compliances))
    raise AnalysisError(_NOT_CONVERGED)


def _solve_in_window(
    bodies: Sequence[ContactingBody],
    strip: Strip,
    half_width: float,
    friction: float,
    gap: Callable[[np.ndarray], np.ndarray] | None,
) -> tuple[np.ndarray, np.ndarray, list[_PatchCompliance]]:
    """The stations and their pressure, on meshes made for a contact of this half-width."""
    stations = half_width * _STATIONS
    first, second = (body.surface.x for body in bodies)
    stations = stations[(stations >= max(first[0], -second[-1])) & (stations <= min(first[-1], -second[0]))]
    step = half_width * (_STATIONS[1] - _STATIONS[0])
    x = (stations[:-1, None] + step * (np.arange(_SAMPLES) + 0.5) / _SAMPLES).ravel()
    loads = np.maximum(1 - np.abs(x[:, None] - stations) / step, 0) * step / _SAMPLES
    compliances = [
        _PatchCompliance(body, half_width, material, sign * x, loads, friction)
        for body, material, sign in zip(bodies, strip.materials, (1, -1), strict=True)
    ]
    indentation = compliances[0].indentation + compliances[1].indentation
    unloaded = gap(x) if gap else -bodies[0].surface(x) - bodies[1].surface(-x)
    resultants = np.stack([loads.sum(axis=0), x @ loads])
    return (
        stations,
        _pressures(indentation[:, 1:], unloaded @ loads + indentation[:, 0], resultants, strip.line_load),
        compliances,
    )
