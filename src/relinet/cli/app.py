"""The ``relinet`` program. Commands import what they need when they run, so that help is immediate."""

import pkgutil
import sys
from importlib import import_module
from typing import Annotated

import typer

from relinet import __version__
from relinet.cli import commands
from relinet.cli.printing import printable
from relinet.errors import BAD_INPUT, InputError


def build_app() -> typer.Typer:
    """Collect the commands. One whose name starts with an underscore serves the workflow and is not listed."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_common)
    for module in pkgutil.iter_modules(commands.__path__):
        command = import_module(f"{commands.__name__}.{module.name}").command
        app.command(module.name.strip("_").replace("_", "-"), hidden=module.name.startswith("_"))(command)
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


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input ends in one message on standard error and the exit status 2."""
    try:
        build_app()(arguments, prog_name="relinet")
    except InputError as error:
        print(f"error: {printable(error)}", file=sys.stderr)
        sys.exit(BAD_INPUT)
