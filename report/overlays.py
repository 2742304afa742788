"""What is drawn flat over a rendered model: text, the colour bar and pins."""

from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pyvista as pv
import vtkmodules.vtkRenderingFreeType  # noqa: F401 (registers the text renderer)
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkCoordinate, vtkPolyDataMapper2D, vtkTextActor, vtkTextRenderer

from gearfem.report.language import Language
from gearfem.report.quantities import Scale

INK, PAPER = (0.1, 0.12, 0.16), (1.0, 1.0, 1.0)
_FONT = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"  # VTK's own has no Cyrillic

vtkTextRenderer.GetInstance().SetDefaultBackend(vtkTextRenderer.FreeType)  # so that a name with $ or | is no formula


def text(renderer: Any, size: float, anchor: Any, offset: tuple[float, float] = (0, 0), align: str = "lb") -> Any:
    """An empty text, `offset` pixels from a coordinate. `align` is left, centre or right, and bottom, centre or top."""
    actor = vtkTextActor()
    _hang(renderer, actor, anchor)
    actor.SetPosition(*offset)
    style = styled(actor.GetTextProperty(), size)
    style.SetJustification("lcr".index(align[0]))
    style.SetVerticalJustification("bct".index(align[1]))
    style.SetBackgroundColor(PAPER)
    style.SetBackgroundOpacity(0.9)
    style.SetLineSpacing(1.2)
    return actor


def at(x: float, y: float) -> Any:
    """A place as fractions of the renderer's width and height."""
    coordinate = vtkCoordinate()
    coordinate.SetCoordinateSystemToNormalizedViewport()
    coordinate.SetValue(x, y)
    return coordinate


def styled(style: Any, size: float) -> Any:
    """Gives a VTK text property our font."""
    style.SetFontFamily(VTK_FONT_FILE)
    style.SetFontFile(str(_FONT))
    style.SetFontSize(round(size))
    style.SetColor(INK)
    style.BoldOff()
    style.ItalicOff()
    style.ShadowOff()
    return style


class ColourBar:
    """Stands at the right edge on a white strip. Sizes are in heights of its text."""

    WIDTH = 6.6
    _HEIGHT = 15.0

    def __init__(self, renderer: Any, size: int) -> None:
        self._size, anchor = size, at(1, 0.5)
        strip = _shape(renderer, _rectangles(-self.WIDTH * size, 0, np.array([-1e4, 1e4])), anchor)
        strip.GetProperty().SetColor(PAPER)
        self._bands = _rectangles(-6 * size, -5 * size, size * self._HEIGHT * np.linspace(-0.5, 0.5, 129))
        _shape(renderer, self._bands, anchor).GetMapper().SetScalarModeToUseCellData()
        self._labels = [text(renderer, size, anchor, align="lc") for _ in range(12)]

    def show(self, scale: Scale, language: Language) -> None:
        """Take the colours and ticks of a scale."""
        self._bands.cell_data["colour"] = np.round(255 * scale.colours(self._bands.n_cells)).astype(np.uint8)
        self._bands.cell_data.active_scalars_name = "colour"
        for label in self._labels:
            label.SetInput("")
        places = scale.place(np.array(scale.ticks()))
        for label, place, words in zip(self._labels, places, scale.tick_labels(language), strict=False):
            label.SetInput(words)
            label.SetPosition(-4.7 * self._size, self._size * self._HEIGHT * (place - 0.5))


