"""A user's own method, generator, recipe or problem, named as ``file.py:name`` or ``module:name``."""

import hashlib
import inspect
import os
import sys
from collections.abc import Callable, Iterable
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any, get_type_hints

from pydantic import create_model

from relinet.errors import InputError, unknown
from relinet.validation import Schema

FILE_MODULE = "relinet_method_"
"""How the name of a module begins that was imported by its path."""


def is_own(name: str) -> bool:
    return ":" in name


def is_in_file(name: str) -> bool:
    """Whether this is ``file.py:name``, which travels with a study, and not a name of something installed."""
    return name.rpartition(":")[0].endswith(".py")


def short_name(name: str) -> str:
    return name.rpartition(":")[2]


def anchor(name: str, folder: Path) -> str:
    """Make the path of ``file.py:name`` absolute."""
    path, _, member = name.rpartition(":")
    return f"{(folder / Path(path).expanduser()).resolve()}:{member}" if is_in_file(name) else name


def relative(name: str, folder: Path) -> str:
    """Undo :func:`anchor`."""
    return os.path.relpath(name, folder) if is_in_file(name) else name


def find_own(name: str, kind: str, fits: Callable[[Any], bool] = callable) -> Any:
    """Import what ``name`` stands for. ``kind`` is what a message calls the members that ``fits`` accepts."""
    module = module_of(name)
    if not fits(found := getattr(module, short_name(name), None)):
        raise unknown(kind, short_name(name), [other for other, _ in inspect.getmembers(module, fits)])
    return found


def module_of(name: str) -> ModuleType:
    home = name.rpartition(":")[0]
    try:
        return _import_file(Path(home).resolve()) if is_in_file(name) else import_module(home)
    except (Exception, SystemExit) as error:
        fault = f"{type(error).__name__}: {error}"
        raise InputError(f"cannot import {home} ({fault}). Correct the path, or the code.") from None


def schema_of(function: Callable[..., Any], arguments: Iterable[inspect.Parameter]) -> type[Schema]:
    """Make a schema of some of a function's arguments, by their annotations and defaults."""
    hints = type_hints(function)
    fields: dict[str, Any] = {
        argument.name: (hints.get(argument.name, Any), ... if argument.default is argument.empty else argument.default)
        for argument in arguments
    }
    return create_model("Options", __base__=Schema, **fields)


def type_hints(function: Callable[..., Any]) -> dict[str, Any]:
    """The annotations of a function, also if it is wrapped in ``functools.partial``."""
    try:
        return get_type_hints(getattr(function, "func", function), include_extras=True)
    except NameError as error:
        raise InputError(f"an annotation cannot be read: {error}. Import that name, or remove it.") from None
    except TypeError:
        return {}


def _import_file(path: Path) -> ModuleType:
    name = f"{FILE_MODULE}{hashlib.sha256(bytes(path)).hexdigest()[:12]}"
    if name not in sys.modules:
        spec = spec_from_file_location(name, path)
        assert spec is not None
        # As for a script, the files beside it can be imported.
        sys.path.append(str(path.parent))
        sys.modules[name] = module_from_spec(spec)
        try:
            # Python's cache of bytecode misses an edit that keeps the file's size and its time to the second.
            exec(compile(path.read_bytes(), path, "exec", dont_inherit=True), vars(sys.modules[name]))
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]
