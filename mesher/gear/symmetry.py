"""The symmetry of a gear's FE mesh, by which one half of it stands for the other."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from gearfem.mesher.gear.sweep import GearFEMesh

_MATCH = 1e-6  # modules between a node's image and the node that stands for it
_CANDIDATES = (-1, 1, 1), (-1, 1, -1), (1, 1, -1)
"""The mirror of straight teeth in the fine tooth's centre plane; the half turn of a helical gear about that tooth's
centre line; and the mirror of a herringbone gear in mid-face."""


@dataclass(frozen=True, eq=False)
class Symmetry:
    """A reversal of some axes that brings the mesh onto itself."""

    signs: np.ndarray  # of x, y and z
    image: np.ndarray  # of each node
    half: np.ndarray  # of each node: 1 or -1, and 0 on the interface between the halves


def symmetries_of(meshed: GearFEMesh) -> list[Symmetry]:
    """Those of a solid mesh. A spiral bevel gear has none, nor has a helical one with its web off centre."""
    if meshed.mesh.dimension == 2:
        return []
    points, numbers, (columns, levels) = meshed.mesh.points, meshed.numbers, (meshed.columns, meshed.levels)
    x, y = meshed.section.plane.real, meshed.section.plane.imag
    on_cut = (np.abs(x) < 1e-9 * x.max()) | (x > (1 - 1e-9) * x.max())  # the centre line, and its far side
    mirrored = KDTree(np.c_[x, y]).query(np.c_[np.where(on_cut, x, -x), y])[1]
    found = []
    for signs in _CANDIDATES:
        across, _, along = signs
        image = numbers[:, ::along][mirrored[columns] if across < 0 else columns, levels]
        if image.min() >= 0 and np.abs(points[image] - points * signs).max() < _MATCH * meshed.gear.module:
            half = np.sign(x * ~on_cut)[columns] if across < 0 else np.sign(levels - levels[image])
            if found or across < 0 or len(meshed.layers) % 2:  # the first divides the mesh between its cells
                found.append(Symmetry(np.array(signs), image, half))
    return found
