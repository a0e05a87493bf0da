"""The files of the cache, in a folder for each processor and set of versions.

An entry is one file that appears whole, by renaming, and holds its own checksum. There is no index and no lock, so
any number of processes on any number of nodes may write at once, and a damaged entry is merely a missing one.
"""

import hashlib
import os
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

FORMAT = 1
_CHECKSUM_BYTES = 32
_COMPILER = ("numba", "llvmlite", "numpy")
_COMPILER_SETTINGS = ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "OPT", "BOUNDSCHECK", "DEBUGINFO")


def cache_folder() -> Path:
    """Where compiled kernels are kept: below ``NUMBA_CACHE_DIR`` if that is set."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen) / "relinet" if chosen else user_cache_path("relinet")


@cache
def machine() -> str:
    """Name this processor and the compiler's versions and settings. Finding it out does not import numba."""
    from llvmlite import binding

    processor = binding.get_host_cpu_name()
    traits = [FORMAT, sys.implementation.cache_tag, getattr(sys, "abiflags", ""), binding.get_process_triple()]
    traits += [version(package) for package in _COMPILER]
    traits += [os.environ.get(f"NUMBA_{setting}") for setting in _COMPILER_SETTINGS]
    with suppress(RuntimeError):  # LLVM cannot list the features of every processor.
        traits.append(binding.get_host_cpu_features().flatten())
    return f"{processor}-{hashlib.sha256(repr(traits).encode()).hexdigest()[:12]}"


def read(name: str) -> bytes | None:
    """The content of an entry, unless it is missing or damaged."""
    for folder in _folders(create=False):
        with suppress(OSError):
            stored = (folder / machine() / name).read_bytes()
            content = stored[_CHECKSUM_BYTES:]
            if hashlib.sha256(content).digest() == stored[:_CHECKSUM_BYTES]:
                return content
    return None


def write(name: str, content: bytes) -> None:
    """Keep an entry. If the cache cannot be written, say so once and use a temporary folder."""
    reason = None
    for folder in _folders(create=True):
        try:
            _replace(folder / machine() / name, hashlib.sha256(content).digest() + content)
        except OSError as error:
            reason = reason or error.strerror
            continue
        if reason:
            _warn(reason, f"They are kept in {folder} instead")
        return
    _warn(reason, "Every process will compile them again")


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.urandom(8).hex()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _folders(create: bool) -> Iterator[Path]:
    yield cache_folder()
    user = os.getuid() if hasattr(os, "getuid") else None
    with suppress(OSError):
        spare = Path(tempfile.gettempdir()) / f"relinet-kernels-{user}"
        if create:
            spare.mkdir(mode=stat.S_IRWXU, exist_ok=True)
        # Entries are executed, so nobody else may be able to put one there. Windows has a folder for each user.
        found = spare.lstat()
        if user is None or (found.st_uid == user and not found.st_mode & (stat.S_IWGRP | stat.S_IWOTH)):
            yield spare


@cache
def _warn(reason: str | None, outcome: str) -> None:
    print(
        f"warning: cannot keep compiled kernels in {cache_folder()} ({reason}). {outcome}. "
        "Set NUMBA_CACHE_DIR to a folder that you can write.",
        file=sys.stderr,
    )
