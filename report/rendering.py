"""Runs `renderer.py` in a process of its own, because VTK may abort the process where OpenGL is missing."""

import json
import os
import pickle
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Timer
from typing import Any, Self

from gearfem.core.figures import Scene
from gearfem.report.staging import scratch_folder

GL_WORKS = "OpenGL works."
_EARLY_START = 0.5  # seconds
_CHILD = "import gc; gc.disable(); from gearfem.report.renderer import main; main()"  # no collection while it imports

_NO_GL = (
    "OpenGL could not be started. On Debian or Ubuntu it needs the packages libegl1, libgl1 and libgl1-mesa-dri, or "
    "libosmesa6: sudo apt-get install libegl1 libgl1 libgl1-mesa-dri libosmesa6"
)


class RenderError(OSError):
    """Something could not be drawn; the message says why."""


class Renderer:
    """The process for one task. Within its `with` block it starts by itself after `delay` seconds.

    An analysis that lasts so long has FE fields to draw, and VTK and OpenGL can load while it runs.
    """

    def __init__(self, task: str, delay: float | None = None) -> None:
        self._task, self._timer = task, None if delay is None else Timer(delay, self._start_early)
        self._child: subprocess.Popen[str] | None = None

    def __enter__(self) -> Self:
        if self._timer:
            self._timer.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._stop_timer()
        if self._child:
            with suppress(BrokenPipeError), self._child:
                self._child.kill()

    def submit(self, **job: Any) -> None:
        """Begin the task."""
        self._stop_timer()
        self._child = self._child or self._started()
        assert self._child.stdin
        with suppress(OSError), self._child.stdin as pipe:  # `wait` tells why it has ended
            pipe.write(json.dumps(job, default=os.fspath))

    def wait(self) -> None:
        """Until the submitted task is done. Raises RenderError."""
        assert self._child and self._child.stderr
        stderr = self._child.stderr.read()
        _check(self._child.wait(), stderr)

    def _stop_timer(self) -> None:
        if self._timer and self._timer.is_alive():
            self._timer.cancel()
            self._timer.join()

    def _start_early(self) -> None:
        with suppress(OSError):  # `submit` tries again
            self._child = self._started()

    def _started(self) -> "subprocess.Popen[str]":
        return subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD, self._task],
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # its products are thin, and idle threads would spin
            stdin=subprocess.PIPE,
            stdout=None if self._task == "window" else subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )


class SceneRenderer(Renderer):
    """Draws the pictures of a result's scenes, while the caller writes the numbers and draws the plots."""

    def __init__(self, delay: float | None = None) -> None:
        super().__init__("pictures", delay)
        self._scratch: TemporaryDirectory[str] | None = None
        self._failure = ""

    def __exit__(self, *error: object) -> None:
        super().__exit__(*error)
        if self._scratch:
            self._scratch.cleanup()

    def begin(self, scenes: Mapping[str, Scene], lang: str, units: str) -> None:
        """Hand the scenes over. A failure here must not cost the numbers, so `pictures` raises it."""
        try:
            self._scratch = TemporaryDirectory(ignore_cleanup_errors=True)
            with Path(self._scratch.name, "scenes").open("wb") as file:
                pickle.dump(scenes, file, pickle.HIGHEST_PROTOCOL)
            self.submit(scenes=file.name, lang=lang, units=units)
        except OSError as error:
            self._failure = f"The renderer could not start: {error.strerror or error}."

    def pictures(self) -> list[tuple[str, str, bytes]]:
        """Wait for the name, the caption and the PNG file of each. Raises RenderError."""
        if self._failure or not self._scratch:
            raise RenderError(self._failure)
        self.wait()
        folder = Path(self._scratch.name)
        index = json.loads((folder / "index.json").read_bytes())
        return [(name, caption, (folder / f"{k}.png").read_bytes()) for k, (name, caption) in enumerate(index)]


def for_pictures(wanted: bool, certain: bool) -> SceneRenderer:
    """The renderer of a result's pictures, to be entered before the analysis. It starts at once if FE is `certain`."""
    return SceneRenderer(None if not wanted else 0 if certain else _EARLY_START)


def render(task: str, **job: Any) -> None:
    """Do one of the renderer's tasks. Raises RenderError."""
    with Renderer(task) as renderer:
        renderer.submit(**job)
        renderer.wait()


def _check(status: int, stderr: str) -> None:
    if os.environ.get("GEARFEM_TRACEBACK") and (status or "Traceback" in stderr):
        print(stderr, file=sys.stderr)
    if status == 0:
        return
    last = stderr.strip().rpartition("\n")[2]
    if last.startswith("ModuleNotFoundError"):
        raise RenderError(f"A Python package is missing ({last}). Install it with: pip install pyvista")
    if GL_WORKS not in stderr and ("Traceback" not in stderr or "libGL" in last):
        raise RenderError(_NO_GL)
    raise RenderError(f"The renderer stopped: {last if status > 0 else f'signal {-status}'}")


def render_file(task: str, file: Path, **job: Any) -> None:
    """An earlier file of that name is replaced only by a complete one."""
    with scratch_folder(file.parent) as scratch:
        render(task, into=scratch / file.name, **job)
        (scratch / file.name).replace(file)


def has_display() -> bool:
    """Whether a window can be opened."""
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY"))
