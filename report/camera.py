"""Where to stand so that a point of the model can be seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkCommonDataModel import vtkStaticCellLocator

from gearfem.core.figures import Placement, Scene
from gearfem.core.tensors import von_mises
from gearfem.report.surfaces import Surfaces

_DIRECTIONS = 400  # about 10 degrees apart


@dataclass(frozen=True)
class Camera:
    """A parallel view of a model."""

    direction: np.ndarray  # from the model towards the viewer
    focus: np.ndarray | None = None  # with `radius`, what must be in the picture; by default everything
    radius: float = 0.0
    up: np.ndarray | None = None  # by default the axis that lays the model across the picture


def aim(renderer: Any, camera: Camera, points: np.ndarray, window: tuple[float, float, float, float]) -> None:
    """Fit the view into `window`: left, bottom, right and top as fractions of the renderer."""
    towards = unit(camera.direction)
    axes = _upright(towards, points, camera.up)
    seen = axes @ points.T
    middle, half = (seen.max(axis=1) + seen.min(axis=1)) / 2, np.ptp(seen, axis=1) / 2
    distance = 4 * np.linalg.norm(half) or 1.0
    if camera.focus is not None:
        middle, half = axes @ camera.focus, np.full(3, camera.radius)
    left, bottom, right_edge, top = window
    aspect = np.divide(*renderer.GetSize())
    lens = renderer.GetActiveCamera()
    lens.ParallelProjectionOn()
    lens.SetParallelScale(max(half[0] / aspect / (right_edge - left), half[1] / (top - bottom)) or 1.0)
    lens.SetWindowCenter(1 - left - right_edge, 1 - bottom - top)
    lens.SetFocalPoint(middle @ axes)
    lens.SetPosition(middle @ axes + distance * towards)
    lens.SetViewUp(axes[1])
    renderer.ResetCameraClippingRange()


def _upright(towards: np.ndarray, points: np.ndarray, up: np.ndarray | None) -> np.ndarray:
    """The picture's axes: right, up, and towards the viewer."""
    wishes = [*([] if up is None else [unit(up)]), *np.eye(3)[[1, 2, 0]]]
    rights = [unit(np.cross(wish, towards)) for wish in wishes if abs(wish @ towards) < 0.9]
    if abs(towards[0]) < 0.9:
        rights.append(unit(np.eye(3)[0] - towards[0] * towards))  # a shaft, level
    choices = [np.stack([right, np.cross(towards, right), towards]) for right in rights]
    heights = np.array([np.ptp(points @ axes[1]) for axes in choices])
    return choices[0 if up is not None or heights[0] < 1.2 * heights.min() else heights.argmin()]


