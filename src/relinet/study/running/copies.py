"""A user's files on the machine that solves a run: where they are if they are as planned, and otherwise copies."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from relinet.own_code import is_in_file
from relinet.study.command import Command
from relinet.study.planning.code.program_files import absolute, content_digest, file_names
from relinet.study.run import Entrant

_Stamp = tuple[int, int, int]


class Copies:
    """The files of one entrant, below ``scratch`` under their absolute paths."""

    def __init__(self, scratch: Path, entrant: Entrant) -> None:
        self._root = Path(tempfile.mkdtemp(dir=scratch))
        self._planned = {path: content_digest(content) for path, content in entrant.files.items()}
        self._seen: dict[str, tuple[_Stamp, str]] = {}
        for path, content in entrant.files.items():
            copy = self._copy(path)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
            if entrant.command is not None and path in entrant.command.executables:
                copy.chmod(0o700)
        # Python's files are imported once, whereas a program is read anew for each run.
        self._imported_in_place = self._as_planned(path for path in self._planned if path.endswith(".py"))

    def name(self, name: str) -> str:
        """What to import for a method, problem or recipe."""
        return str(self._copy(name)) if is_in_file(name) and not self._imported_in_place else name

    def command(self, planned: Command, words: list[str]) -> Command:
        """The command as it can start now, with the ``code`` that it will then run.

        A file outside its folder that it names by an absolute path is taken to be installed, like an interpreter.
        A copy of that would often not work, so this machine's own is used if it has one.
        """
        installed = {
            name: found
            for name in planned.code
            if Path(name).is_absolute() and not Path(name).is_relative_to(planned.folder)
            if (found := self._digest(name)) is not None
        }
        own = [name for name in planned.code if name not in installed]
        if Path(planned.folder).is_dir() and self._as_planned(absolute(planned.folder, name) for name in own):
            return planned._replace(words=tuple(words), code=planned.code | installed)
        (folder := self._copy(planned.folder)).mkdir(parents=True, exist_ok=True)
        moved = {name: str(self._copy(absolute("/", name))) for name in own if Path(name).is_absolute()}
        for at, word in enumerate(words):
            if name := next((name for name in file_names(word) if name in moved), None):
                words[at] = word.removesuffix(name) + moved[name]
        return planned._replace(words=tuple(words), folder=str(folder), code=planned.code | installed)

    def _copy(self, path: str) -> Path:
        return self._root / path.lstrip("/")

    def _as_planned(self, paths: Iterable[str]) -> bool:
        return all(self._digest(path) == self._planned[path] for path in paths)

    def _digest(self, path: str) -> str | None:
        """That of the file on this machine, which is read again only if it was touched."""
        try:
            status = os.stat(path)  # noqa: PTH116 (this is done for every file in every run)
            stamp = (status.st_ino, status.st_size, status.st_ctime_ns)
            if path not in self._seen or self._seen[path][0] != stamp:
                self._seen[path] = stamp, content_digest(Path(path).read_bytes())
        except OSError:
            return None
        return self._seen[path][1]
