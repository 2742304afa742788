"""A scene as pyvista meshes: whole frames for a notebook, and the skins and cuts that are drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkNonMergingPointLocator, vtkPlane
from vtkmodules.vtkFiltersCore import vtkClipPolyData

from gearfem.core.figures import Body, Placement, Scene
from gearfem.report import contact_field, quantities
from gearfem.report.contact_field import Facets
from gearfem.report.vtu import VTK_TYPES

_CELL = "vtkOriginalCellIds"
_BRICK_CORNERS = np.array([[-1, 1, 1, -1] * 2, [-1, -1, 1, 1] * 2, [-1] * 4 + [1] * 4])
_SKEW = np.sqrt([0.2, 0.3, 0.5])  # a unit vector to which no flat face is likely to be square


def frame_mesh(scene: Scene, frame: int | None = None) -> pv.UnstructuredGrid:
    """One frame, by default the worst, in the housing's axes and with every field."""
    from gearfem.report import fields  # meshio is slow to import

    count = len(scene.frames)
    if frame is not None and not -count <= frame < count:
        raise IndexError(f"There is no frame {frame}: the frames are 0 to {count - 1}.")
    return pv.from_meshio(fields.assembled(scene, scene.worst_frame if frame is None else frame))


@dataclass(frozen=True)
class Cut:
    """A plane across one of the housing's axes. What lies on its `side` (+1 or -1) is taken away."""

    axis: int
    offset: float
    side: int = 1


@dataclass(frozen=True)
class Skin:
    """A body's outer faces as triangles through all their nodes, and its sharp edges."""

    nodes: np.ndarray  # the body's node at each point; points are doubled along sharp edges
    triangles: np.ndarray
    normals: np.ndarray
    edges: np.ndarray  # (edges, 2), of points
    outlines: np.ndarray  # likewise: those of the elements
    grid: Any  # the body's cells
    outward: bool = False  # whether the triangles are known to enclose the body and to face out of it


