"""Sets of flags that several commands share, each of which reaches its command as one mapping."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Annotated, Any, NamedTuple

import typer

Given = dict[str, Any]
"""The flags of a group that were given, by their names with underscores."""

Command = Callable[..., None]


class Flag(NamedTuple):
    kind: Any
    metavar: str | None
    help: str
    spelling: str | None = None


def flag_group(parameter: str, panels: Mapping[str, Mapping[str, Flag]]) -> Callable[[Command], Command]:
    """Make a decorator that replaces a command's keyword ``parameter`` by flags, listed in help under ``panels``."""
    added = [_parameter(name, flag, panel) for panel, flags in panels.items() for name, flag in flags.items()]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def collecting(**arguments: Any) -> None:
            values = {flag.name: arguments.pop(flag.name) for flag in added}
            command(**arguments, **{parameter: {k: v for k, v in values.items() if v is not None and v != []}})

        kept = [old for old in inspect.signature(command).parameters.values() if old.name != parameter]
        parameters = [*kept, *added]
        collecting.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        collecting.__annotations__ = {each.name: each.annotation for each in parameters}
        return collecting

    return decorate


def _parameter(name: str, flag: Flag, panel: str) -> inspect.Parameter:
    spelling = flag.spelling or f"--{name.replace('_', '-')}"
    option = typer.Option(spelling, help=flag.help, metavar=flag.metavar, rich_help_panel=panel, show_default=False)
    annotation = Annotated[flag.kind | None, option]  # type: ignore[name-defined]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
