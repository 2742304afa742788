"""The symmetry of a gear's FE mesh, by which one half of it stands for the other."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from gearfem.mesher.gear.sweep import GearFEMesh

_MATCH = 1e-6  # modules between a node's image and the node that stands for it
_LARGE_INTERFACE, _LARGEST_INTERFACE = 1.15, 1.8  # nodes along the centre line, over those of one section
_CANDIDATES = (-1, 1, 1), (-1, 1, -1), (1, 1, -1)
"""The mirror of straight teeth in the fine tooth's centre plane; the half turn of a helical gear about that tooth's
centre line; and the mirror of a herringbone gear in mid-face."""


@dataclass(frozen=True, eq=False)
class Symmetry:
    """A reversal of some axes that brings the mesh onto itself."""

    signs: np.ndarray  # of x, y and z
    image: np.ndarray  # of each node


@dataclass(frozen=True, eq=False)
class Halves:
    """A division of the mesh between its cells, into two halves that are each other's images."""

    symmetry: Symmetry
    half: np.ndarray  # of each node: 1 or -1, and 0 on the interface


def symmetries_of(meshed: GearFEMesh) -> list[Symmetry]:
    """Those of a solid mesh. A spiral bevel gear has none, nor has a helical one with its web off centre."""
    if meshed.mesh.dimension == 2:
        return []
    points, plane, found = meshed.mesh.points, meshed.section.plane, []
    image_x = np.where(_sides(meshed) == 0, plane.real, -plane.real)
    mirrored = KDTree(np.c_[plane.real, plane.imag]).query(np.c_[image_x, plane.imag])[1]
    for signs in _CANDIDATES:
        across, _, along = signs
        image = meshed.numbers[:, ::along][mirrored[meshed.columns] if across < 0 else meshed.columns, meshed.levels]
        if image.min() >= 0 and np.abs(points[image] - points * signs).max() < _MATCH * meshed.gear.module:
            found.append(Symmetry(np.array(signs), image))
    return found


def halves_of(meshed: GearFEMesh, symmetries: Sequence[Symmetry]) -> Halves | None:
    """The division along the fine tooth's centre line; or on a wide face, whose interface is large, that at mid-face.

    There is none where the whole gear is factorised faster.
    """
    layers, sides = len(meshed.layers) - 1, _sides(meshed)[meshed.columns]
    interface = (sides == 0).sum() / len(meshed.section.plane)
    across = [Halves(one, sides) for one in symmetries if one.signs[0] < 0 and interface < _LARGEST_INTERFACE]
    along = [Halves(one, np.sign(meshed.levels - layers)) for one in symmetries if one.signs[2] < 0 and not layers % 2]
    return next(iter(along + across if interface > _LARGE_INTERFACE else across + along), None)


def _sides(meshed: GearFEMesh) -> np.ndarray:
    """Each column's side of the fine tooth's centre line: 0 on that line, and on the far side of the gear."""
    x = meshed.section.plane.real
    return np.where((np.abs(x) < 1e-9 * x.max()) | (x > (1 - 1e-9) * x.max()), 0, np.sign(x))
