"""The ``relinet`` program. Commands import what they need when they run, so that help is immediate."""

import atexit
import gc
import pkgutil
import sys
import threading
from importlib import import_module
from typing import Annotated

import typer

from relinet import __version__
from relinet.cli import commands
from relinet.cli.printing import printable
from relinet.errors import BAD_INPUT, InputError

_STARTING_SECONDS = 2.0


def build_app(wanted: str | None = None) -> typer.Typer:
    """Collect the commands, or only the ``wanted`` one if it exists.

    One whose file's name starts with an underscore serves the workflow and is not listed.
    """
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_common)
    modules = {found.name.strip("_").replace("_", "-"): found.name for found in pkgutil.iter_modules(commands.__path__)}
    for name in [wanted] if wanted is not None and wanted in modules else modules:
        command = import_module(f"{commands.__name__}.{modules[name]}").command
        app.command(name, hidden=modules[name].startswith("_"))(command)
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"relinet {__version__}")
        raise typer.Exit


def _common(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Design the cheapest network that stays connected when links fail, and benchmark the methods."""


def _spare_the_collector() -> None:
    """Imports make many objects and no garbage. Searching them, then and at exit, takes a fifth of a short solve."""
    gc.disable()
    later = threading.Timer(_STARTING_SECONDS, gc.enable)
    later.daemon = True
    later.start()
    atexit.register(gc.freeze)


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input ends in one message on standard error and the exit status 2."""
    if arguments is None:
        arguments = sys.argv[1:]
        _spare_the_collector()
    try:
        build_app(next(iter(arguments), None))(arguments, prog_name="relinet")
    except InputError as error:
        print(f"error: {printable(error)}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(
            printable(f"error: {place}{error.strerror or error}. Check the path, its rights and the disk."),
            file=sys.stderr,
        )
        sys.exit(1)
