"""A second-order mesh with named boundaries, in VTK's node order."""

from collections.abc import Mapping
from dataclasses import InitVar, dataclass, field

import numpy as np

from gearfem.core.errors import AnalysisError
from gearfem.mesher.elements import ELEMENTS, Element
from gearfem.mesher.jacobians import determinant


class InvertedElement(AnalysisError):
    """An element is folded over itself."""


@dataclass(frozen=True, eq=False)
class FEMesh:
    """Nodes, cells of one type and named boundaries. An inverted element raises `InvertedElement`."""

    points: np.ndarray  # (nodes, 2 or 3)
    cell_type: str  # a key of ELEMENTS
    cells: np.ndarray  # (cells, nodes of one)
    boundaries: Mapping[str, np.ndarray] = field(default_factory=dict)  # node numbers
    checked: InitVar[bool] = False  # whether these are cells of another mesh

    def __post_init__(self, checked: bool) -> None:
        if checked:
            return
        inverted = ~(self.weights() > 0).all(axis=1)
        if inverted.any():
            place = ", ".join(f"{x:.4g}" for x in self.points[self.cells[inverted][0]].mean(axis=0))
            raise InvertedElement(f"The mesh has {inverted.sum()} inverted elements, the first near ({place}) mm.")

    @property
    def element(self) -> Element:
        """The reference element of the cells."""
        return ELEMENTS[self.cell_type]

    @property
    def dimension(self) -> int:
        """2 for a plane mesh, and 3 for a solid one."""
        return self.points.shape[1]

    def jacobians(self, local: np.ndarray) -> np.ndarray:
        """d(x)/d(local) at the same local points of each cell: (cells, points, x, local)."""
        by_axis = self.points.T.take(self.cells, axis=1)[:, None]
        return (by_axis @ self.element.gradients(local).T.copy()).transpose(2, 3, 0, 1)

    def weights(self) -> np.ndarray:
        """The volume or area that each quadrature point stands for: (cells, points)."""
        local, weights = self.element.quadrature
        return determinant(self.jacobians(local)) * weights

    def subset(self, cells: np.ndarray) -> tuple["FEMesh", np.ndarray]:
        """The mesh of some cells, and the numbers that its nodes have here."""
        chosen, used = self.cells[cells], np.zeros(len(self.points), bool)
        used[chosen] = True
        nodes, numbers = np.flatnonzero(used), np.cumsum(used) - 1
        boundaries = {name: np.flatnonzero(np.isin(nodes, members)) for name, members in self.boundaries.items()}
        return FEMesh(self.points[nodes], self.cell_type, numbers[chosen], boundaries, checked=True), nodes