class Surfaces:
    """Builds what is drawn of a scene. Meshes carry `value`, `place` (in the body's own axes) and `body` at points."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self._skins: dict[str, Skin] = {}
        self._facets: dict[tuple[str, int, bool], list[Facets]] = {}

    def skin(self, name: str) -> Skin:
        """The outer faces of a body, built once."""
        if name not in self._skins:
            self._skins[name] = _skin(self.scene.bodies[name])
        return self._skins[name]

    def hides_its_back(self, placement: Placement) -> bool:
        """Whether no face of a placed body can be seen from behind."""
        return self.skin(placement.body).outward and bool(np.linalg.det(placement.transform) > 0)

    def positions(self, placement: Placement, nodes: Any, deformation: float = 0.0) -> np.ndarray:
        """Where nodes stand in the housing, with displacements magnified by `deformation`."""
        body = self.scene.bodies[placement.body]
        points = body.points[nodes]
        if deformation and body.displacement is not None:
            points = points + deformation * np.nan_to_num(body.displacement[placement.state, nodes])
        return placement.move(points)

    def facets(self, name: str, state: int, hertz: bool) -> list[Facets]:
        """The skin of a body in one state; with `hertz`, its part near the contact apart and finely divided."""
        body, skin = self.scene.bodies[name], self.skin(name)
        key = name, state, hertz and bool(body.strips_in(state))
        if key not in self._facets:
            self._facets[key] = [Facets(body, state, skin.nodes, skin.triangles, skin.normals)]
            if key[2]:
                points, smooth = body.points[skin.nodes], contact_field.remainder(body, state, skin.nodes)
                near = contact_field.near_contact(body, state, points, skin.triangles)
                unpressed = replace(body, by_state={"contact_pressure": 0 * body.by_state["contact_pressure"]})
                self._facets[key] = [
                    Facets(unpressed, state, skin.nodes, skin.triangles[~near], skin.normals),
                    contact_field.divided(body, state, points, skin.normals, smooth, skin.triangles[near]),
                ]
        return self._facets[key]

    def outside(
        self, placements: Sequence[Placement], field: str, deformation: float = 0.0, mesh: bool = False
    ) -> tuple[Any, Any]:
        """The faces of the placed bodies, and their sharp edges or with `mesh` those of all their elements."""
        hertz = quantities.has_hertzian_part(field)
        shown = [(p, one) for p in placements for one in self.facets(p.body, p.state, hertz)]
        return self._faces(shown, field, deformation), self._edges(placements, deformation, mesh)

    def inside(self, placements: Sequence[Placement], field: str, deformation: float, cut: Cut) -> tuple[Any, Any]:
        """The faces that the plane lays open, and their outline."""
        plain, pieces = [], []  # the outline is that of the plain faces, since divided teeth would show seams
        for placement in placements:
            body, state = self.scene.bodies[placement.body], placement.state
            grid, nodes = self._crossed(placement, deformation, cut)
            if not nodes.size:
                continue
            grid["place"] = body.points[nodes].astype(float)  # merging drops an array whose type differs
            grid["body"] = np.full(len(nodes), self._number(placement))
            if hertz := quantities.has_hertzian_part(field) and bool(body.strips_in(state)):
                grid["smooth"] = contact_field.remainder(body, state, nodes).astype(float)
            else:
                grid["value"] = quantities.values(body, field, state, nodes).astype(float)
            if (section := grid.slice(**_plane(cut), generate_triangles=True)).n_cells:
                plain.append(section)
                pieces.append(self._divided(section, placement, field, deformation) if hertz else section)
        if not pieces:
            return pv.PolyData(), pv.PolyData()
        return pv.merge(pieces, merge_points=False), _outline(pv.merge(plain, merge_points=False))

    def _crossed(self, placement: Placement, deformation: float, cut: Cut) -> tuple[Any, np.ndarray]:
        """The solid cells that the plane crosses, as a placed grid; and the body's nodes that are its points."""
        whole, points = self.skin(placement.body).grid, self.positions(placement, slice(None), deformation)
        cells, heights = whole.cell_connectivity.reshape(whole.n_cells, -1), points[:, cut.axis] - cut.offset
        if whole.get_cell(0).dimension < 3 or not heights.min() < 0 < heights.max():
            return None, np.empty(0, int)
        crossed = cells[(heights[cells.T].min(axis=0) <= 0) & (heights[cells.T].max(axis=0) >= 0)]
        nodes, numbers = np.unique(crossed, return_inverse=True)
        if not nodes.size:
            return None, nodes
        return pv.UnstructuredGrid({whole.celltypes[0]: numbers.reshape(crossed.shape)}, points[nodes]), nodes

    def _divided(self, section: Any, placement: Placement, field: str, deformation: float) -> Any:
        body, state = self.scene.bodies[placement.body], placement.state
        places = np.asarray(section["place"])
        facets = contact_field.divided(body, state, places, 0 * places, section["smooth"], section.regular_faces)
        faces = self._faces([(placement, facets)], field, deformation)
        del faces.point_data["Normals"]
        return faces

    def _faces(self, shown: Sequence[tuple[Placement, Facets]], field: str, deformation: float) -> Any:
        starts = np.cumsum([0, *(len(one.nodes) for _, one in shown[:-1])])
        points: Any = np.concatenate([p.move(one.points(deformation)) for p, one in shown], dtype="f4")
        triangles = np.concatenate([one.triangles + start for (_, one), start in zip(shown, starts, strict=True)])
        faces: Any = pv.PolyData.from_regular_faces(points, triangles)
        faces["value"] = np.concatenate(
            [quantities.values(one.body, field, one.state, one.nodes) for _, one in shown], dtype=float
        )
        faces["place"] = np.concatenate([one.points() for _, one in shown], dtype=float)
        faces["body"] = np.concatenate([np.full(len(one.nodes), self._number(p)) for p, one in shown])
        normals = [one.normals @ p.transform[:3, :3].T for p, one in shown]
        faces.point_data.active_normals = np.concatenate(normals, dtype="f4")
        return faces

    def _edges(self, placements: Sequence[Placement], deformation: float, mesh: bool) -> Any:
        pairs = [(placement, self.skin(placement.body)) for placement in placements]
        starts = np.cumsum([0, *(len(skin.nodes) for _, skin in pairs[:-1])])
        points = np.concatenate([self.positions(p, skin.nodes, deformation) for p, skin in pairs], dtype="f4")
        edges = np.concatenate(
            [(skin.outlines if mesh else skin.edges) + start for (_, skin), start in zip(pairs, starts, strict=True)]
        )
        rigid = np.concatenate([self.positions(p, skin.nodes) for p, skin in pairs]) if deformation else points
        return _lines(points, edges if mesh else _without_seams(rigid, edges))

    def _number(self, placement: Placement) -> float:
        return float(list(self.scene.bodies).index(placement.body))


def behind(mesh: Any, cut: Cut) -> Any:
    """What the cut leaves of a mesh."""
    plane, clip = vtkPlane(), vtkClipPolyData()
    plane.SetOrigin(_plane(cut)["origin"].tolist())
    plane.SetNormal((-_plane(cut)["normal"]).tolist())
    clip.SetInputData(mesh)
    clip.SetClipFunction(plane)
    clip.SetLocator(vtkNonMergingPointLocator())  # or the normals on both sides of a sharp edge would become one
    clip.Update()
    return pv.wrap(clip.GetOutput())


