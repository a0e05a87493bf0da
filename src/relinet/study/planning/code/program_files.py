"""The files of a command: each that one of its words names, and those under ``files``."""

import glob
import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from relinet.errors import InputError
from relinet.study.command import Command

MAX_MEGABYTES = 500
"""The files of one command are held in memory and sent to every job."""

_NOT_CODE = ("__pycache__", ".git")


class ProgramFiles:
    """Reads each file once, so that all the runs of a study have the same program and share its bytes."""

    def __init__(self) -> None:
        self._read: dict[str, tuple[bytes, str]] = {}

    def command(
        self, words: Sequence[str], filled: Sequence[str], files: Sequence[str], folder: Path
    ) -> tuple[Command, dict[str, bytes]]:
        """Make a command, with its files' content by absolute path. ``filled`` has a run's options in its words."""
        named = [name for word in filled for name in file_names(word) if os.path.isfile(folder / name)]  # noqa: PTH113 (a word may be too long for a path)
        paths = {name: absolute(folder, name) for name in (*named, *_listed(files, folder))}
        if (size := sum(Path(path).stat().st_size for path in set(paths.values())) / 2**20) > MAX_MEGABYTES:
            raise InputError(
                f"the command's files have {size:,.0f} MB, past the limit of {MAX_MEGABYTES}. Put large data on every "
                "machine, and name its folder."
            )
        code = {name: self._content(path)[1] for name, path in paths.items()}
        executables = frozenset(path for path in paths.values() if os.access(path, os.X_OK))
        contents = {path: self._content(path)[0] for path in paths.values()}
        return Command(tuple(words), str(folder), code, executables), contents

    def _content(self, path: str) -> tuple[bytes, str]:
        if path not in self._read:
            try:
                content = Path(path).read_bytes()
            except OSError as error:
                raise InputError(f"cannot read {path} ({error.strerror}). Allow it, or leave the file out.") from None
            self._read[path] = content, content_digest(content)
        return self._read[path]


def content_digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def absolute(folder: Path | str, name: str) -> str:
    """Links are not resolved, since a copy must have the name by which the program looks for it."""
    return os.path.normpath(Path(folder, name))


def file_names(word: str) -> list[str]:
    """What in a word may name a file: all of it, or the value in ``--config=file``."""
    return [word, *filter(None, word.split("=", 1)[1:])]


def require_program(word: str, folder: Path, *, runs_here: bool) -> None:
    """Refuse a program that cannot be started. One without a path may be installed on other machines alone."""
    path = folder / word
    if "/" not in word:
        if shutil.which(word) is None and (runs_here or path.is_file()):
            remedy = f"Write './{word}'" if path.is_file() else "Install it, or give its path"
            raise InputError(f"command: there is no program {word!r} on the PATH. {remedy}.")
    elif not path.is_file():
        if runs_here or not Path(word).is_absolute():
            raise InputError(f"command: there is no file {absolute(folder, word)}. Compile it, or correct the path.")
    elif not os.access(path, os.X_OK):
        raise InputError(f"command: {word} may not be executed. Use chmod +x, or put its interpreter first.")


def _listed(patterns: Iterable[str], folder: Path) -> Iterator[str]:
    for pattern in patterns:
        matches = sorted(glob.glob(glob.escape(pattern).replace("[*]", "*"), root_dir=folder, recursive=True))  # noqa: PTH207 (a pattern may be absolute)
        if not matches:
            raise InputError(f"files: nothing in {folder} matches {pattern!r}. Correct it, or remove it.")
        for match in matches:
            below = sorted(path.relative_to(folder / match) for path in (folder / match).rglob("*"))
            for name in (Path(match), *(Path(match, path) for path in below)):
                if (folder / name).is_file() and not set(name.parts) & set(_NOT_CODE):
                    yield str(name)
