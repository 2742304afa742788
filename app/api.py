"""The way in from Python."""

import os
import time
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from numpy.linalg import LinAlgError

from gearfem.core.cache import ModelCache
from gearfem.core.errors import AnalysisError, InvalidInput
from gearfem.core.figures import LANGUAGES, UNIT_SYSTEMS, Figures
from gearfem.core.progress import Progress, silent
from gearfem.document import document
from gearfem.kinds import pipeline_of
from gearfem.loading import check_case, given_keys, locate, read_case
from gearfem.pipeline.request import Request
from gearfem.reading.extremes import extreme_values
from gearfem.reading.per_second import per_second_warnings
from gearfem.report import folder, staging, terminal
from gearfem.report.phrasebook import Phrasebook, phrasebook_of, without_messages
from gearfem.report.rendering import SceneRenderer
from gearfem.report.summary import summary
from gearfem.result_paths import steps_for
from gearfem.schema.base import BaseCase


@dataclass(frozen=True, eq=False)
class Result:
    """A finished analysis. `data` is what result.json holds; `result["fatigue.pinion.n"]` reads one value."""

    data: dict[str, Any]
    figures: Figures
    phrasebook: Phrasebook = field(default_factory=dict)  # the messages behind the text of `data`, for translation

    @property
    def verdict(self) -> str:
        """`pass`, `fail` or `incomplete`."""
        return str(self.data["verdict"])

    def __getitem__(self, path: str) -> Any:
        value: Any = self.data
        for part in path.split("."):
            try:
                value = value[int(part)] if isinstance(value, list) else value[part]
            except (LookupError, TypeError, ValueError):
                there = f" The keys at that place are {', '.join(value)}." if isinstance(value, dict) else ""
                raise KeyError(f"The result has no {path}: there is no '{part}'.{there}") from None
        return value

    def __contains__(self, path: str) -> bool:
        try:
            self[path]
        except KeyError:
            return False
        return True

    def save(self, out: str | os.PathLike[str], pictures: bool = True, lang: str = "en", units: str = "metric") -> None:
        """Write the result folder. An earlier result there is replaced whole, or not at all."""
        for note in write_folder(self, Path(out), pictures, lang, units=units):
            warnings.warn(note, RuntimeWarning, stacklevel=2)

    def mesh(self, scene: str = "model", frame: int | None = None) -> Any:
        """A pyvista grid with the FE fields, at the worst position of the cycle unless `frame` numbers another."""
        from gearfem.report.surfaces import frame_mesh

        if scene not in self.figures.scenes:
            there = ", ".join(self.figures.scenes) or "none, since its case has no mesh"
            raise KeyError(f"The result has no scene '{scene}'. It has {there}.")
        return frame_mesh(self.figures.scenes[scene], frame)

    def __repr__(self) -> str:
        return f"<Result of {self.data['case']['name'] or self.data['case']['kind']!r}: {self.verdict}>"

    def _repr_html_(self) -> str:
        return terminal.as_html(summary(self.data))


def load(path: str | os.PathLike[str], changes: Mapping[str, Any] | None = None) -> BaseCase:
    """Read a case file and check all of it, geometry included. Raises CaseError with every input error found.

    `changes` puts other values at dotted keys, as in `{"pinion.teeth": 25}`; None removes a key. What the file
    has at those keys need not be valid.
    """
    case = read_case(Path(path), changes)
    check_case(case)
    return case


def run(
    case: BaseCase,
    out: str | os.PathLike[str] | None = None,
    pictures: bool = True,
    lang: str = "en",
    progress: Progress | None = None,
    cache: ModelCache | None = None,
    units: str = "metric",
) -> Result:
    """Analyse a case, and write the result folder if `out` names one.

    `progress` is called with the name of each stage as it starts. Runs that share a `cache` mesh and factorise each
    gear once. Raises AnalysisError if the analysis cannot finish, and OSError if `out` cannot take a result.
    """
    if not isinstance(case, BaseCase):
        raise TypeError("gearfem.run takes a case, as in gearfem.run(gearfem.load('case.yaml')).")
    _check_report(lang, units)
    if out is not None:
        staging.check_writable(Path(out))
    request = Request(progress or silent, cache or ModelCache())
    result = _analyse(case, request)
    if out is not None:
        request.progress("Writing the results")
        result.save(out, pictures, lang, units)
    return result


