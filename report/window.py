"""The interactive window of `gearfem view`. What the user changes or reads is also printed."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkRenderingCore import vtkCellPicker

from gearfem.core.figures import Scene
from gearfem.report import quantities
from gearfem.report.language import Language
from gearfem.report.overlays import INK, PAPER, Pin, at, styled, text
from gearfem.report.viewer import Viewer, ViewSettings

SIZE = (1280, 800)
ROW = 22  # pixels from one field of the list to the next
LIST_TOP = 80  # pixels below the window's top
_LIST_WIDTH = 150
_MARGINS = (11, 8)  # left of the model and below it, in heights of the text
_KEYS = (
    "click: read a value   ↑ ↓: field   ← →: frame   x y z: section   d: deformation   "
    "m: mesh   b: one part   g: governing point   r: whole model   q: quit"
)


class Window:
    """A viewer with a list of fields, sliders and keys."""

    def __init__(self, scene: Scene, settings: ViewSettings, title: str) -> None:
        self._plotter: Any = pv.Plotter(window_size=list(SIZE), off_screen=False, title=title)
        self._viewer = Viewer(self._plotter.renderer, scene, settings, Language("en"), 15)
        self._scene, renderer = scene, self._plotter.renderer
        self._fields = quantities.field_names(scene)
        self._list = [self._entry(name, row) for row, name in enumerate(self._fields)]
        self._reading = Pin(renderer, 15, below=True)
        self._pressed: tuple[int, int] | None = None
        text(renderer, 13, at(0.48, 0), (0, 6), "cb").SetInput(_KEYS)
        self._fitting_deformation = quantities.magnification(scene)
        self._sliders = self._add_sliders()
        self._plotter.add_axes(viewport=(0.87, 0.02, 1, 0.2))
        self._bind()

    def open(self, close_up: bool) -> None:
        """Returns when the window is closed."""
        self._viewer.aim(close_up, *_MARGINS)
        self._plotter.camera_set = True  # or pyvista would choose its own view
        self._plotter.show(auto_close=False, interactive_update=True)
        self._refresh()
        self._plotter.iren.start()

    def _change(self, **changes: Any) -> None:
        self._viewer.change(**changes)
        self._reading.hide()
        self._refresh()

    def _refresh(self) -> None:
        settings, cut = self._viewer.settings, self._viewer.cut
        for name, entry in zip(self._fields, self._list, strict=True):
            entry.GetTextProperty().SetBackgroundColor(INK if name == settings.field else PAPER)
            entry.GetTextProperty().SetColor(PAPER if name == settings.field else INK)
        values = {"frame": settings.frame, "deformation": settings.deformation}
        if cut:
            values["section"] = np.interp(cut.offset, self._viewer.bounds[:, cut.axis], (0, 1))
        for name, slider in self._sliders.items():
            slider.SetEnabled(name in values)
            slider.GetRepresentation().SetValue(values.get(name, 0))
        self._plotter.render()
        print("; ".join(filter(None, (settings.field, self._viewer.status(), settings.only))), flush=True)

    def _entry(self, name: str, row: int) -> Any:
        entry = text(self._plotter.renderer, 14, at(0, 1), (10, -LIST_TOP - ROW * row), "lt")
        entry.SetInput(f" {name} ")
        return entry

    def _add_sliders(self) -> dict[str, Any]:
        most = max(3 * self._fitting_deformation, self._viewer.settings.deformation)
        kinds: dict[str, tuple[float, Callable[[float], None]]] = {
            "frame": (len(self._scene.frames) - 1, lambda value: self._change(frame=round(value))),
            "deformation": (most, lambda value: self._change(deformation=float(f"{value:.2g}"))),
            "section": (1, self._move_section),
        }
        return {
            name: self._slider(name, 0.14 + 0.25 * column, top, action)
            for column, (name, (top, action)) in enumerate(kinds.items())
            if top > 0
        }

    def _slider(self, name: str, left: float, top: float, action: Callable[[float], None]) -> Any:
        slider = self._plotter.add_slider_widget(
            None, (0, top), 0, name, (left, 0.1), (left + 0.21, 0.1), color=INK, style=None,
            slider_width=0.025, tube_width=0.004, title_height=0.02,
        )  # fmt: skip
        slider.SetAnimationModeToJump()
        slider.GetRepresentation().SetSliderLength(0.01)
        slider.GetRepresentation().SetEndCapLength(0)
        slider.GetRepresentation().ShowSliderLabelOff()
        styled(slider.GetRepresentation().GetTitleProperty(), 14)
        slider.AddObserver("EndInteractionEvent", lambda *_: action(slider.GetRepresentation().GetValue()))
        return slider

    def _bind(self) -> None:
        keys: dict[str, Callable[[], None]] = {
            "Up": partial(self._step_field, -1),
            "Down": partial(self._step_field, 1),
            "Left": partial(self._step_frame, -1),
            "Right": partial(self._step_frame, 1),
            **{letter: partial(self._toggle_section, axis) for axis, letter in enumerate("xyz")},
            "d": self._toggle_deformation,
            "m": lambda: self._change(mesh=not self._viewer.settings.mesh),
            "b": self._step_part,
            "g": partial(self._aim, close=True),
            "r": partial(self._aim, close=False),
            "q": self._plotter.iren.terminate_app,
        }
        self._plotter.iren.clear_key_event_callbacks()
        for key, action in keys.items():
            self._plotter.add_key_event(key, action)
        interactor = self._plotter.iren.interactor
        interactor.RemoveObservers("CharEvent")  # VTK's own keys, which would act as well
        interactor.AddObserver("LeftButtonPressEvent", self._press, 0.1)
        interactor.AddObserver("EndInteractionEvent", self._release)

    def _step_field(self, step: int) -> None:
        index = self._fields.index(self._viewer.settings.field)
        self._change(field=self._fields[(index + step) % len(self._fields)])

    def _step_frame(self, step: int) -> None:
        self._change(frame=(self._viewer.settings.frame + step) % len(self._scene.frames))

    def _step_part(self) -> None:
        parts = [None, *dict.fromkeys(map(self._scene.part_of, self._scene.bodies))]
        self._change(only=parts[(parts.index(self._viewer.settings.only) + 1) % len(parts)])

    def _toggle_section(self, axis: int) -> None:
        cut = self._viewer.cut
        if np.ptp(self._viewer.bounds[:, axis]) > 0:
            self._change(section=None if cut and cut.axis == axis else (axis, None))

    def _move_section(self, fraction: float) -> None:
        if cut := self._viewer.cut:
            low, high = self._viewer.bounds[:, cut.axis]
            self._change(section=(cut.axis, low + np.clip(fraction, 0.001, 0.999) * (high - low)))

    def _toggle_deformation(self) -> None:
        self._change(deformation=0.0 if self._viewer.settings.deformation else self._fitting_deformation)

    def _aim(self, close: bool) -> None:
        self._viewer.aim(close, *_MARGINS)
        self._plotter.render()

    def _press(self, interactor: Any, _event: str) -> None:
        self._pressed = interactor.GetEventPosition()

    def _release(self, interactor: Any, _event: str) -> None:
        """A click is a press and a release at one place; anything else turned the model."""
        (x, y), pressed, self._pressed = interactor.GetEventPosition(), self._pressed, None
        if pressed is None or max(abs(x - pressed[0]), abs(y - pressed[1])) > 3:
            return
        row = (self._plotter.window_size[1] - LIST_TOP - y + 3) // ROW
        if x < _LIST_WIDTH and 0 <= row < len(self._fields):
            self._change(field=self._fields[row])
        else:
            self._read(x, y)

    def _read(self, x: int, y: int) -> None:
        """The value at the node nearest to the click, on the face that was hit."""
        picker = vtkCellPicker()
        picker.SetTolerance(1e-6)
        self._reading.hide()
        if picker.Pick(x, y, 0, self._plotter.renderer) and picker.GetPointId() >= 0:
            mesh, point, say = picker.GetDataSet(), picker.GetPointId(), self._viewer.language
            value, body = quantities.reading(mesh["value"][point]), list(self._scene.bodies)[round(mesh["body"][point])]
            words = f"{self._viewer.settings.field} = {say.number(value)}" if np.isfinite(value) else "no value"
            words += " (nominal)" * (self._scene.bodies[body].nominal and bool(np.isfinite(value)))
            words += f" on the {self._scene.part_of(body)} at ({say.number(mesh['place'][point].round(3).tolist())}) mm"
            self._reading.put(mesh.points[point], words)
            print(words, flush=True)
        self._plotter.render()
