"""The decorators that compile a kernel and its small steps, with a cache that notices edits to its callees."""

import hashlib
import os
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy.ma  # noqa: F401
from numba.core import entrypoints, event
from platformdirs import user_cache_path

from relinet import clock

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^(?:from (relinet[\w.]*) import (\([^)]*|.*)|import (relinet[\w.]*))", re.MULTILINE)


def cache_folder() -> Path:
    """Where compiled kernels are kept: below ``NUMBA_CACHE_DIR`` if that is set."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen) / "relinet" if chosen else user_cache_path("relinet")


def kernel(function: Function) -> Function:
    """Compile ``function`` on its first call, and keep the machine code on disk.

    numba's cache watches only the function's own file, so each module gets a folder named after its source
    and that of every module of relinet that it imports, directly or not. Constants are compiled in too.
    """
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder() / _source_digest(Path(function.__code__.co_filename)))
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy", no_cfunc_wrapper=True)(function))
    finally:
        numba.config.CACHE_DIR = users_folder


def subroutine(function: Function) -> Function:
    """Compile ``function`` into the kernels that call it. It cannot allocate, return arrays or be called from Python.

    In return numba counts no references to its arrays, which for a short call costs several times the work.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return cast(Function, numba.njit(**options)(function))


@cache
def _source_digest(path: Path) -> str:
    found, waiting = {path}, [path]
    while waiting:
        for imported in _read(waiting.pop())[1] - found:
            found.add(imported)
            waiting.append(imported)
    return hashlib.sha256(b"".join(sorted(_read(file)[0] for file in found))).hexdigest()[:16]


@cache
def _read(path: Path) -> tuple[bytes, frozenset[Path]]:
    """A file's hash, and the modules of relinet that it imports."""
    source, names = path.read_bytes(), []
    for module, members, plain in _IMPORT.findall(source.decode(errors="replace")):
        names += [plain] if plain else [module, *(f"{module}.{member}" for member in re.findall(r"\w+", members))]
    files = (_PACKAGE.parent.joinpath(*name.split(".")).with_suffix(".py") for name in names)
    return hashlib.sha256(source).digest(), frozenset(file for file in files if file.is_file())


class _StopClock(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        clock.pause()

    def on_end(self, _: object) -> None:
        clock.resume()


class _Announce(event.Listener):  # type: ignore[misc]
    said = False

    def on_start(self, _: object) -> None:
        if not self.said and sys.stderr.isatty():
            self.said = True
            print("Compiling kernels for this machine. This happens once and is not timed.", file=sys.stderr)

    def on_end(self, _: object) -> None:
        pass


# numba would do this, and import numpy.ma, in the first call of a kernel and on the clock.
entrypoints.init_all()
# numba holds its compiler lock both to compile and to load from the cache.
event.register("numba:compiler_lock", _StopClock())
event.register("numba:compile", _Announce())