class Pin:
    """A ring with a label on a point of the model. It is drawn over everything, and leaves the point's colour free."""

    def __init__(self, renderer: Any, size: int, below: bool = False) -> None:
        self._renderer, self._size, self._below = renderer, size, below
        self._point = vtkCoordinate()
        self._point.SetCoordinateSystemToWorld()
        self._lines = [_shape(renderer, pv.PolyData(), self._point) for _ in range(2)]
        for line, colour, width in zip(self._lines, (PAPER, INK), (0.22, 0.1), strict=True):
            line.GetProperty().SetColor(colour)
            line.GetProperty().SetLineWidth(width * size)
        self._label = text(renderer, size, self._point)
        self.hide()

    def put(self, point: np.ndarray, words: str) -> None:
        """The label points towards the middle of the picture, as the camera stands now, and avoids the heading."""
        self._point.SetValue(*point)
        (x, y), (width, height) = self._point.GetComputedViewportValue(self._renderer), self._renderer.GetSize()
        side, below = -1 if x > 0.55 * width else 1, self._below or y > height - 8.5 * self._size
        end = 2.6 * self._size * np.array([side, -1 if below else 1, 0])
        turn = np.arctan2(end[1], end[0]) + np.linspace(0, 2 * np.pi, 33)
        ring = 0.5 * self._size * np.stack([np.cos(turn), np.sin(turn), 0 * turn], axis=1)
        for line in self._lines:
            line.GetMapper().SetInputData(pv.lines_from_points(np.vstack([end, ring])))
        self._label.SetPosition(*end[:2])
        self._label.GetTextProperty().SetJustification(1 - side)
        self._label.GetTextProperty().SetVerticalJustification(2 if below else 0)
        self._label.SetInput(words)
        for actor in (*self._lines, self._label):
            actor.VisibilityOn()

    def hide(self) -> None:
        """Take the pin out of the picture."""
        for actor in (*self._lines, self._label):
            actor.VisibilityOff()


class Triad:
    """The directions of x, y and z, in the lower left corner."""

    _COLOURS = ((0.75, 0.1, 0.1), (0.1, 0.5, 0.2), (0.1, 0.2, 0.75))

    def __init__(self, renderer: Any, size: int) -> None:
        self._renderer, self._size, corner = renderer, size, at(0, 0)
        self._lines = [_shape(renderer, pv.PolyData(), corner) for _ in self._COLOURS]
        self._labels = [text(renderer, size, corner, align="cc") for _ in self._COLOURS]
        for line, label, name, colour in zip(self._lines, self._labels, "xyz", self._COLOURS, strict=True):
            line.GetProperty().SetColor(colour)
            line.GetProperty().SetLineWidth(0.15 * size)
            label.GetTextProperty().SetColor(colour)
            label.SetInput(name)
        self.hide()

    def show(self) -> None:
        """As the camera stands now."""
        view = pv.array_from_vtkmatrix(self._renderer.GetActiveCamera().GetViewTransformMatrix())
        origin = self._size * np.array([4.0, 4.0, 0.0])
        for line, label, axis in zip(self._lines, self._labels, view[:3, :3].T * [1, 1, 0], strict=True):
            end = origin + 2.5 * self._size * axis
            line.GetMapper().SetInputData(pv.lines_from_points(np.array([origin, end])))
            label.SetPosition(*(end + 0.7 * self._size * axis / max(np.linalg.norm(axis), 0.1))[:2])
            line.VisibilityOn()
            label.VisibilityOn()

    def hide(self) -> None:
        """Take the triad out of the picture."""
        for actor in (*self._lines, *self._labels):
            actor.VisibilityOff()


def _rectangles(left: float, right: float, heights: np.ndarray) -> Any:
    points = np.array([[x, y, 0.0] for y in heights for x in (left, right)])
    return pv.PolyData.from_regular_faces(points, [[k, k + 1, k + 3, k + 2] for k in range(0, len(points) - 2, 2)])


def _shape(renderer: Any, mesh: Any, anchor: Any) -> Any:
    mapper, actor = vtkPolyDataMapper2D(), vtkActor2D()
    mapper.SetInputData(mesh)
    actor.SetMapper(mapper)
    _hang(renderer, actor, anchor)
    return actor


def _hang(renderer: Any, actor: Any, anchor: Any) -> None:
    actor.GetPositionCoordinate().SetCoordinateSystemToDisplay()
    actor.GetPositionCoordinate().SetReferenceCoordinate(anchor)
    renderer.AddViewProp(actor)
