"""How large the cells of a shaft's meshes are: at each point, the least of a list of sizes.

The coordinates are arrays, or the `Expression`s from which gmsh's formulas are made.
"""

import math
from typing import Any

import numpy as np

from gearfem.geometry.shaft import CrossHole, Keyway, Spline
from gearfem.geometry.shaft_contour import Edge
from gearfem.mesher.shaft.parts import Span, Submodel

# Cells to a quarter circle of a fillet, and their growth away from it. A keyway's round ends have the sharper peak.
_TURNED, _KEYWAY, _OTHER_CUTS, _NEIGHBOUR = (12, 0.3), (4.2, 0.8), (3.2, 0.55), (3.7, 0.95)
_PER_QUARTER_OF_A_HOLE = 8
# The powers of its magnification by which a fillet is meshed finer: all along, since long cells are stiffer, and more
# towards the tips of the round ends, where the peak in tension and bending lies.
_FINER, _FINER_AT_TIP = 0.05, 0.37


def turned_sizes(span: Span, mesh_density: float, x: Any, r: Any) -> list[Any]:
    """In the half section of the turned shaft: about each fillet, and along each section."""
    shaft, (per_quarter, growth) = span.shaft, _TURNED
    sizes = [
        _about_arc(edge, per_quarter * mesh_density, growth / mesh_density, x, r)
        for edge in span.outline()
        if edge.centre
    ]
    for section, start, end in zip(shaft.sections, shaft.stations, shaft.stations[1:], strict=False):
        D = min(section.diameters)
        size = min(D / 6, max(D - section.bore, D / 30)) / mesh_density
        sizes.append(size + growth * _beyond(x, start, end))
    return sizes


def cut_sizes(model: Submodel, mesh_density: float, x: Any, y: Any, z: Any) -> list[Any]:
    """In the shortened submodel.

    A thin wall bends over about sqrt(R t). Cells near the cut are shorter than that, or they would lock; and no cell is
    over twice as long, or its chord would sag through the wall.
    """
    notch, D = model.notch, model.diameter
    wave = math.sqrt(D * (D - notch.bore)) / 2
    coarse = min(D / 7, 0.6 * wave, 2 * D / model.order) / mesh_density**0.5
    far = coarse + 0.1 * _beyond(x, model.shortened(notch.start), model.shortened(notch.end))
    about_cut = _about_hole if isinstance(notch.cut, CrossHole) else _about_slot
    sizes = [np.minimum(far, 2 * wave), about_cut(model, mesh_density, x, y, z)]
    per_quarter, growth = _scaled(_NEIGHBOUR, mesh_density)
    for arc in model.outline():
        if arc.centre and arc.notch is not None and model.shaft.notches[arc.notch] in model.neighbours:
            r = arc.start[1]
            aside = np.maximum(0, np.hypot(y - r, z) - 1.15 * r * model.neighbour_angle)
            sizes.append(_about_arc(arc, per_quarter, growth, x, np.hypot(y, z)) + growth * aside)
    return sizes


def _scaled(grading: tuple[float, float], mesh_density: float) -> tuple[float, float]:
    return grading[0] * mesh_density, grading[1] * mesh_density**-0.5


def _beyond(x: Any, low: float, high: float) -> Any:
    """How far a coordinate lies outside a range."""
    return np.maximum(0, abs(x - (low + high) / 2) - (high - low) / 2)


def _about_arc(arc: Edge, per_quarter: float, growth: float, x: Any, r: Any) -> Any:
    """A short arc of the turned contour is divided as if it were half a quarter circle."""
    middle, chord = arc.points(3)[1], math.dist(arc.start, arc.end)
    size = min(math.dist(arc.start, arc.centre or arc.end) * math.pi / 2, 2 * chord) / per_quarter
    return size + growth * np.maximum(0, np.hypot(x - middle[0], r - middle[1]) - 0.55 * chord)


def _about_hole(model: Submodel, mesh_density: float, x: Any, y: Any, z: Any) -> Any:
    """Finest where the hole breaks through. A thin wall bends there, and cells longer than it is thick would lock."""
    notch, D, r = model.notch, model.diameter, np.hypot(y, z)
    size = min(notch.radius * math.pi / 2 / _PER_QUARTER_OF_A_HOLE, 0.8 * notch.depth) / mesh_density
    from_wall = abs(np.hypot(x - notch.at, z) - notch.radius)
    depth = np.minimum(abs(r - D / 2), abs(r - (notch.bore / 2 or D)))
    return size + 0.7 * _scaled(_OTHER_CUTS, mesh_density)[1] * from_wall + np.minimum(2 * size, 0.15 * depth)


def _about_slot(model: Submodel, mesh_density: float, x: Any, y: Any, z: Any) -> Any:
    notch, density = model.notch, mesh_density * model.magnification**_FINER
    per_quarter, growth = _scaled(_KEYWAY if notch.kind == "keyway" else _OTHER_CUTS, density)
    size = model.meshed_radius * math.pi / 2 / per_quarter
    past = _beyond(x, model.shortened(notch.start - 2 * size), model.shortened(notch.end + 2 * size))
    corner, (up, across) = model.side()[1], in_slot_section(model, x, y, z)
    centre = corner.centre or corner.start
    from_centre = np.hypot(up - centre[0], across - centre[1])
    if model.magnification > 1:
        at_tip = model.magnification**-_FINER_AT_TIP
        size = size * np.minimum(1, at_tip + z * (1.5 * (1 - at_tip) / corner.end[1]))
    return size + growth * (np.maximum(0, from_centre - 1.2 * model.meshed_radius) + past)


def in_slot_section(model: Submodel, x: Any, y: Any, z: Any) -> tuple[Any, Any]:
    """Points as (y, z) of the cutter's profile, which turns through the ends of a keyway or a spline's slot."""
    cut, (first, last) = model.notch.cut, (model.shortened(end) for end in model.prism)
    assert isinstance(cut, Keyway | Spline)
    first -= model.diameter * model.shaft.runs_clear(cut, -1)
    last += model.diameter * model.shaft.runs_clear(cut, +1)
    along = _beyond(x, first, last)
    if isinstance(cut, Keyway):
        return y, np.hypot(along, z)
    axis = cut.minor_diameter / 2 + cut.cutter_radius
    return axis - np.hypot(along, y - axis), z
