"""A scene as `gearfem view` shows it: one field in one frame, perhaps cut and deformed."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gearfem.core.figures import Placement, Scene
from gearfem.core.message import Message
from gearfem.report import camera, quantities
from gearfem.report.canvas import Canvas, CanvasState
from gearfem.report.language import Language
from gearfem.report.quantities import Scale
from gearfem.report.surfaces import Cut, Surfaces


@dataclass(frozen=True)
class ViewSettings:
    """What the user has chosen to see."""

    field: str
    frame: int
    deformation: float = 0.0
    section: tuple[int, float | None] | None = None  # axis, and offset; by default through the governing point
    only: str | None = None  # the one part to show
    mesh: bool = False


class Viewer:
    """Keeps a canvas in step with the settings."""

    def __init__(self, renderer: Any, scene: Scene, settings: ViewSettings, language: Language, text_size: int) -> None:
        self.scene, self.settings, self.language = scene, settings, language
        self.surfaces = Surfaces(scene)
        self.canvas = Canvas(renderer, self.surfaces, language, text_size)
        self.bounds = scene.bounds()
        self.direction = camera.overall_direction(self.bounds, scene.view_direction)
        self.cut: Cut | None = None
        self._scales: dict[tuple[str, bool], Scale] = {}
        renderer.GetActiveCamera().SetPosition(self.direction)
        self.change()

    def aim(self, close: bool, *margins: float) -> None:
        """Look at the whole model; or closely at the governing point, or at the contact if its pressure is shown."""
        view = camera.Camera(self.direction)
        if close and (target := self._contact() or self._marked()):
            wanted = self.direction if self.cut is None else self.cut.side * np.eye(3)[self.cut.axis]
            view = camera.close_up(self.surfaces, self._placements(), *target, wanted, self.cut is not None)
        self.canvas.aim(view, *margins)
        self._mark()

    def change(self, **changes: Any) -> None:
        """Draw again with some of the settings changed."""
        settings = self.settings = replace(self.settings, **changes)
        self.cut = self._cut()
        shown = CanvasState(
            self._placements(), settings.field, self._scale(), settings.deformation, self.cut, settings.mesh
        )
        self.canvas.show(shown, self.status())
        self._mark()

    def _mark(self) -> None:
        settings = self.settings
        self.canvas.marker.hide()
        if point := self._marked():
            marked, node = point
            value = quantities.reading(
                quantities.values(self.scene.bodies[marked.body], settings.field, marked.state, node)
            )
            name = self.scene.part_of(marked.body) if settings.field == "margin" else Message("governing point")
            words = self.language(name) + (f": {self.language.number(value)}" if np.isfinite(value) else "")
            self.canvas.marker.put(self.surfaces.positions(marked, node, settings.deformation), words)

    def status(self) -> str:
        """The frame, deformation and section in one line."""
        say, settings = self.language, self.settings
        parts = [say.position(self.scene, settings.frame)]
        if settings.deformation:
            parts.append(f"deformation × {settings.deformation:g}")
        if self.cut:
            parts.append(f"section at {'xyz'[self.cut.axis]} = {round(self.cut.offset, 4) + 0.0:.4g} mm")
        return "; ".join(part for part in parts if part)

    def _placements(self) -> list[Placement]:
        placements = self.scene.frames[self.settings.frame].placements
        chosen = [p for p in placements if self.settings.only in (None, self.scene.part_of(p.body))]
        return chosen or list(placements)

    def _marked(self) -> tuple[Placement, int] | None:
        """The governing point of the model, or of the one part that is shown."""
        point = self.scene.governing_points().get(self.settings.only) if self.settings.only else self.scene.marker
        return next(((p, point[1]) for p in self._placements() if point and p.body == point[0]), None)

    def _contact(self) -> tuple[Placement, int] | None:
        """The middle of the line of contact that bears most."""
        field, bodies = self.settings.field, self.scene.bodies
        loads = [
            (p, bodies[p.body].by_state[field][p.state]) for p in self._placements() if field in bodies[p.body].by_state
        ]
        if not loads:
            return None
        placement, load = max(loads, key=lambda pair: np.nansum(pair[1]))
        bearing = np.flatnonzero(load >= 0.5 * np.nanmax(load))
        points = bodies[placement.body].points[bearing]
        return placement, int(bearing[np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()])

    def _scale(self) -> Scale:
        """Over the whole cycle, so that a colour means the same in every frame."""
        key = self.settings.field, self.cut is not None
        if key not in self._scales:
            placements = (placement for frame in self.scene.frames for placement in frame.placements)
            self._scales[key] = quantities.scale(self.scene, placements, *key)
        return self._scales[key]

    def _cut(self) -> Cut | None:
        if self.settings.section is None:
            return None
        axis, offset = self.settings.section
        low, high = self.bounds[:, axis]
        if offset is None:
            marked = self._marked()
            through = self.surfaces.positions(*marked) if marked else None
            inside = through is not None and abs(through[axis] - (low + high) / 2) < 0.49 * (high - low)
            offset = through[axis] if through is not None and inside else (low + high) / 2
        if self.cut and self.cut.axis == axis:
            return replace(self.cut, offset=float(offset))
        facing = -self.canvas.renderer.GetActiveCamera().GetDirectionOfProjection()[axis]
        return Cut(axis, float(offset), 1 if facing >= 0 else -1)
