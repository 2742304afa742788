"""The command line: finds the commands, and turns every error into a message and an exit status."""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
from typing import Any

import click

from gearfem import commands
from gearfem.commands import REFUSED, UNFINISHED


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        known = cmd_name in self.list_commands(ctx)
        return importlib.import_module(f"{commands.__name__}.{cmd_name}").command if known else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, BrokenPipeError):
            raise
        except (Exception, KeyboardInterrupt) as error:
            if os.environ.get("GEARFEM_TRACEBACK"):
                import traceback

                traceback.print_exc()
            ctx.exit(_tell(error))


def _tell(error: BaseException) -> int:
    """Say what went wrong, and return the exit status."""
    from gearfem import AnalysisError, CaseError
    from gearfem.report import terminal
    from gearfem.report.staging import FolderError

    if isinstance(error, CaseError):
        terminal.show_input_errors([(one.place, one.message) for one in error.faults])
        return REFUSED
    if isinstance(error, FolderError):
        message = str(error)
    elif isinstance(error, KeyboardInterrupt):
        message = "Interrupted."
    elif isinstance(error, AnalysisError | OSError):
        message = f"gearfem could not finish. {error}"
    else:
        message = (
            f"gearfem could not finish, because of an internal error ({type(error).__name__}: {error}). "
            "Set GEARFEM_TRACEBACK=1 to see where."
        )
    terminal.show_error(message)
    return REFUSED if isinstance(error, FolderError) else UNFINISHED


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="gearfem", message="gearfem %(version)s")
def main() -> None:
    """Finite-element stress and fatigue analysis of gears and shafts.

    Start with `gearfem example helical`, then `gearfem run helical.yaml`.

    \b
    Exit status: 0 finished, whatever the verdict; 1 a check failed, with
    --strict; 2 the input was refused; 3 the analysis could not finish.
    """
    gc.set_threshold(500_000)  # the libraries' many objects live to the end; searching them cost a tenth of a run
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
