"""Facets of a tooth, divided near its lines of contact until they show the pressure band and the stress under it.

A body's nodes hold samples of the whole stress. What is left of it without Hertz's part is smooth, and is interpolated;
Hertz's part is then added again at each new corner.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from gearfem.core.contact_strip import ContactStrip
from gearfem.core.figures import Body

_LEVELS = np.array([0.3, 0.55, 0.75, 0.9, 1.0, 1.25, 1.7, 2.4, 3.5, 5.5, 9.0])  # half-widths from the line


@dataclass(frozen=True)
class Facets:
    """Triangles on a body in one of its states, in its own axes."""

    body: Body
    state: int
    nodes: np.ndarray  # the body's node at each point
    triangles: np.ndarray  # of points
    normals: np.ndarray  # at the points

    def points(self, deformation: float = 0.0) -> np.ndarray:
        """With the displacements magnified by `deformation`."""
        points, moved = self.body.points[self.nodes], self.body.displacement
        return (
            points + deformation * np.nan_to_num(moved[self.state, self.nodes])
            if deformation and moved is not None
            else points
        )


def remainder(body: Body, state: int, nodes: np.ndarray | slice = slice(None)) -> np.ndarray:
    """(nodes, 9): the stress without Hertz's part, and the displacement."""
    assert body.stress is not None and body.displacement is not None
    hertz = sum(strip.stress(strip.locate(body.points[nodes])) for strip in body.strips_in(state))
    return np.c_[body.stress[state, nodes] - hertz, body.displacement[state, nodes]]


def near_contact(body: Body, state: int, points: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    """Which triangles Hertz's part varies too much over."""
    near = np.zeros(len(triangles), bool)
    for strip in body.strips_in(state):
        corners, reach = strip.locate(points)[triangles.T], max(_LEVELS[-1] * strip.half_width.max(), *strip.unresolved)
        ends = np.array([strip.stations[-1], 0, 0]) + reach
        near |= ((corners.max(axis=0) > -reach) & (corners.min(axis=0) < ends)).all(axis=1)
    return near


def divided(
    body: Body, state: int, points: np.ndarray, normals: np.ndarray, smooth: np.ndarray, triangles: np.ndarray
) -> Facets:
    """`smooth` is the `remainder` at the points. Stress and pressure are NaN where they are unresolved."""
    used, polygons = np.unique(triangles, return_inverse=True)
    table, polygons, strips = np.c_[points, normals, smooth][used], polygons.reshape(-1, 3), body.strips_in(state)
    for strip in strips:
        table, polygons = _divided_for(strip, table, polygons)
    points, normals, stress, displacement = np.hsplit(table, [3, 6, 12])
    pressure, resolved = np.zeros(len(points)), np.ones(len(points), bool)
    for strip in strips:
        located = strip.on_flank(strip.locate(points), normals)
        stress, pressure = stress + strip.stress(located), pressure + strip.surface_pressure(located)
        resolved &= strip.clearance(located) >= 0
    stress[~resolved], cells = np.nan, _fans(polygons)
    sampled = Body(points, "triangle", cells, stress[None], displacement[None], {"contact_pressure": pressure[None]})
    return Facets(sampled, 0, np.arange(len(points)), cells, normals)


def peak_samples(body: Body, state: int) -> Body:
    """Hertz's part alone, on and under each line where it is extreme; no stress where it is unresolved."""
    samples = [np.zeros((1, 7))]
    for strip in body.strips_in(state):
        for depth in (0.0, 0.7):
            located = np.c_[strip.stations, 0 * strip.stations, depth * strip.half_width]
            stress = strip.stress(located) * (strip.clearance(located) >= 0)[:, None]
            samples.append(np.c_[stress, strip.surface_pressure(located)])
    table = np.concatenate(samples)[None]
    cells, pressure = np.arange(table.shape[1])[:, None], {"contact_pressure": table[..., 6]}
    return Body(np.zeros((len(cells), 3)), "vertex", cells, table[..., :6], by_state=pressure)


def _divided_for(strip: ContactStrip, table: np.ndarray, polygons: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Cut along the line at each level of width and depth, and across it where an unresolved zone ends."""
    table, levels, edge = (
        np.c_[strip.locate(table[:, :3]), table],
        strip.half_width.max() * _LEVELS,
        strip.unresolved > 0,
    )
    ends = edge & ~(np.r_[False, edge[:-1]] & np.r_[edge[1:], False])
    stations = (strip.stations[ends] + np.outer([-0.99, 0.99], strip.unresolved[ends])).ravel()
    for axis, places in enumerate((stations, np.r_[0, levels, -levels], levels)):
        for place in places:
            table, polygons = _split(table, polygons, table[:, axis] - place)
    return table[:, 3:], polygons


def _split(table: np.ndarray, polygons: np.ndarray, level: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each polygon on which `level` changes sign becomes two. The new points' rows are interpolated."""
    above = (level > 0).take(polygons)
    crossed = reduce(np.logical_or, (column != above[:, 0] for column in above.T[1:]))  # `any` is slow on short rows
    if not crossed.any():
        return table, polygons
    corners, above = polygons[crossed], above[crossed]
    following, cut = np.roll(corners, -1, axis=1), above != np.roll(above, -1, axis=1)
    sides = np.minimum(corners, following) * len(table) + np.maximum(corners, following)
    keys, number = np.unique(sides[cut], return_inverse=True)
    start, end = np.divmod(keys, len(table))
    rows = table[start] + (level[start] / (level[start] - level[end]))[:, None] * (table[end] - table[start])
    sides[cut] = len(table) + number
    outline = np.stack([corners, sides], axis=2).reshape(len(corners), -1)
    kept = np.concatenate([np.stack([side & (corners != following), cut], axis=2) for side in (above, ~above)])
    kept = kept.reshape(2 * len(corners), -1)
    counts = kept.sum(axis=1)
    columns = np.arange(max(counts.max(), polygons.shape[1]))
    halves = np.tile(outline, (2, 1))[kept][
        (counts.cumsum() - counts)[:, None] + np.minimum(columns, counts[:, None] - 1)
    ]
    whole = polygons.compress(~crossed, axis=0)
    if len(columns) > polygons.shape[1]:
        whole = whole[:, np.minimum(columns, polygons.shape[1] - 1)]
    return np.concatenate([table, rows]), np.concatenate([whole, halves])


def _fans(polygons: np.ndarray) -> np.ndarray:
    """The triangles of convex polygons. One with fewer corners than columns repeats its last."""
    fans = np.stack(np.broadcast_arrays(polygons[:, :1], polygons[:, 1:-1], polygons[:, 2:]), axis=2).reshape(-1, 3)
    return np.asarray(fans[fans[:, 1] != fans[:, 2]])
