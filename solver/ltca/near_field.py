"""The stress near the lines of contact, where a mesh of whole teeth is too coarse.

There the stress is Hertz's solution plus a remainder: the bending of the tooth and the effect of its finite size. The
remainder is smooth. It is FE's stress less Hertz's in a ring round the line, where FE holds, and is continued from
there to the line as a linear function. Only pictures use this; no rating does.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from gearfem.core.contact_strip import ContactStrip
from gearfem.solver.ltca.contact_lines import ContactModel
from gearfem.solver.ltca.cycle import ToothPairState

_RING = (0.6, 1.1)  # modules from the line
_BLEND = 0.15  # modules inside that ring, over which the continued remainder gives way to FE's
_ON_FLANK = 0.15  # modules from the tangent plane at the line
_ALONG = 0.6  # modules: the standard deviation along the line of the weights of the fit
_OWN_TIP = 0.3  # modules from a tooth's own tip, within which it is no half-plane
_EDGE_REACH = 2.0  # half-widths round an edge or an end of the line
_ENDLESS = 100.0  # modules each way: the line of a plane model


def contact_strips(model: ContactModel, index: int, states: Sequence[ToothPairState]) -> list[ContactStrip]:
    """Every loaded line of contact on the loaded tooth of gear `index`, numbered by its state."""
    return [
        _strip(model, index, state, cells, number)
        for number, state in enumerate(states)
        for cells in _loaded_lines(state)
    ]


def _loaded_lines(state: ToothPairState) -> Iterator[np.ndarray]:
    """The cells of each line, from the last unloaded one to the next."""
    own = np.flatnonzero(state.cells)
    for cells in np.split(own, np.flatnonzero(~state.contact.lines.joined[own[:-1]]) + 1):
        if (loaded := np.flatnonzero(state.contact.force[cells] > 0)).size:
            yield cells[max(loaded[0] - 1, 0) : loaded[-1] + 2]


def _strip(model: ContactModel, index: int, state: ToothPairState, cells: np.ndarray, number: int) -> ContactStrip:
    gear, contact, lines = model.pair.gears[index], state.contact, state.contact.lines
    material, roll = model.gears[index].material, lines.roll[index][cells]
    surface = gear.surface(roll, lines.w[cells], model.sides[index])
    points, normals, half_width = surface.point, surface.normal, contact.half_width[cells]
    if model.plane:
        normals = normals * [1, 1, 0] / np.linalg.norm(normals[:, :2])
        steps = np.array([[0, 0, 2 * _ENDLESS * gear.module]])
    else:
        tangents = np.gradient(points, axis=0) if len(cells) > 1 else surface.by_face
        steps = tangents * (lines.length[cells] / np.linalg.norm(tangents, axis=1))[:, None]
    to_own_tip = np.abs(lines.flank_rolls[index, 2, cells] - roll) * lines.roll_rate[index, cells]
    unresolved = np.maximum(
        _EDGE_REACH * half_width * (contact.at_tip | contact.at_end)[cells],
        _OWN_TIP * gear.module * (to_own_tip < _OWN_TIP * gear.module) * (half_width > 0),
    )
    with_ends = np.r_[0, np.arange(len(cells)), -1]
    unresolved = unresolved[with_ends]
    unresolved[[0, -1]] = np.maximum(unresolved[[0, -1]], _EDGE_REACH * half_width[[0, -1]])
    return ContactStrip(
        number,
        np.vstack([points[0] - steps[0] / 2, points, points[-1] + steps[-1] / 2]),
        normals[with_ends],
        contact.pressure[cells][with_ends],
        half_width[with_ends],
        unresolved,
        ~contact.on_flank[cells][with_ends],
        0.0 if material.plane_stress else material.poisson_ratio,
    )


def resolve_near_field(
    stress: np.ndarray,
    points: np.ndarray,
    cells: np.ndarray,
    strips: Sequence[ContactStrip],
    kept: np.ndarray,
    module: float,
) -> None:
    """Correct the stresses (states, nodes, 6) near each strip, in place. Those that are `kept` (states, nodes) stay."""
    for strip in strips:
        nodes, own_cells = _around(strip, points, cells, _RING[1] * module)
        located = strip.locate(points[nodes])
        beyond = located[:, 0] - np.clip(located[:, 0], 0, strip.stations[-1])
        distance = np.sqrt(beyond**2 + located[:, 1] ** 2 + located[:, 2] ** 2) / module
        distance[_loaded_nodes(located, beyond, own_cells, module)] = 0
        nodes, located, distance = (one[distance < _RING[1]] for one in (nodes, located, distance))
        located, hertz = located / module, strip.stress(located)
        own, ring = stress[strip.state], distance >= _RING[0]
        near = ~ring & ~kept[strip.state, nodes]
        if near.any() and ring.any():
            continued = _continued(located[ring], own[nodes[ring]] - hertz[ring], located[near])
            share = np.minimum((_RING[0] - distance[near]) / _BLEND, 1)[:, None]
            own[nodes[near]] += share * (hertz[near] + continued - own[nodes[near]])


def _around(strip: ContactStrip, points: np.ndarray, cells: np.ndarray, reach: float) -> tuple[np.ndarray, np.ndarray]:
    """The nodes of the elements that come within `reach` of the line, and those elements in their numbering."""
    samples, offsets = ((one - strip.points[1]).astype(np.float32) for one in (strip.points, points))
    squares = ((-2 * samples) @ offsets.T + np.vecdot(samples, samples)[:, None]).min(axis=0)
    near = squares + np.einsum("ni,ni->n", offsets, offsets) < reach**2 + np.diff(strip.stations).max() ** 2
    cells, used = cells[near[cells].any(axis=1)], np.zeros(len(points), bool)
    used[cells] = True
    return np.flatnonzero(used), (used.cumsum() - 1)[cells]


def _loaded_nodes(located: np.ndarray, beyond: np.ndarray, cells: np.ndarray, module: float) -> np.ndarray:
    """The flank's nodes of the elements that the line crosses. Where it slants, long elements reach into the ring."""
    on_flank = np.abs(located[:, 2]) < _ON_FLANK * module
    on_line, ahead, behind = (
        (on_flank & chosen)[cells].any(axis=1) for chosen in (beyond == 0, located[:, 1] > 0, located[:, 1] < 0)
    )
    nodes = np.unique(cells[on_line & ahead & behind])
    return nodes[on_flank[nodes]]


def _continued(known: np.ndarray, values: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Moving least squares, linear in the located coordinates, from values (known, 6) to the wanted places."""
    stations, which = np.unique(np.round(4 * wanted[:, 0] / _ALONG) * _ALONG / 4, return_inverse=True)
    squares = ((known[:, 0] - stations[:, None]) / _ALONG) ** 2
    weights, terms = np.exp((squares.min(axis=1, keepdims=True) - squares) / 2), np.c_[np.ones(len(known)), known]
    products = terms[:, :, None] * np.c_[terms, values][:, None]
    moments = (weights @ products.reshape(len(known), -1)).reshape(len(stations), 4, -1)
    factors = np.linalg.solve(moments[..., :4] + np.diag([0, 1e-2, 1e-2, 1e-2]), moments[..., 4:])[which]
    return np.asarray(factors[:, 0] + np.einsum("pi,pic->pc", wanted, factors[:, 1:]))
