"""Both gears in mesh, for the viewer: copies of each fine tooth in their own states, on a sketch of its body."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
from scipy.spatial import KDTree

from gearfem.core.figures import Body, Frame, Placement, Scene
from gearfem.core.message import Message
from gearfem.mesher.gear.sketch import sketch_gear
from gearfem.mesher.gear.sweep import boundary
from gearfem.solver.fe.recovery import StressRecovery
from gearfem.solver.fe.threads import side_by_side
from gearfem.solver.ltca.contact import Contact
from gearfem.solver.ltca.curves import ROLL_LENGTH
from gearfem.solver.ltca.cycle import ToothPairState, root_stress, tooth_displacement
from gearfem.solver.ltca.near_field import contact_strips, resolve_near_field
from gearfem.solver.ltca.rim_loads import tooth_with_rim
from gearfem.solver.ltca.solution import MeshSolution

_FRAMES = 12  # to a pitch, besides those where a root stress peaks


def scene_of(solution: MeshSolution, safety: Sequence[Mapping[str, np.ndarray]] = ({}, {})) -> Scene:
    """The gears through one pitch. `safety` has each gear's fields over its root region, among them `S_F` and `n`."""
    contact_model, names = solution.cycle.contact_model, [gear.name for gear in solution.mesh.gears]
    first, node = _governing(solution, safety)
    worst = solution.root_peak(first)[0]
    contacts, pairs = _shown(solution, worst)
    phases, pitch = [contact.lines.phase for contact in contacts], contact_model.pair.pinion.pitch
    states = [ToothPairState(one, k, one.lines.phase + k * pitch) for one in contacts for k in pairs]
    bodies, teeth = {}, side_by_side(*(partial(_tooth, solution, safety[index], index, states) for index in range(2)))
    for index, name in enumerate(names):
        bodies[name] = teeth[index]
        left_out = [contact_model.tooth(index, k) for k in pairs]
        bodies[f"{name}_body"] = _gear_body(solution, index, left_out)
    return Scene(
        Message("The pair in mesh"),
        bodies,
        [_frame(solution, phase, pairs, number * len(pairs)) for number, phase in enumerate(phases)],
        ROLL_LENGTH,
        phases.index(worst.contact.lines.phase),
        (names[first], int(contact_model.gears[first].root.nodes[node])),
        _view(solution, first, node, worst),
    )


