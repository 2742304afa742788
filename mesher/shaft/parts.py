"""The lengths of a shaft that are modelled: the whole turned contour, and a submodel about each cut.

A submodel is the wedge between two neighbouring planes of symmetry, from +y towards +z. The prismatic middle of a
keyway or a spline is meshed short and then stretched, so that its cells are long where the stress hardly changes.
Likewise a keyway's fillet is meshed magnified and then shrunk, so that its cells are small only across it.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from gearfem.geometry.shaft import TOLERANCE, CrossHole, Keyway, Notch, Shaft, Spline
from gearfem.geometry.shaft_contour import Edge, Point, closed_contour, half_keyway, half_slot

_STRETCH = 6.0
_MOST_MAGNIFIED, _SHARE_OF_CLEARANCE = 5.0, 1 / 3  # limits of a keyway's fillet as it is meshed


@dataclass(frozen=True)
class Span:
    """A length of a shaft that is modelled, prolonged by two plain stubs: the first is fixed and the second loaded."""

    shaft: Shaft
    start: float
    end: float
    run_on: bool = False  # whether a cone goes on into its stub, so that no corner disturbs the stress at its end

    @property
    def stubs(self) -> Point:
        """Long enough for the ends' own stresses to die out, which takes longer in a tube."""
        diameter, bore = self.shaft.diameters([self.start, self.end])
        first, last = 1.25 * diameter + 1.5 * bore
        return float(first), float(last)

    @property
    def loaded_from(self) -> float:
        """The station beyond which the second stub carries the unit loads."""
        return self.end + 0.75 * self.stubs[1]

    def outline(self) -> list[Edge]:
        """The closed boundary of the half section."""
        edges = closed_contour(self.shaft, self.start, self.end, self.stubs)
        for end in (0, 1) if self.run_on else ():
            edges = self._with_cone_run_on(edges, end)
        return edges

    def _with_cone_run_on(self, edges: list[Edge], end: int) -> list[Edge]:
        """Moves the corner between a cone and its stub outwards, until the wall has changed by a third at most."""
        x, sense = (self.end, 1) if end else (self.start, -1)
        if not (slope := math.tan(self.shaft.sections[int(self.shaft.index_at(x))].slope)):
            return edges
        diameter, bore = map(float, self.shaft.diameters(x))
        run = sense * min(0.4 * self.stubs[end], (diameter - bore) / 6 / abs(slope))

        def moved(point: Point) -> Point:
            if abs(point[1] - diameter / 2) > TOLERANCE or sense * (point[0] - x) < -TOLERANCE:
                return point
            return point[0] + run * (abs(point[0] - x) < TOLERANCE), point[1] + run * slope

        return [Edge(moved(edge.start), moved(edge.end), edge.centre, edge.notch) for edge in edges]


