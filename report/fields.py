"""A scene's bodies and frames as meshes with named fields."""

from collections.abc import Iterator
from dataclasses import replace

import meshio
import numpy as np

from gearfem.core.figures import Body, Scene
from gearfem.core.tensors import principal, rotation_of_stress, von_mises

_MIRRORED_WEDGE = [0, 2, 1, 3, 5, 4]


def state_fields(body: Body, state: int, rotation: np.ndarray | None = None) -> dict[str, np.ndarray]:
    """Every field of a body in one state, by name. Tensors and vectors are turned by `rotation` (3, 3)."""
    rotation = np.eye(3) if rotation is None else rotation
    fields = {}
    if body.stress is not None:
        stress = body.stress[state]
        fields = {"stress": stress @ rotation_of_stress(rotation).T, "von_mises": von_mises(stress)}
        fields |= {f"principal_{rank}": values for rank, values in enumerate(principal(stress).T, start=1)}
    if body.displacement is not None:
        fields["displacement"] = body.displacement[state] @ rotation.T
    fields |= {name: values[state] for name, values in body.by_state.items()} | dict(body.steady)
    return {name: np.asarray(values, np.float32) for name, values in fields.items()}


def assembled(scene: Scene, frame: int) -> meshio.Mesh:
    """One frame in the housing's axes. A field is NaN on the bodies that lack it.

    The cell data `body` numbers the bodies, and `nominal` is 1 where the stress is no FE result.
    """
    placements = scene.frames[frame].placements
    bodies = [scene.bodies[placement.body] for placement in placements]
    parts = [state_fields(scene.bodies[p.body], p.state, p.transform[:3, :3]) for p in placements]
    starts = np.cumsum([0, *(len(body.points) for body in bodies)])
    point_data: dict[str, np.ndarray] = {}
    for start, part in zip(starts, parts, strict=False):
        for name, values in part.items():
            if name not in point_data:
                point_data[name] = np.full((starts[-1], *values.shape[1:]), np.nan, np.float32)
            point_data[name][start : start + len(values)] = values
    return meshio.Mesh(
        np.concatenate([p.move(body.points) for body, p in zip(bodies, placements, strict=True)], dtype=np.float32),
        [
            (body.cell_type, (_right_handed(body) + start).astype(np.int32))
            for body, start in zip(bodies, starts, strict=False)
        ],
        point_data,
        {
            "body": [
                np.full(len(scene.bodies[p.body].cells), list(scene.bodies).index(p.body), np.int32) for p in placements
            ],
            "nominal": [np.full(len(body.cells), body.nominal, np.uint8) for body in bodies],
        },
    )


def meshes(scene: Scene, coarse: bool = False) -> Iterator[tuple[str, meshio.Mesh]]:
    """The assembled worst frame, unnamed; then each body with FE fields, in its own axes and that frame's state.

    In a `coarse` assembly, a solid tooth has only its cells' corners. Its own mesh keeps every node.
    """
    placements = scene.frames[scene.worst_frame].placements
    bodies = {name: _corners(body) if coarse else body for name, body in scene.bodies.items()}
    yield "", assembled(replace(scene, bodies=bodies), scene.worst_frame)
    if len(placements) == 1 and np.array_equal(placements[0].transform, np.eye(4)):
        return
    states = {placement.body: placement.state for placement in reversed(placements)}
    for name, body in scene.bodies.items():
        if name in states and body.solved:
            fields = state_fields(body, states[name])
            yield name, meshio.Mesh(body.points, [(body.cell_type, _right_handed(body).astype(np.int32))], fields)


def _corners(body: Body) -> Body:
    if body.cell_type != "hexahedron20":
        return body
    nodes, cells = np.unique(body.cells[:, :8], return_inverse=True)
    stress, displacement = (None if one is None else one[:, nodes] for one in (body.stress, body.displacement))
    by_state, steady = ({name: one[..., nodes] for name, one in own.items()} for own in (body.by_state, body.steady))
    return Body(body.points[nodes], "hexahedron", cells.reshape(-1, 8), stress, displacement, by_state, steady)


def _right_handed(body: Body) -> np.ndarray:
    """The cells, with each wedge's first triangle facing its second. Imported meshes come in either convention."""
    if body.cell_type != "wedge":
        return body.cells
    first, second = body.points[body.cells[:, :3]], body.points[body.cells[:, 3:]]
    middle = (first + second) / 2
    normal = np.cross(middle[:, 1] - middle[:, 0], middle[:, 2] - middle[:, 0])
    inverted = np.einsum("ci,ci->c", normal, (second - first).sum(axis=1)) < 0
    return np.where(inverted[:, None], body.cells[:, _MIRRORED_WEDGE], body.cells)
