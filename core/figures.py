"""What an analysis hands to the report stage, whatever the kind of case.

Stress components are always in the order xx, yy, zz, xy, yz, zx, which is also VTK's.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from gearfem.core.contact_strip import ContactStrip

LANGUAGES = ("en", "ru")
"""Of the report and its pictures."""

UNIT_SYSTEMS = ("metric", "inch")
"""Likewise. The result's own numbers are always metric."""

Table = Mapping[str, Sequence[float | str | None]]
"""Columns by heading; a heading ends with its unit, as in `depth [mm]`."""


@dataclass(frozen=True)
class Chart:
    """Curves over one abscissa, as panels stacked above each other."""

    title: str
    x_label: str
    x: Sequence[float]
    panels: Mapping[str, Mapping[str, Sequence[float]]]  # axis label -> curve label -> values; NaN leaves a gap
    limits: Mapping[str, float] = field(default_factory=dict)  # axis label -> a required value, drawn as a line
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True)
class Map:
    """A quantity over a plane, such as the contact pattern on the unrolled flank. Arrays share one 2D shape."""

    title: str
    x_label: str
    y_label: str
    value_label: str
    x: np.ndarray
    y: np.ndarray
    values: np.ndarray  # NaN is left blank
    to_scale: bool = False
    safety: bool = False  # whether the values are safety factors, whose least is the worst


@dataclass(frozen=True)
class Body:
    """A mesh in its own frame, with its fields in each load state. A body without fields is drawn grey, as context."""

    points: np.ndarray  # (nodes, 3), mm
    cell_type: str  # as meshio names it, with VTK's node order
    cells: np.ndarray
    stress: np.ndarray | None = None  # (states, nodes, 6), MPa
    displacement: np.ndarray | None = None  # (states, nodes, 3), mm
    by_state: Mapping[str, np.ndarray] = field(default_factory=dict)  # (states, nodes), such as contact_pressure
    steady: Mapping[str, np.ndarray] = field(default_factory=dict)  # (nodes,), such as n; NaN where not rated
    part: str = ""  # the machine part it belongs to, such as the pinion for its tooth and its hub; by default its name
    rated: np.ndarray | None = None  # (states, nodes), true where the stress counts; by default where there is an n
    strips: Sequence[ContactStrip] = ()  # whose Hertzian stress is part of `stress`, but varies between the nodes

    def strips_in(self, state: int) -> list[ContactStrip]:
        """The lines of contact that are loaded in one state."""
        return [strip for strip in self.strips if strip.state == state]

    @property
    def solved(self) -> bool:
        """Whether it has stresses from FE. A sketch has none, or a nominal stress that counts nowhere."""
        return self.stress is not None and (self.rated is None or bool(self.rated.any()))

    @property
    def nominal(self) -> bool:
        """Whether its stress is a formula's, and no FE result."""
        return self.stress is not None and not self.solved

    @property
    def lead_field(self) -> str:
        """The name of the safety factor that governs its pictures: a tooth's S_F, or else n."""
        return "S_F" if "S_F" in self.steady else "n"

    def rated_nodes(self, state: int | None = None) -> np.ndarray:
        """In one state or in any. Stress scales span these, so that an unresolved peak under a load sets no colours."""
        if self.rated is not None:
            return np.flatnonzero(self.rated.any(axis=0) if state is None else self.rated[state])
        with_n = np.flatnonzero(np.isfinite(self.steady.get(self.lead_field, ())))
        return with_n if with_n.size else np.arange(len(self.points))


@dataclass(frozen=True)
class Placement:
    """One copy of a body, in one of its states, moved into the housing's frame."""

    body: str
    state: int
    transform: np.ndarray  # (4, 4), rigid

    def move(self, points: np.ndarray) -> np.ndarray:
        """Points of the body in the housing's frame."""
        return points @ self.transform[:3, :3].T + self.transform[:3, 3]


@dataclass(frozen=True)
class Frame:
    """The whole model at one instant. A gear is copies of its one finely meshed tooth, each in its own state."""

    position: float
    placements: Sequence[Placement]


@dataclass(frozen=True)
class Scene:
    """Bodies and how they stand in each frame of a cycle."""

    title: str
    bodies: Mapping[str, Body]
    frames: Sequence[Frame]
    position_label: str = ""  # what `Frame.position` is, with its unit
    worst_frame: int = 0
    marker: tuple[str, int] | None = None  # body and node of the governing point, on that body's first placement
    view_direction: tuple[float, float, float] = (1.0, 1.0, 1.0)  # from the marker towards a camera that can see it

    def part_of(self, body: str) -> str:
        """The machine part that a body belongs to."""
        return self.bodies[body].part or body

    def governing_points(self) -> dict[str, tuple[str, int]]:
        """The body and node of the marker, and of the least safety factor of each other part, by part."""
        least = [
            (np.nanmin(n), name, int(np.nanargmin(n)))
            for name, body in self.bodies.items()
            if (n := body.steady.get(body.lead_field)) is not None and np.isfinite(n).any()
        ]
        points = {self.part_of(name): (name, node) for _, name, node in sorted(least, reverse=True)}
        points |= {self.part_of(self.marker[0]): self.marker} if self.marker else {}
        return {part: points[part] for part in map(self.part_of, self.bodies) if part in points}

    def bounds(self) -> np.ndarray:
        """The least and the greatest coordinates of the worst frame: (2, 3)."""
        placements = self.frames[self.worst_frame].placements
        points = np.concatenate([placement.move(self.bodies[placement.body].points) for placement in placements])
        return np.stack([points.min(axis=0), points.max(axis=0)])


@dataclass(frozen=True)
class Figures:
    """Everything in a result folder besides result.json. The keys become file names."""

    tables: Mapping[str, Table] = field(default_factory=dict)
    plots: Mapping[str, Chart | Map] = field(default_factory=dict)
    scenes: Mapping[str, Scene] = field(default_factory=dict)  # "model" is the main one

    def led_by(self, scene: str) -> "Figures":
        """With this scene as the main one, if there is such a scene."""
        main = {"model": self.scenes[scene]} if scene in self.scenes else {}
        return Figures(
            self.tables, self.plots, main | {name: one for name, one in self.scenes.items() if name != scene}
        )
