"""The child process that does all drawing with OpenGL. `rendering.py` names the task, and writes the job as JSON."""

import gc
import json
import os
import pickle
import sys
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from gearfem.report import folder, stills
from gearfem.report.language import Language
from gearfem.report.offscreen import OffScreen
from gearfem.report.png import png
from gearfem.report.rendering import GL_WORKS
from gearfem.report.viewer import Viewer, ViewSettings

_FILM_SIZE = (1000, 640)
_FILM_MILLISECONDS = 4000  # for one cycle


def _pictures(screen: OffScreen, job: dict[str, Any]) -> None:
    """Writes numbered pictures beside the scenes, and an index of their names and captions."""
    into = Path(job["scenes"]).parent
    scenes = pickle.loads(Path(job["scenes"]).read_bytes())
    index: list[tuple[str, str]] = []
    for name, scene in sorted(scenes.items(), key=lambda item: not item[0].startswith("model")):
        for still in stills.Studio(screen, scene, Language(job["lang"], units=job["units"])).stills(name):
            (into / f"{len(index)}.png").write_bytes(png(still.image))
            index.append((still.name, still.caption))
    (into / "index.json").write_text(json.dumps(index), encoding="utf-8")


def _screenshot(job: dict[str, Any]) -> None:
    screen = _screen(stills.SIZE)
    _viewer(screen, job, 22)
    screen.capture().save(job["into"])


def _animation(job: dict[str, Any]) -> None:
    screen = _screen(_FILM_SIZE)
    viewer, images = _viewer(screen, job, 17), []
    for frame in range(len(viewer.scene.frames)):
        viewer.change(frame=frame)
        images.append(screen.capture().quantize(256, Image.Quantize.MAXCOVERAGE))
    duration = int(np.clip(_FILM_MILLISECONDS / len(images), 60, 700))
    images[0].save(job["into"], save_all=True, append_images=images[1:], duration=duration, loop=0)


def _window(job: dict[str, Any]) -> None:
    from gearfem.report.window import Window

    _screen((8, 8)).window.Finalize()
    scene = folder.read_scene(Path(job["folder"]), job["scene"])
    Window(scene, ViewSettings(**job["settings"]), f"gearfem: {job['folder']}").open(job["close"])


def _viewer(screen: OffScreen, job: dict[str, Any], text_size: int) -> Viewer:
    scene = folder.read_scene(Path(job["folder"]), job["scene"])
    viewer = Viewer(screen.renderer, scene, ViewSettings(**job["settings"]), Language("en"), text_size)
    viewer.aim(job["close"])
    return viewer


def _screen(size: tuple[int, int], smooth: bool = True) -> OffScreen:
    """With OpenGL started. Ends the process if there is none."""
    screen = OffScreen(size, smooth)
    if not screen.window.SupportsOpenGL():
        sys.exit(1)
    screen.window.Render()
    print(GL_WORKS, file=sys.stderr, flush=True)
    return screen


def main() -> None:
    """Do the task that the first argument names."""
    if sys.argv[1] == "pictures":
        _pictures(_screen(stills.SIZE, smooth=False), json.load(sys.stdin))  # OpenGL starts before the job comes
        os._exit(0)  # the run would wait while VTK is taken down
    gc.enable()
    {"screenshot": _screenshot, "animation": _animation, "window": _window}[sys.argv[1]](json.load(sys.stdin))
