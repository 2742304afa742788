"""The contact zone of two teeth, at one cell of a contact line.

Each tooth is cut square to that line, with x towards its own tip.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearfem.geometry.gear import Gear
from gearfem.geometry.pair import Pair
from gearfem.mesher.submodel.patch import ContourSegment
from gearfem.solver.fe.probe import interpolation
from gearfem.solver.ltca.contact import Contact
from gearfem.solver.ltca.contact_lines import ContactModel
from gearfem.solver.ltca.cycle import ToothPairState, tooth_displacement
from gearfem.solver.ltca.strip import solve_strips
from gearfem.solver.submodel.contact_zone import ContactingBody, ContactZone, Strip, resolve

_RADIUS = 0.8  # of the patch, in modules: beyond the reach of the coarse mesh's error under the load
DEEPEST = 0.8 * _RADIUS  # modules under a flank, down to which its stresses are rated
_WIDE_STRIP = 0.2  # modules of half-width
ON_PITCH_LINE = 0.01  # pitches of phase

Field = Callable[[np.ndarray], np.ndarray]
"""From points (n, 3) of a gear's tooth 0 to their displacements (n, 3)."""


@dataclass(frozen=True, eq=False)
class ToothSection:
    """The plane section of one tooth through a point of contact."""

    gear: Gear
    side: int
    w: float
    origin: np.ndarray
    axes: np.ndarray  # (axis, 3)

    @classmethod
    def at(cls, pair: Pair, index: int, side: int, local_phase: float, w: float) -> "ToothSection":
        """Through the point of contact of the section at w. `side` is the pinion's loaded flank."""
        gear, own_side = pair.gears[index], pair.sides(side)[index]
        around = w + 1e-3 * gear.module * np.array([-1, 0, 1])
        phases = pair.local_phase(local_phase - pair.local_phase(0.0, w, side), around, side)
        line = gear.surface(pair.conjugate_roll(phases)[index], around, own_side)
        z = line.point[2] - line.point[0]
        x = np.cross(line.normal[1], z)
        axes = np.array([x * np.sign(x @ line.by_roll[1]) * gear.involute.sense, line.normal[1], z])
        return cls(gear, own_side, w, line.point[1], axes / np.linalg.norm(axes, axis=1, keepdims=True))

    def _points(self, r: np.ndarray | float, psi: np.ndarray | float) -> np.ndarray:
        """Where the lines that (r, psi) sweep along the face pass through this section."""

        def local(w: np.ndarray | float) -> np.ndarray:
            return (self.gear.place(r, self.side * psi, w) - self.origin) @ self.axes.T

        step = 1e-3 * self.gear.module
        slope, w = (local(self.w + step) - local(self.w))[:, 2] / step, self.w + 0 * (r + psi)
        for _ in range(4):
            w = w - local(w)[:, 2] / slope
        return local(w)[:, :2]

    @property
    def contour(self) -> list[ContourSegment]:
        """The loaded flank from the tip down, its root, a cut through the rim, and the other side up to the tip."""
        gear, outline, t = self.gear, self.gear.outline(self.w), np.linspace(0, 1, 1001)
        root, gap = outline.root_radius, outline.half_pitch
        rims = [abs(gear.fixed_radius(w) - gear.outline(w).root_radius) for w in np.ravel(gear.spans)]
        rim = gear.web.rim_thickness if gear.web else min(rims)
        down = root - outline.involute.sense * min(gear.module, 0.45 * rim) * t
        (flank_r, flank_psi), (root_r, root_psi) = outline.flank(t), outline.root(t)
        return [
            ContourSegment(self._points(flank_r[::-1], flank_psi[::-1])),
            ContourSegment(self._points(root_r[::-1], root_psi[::-1])),
            ContourSegment(self._points(down, gap), cut=True),
            ContourSegment(self._points(down[-1], gap * (1 - 2 * t)), cut=True),
            ContourSegment(self._points(down[::-1], -gap), cut=True),
            ContourSegment(self._points(root_r, -root_psi)),
            ContourSegment(self._points(flank_r, -flank_psi)),
            ContourSegment(self._points(outline.tip_radius, outline.tip_angle * (2 * t - 1))),
        ]

    @property
    def depth(self) -> float:
        """How deep the flank's own material reaches: to the middle of the tooth, and well within the patch."""
        depths = self.gear.module * np.linspace(0, DEEPEST, 65)
        _, psi, _ = self.gear.locate(self.origin - depths[:, None] * self.axes[1])
        return float(depths[self.side * psi >= 0].max())

    def body(self, field: Field) -> ContactingBody:
        """This section as a submodel whose cut boundary moves with the whole tooth's displacement `field`."""
        start, end = min(self.gear.spans, key=lambda span: abs(sum(span) / 2 - self.w))
        step = min(0.1 * self.gear.module, (end - start) / 4)

        def far_field(points: np.ndarray) -> tuple[np.ndarray, float]:
            # Where the section leaves the face, it reads the nearest section that is still in it.
            r, psi, w = self.gear.locate(self.origin + points @ self.axes[:2])
            centre, inner = (self.gear.place(r, psi, w.clip(start + m, end - m)) for m in (0, step))
            shift = step * self.axes[2]
            here, before, after = np.split(field(np.vstack([centre, inner - shift, inner + shift])) @ self.axes.T, 3)
            return here[:, :2], float(np.mean(after[:, 2] - before[:, 2]) / (2 * step))

        return ContactingBody(self.contour, _RADIUS * self.gear.module, far_field)