def run_for(case: BaseCase, paths: Sequence[str], cache: ModelCache | None = None) -> tuple[Result, bool]:
    """Only the steps that these paths of the result need, without figures; and whether any step was left out."""
    request = Request(cache=cache or ModelCache(), steps=steps_for(case, paths), figures=False)
    return _analyse(case, request), bool(request.skipped)


def _analyse(case: BaseCase, request: Request) -> Result:
    """Take the steps that are requested. Raises CaseError and AnalysisError."""
    clock = _Clock(request.progress)
    try:
        results = pipeline_of(case.kind).run(case, replace(request, progress=clock.start))
    except InvalidInput as invalid:
        raise locate(invalid.errors, case.source) from None
    except (ArithmeticError, LinAlgError) as error:
        if errors := list(extreme_values(given_keys(case))):
            raise locate(errors, case.source) from error
        raise
    except MemoryError:
        raise AnalysisError("The machine ran out of memory. Choose a lower analysis.quality.") from None
    content = document(case, results, clock.timings())
    if case.source.root:
        content["warnings"] += per_second_warnings(case.source.root, case.source.folder)
    return Result(without_messages(content), results.findings.figures, phrasebook_of(content))


def write_folder(
    result: Result,
    out: Path,
    pictures: bool,
    lang: str,
    progress: Progress | None = None,
    units: str = "metric",
    renderer: SceneRenderer | None = None,
) -> list[str]:
    """Write the numbers, and once they are safe the pictures and the report. Returns notes on what was left out.

    One lock spans both steps, so that no other run's numbers can come between them.
    """
    from gearfem.report.language import Language
    from gearfem.report.publish import publish
    from gearfem.solver.fe.threads import blas_threads

    _check_report(lang, units)
    with (
        _writing(f"The result could not be written to {out}", "No earlier result was lost."),
        staging.locked(out, progress),
        nullcontext(renderer) if renderer else SceneRenderer() as renderer,
    ):
        if pictures and result.figures.scenes:
            renderer.begin(result.figures.scenes, lang, units)
        with blas_threads(1):  # its products are long and thin, and more threads only wait
            folder.write_result(out, result.data, result.figures)
        with _writing(f"The report and pictures could not be written to {out}", "The numbers are there."):
            language = Language(lang, result.phrasebook, units)
            return publish(out, result.data, result.figures, pictures, language, renderer)


@contextmanager
def _writing(failure: str, comfort: str) -> Iterator[None]:
    try:
        yield
    except staging.FolderError:
        raise
    except OSError as error:
        raise AnalysisError(f"{failure}: {error.strerror or error}. {comfort}") from error


def _check_report(lang: str, units: str) -> None:
    if units not in UNIT_SYSTEMS:
        raise ValueError(f"There is no report in the units {units!r}. Choose {' or '.join(UNIT_SYSTEMS)}.")
    if lang not in LANGUAGES:
        raise ValueError(f"There is no report in the language {lang!r}. Choose {' or '.join(LANGUAGES)}.")


class _Clock:
    """Times the stages that a run announces."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._began = time.perf_counter()
        self._starts: list[tuple[str, float]] = []

    def start(self, stage: str) -> None:
        self._starts.append((stage, time.perf_counter()))
        self._progress(stage)

    def timings(self) -> dict[str, float]:
        now = time.perf_counter()
        seconds: dict[str, float] = {}
        ends = [start for _, start in self._starts[1:]] + [now]
        for (stage, start), end in zip(self._starts, ends, strict=False):
            seconds[stage] = round(seconds.get(stage, 0) + end - start, 3)
        return seconds | {"total": round(now - self._began, 3)}
