"""Charts and maps as PNG pictures. No pyplot and no lasting settings, so that any thread may draw."""

import textwrap
import warnings
from itertools import cycle
from threading import Lock
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter
from PIL import Image

from gearfem.core.figures import Chart, Map
from gearfem.core.message import Message
from gearfem.report import quantities
from gearfem.report.glossary import describe
from gearfem.report.language import Language
from gearfem.report.png import png

_WIDTH, _DPI = 8.0, 160  # inches
# Margins are worked out from these, in inches. Matplotlib's layout engines would take as long as the drawing.
_LINE, _DIGIT, _BOTTOM, _GAP = 0.17, 0.08, 0.52, 0.16
_COLOURS = ("#1f5fa8", "#e08214", "#1b8a6b", "#7b4fa3", "#555555", "#3fb0d5")  # red is kept for what is required
_DASHES = ("-", "--", "-.", ":")  # so that curves differ on a black and white printer
_BANDS = np.linspace(-1e-6, 1 + 1e-6, 41)  # of a map, as places along its colour bar
_FIGURE: dict[str, Any] = {"dpi": _DPI, "layout": "none"}  # whatever layout the user's settings name
_PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
_GLOBAL_SETTINGS = Lock()  # while they are changed: hinting text takes a quarter of the time, for no gain at this size


class Plotter:
    """Draws plots in one language. Plots of one layout share a figure, whose axes and ticks are slow to make."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._figures: dict[tuple[int, bool, bool] | None, Figure] = {}

    def draw(self, plot: Chart | Map) -> bytes:
        """The plot as the content of a PNG file."""
        say, layout = self._language, (len(plot.panels), plot.log_x, plot.log_y) if isinstance(plot, Chart) else None
        figure = _emptied(self._figures.get(layout) or _blank(plot, say))
        self._figures.pop(layout, None)  # one that fails is not used again
        title = _broken(say.heading(plot.title), 90 if isinstance(plot, Chart) else 68)  # a map may be narrower
        top = 0.2 + _LINE * _lines(title)
        if isinstance(plot, Chart):
            _chart(figure, plot, say, top)
        else:
            _map(figure, plot, say, top)
        figure.text(0.5, 1 - 0.08 / figure.get_figheight(), title, ha="center", va="top", fontsize=10, **_PLAIN)
        canvas: Any = figure.canvas
        with _GLOBAL_SETTINGS, warnings.catch_warnings(), rc_context({"text.hinting": "no_hinting"}):
            warnings.filterwarnings("ignore", "Glyph .* missing")
            canvas.draw()
        content = png(Image.fromarray(np.asarray(canvas.buffer_rgba())))
        self._figures[layout] = figure
        return content


def curve_label(name: str) -> str:
    """A curve may be named by a key of the result, such as `worst`, and then has that key's label."""
    return describe(name)[0] if name.isidentifier() and not isinstance(name, Message) else name


def _blank(plot: Chart | Map, say: Language) -> Figure:
    """A chart's panels, or a map and its colour bar."""
    figure = Figure(**_FIGURE)
    FigureCanvasAgg(figure)
    if isinstance(plot, Chart):
        count = max(len(plot.panels), 1)
        figure.set_size_inches(_WIDTH, max(3.8, 1 + 1.9 * count))
        for axes in figure.subplots(count, sharex=True, squeeze=False)[:, 0]:
            axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
            axes.grid(color="#dddddd", linewidth=0.6)
            axes.spines[["top", "right"]].set_visible(False)
            _ticks(say, axes.xaxis, axes.yaxis)
        return figure
    axes, bar = figure.add_axes((0, 0, 1, 1), facecolor="#eeeeee"), figure.add_axes((0, 0, 1, 1))
    _ticks(say, axes.xaxis, axes.yaxis)
    bar.xaxis.set_visible(False)
    bar.yaxis.set(ticks_position="right", label_position="right")
    bar.yaxis.set_tick_params(labelsize=9)
    bar.set_title("", y=1)
    return figure


def _emptied(figure: Figure) -> Figure:
    """Without the last plot, and with limits that will follow the next."""
    figure.texts.clear()
    for axes in figure.axes:
        for artist in filter(None, (*axes.lines, *axes.collections, axes.get_legend())):
            artist.remove()
        axes.relim()
        axes.set_xlim(0.1, 1, auto=True)
        axes.set_ylim(0.1, 1, auto=True)
        axes.set_aspect("auto")
    return figure