def clear_direction(faces: Any, point: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The direction nearest to `wanted` from which `point` is seen with room around it; `wanted` if there is none."""
    if not faces.n_faces:
        return unit(wanted)
    locator: Any = vtkStaticCellLocator()
    locator.SetDataSet(faces)
    locator.BuildLocator()
    reach = faces.length

    def clear(direction: np.ndarray) -> bool:
        outputs = (reference(0.0), [0.0] * 3, [0.0] * 3, reference(0))
        return not locator.IntersectWithLine(point + 1e-4 * reach * direction, point + reach * direction, 0.0, *outputs)

    directions = np.vstack([unit(wanted), _sphere(_DIRECTIONS)])
    blocked = np.array([not clear(direction) for direction in directions])
    roomy = ~((directions @ directions.T > np.cos(np.radians(13))) & blocked).any(axis=1)
    return directions[np.argmax(directions @ directions[0] + 3 * roomy + 3 * ~blocked)]


def overall_direction(bounds: np.ndarray, wanted: Any) -> np.ndarray:
    """A flat model is seen square on."""
    extent = bounds[1] - bounds[0]
    return np.eye(3)[extent.argmin()] if extent.min() <= 1e-6 * extent.max() else unit(wanted)


def close_up(
    surfaces: Surfaces,
    shown: Sequence[Placement],
    placement: Placement,
    node: int,
    wanted: np.ndarray,
    cut: bool = False,
) -> Camera:
    """Shows about the breadth of the body's rated region, or of its most stressed one if all of it is rated.

    A tooth, being one of several copies, points upwards. A model that is `cut` open is seen from `wanted`.
    """
    scene, skin, point = surfaces.scene, surfaces.skin(placement.body), surfaces.positions(placement, node)
    body, direction = scene.bodies[placement.body], wanted
    if skin.grid.get_cell(0).dimension == 3 and node in skin.nodes and not cut:
        normal = placement.transform[:3, :3] @ unit(skin.normals[skin.nodes == node].mean(axis=0))
        direction = clear_direction(surfaces.outside(shown, "")[0], point, normal + 0.7 * wanted)
    nodes = body.rated_nodes()
    if len(nodes) == len(body.points) and body.stress is not None:
        load = np.nan_to_num(von_mises(body.stress[placement.state]))
        nodes = np.flatnonzero(load >= 0.4 * load.max())
    points = body.points[nodes] if len(nodes) > 3 else body.points
    depth, breadth, length = np.sort(np.ptp(points @ np.linalg.eigh(np.cov(points.T))[1], axis=0))
    copies = sum(other.body == placement.body for other in scene.frames[scene.worst_frame].placements)
    outwards = (body.points.max(axis=0) + body.points.min(axis=0)) * [1, 1, 0]
    up = placement.transform[:3, :3] @ outwards if copies > 1 and outwards.any() else None
    return Camera(
        direction,
        point,
        float(max((0.9 if copies > 1 else 0.5) * breadth, (0.03 if depth > 1e-6 * length else 0.6) * length)),
        up,
    )


def transverse_axes(
    scene: Scene, placements: Sequence[Placement], point: np.ndarray, towards: np.ndarray
) -> np.ndarray:
    """(4, 4), from the housing's axes into those of the transverse section through a point of a gear mesh.

    z runs along the face, on the side of `towards`, and y away from the first gear's axis.
    """
    poses = list({scene.part_of(one.body): one.transform for one in placements}.values())
    (origin, axis), (other_origin, other_axis) = ((pose[:3, 3], pose[:3, 2]) for pose in (poses[0], poses[-1]))
    along = axis
    if np.linalg.norm(np.cross(axis, other_axis)) > 1e-6:  # bevel teeth run to the apex
        reach = np.linalg.lstsq(np.c_[axis, -other_axis], other_origin - origin)[0][0]
        along = unit(point - origin - reach * axis)
    z, radial = along * np.copysign(1, along @ towards), np.cross(axis, np.cross(point - origin, axis))
    x, axes = unit(np.cross(radial, z)), np.eye(4)
    axes[:3, :3] = x, np.cross(z, x), z
    return axes


def loaded_zone(faces: Any, point: np.ndarray, least: float, pitch: float) -> Camera:
    """A view along z of `point`, and of the faces within two pitches of it whose value is above `least`."""
    near = np.linalg.norm(faces.points - point, axis=1) < 2 * pitch
    points = np.vstack([point, faces.points[near & (faces["value"] > least)]])
    middle, (width, height, _) = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
    return Camera(np.eye(3)[2], middle, max(0.4 * width, 0.6 * height, 0.8 * pitch), np.eye(3)[1])


def unit(vector: Any) -> np.ndarray:
    """The vector scaled to length 1."""
    return np.asarray(vector, float) / np.linalg.norm(vector)


def _sphere(count: int) -> np.ndarray:
    """Evenly spread unit vectors, on a Fibonacci spiral."""
    height = 1 - (2 * np.arange(count) + 1) / count
    angle, radius = np.pi * (3 - np.sqrt(5)) * np.arange(count), np.sqrt(1 - height**2)
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), height], axis=1)
