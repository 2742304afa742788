"""Adds the pictures and report.html to a result folder whose numbers are already safe."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gearfem.core.figures import Figures
from gearfem.core.message import Message
from gearfem.report.folder import file_stem
from gearfem.report.language import Language
from gearfem.report.page import Picture, page
from gearfem.report.rendering import RenderError, SceneRenderer
from gearfem.report.staging import staged


def publish(
    folder: Path,
    result: Mapping[str, Any],
    figures: Figures,
    pictures: bool,
    language: Language,
    renderer: SceneRenderer,
) -> list[str]:
    """Draw the pictures and write the report. Returns a note for the user on each thing that could not be drawn.

    The caller holds the folder's lock from before it wrote the numbers, so that they are still this result's.
    The `renderer` has begun the scenes, if there are any.
    """
    drawn, notes = _draw(figures, language, renderer) if pictures else ([], [])
    if not pictures and (figures.scenes or figures.plots):
        remarks = [Message("The pictures were left out of this run.")]
    else:
        remarks = [Message("Some pictures could not be drawn on this machine.")] if notes else []
    with staged(folder, add=True) as stage:
        for picture in drawn:
            _free_path(stage, folder, picture.name).write_bytes(picture.png)
        text = page(result, figures.tables, drawn, remarks, language)
        (stage / "report.html").write_text(text, encoding="utf-8", errors="replace")
    return notes


def _draw(figures: Figures, language: Language, renderer: SceneRenderer) -> tuple[list[Picture], list[str]]:
    """The scenes are rendered by another process while this one draws the plots."""
    charts, notes = [], []
    if figures.plots:
        from gearfem.report.plots import Plotter  # matplotlib is slow to import

        plotter = Plotter(language)
        for name, plot in figures.plots.items():
            try:
                charts.append(Picture(name, language.heading(plot.title), plotter.draw(language.units.plot(plot))))
            except (ValueError, TypeError) as error:
                notes.append(f"The plot {name} could not be drawn: {error}")
    try:
        return [*(Picture(*one) for one in (renderer.pictures() if figures.scenes else ())), *charts], notes
    except RenderError as error:
        return charts, [*notes, f"The numbers are written, but not the pictures of the model. {error}"]


def _free_path(stage: Path, folder: Path, name: str) -> Path:
    """The earlier result's pictures are gone by now, so a file of this name in the folder is the user's."""
    file, copy = f"{file_stem(name)}.png", 1
    while (stage / file).exists() or os.path.lexists(folder / file):
        copy += 1
        file = f"{file_stem(name)}-{copy}.png"
    return stage / file
