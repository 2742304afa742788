"""The mesh of a whole gear: its section as it is for a plane model, or swept along the face into 20-node bricks."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from gearfem.geometry.gear import Gear
from gearfem.mesher.fe_mesh import FEMesh
from gearfem.mesher.gear.blocks import FLANK_SIZE, mesh_section
from gearfem.mesher.gear.layers import Spans, face_layers
from gearfem.mesher.gear.section import FORM, TIP, SectionMesh, Zone


@dataclass(frozen=True, eq=False)
class GearFEMesh:
    """A gear's FE mesh. Its boundaries are `fixed`, and the `root` and the `flank` on each side of each fine tooth."""

    gear: Gear
    mesh: FEMesh
    zones: np.ndarray  # of each cell
    flank_edges: np.ndarray  # between the fine flank's elements, from 0 at the form point to 1 at the tip
    layers: np.ndarray  # w between the layers of elements
    w: np.ndarray  # of each node
    columns: np.ndarray  # each node's number in the section
    remoteness: np.ndarray  # of each column: its distance from the fine teeth, through the metal
    mesh_density: float
    section: SectionMesh

    @cached_property
    def levels(self) -> np.ndarray:
        """Each node's place along the face of a solid mesh: even between the layers, and odd in their middles."""
        return np.rint(2 * np.interp(self.w, self.layers, np.arange(len(self.layers)))).astype(int)

    @cached_property
    def numbers(self) -> np.ndarray:
        """The node at each (column, level), or -1."""
        numbers = np.full((len(self.section.plane), 2 * len(self.layers) - 1), -1)
        numbers[self.columns, self.levels] = np.arange(len(self.w))
        return numbers


def boundary(name: str, side: int, tooth: int = 0) -> str:
    """The name of a boundary on one side of a fine tooth.

    >>> boundary("root", -1)
    'root- of tooth 0'
    """
    return f"{name}{'+' if side > 0 else '-'} of tooth {tooth}"


def mesh_gear(
    gear: Gear,
    contact: Spans,
    neighbours: int,
    mesh_density: float,
    plane: bool = False,
    fine_neighbours: int = 0,
    flank_size: float = FLANK_SIZE,
) -> GearFEMesh:
    """The FE mesh of a gear, with `neighbours` teeth on each side of the fine one.

    `contact` holds the stretches of the face that the mate touches.
    """
    section = mesh_section(gear, neighbours, mesh_density, fine_neighbours, flank_size)
    named = {"fixed": section.fixed}
    for side, tooth in product((1, -1), range(-fine_neighbours, fine_neighbours + 1)):
        named[boundary("root", side, tooth)] = section.between(0, FORM, side, tooth)
        named[boundary("flank", side, tooth)] = section.between(FORM, TIP, side, tooth)
    layers = np.ravel(contact) if plane else face_layers(gear, contact, mesh_density)
    return mesh_of_section(section, named, layers, mesh_density, plane)


def mesh_of_section(
    section: SectionMesh, named: dict[str, np.ndarray], layers: np.ndarray, mesh_density: float, plane: bool
) -> GearFEMesh:
    """The section itself, or swept through `layers`. `named` marks the section's nodes on each boundary."""
    gear = section.gear
    if plane:
        nodes = np.arange(len(section.plane))
        points, w = gear.place(*section.polar(), 0.0)[:, :2], np.zeros(len(nodes))
        cells, zones = _facing_up(section), section.zones
    else:
        points, w, nodes, cells, zones = _swept(section, layers)
    boundaries = {name: np.flatnonzero(members[nodes]) for name, members in named.items()}
    mesh = FEMesh(points, "quad8" if plane else "hexahedron20", cells, boundaries)
    return GearFEMesh(
        gear, mesh, zones, section.flank_edges, layers, w, nodes, section.remoteness, mesh_density, section
    )


def _facing_up(section: SectionMesh) -> np.ndarray:
    """The cells, counter-clockwise as seen from growing w."""
    gear, (r, psi) = section.gear, section.polar()
    first = section.cells[0, [0, 1, 3]]
    a, b, c = gear.place(r[first], psi[first], 0.0)
    up = gear.place(r[first[0]], psi[first[0]], 0.01 * gear.module) - a
    return section.cells if np.cross(b - a, c - a) @ up > 0 else section.cells[:, [1, 0, 3, 2, 4, 7, 6, 5]]


def _swept(section: SectionMesh, layers: np.ndarray) -> tuple[np.ndarray, ...]:
    """Points, their w and their nodes in the section; then the bricks and their zones."""
    gear, quads = section.gear, _facing_up(section)
    everyone, corners = np.arange(len(section.plane)), np.arange(quads[:, :4].max() + 1)
    levels = np.interp(np.arange(2 * len(layers) - 1) / 2, np.arange(len(layers)), layers)
    members = [corners if number % 2 else everyone for number in range(len(levels))]
    points = np.concatenate([gear.place(*section.polar(w), w)[some] for w, some in zip(levels, members, strict=True)])
    starts = np.cumsum([0, *map(len, members)])
    cells, zones = [], []
    for number, w in enumerate(levels[1::2]):
        kept = (section.zones > Zone.NEIGHBOUR) | (abs(w) >= gear.gap / 2)
        if gear.web and abs(w - gear.web.offset) > gear.web.width / 2:
            kept &= section.zones != Zone.WEB
        low, middle, high = starts[2 * number : 2 * number + 3]
        ends, mids = quads[kept, :4], quads[kept, 4:]
        cells.append(np.c_[low + ends, high + ends, low + mids, high + mids, middle + ends])
        zones.append(section.zones[kept])
    used, renumbered = np.unique(np.concatenate(cells), return_inverse=True)
    w = np.repeat(levels, np.diff(starts))
    return points[used], w[used], np.concatenate(members)[used], renumbered.reshape(-1, 20), np.concatenate(zones)