def _shown(solution: MeshSolution, worst: ToothPairState) -> tuple[list[Contact], list[int]]:
    """The roll positions of the pitch that holds the worst state, and the tooth pairs in mesh, the worst one first."""
    contact_model, pair = solution.cycle.contact_model, solution.mesh.pair
    pitch = pair.pinion.pitch
    start = math.floor(worst.contact.lines.phase / pitch + 1e-9) * pitch
    regular, peaks = (
        [one for one in contacts if -1e-9 < one.lines.phase - start < pitch - 1e-9]
        for contacts in (solution.cycle.regular, [solution.root_peak(index)[0].contact for index in range(2)])
    )
    by_phase = {one.lines.phase: one for one in [*regular[:: max(len(regular) // _FRAMES, 1)], *peaks, worst.contact]}
    low, high = ((limit - start) / pitch for limit in contact_model.engagement)
    pairs = sorted({worst.pair, *range(math.floor(low) - 1, math.ceil(high) + 1)}, key=lambda k: abs(k - worst.pair))
    return [by_phase[phase] for phase in sorted(by_phase)], pairs[: min(gear.teeth for gear in pair.gears)]


def _frame(solution: MeshSolution, phase: float, pairs: Sequence[int], first_state: int) -> Frame:
    gears, pair, side = solution.mesh.gears, solution.mesh.pair, solution.cycle.contact_model.side
    teeth = [
        Placement(gear.name, state, pose)
        for state, k in enumerate(pairs, first_state)
        for gear, pose in zip(gears, pair.poses(phase + k * pair.pinion.pitch, side), strict=True)
    ]
    poses = zip(gears, pair.poses(phase, side), strict=True)
    bodies = [Placement(f"{gear.name}_body", 0, pose) for gear, pose in poses]
    return Frame(float(pair.roll_length(phase + pairs[0] * pair.pinion.pitch)), teeth + bodies)


def _governing(solution: MeshSolution, safety: Sequence[Mapping[str, np.ndarray]]) -> tuple[int, int]:
    """The gear and the node of its root with the least S_F, or else n, or else with the largest stress."""
    for name in ("S_F", "n"):
        if rated := [(one[name].min(), i, int(one[name].argmin())) for i, one in enumerate(safety) if name in one]:
            return min(rated)[1:]
    index = int(np.argmax(solution.root_stress))
    return index, solution.root_peak(index)[1]


def _view(solution: MeshSolution, index: int, node: int, worst: ToothPairState) -> tuple[float, float, float]:
    """From beyond the nearer end of the face, and a little from the side that the fillet faces."""
    contact_model = solution.cycle.contact_model
    root = contact_model.gears[index].root
    own = np.array([0, 0, 1.0]) if contact_model.plane else np.array([0.35 * contact_model.sides[index], 0.15, 1.0])
    own[2] *= -1 if root.w[node] < 0 else 1
    axes = root.axes[node] * [[1], [contact_model.pair.gears[index].involute.sense], [1]]
    x, y, z = contact_model.pair.poses(worst.phase, contact_model.side)[index][:3, :3] @ (own @ axes)
    return float(x), float(y), float(z)


def _tooth(
    solution: MeshSolution, safety: Mapping[str, np.ndarray], index: int, states: Sequence[ToothPairState]
) -> Body:
    contact_model = solution.cycle.contact_model
    gear = contact_model.gears[index]
    tooth, root, flat = gear.tooth, gear.root, [(0, 3 - gear.tooth.dimension)]
    moved = tooth_displacement(contact_model, index, states) + (solution.spin[index] * gear.spin).astype(np.float32)
    steady = {}
    for name, values in safety.items():
        steady[name] = np.full(len(tooth.points), np.nan, np.float32)
        steady[name][root.nodes] = np.where(np.isinf(values), np.nan, values)
    rated = np.zeros(moved.shape[:2], bool)
    rated[:, gear.root.nodes] = root_stress(contact_model, index, states).any(axis=-1)
    recovery = StressRecovery.of(tooth, gear.material, root.nodes[root.surface], root.normals)
    stress = tooth_with_rim(recovery.stress(moved.transpose(1, 2, 0)), contact_model, index, states)
    points, strips = np.pad(tooth.points, [(0, 0), *flat]), contact_strips(contact_model, index, states)
    resolve_near_field(stress, points, tooth.cells, strips, rated, gear.gear.module)
    return Body(
        points,
        tooth.cell_type,
        tooth.cells,
        stress,
        np.pad(moved, [(0, 0), (0, 0), *flat]),
        {"contact_pressure": _pressure(solution, index, states)},
        steady,
        rated=rated,
        strips=strips,
    )


def _gear_body(solution: MeshSolution, index: int, left_out: Sequence[int]) -> Body:
    """The rest of a gear, under the nominal shear tau = T / (2 pi r^2 b) below its roots. Its teeth carry nothing.

    An elastic rim bends, which no nominal stress shows, so it gets none.
    """
    contact_model, component = solution.cycle.contact_model, solution.mesh.gears[index]
    solved, gear = contact_model.gears[index], component.geometry
    points, cell_type, cells = sketch_gear(solved.meshed, solved.tooth, left_out)
    if component.rim_support or gear.is_rack:
        return Body(points, cell_type, cells, part=component.name)
    under_roots = gear.involute.sense * (gear.outline().root_radius - gear.locate(points)[0])
    in_web = under_roots > 0.999 * gear.web.rim_thickness if gear.web else False
    width = np.where(in_web, gear.web.width if gear.web else 0.0, gear.face_width)
    torque = -contact_model.sides[index] * gear.involute.sense * solution.cycle.torque * solution.mesh.pair.ratio**index
    x, y, _ = points.T
    tau = torque / (2 * math.pi * np.maximum(x**2 + y**2, 1e-6) * width) * (under_roots > 0.1 * gear.module)
    psi, stress = np.arctan2(x, y), np.zeros((1, len(points), 6), np.float32)
    stress[0, :, [0, 1, 3]] = tau * np.array([np.sin(2 * psi), -np.sin(2 * psi), np.cos(2 * psi)])
    return Body(points, cell_type, cells, stress, part=component.name, rated=np.zeros((1, len(points)), bool))


def _pressure(solution: MeshSolution, index: int, states: Sequence[ToothPairState]) -> np.ndarray:
    """Each cell's pressure on the nodes of the flank nearest to it, since the strip is narrower than an element."""
    contact_model = solution.cycle.contact_model
    gear, tooth, side = contact_model.pair.gears[index], contact_model.gears[index].tooth, contact_model.sides[index]
    nodes = tooth.boundaries[boundary("flank", side)]
    tree, pressure = KDTree(tooth.points[nodes]), np.zeros((len(states), len(tooth.points)), np.float32)
    for row, state in zip(pressure, states, strict=True):
        lines, cells = state.contact.lines, state.cells & (state.contact.force > 0)
        if cells.any():
            points = gear.flank_point(lines.roll[index][cells], lines.w[cells], side)[:, : tooth.dimension]
            nearest = tree.query(points, k=[1] if contact_model.plane else [1, 2])[1]
            np.maximum.at(row, nodes[nearest], state.contact.pressure[cells, None])
    return pressure
