"""`gearfem run`."""

import importlib.util
import sys
from pathlib import Path

import click

from gearfem.commands import CHECK_FAILED, case_argument


@click.command("run")
@case_argument
@click.option("--out", metavar="DIR", type=click.Path(path_type=Path), help="Result folder.  [default: CASE-results]")
@click.option("--no-pictures", is_flag=True, help="Leave out the pictures, which saves time.")
@click.option(
    "--lang", type=click.Choice(["en", "ru"]), default="en", show_default=True, help="Language of the report."
)
@click.option(
    "--units", type=click.Choice(["metric", "inch"]), default="metric", show_default=True, help="Units of the report."
)
@click.option("--strict", is_flag=True, help="Exit with status 1 if a check fails.")
def command(case_file: Path, out: Path | None, no_pictures: bool, lang: str, units: str, strict: bool) -> None:
    """Analyse a case and write its result folder."""
    _defer_numpy_tools()
    from gearfem import api
    from gearfem.report import rendering, staging, terminal
    from gearfem.report.summary import summary

    case = api.load(case_file)
    out = out or Path(f"{case_file.stem}-results")
    staging.check_writable(out)
    by_fe = getattr(getattr(case, "analysis", None), "model", "none") != "none"
    with rendering.for_pictures(not no_pictures, by_fe) as renderer:
        with terminal.progress() as progress:
            result = api.run(case, progress=progress)
        try:
            with terminal.progress() as progress:
                progress("Writing the results")
                notes = api.write_folder(result, out, not no_pictures, lang, progress, units, renderer)
        finally:  # neither a full disk nor a closed pipe costs both the folder and the screen
            terminal.show(summary(result.data, units))
    for note in notes:
        terminal.show_error(note)
    terminal.show_line(f"Results are in {out}")
    if strict and result.verdict == "fail":
        raise click.exceptions.Exit(CHECK_FAILED)


def _defer_numpy_tools() -> None:
    """SciPy loads every subpackage of NumPy. These two are slow to load and no run uses them, so they are lazy."""
    for name in ("f2py", "testing"):
        spec = None if f"numpy.{name}" in sys.modules else importlib.util.find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(sys.modules["numpy"], name, module)