def _outline(faces: Any) -> Any:
    """The outline of the faces that a cut lays open."""
    first = np.arange(faces.n_points)
    np.minimum.at(first, *_coincident(faces.points).T[::-1])  # VTK's own welding may take seconds on a flat mesh
    triangles = first[faces.regular_faces]
    welded = pv.PolyData.from_regular_faces(faces.points, triangles[np.diff(np.sort(triangles)).all(axis=1)])
    return welded.extract_feature_edges(feature_edges=False, manifold_edges=False, non_manifold_edges=False)


def _plane(cut: Cut) -> dict[str, np.ndarray]:
    return {"normal": cut.side * np.eye(3)[cut.axis], "origin": cut.offset * np.eye(3)[cut.axis]}


def _without_seams(points: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """An edge that two bodies share, as neighbouring teeth do, is no edge of the whole."""
    return np.delete(edges, _coincident(points[edges].mean(axis=1)).ravel(), axis=0)


def _coincident(points: np.ndarray) -> np.ndarray:
    """Pairs (2,) of points that are one to single precision, the lower number first.

    They are neighbours in order along a skew direction. SciPy's tree would take longer to load than all its uses.
    """
    tolerance, along = 1e-6 * np.abs(points).max(initial=0), np.asarray(points, float) @ _SKEW
    order, pairs = np.argsort(along), [np.empty((0, 2), int)]
    first, along = np.arange(len(order)), np.r_[along[order], np.inf]
    while (first := first[along[first + len(pairs)] - along[first] <= tolerance]).size:
        pairs.append(order[np.c_[first, first + len(pairs)]])
    found = np.sort(np.concatenate(pairs))
    return np.asarray(found[np.linalg.norm(points[found[:, 0]] - points[found[:, 1]], axis=1) <= tolerance])


def _lines(points: np.ndarray, edges: np.ndarray) -> Any:
    if not len(edges):
        return pv.PolyData()
    used, ends = np.unique(edges, return_inverse=True)
    return pv.PolyData(points[used], lines=np.insert(ends.reshape(-1, 2), 0, 2, axis=1).ravel())


def _without_inner_faces(surface: Any) -> Any:
    """VTK takes collapsed cells' faces, as on a shaft's axis, for outer ones. Each comes twice, or has no area."""
    corners = np.sort(surface.regular_faces, axis=1).astype(np.int64)
    pairs = np.unique(corners[:, :2] @ [surface.n_points, 1], return_inverse=True)[1]
    _, which, count = np.unique(pairs * surface.n_points + corners[:, 2], return_inverse=True, return_counts=True)
    outer = (count[which] == 1) & np.diff(corners).all(axis=1)
    kept = pv.PolyData.from_regular_faces(surface.points, surface.regular_faces[outer])
    kept.point_data["node"], kept.cell_data[_CELL] = surface["node"], surface.cell_data[_CELL][outer]
    return kept


def _skin(body: Body) -> Skin:
    welded = np.arange(len(body.points))
    if not body.solved:  # a body that is only context may be made of loose sectors
        np.minimum.at(welded, *_coincident(body.points).T[::-1])
    grid: Any = pv.UnstructuredGrid({VTK_TYPES[body.cell_type]: welded[body.cells]}, body.points.astype(float))
    numbered = grid.copy(deep=False)
    numbered["node"] = np.arange(grid.n_points, dtype=float)
    surface = numbered.extract_surface(algorithm="dataset_surface", pass_pointid=False).triangulate()
    if not surface.n_faces:
        lines = body.cells[:, [0, -1]]
        return Skin(np.arange(grid.n_points), np.empty((0, 3), int), np.zeros_like(body.points), lines, lines, grid)
    if grid.get_cell(0).dimension == 3:
        surface = _without_inner_faces(surface)
    surface = surface.compute_normals(cell_normals=False, split_vertices=True, feature_angle=35)
    nodes, triangles = np.rint(np.asarray(surface["node"])).astype(int), surface.regular_faces
    sides = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    keys, cells = sides @ [surface.n_points, 1], np.repeat(surface.cell_data[_CELL], 3)

    def unshared(keys: np.ndarray) -> np.ndarray:
        _, first, count = np.unique(keys, return_index=True, return_counts=True)
        found = sides[first[count == 1]]  # once for each of the two faces that meet there
        return found[np.unique(np.sort(nodes[found], axis=1) @ [grid.n_points, 1], return_index=True)[1]]

    edges = unshared(keys)
    outlines = edges if not body.solved else unshared(keys * grid.n_cells + cells)
    return Skin(nodes, triangles, np.asarray(surface["Normals"]), edges, outlines, grid, _right_handed_bricks(body))


def _right_handed_bricks(body: Body) -> bool:
    """Whether all cells are such, since VTK then turns their outer faces outwards."""
    if not body.cell_type.startswith("hexahedron"):
        return False
    return bool((np.linalg.det(_BRICK_CORNERS @ body.points[body.cells[:, :8]]) > 0).all())