def _chart(figure: Figure, chart: Chart, say: Language, top: float) -> None:
    panels, count = figure.axes, len(figure.axes)
    for axes, (label, curves) in zip(panels, chart.panels.items(), strict=False):
        names = []
        for (name, values), colour, dash in zip(curves.items(), cycle(_COLOURS), cycle(_DASHES)):
            marker = "o" if len(chart.x) <= 12 else ""
            axes.plot(chart.x, np.asarray(values, float), color=colour, linestyle=dash, marker=marker, markersize=4)
            names.append(say(curve_label(name)))
        if label in chart.limits:
            axes.axhline(chart.limits[label], color=quantities.RAMP[-1], linestyle="--", linewidth=1)
            names.append(say(Message("required {limit}", limit=say.number(float(chart.limits[label])))))
        if len(names) > 1:
            named = [(line, name) for line, name in zip(axes.lines, names, strict=True) if name]
            for text in axes.legend(*zip(*named, strict=True), fontsize=9, framealpha=0.8).get_texts():
                text.set(**_PLAIN)
        axes.set_ylabel(_broken(say(label), 24 if count > 1 else 40), fontsize=9, **_PLAIN)
    panels[-1].set_xlabel(say(chart.x_label), fontsize=9, **_PLAIN)
    left = max(_margin(axes.yaxis) for axes in panels)
    step = (figure.get_figheight() - top - _BOTTOM + _GAP) / count
    for row, axes in enumerate(panels[::-1]):
        _place(axes, left, _BOTTOM + row * step, _WIDTH - left - 0.3, step - _GAP)


def _map(figure: Figure, plot: Map, say: Language, top: float) -> None:
    figure.set_size_inches(_WIDTH, 4.2)
    axes, bar_axes = figure.axes
    signed = (plot.values < -0.05 * np.abs(np.nan_to_num(plot.values)).max()).any()
    scale = quantities.Scale.over([plot.values], "safety" if plot.safety else "either" if signed else "high")
    places = np.ma.masked_invalid(scale.place(plot.values))
    colours = ListedColormap(scale.colours())
    if min(places.shape) > 1:
        axes.contourf(plot.x, plot.y, places, _BANDS, cmap=colours)
    else:
        axes.scatter(plot.x, plot.y, c=places.ravel(), cmap=colours, vmin=0, vmax=1, marker="s")
    bar_axes.pcolormesh([0, 1], _BANDS, (_BANDS[:-1, None] + _BANDS[1:, None]) / 2, cmap=colours, vmin=0, vmax=1)
    bar_axes.set_yticks(scale.place(np.array(scale.ticks())), scale.tick_labels(say))
    bar_axes.set_ylabel(_broken(say(plot.value_label), 28), fontsize=9, **_PLAIN)
    axes.set_xlabel(say(plot.x_label), fontsize=9, **_PLAIN)
    axes.set_ylabel(_broken(say(plot.y_label), 28), fontsize=9, **_PLAIN)
    left, right = _margin(axes.yaxis), _margin(bar_axes.yaxis) + 0.45
    width, height = _WIDTH - left - right, 4.2 - top - _BOTTOM
    if plot.to_scale:
        shape = np.ptp(axes.get_ylim()) / np.ptp(axes.get_xlim())
        width = min(width, 5 / shape)
        height = max(width * shape, 1.8)
        axes.set_aspect("equal")
        figure.set_size_inches(max(left + width + right, 6), height + top + _BOTTOM)
    _place(axes, left, _BOTTOM, width, height)
    bar_axes.set_position(_fractions(figure, left + width + 0.2, _BOTTOM, 0.25, height))
    label = left + width + right - 0.08 - _LINE * _lines(bar_axes.get_ylabel())
    bar_axes.yaxis.set_label_coords(label, _BOTTOM + height / 2, figure.dpi_scale_trans)


def _margin(axis: Any) -> float:
    """The room that a vertical axis needs for its ticks and its label, in inches."""
    ticks = axis.get_major_formatter().format_ticks(axis.get_majorticklocs())
    return 0.28 + _DIGIT * max(map(len, ticks), default=0) + _LINE * _lines(axis.get_label_text())


def _place(axes: Any, left: float, bottom: float, width: float, height: float) -> None:
    """Put a panel and its labels in place; all in inches."""
    axes.set_position(_fractions(axes.figure, left, bottom, width, height))
    inches, label = axes.figure.dpi_scale_trans, 0.08 + _LINE * _lines(axes.get_ylabel())
    axes.yaxis.set_label_coords(label, bottom + height / 2, inches)
    axes.xaxis.set_label_coords(left + width / 2, bottom - 0.28, inches)
    axes.set_title("", y=1)  # or matplotlib would measure every tick to find room for one


def _fractions(figure: Figure, *box: float) -> tuple[float, float, float, float]:
    left, bottom, width, height = np.divide(box, np.tile(figure.get_size_inches(), 2))
    return left, bottom, width, height


def _lines(text: str) -> int:
    return text.count("\n") + 1


def _ticks(say: Language, *axes: Any) -> None:
    for axis in axes:
        axis.set_major_formatter(FuncFormatter(lambda value, _: say.number(round(float(value), 12), 6)))
        axis.set_minor_formatter(NullFormatter())
        axis.set_tick_params(labelsize=9)


def _broken(label: str, width: int) -> str:
    return textwrap.fill(label, width, break_long_words=False)