@dataclass(frozen=True)
class Submodel:
    """Where the model of one cut begins and ends, and what else it holds."""

    shaft: Shaft
    notch: Notch

    @property
    def diameter(self) -> float:
        """Of the shaft at the cut."""
        return self.shaft.section_at(self.notch.at).diameter

    @property
    def order(self) -> int:
        """How often the cut repeats around the axis; the wedge's angle is pi / order."""
        cut = self.notch.cut
        return cut.teeth if isinstance(cut, Spline) else 2 if isinstance(cut, CrossHole) else 1

    @property
    def fields(self) -> int:
        """How many displacement fields are solved together: a spline's two planes of bending are."""
        return 2 if self.order > 2 else 1

    @cached_property
    def span(self) -> Span:
        """The cut and every turned notch within about a diameter."""
        start, end = max(self.notch.start - self.diameter, 0), min(self.notch.end + self.diameter, self.shaft.length)
        turned = [notch for notch in self.shaft.notches if notch.cut is None]
        for notch in sorted(turned, key=lambda notch: -notch.end):
            start = max(notch.start - notch.radius, 0) if notch.start - TOLERANCE < start <= notch.end else start
        for notch in sorted(turned, key=lambda notch: notch.start):
            end = (
                min(notch.end + notch.radius, self.shaft.length) if notch.start <= end < notch.end + TOLERANCE else end
            )
        return Span(self.shaft, start, end)

    @cached_property
    def window(self) -> tuple[float, float]:
        """The length that this model shows in the fields. It holds no other notch."""
        own, others = self.notch, [notch for notch in self.shaft.notches if notch != self.notch]
        before = [(notch.end + own.start) / 2 for notch in others if notch.at < own.at]
        after = [(notch.start + own.end) / 2 for notch in others if notch.at > own.at]
        margin = self.diameter / 3
        return max([0, own.start - margin, *before]), min([self.shaft.length, own.end + margin, *after])

    @property
    def neighbours(self) -> list[Notch]:
        """The turned notches so near that the cut changes their stresses."""
        near = [notch for notch in self.shaft.notches if notch.gap_to(self.notch) < self.notch.influence]
        return [notch for notch in near if notch.cut is None and self.span.start < notch.at < self.span.end]

    @property
    def neighbour_angle(self) -> float:
        """How far around the axis from +y the neighbours are meshed finely."""
        return math.pi / self.order if self.order > 2 else min(2 * self.notch.influence / self.diameter, math.pi / 2)

    @cached_property
    def prism(self) -> tuple[float, float]:
        """Where the cut has its full section. An open end goes on through the stub."""
        cut = self.notch.cut
        half = 0 if not isinstance(cut, Keyway | Spline) else (cut.length - getattr(cut, "width", 0)) / 2
        first, last = self.notch.at - half, self.notch.at + half
        if isinstance(cut, Keyway | Spline):
            first = self.notch.start if self.shaft.runs_clear(cut, -1) else first
            last = self.notch.end if self.shaft.runs_clear(cut, +1) else last
        return first, last

    @cached_property
    def stretched(self) -> tuple[float, float, float]:
        """The start and the end of the length that is meshed short, and how much shorter that is."""
        margin = max(4 * self.notch.radius, self.notch.depth / 2)
        start, end = self.prism[0] + margin, self.prism[1] - margin
        if end - start < 4 * margin:
            return start, start + 1, 0.0
        return start, end, (end - start) - max((end - start) / _STRETCH, margin)

    def shortened(self, x: float) -> float:
        """Where a station lies in the model as it is meshed."""
        start, end, less = self.stretched
        return x - float(np.interp(x, [start, end], [0, less]))

    def restored(self, x: np.ndarray) -> np.ndarray:
        """The inverse of `shortened`."""
        start, end, less = self.stretched
        return x + np.interp(x, [start, end - less], [0, less])

    @cached_property
    def clearance(self) -> float:
        """From the line where a keyway's floor and wall would meet, to the nearest other surface or plane."""
        cut, (first, last) = self.notch.cut, self.window
        if not isinstance(cut, Keyway):
            return 0.0
        floor, side = self.diameter / 2 - cut.depth, cut.width / 2
        diameters, bores = self.shaft.diameters(np.linspace(first + TOLERANCE, last - TOLERANCE))
        gaps = {-1: self.notch.start - first, +1: last - self.notch.end}
        to_ends = [gap for direction, gap in gaps.items() if not self.shaft.runs_clear(cut, direction)]
        return float(min(side, diameters.min() / 2 - math.hypot(floor, side), floor - bores.max() / 2, *to_ends))

    @cached_property
    def magnification(self) -> float:
        """How many times too large the cut's fillet is meshed."""
        return min(max(_SHARE_OF_CLEARANCE * self.clearance / self.notch.radius, 1.0), _MOST_MAGNIFIED)

    @property
    def meshed_radius(self) -> float:
        """Of the cut's fillet, in the model as it is meshed."""
        return self.magnification * self.notch.radius

    def outline(self) -> list[Edge]:
        """The closed boundary of the turned half section, shortened."""
        edges = [part for edge in self.span.outline() for part in self._split(edge)]
        return [edge.mapped(lambda p: (self.shortened(p[0]), p[1]), edge.notch) for edge in edges]

    def _split(self, edge: Edge) -> list[Edge]:
        """A cone is steeper where it is shortened, so its line gets a corner at each end of that length."""
        (x_0, r_0), (x_1, r_1), (start, end, less) = edge.start, edge.end, self.stretched
        if edge.centre or not less or abs(r_1 - r_0) < TOLERANCE or not x_0 < start < end < x_1:
            return [edge]
        corners = [(x, r_0 + (r_1 - r_0) * (x - x_0) / (x_1 - x_0)) for x in (start, end)]
        return [Edge(*ends) for ends in pairwise([edge.start, *corners, edge.end])]

    def side(self, as_meshed: bool = True) -> list[Edge]:
        """One side of a keyway or of a spline's slot, in (y, z)."""
        cut = self.notch.cut
        assert isinstance(cut, Keyway | Spline)
        cut = replace(cut, radius=self.meshed_radius) if as_meshed else cut
        return half_keyway(cut, self.diameter) if isinstance(cut, Keyway) else half_slot(cut, self.diameter)