@dataclass(frozen=True, eq=False)
class ContactSite:
    """One cell of a contact line at one roll position."""

    contact_model: ContactModel
    contact: Contact
    cell: int

    @property
    def w(self) -> float:
        """The place along the face."""
        return float(self.contact.lines.w[self.cell])

    @property
    def local_phase(self) -> float:
        """The pinion's roll angle from the pitch point."""
        return float(self.contact.lines.roll[0, self.cell]) - self.contact_model.pair.pitch_roll[0]

    @property
    def line_load(self) -> float:
        """The cell's, raised to the peak of pressure where that lies between cells."""
        return float(self.contact.peak_line_load[self.cell])

    @property
    def is_clear(self) -> bool:
        """Whether it lies far enough from every edge for the submodel."""
        return bool(self.contact.clear()[self.cell])

    @property
    def is_wide(self) -> bool:
        """Whether the strip covers much of the flank, and so leaves a broad band beside each tip unresolved."""
        return bool(self.strip.hertz.half_width > _WIDE_STRIP * self.contact_model.pair.pinion.module)

    def clearance(self, end: int) -> float:
        """In half-widths, from the wheel's tip (`end` 0) or from the pinion's."""
        return float(abs(self.contact.to_ends[end, self.cell]) / self.contact.half_width[self.cell])

    @property
    def strip(self) -> Strip:
        """The Hertzian strip with this line load and the same peak pressure."""
        pinion, wheel = (gear.material.in_plane_strain for gear in self.contact_model.gears)
        return Strip(self.line_load, 1 / float(self.contact.curvature[self.cell]), (pinion, wheel))

    @property
    def _plain(self) -> bool:
        """Whether both profiles are involutes whose curvature hardly changes within the strip."""
        contact, cell = self.contact, self.cell
        return not contact.profiles.modified and bool(contact.curvature[cell] == contact.local_curvature[cell])

    @cached_property
    def offset(self) -> float:
        """Of the pressure's resultant from the line of action, towards the pinion's tip."""
        contact, cells = self.contact, np.array([self.cell])
        if self._plain:
            return 0.0
        ends = contact.centre[cells, None] + contact.half_width[cells, None] * [-1, 1]
        strips = solve_strips(contact.profiles.of(cells).gap_of, np.array([self.line_load]), contact.compliance, ends)
        x, pressure = strips.x[0], strips.pressure[0]
        return float(np.trapezoid(x * pressure, x) / np.trapezoid(pressure, x))

    def touching_phase(self, index: int) -> float:
        """The local phase at which unmodified flanks would touch where gear `index` bears that resultant."""
        pair, lines = self.contact_model.pair, self.contact.lines
        way = -pair.wheel.involute.sense if index else 1
        roll, rate = lines.roll[index, self.cell], lines.roll_rate[index, self.cell]
        roll = np.sqrt(roll**2 + way * 2 * roll * self.offset / rate)  # an involute's arc grows as the roll's square
        return float((roll - pair.pitch_roll[index]) * way * (1, pair.ratio)[index])

    @cached_property
    def sections(self) -> list[ToothSection]:
        """Of the pinion's tooth and of the wheel's."""
        pair, side = self.contact_model.pair, self.contact_model.side
        return [ToothSection.at(pair, index, side, self.touching_phase(index), self.w) for index in range(2)]

    def traction(self, friction: float, wheel_drives: bool) -> float:
        """Towards each tooth's tip, over the pressure. On the driving tooth it points away from the pitch line."""
        if not friction or abs(self.local_phase) <= ON_PITCH_LINE * self.contact_model.pair.pinion.pitch:
            return 0.0
        return float(friction * np.sign(self.local_phase) * (-1 if wheel_drives else 1))

    def _field(self, index: int) -> Field:
        tooth, pair = self.contact_model.gears[index].tooth, int(self.contact.lines.pair[self.cell])
        state = ToothPairState(
            self.contact, pair, self.contact.lines.phase + pair * self.contact_model.pair.pinion.pitch
        )
        moved = np.pad(tooth_displacement(self.contact_model, index, [state])[0], [(0, 0), (0, 3 - tooth.dimension)])
        # The same stresses strain the patch less than they do a model in plane stress.
        material = self.contact_model.gears[index].material
        moved *= material.in_plane_strain.contact_compliance / material.contact_compliance
        return lambda points: interpolation(tooth, points) @ moved

    def resolve(self, traction: float = 0.0) -> ContactZone:
        """A plain contact has the gap between the teeth's sections, and any other that of the true profiles."""
        bodies = [section.body(self._field(index)) for index, section in enumerate(self.sections)]
        return resolve(bodies, self.strip, traction, None if self._plain else self._gap)

    def _gap(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(self.contact.profiles.of(np.array([self.cell])).gap(self.offset + x[None])[0])
