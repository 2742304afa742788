"""The wedge about one keyway, cross hole or spline, with the turned notches beside it, in ten-node tetrahedra."""

import math
from typing import Any

import numpy as np

from gearfem.geometry.shaft import TOLERANCE, Keyway, Spline
from gearfem.geometry.shaft_contour import Edge
from gearfem.mesher.elements import ELEMENTS
from gearfem.mesher.fe_mesh import FEMesh
from gearfem.mesher.session import gmsh_model
from gearfem.mesher.shaft.expression import XYZ
from gearfem.mesher.shaft.parts import Submodel
from gearfem.mesher.shaft.sizes import cut_sizes, in_slot_section
from gearfem.mesher.shaft.turned import add_face, generate, retried

_TETRA10 = 11  # gmsh's number for the type
_MESH_ADAPT = 1  # under such steep grading gmsh's usual Frontal-Delaunay leaves chords across the shaft


def mesh_cut(model: Submodel, mesh_density: float) -> FEMesh:
    """The wedge's FE mesh. No cell crosses an end of the model's window."""
    return retried(lambda finer: _mesh(model, finer * mesh_density), model.notch.name)


def _mesh(model: Submodel, mesh_density: float) -> FEMesh:
    start, end, less = model.stretched
    planes = [model.shortened(x) for x in (*model.window, *((start, end) if less else ()))]
    with gmsh_model() as gmsh:
        _build(gmsh.model.occ, model, model.outline(), planes)
        gmsh.option.setNumber("Mesh.Algorithm", _MESH_ADAPT)
        points, cells = generate(gmsh, 3, cut_sizes(model, mesh_density, *XYZ), _TETRA10)
    cells = cells[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]]
    if model.magnification > 1:
        points = _with_true_fillet(model, points, cells)
    points[:, 0] = model.restored(points[:, 0])
    return FEMesh(_untangled(points, cells), "tetra10", cells)


def _build(occ: Any, model: Submodel, outline: list[Edge], planes: list[float]) -> None:
    section = add_face(occ, outline, lambda p: (*p, 0))
    turned = _solids(occ.revolve([(2, section)], 0, 0, 0, 1, 0, 0, math.pi / model.order))
    solids, _ = occ.cut(turned, cutter_solids(occ, model, as_meshed=True))
    size = 2 * max(edge.start[1] for edge in outline)
    discs = [(2, occ.addDisk(x, 0, 0, size, size, zAxis=[1, 0, 0])) for x in planes]
    pieces, _ = occ.fragment(solids, discs)
    occ.remove([piece for piece in pieces if piece[0] == 2], recursive=True)
    occ.synchronize()


def cutter_solids(occ: Any, model: Submodel, as_meshed: bool = False) -> list[tuple[int, int]]:
    """The solids that the drill sweeps, or the half z > 0 of the cutter in one slot."""
    cut, D = model.notch.cut, model.diameter
    if not isinstance(cut, Keyway | Spline):
        return [(3, occ.addCylinder(model.notch.at, -D, 0, 0, 2 * D, 0, model.notch.radius))]
    side = model.side(as_meshed)
    (_, wide), top = side[-1].end, D / 2 + model.notch.depth + (D - model.notch.diameter) * isinstance(cut, Keyway)
    profile = [*side, Edge(side[-1].end, (top, wide)), Edge((top, wide), (top, 0)), Edge((top, 0), side[0].start)]
    ends, tools = [model.shortened(x) if as_meshed else x for x in model.prism], []
    for i, direction in enumerate((-1, +1)):
        if model.shaft.runs_clear(cut, direction):
            ends[i] += direction * _overrun(model, i)
            continue
        face = [(2, add_face(occ, profile, lambda p, x=ends[i]: (x, *p)))]  # type: ignore[misc]
        if isinstance(cut, Keyway):
            tools += _solids(occ.revolve(face, ends[i], 0, 0, 0, direction, 0, math.pi / 2))
        else:
            axis = cut.minor_diameter / 2 + cut.cutter_radius
            angle = math.asin(min(1.15 * cut.run_out(D) / cut.cutter_radius, 1))
            tools += _solids(occ.revolve(face, ends[i], axis, 0, 0, 0, direction, angle))
    face = [(2, add_face(occ, profile, lambda p: (ends[0], *p)))]
    return tools + _solids(occ.extrude(face, ends[1] - ends[0], 0, 0))


def _overrun(model: Submodel, end: int) -> float:
    """How far the cutter goes on past an open end: through the stub, or else through the fillet of the neck."""
    x = model.prism[end]
    steps = [notch for notch in model.shaft.notches if notch.cut is None and abs(notch.at - x) < TOLERANCE]
    return max(notch.end - notch.start for notch in steps) if steps else 2 * model.span.stubs[end]


def _solids(entities: list[tuple[int, int]]) -> list[tuple[int, int]]:
    return [entity for entity in entities if entity[0] == 3]


def _with_true_fillet(model: Submodel, points: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """Shrinks a keyway's magnified fillet towards its sharp corner, which keeps the floor and the wall in place.

    In the cutter's profile, the distance from that corner is scaled as far as the fillet reaches. Beyond, a parabola
    joins it to the true distance at the clearance. There midside nodes follow their corners, or cells would fold.
    """
    (x, y, z), (floor, _, wall) = points.T, model.side()
    up, across = in_slot_section(model, x, y, z)
    offset = np.c_[up - floor.start[0], across - wall.end[1]]
    distance, radius = np.hypot(*offset.T), model.meshed_radius
    beyond = ((distance - radius) / (model.clearance - radius)).clip(0)
    share = (1 - model.clearance * beyond**2 / np.maximum(distance, radius)) * (beyond < 1)
    shift = (1 / model.magnification - 1) * share[:, None] * offset
    middles, ends = cells[:, 4:], cells[:, ELEMENTS["tetra10"].edges]
    straight = beyond[ends].max(axis=2) > TOLERANCE
    shift[middles[straight]] = shift[ends[straight]].mean(axis=1)
    along = np.sqrt(np.maximum(across**2 - z**2, 0)) * np.sign(x - model.shortened(model.notch.at))
    outwards = shift[:, 1] / np.maximum(across, TOLERANCE)
    return points + np.column_stack([outwards * along, shift[:, 0], outwards * z])


def _untangled(points: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """Straighten, step by step, the edges of cells that following a surface has nearly folded."""
    element, suspects = ELEMENTS["tetra10"], cells
    gradients = element.gradients(np.vstack([element.nodes, element.quadrature[0]]))
    for _ in range(40):
        determinants = np.linalg.det(points[suspects].transpose(0, 2, 1)[:, None] @ gradients)
        folded = suspects[determinants.min(axis=1) < 0.1 * np.abs(determinants.mean(axis=1))]
        if not len(folded):
            break
        straight = points[folded[:, np.array(element.edges)]].mean(axis=2)
        points[folded[:, 4:]] += 0.3 * (straight - points[folded[:, 4:]])
        suspects = cells[np.isin(cells[:, 4:], folded[:, 4:]).any(axis=1)]
    return points
