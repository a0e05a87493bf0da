"""Saving and loading a kernel's machine code, in place of numba's own cache.

That one numbers its files without a lock, so that two kinds of node which compile at once can swap their code for
good. It also names its folders after the installation's path, and imports the whole compiler to load a function.
"""

import gc
import hashlib
import pickle
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy.ma  # noqa: F401
from numba.core import entrypoints, event, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.dispatcher import Dispatcher
from numba.core.runtime import rtsys

from relinet import clock
from relinet.kernels.cache import entries
from relinet.kernels.cache.sources import source_digest

_OBJECTS_A_COLLECTION = 50_000


def keep_on_disk(kernel: Any) -> None:
    """Give a kernel its cache, unless numba is switched off or the source is in no file, as in a notebook."""
    if isinstance(kernel, Dispatcher) and Path(kernel.py_func.__code__.co_filename).is_file():
        kernel._cache = _Cache(kernel.py_func)


class _Cache(NullCache):  # type: ignore[misc]
    def __init__(self, function: Any) -> None:
        self._function = function
        self._source = source_digest(Path(function.__code__.co_filename))

    def load_overload(self, signature: Any, context: Any) -> Any:
        content = entries.read(self._entry(signature, context.codegen()))
        if content is None:
            return None
        saved_for, parts = pickle.loads(content)
        if saved_for != signature:  # Two types may print alike.
            return None
        # Of all that numba sets up for compiling, only these two define symbols that machine code refers to.
        rtsys.initialize(context)
        if b"_numba_hashsecret" in content:
            import_module("numba.cpython.hashing")
        return CompileResult._rebuild(context, *parts)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not compiled.lifted and not compiled.library.has_dynamic_globals:
            entries.write(self._entry(signature, compiled.codegen), serialize.dumps((signature, compiled._reduce())))

    def _entry(self, signature: Any, codegen: Any) -> str:
        function = self._function
        traits = (function.__module__, function.__code__.co_firstlineno, str(signature), codegen.magic_tuple())
        captured = serialize.dumps([cell.cell_contents for cell in function.__closure__ or ()])
        key = hashlib.sha256(repr(traits).encode() + captured).hexdigest()[:16]
        return f"{self._source}/{function.__name__.strip('<>')}-{key}"


class _StopClock(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        clock.pause()

    def on_end(self, _: object) -> None:
        clock.resume()


class _CollectSeldom(event.Listener):  # type: ignore[misc]
    """The compiler makes so many objects that searching them for garbage at the usual rate is a tenth of its time."""

    def __init__(self) -> None:
        self._thresholds: list[tuple[int, ...]] = []

    def on_start(self, _: object) -> None:
        self._thresholds.append(gc.get_threshold())
        gc.set_threshold(_OBJECTS_A_COLLECTION)

    def on_end(self, _: object) -> None:
        gc.set_threshold(*self._thresholds.pop())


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
event.register("numba:compile", _CollectSeldom())
