"""Following the jobs' logs, so that what a job says reaches the console from any node and spares the progress bar."""

import os
import threading
from contextlib import suppress
from pathlib import Path

_UNMARKED = ("collect.log", "report.log", "product-")
"""The starts of the logs' names that lack the execution's token."""
_MAX_BYTES = 2**20


class JobLogs:
    def __init__(self, folder: Path, token: str) -> None:
        self._folder = folder
        self._token = token
        self._read: dict[str, tuple[tuple[int, int], str]] = {}
        self._told: set[str] = set()
        self._lock = threading.Lock()

    def clear(self) -> None:
        """Remove the earlier logs that would be taken for ours, and those that are empty."""
        for path in self._folder.glob("*.log"):
            with suppress(OSError):
                if path.name.startswith(_UNMARKED) or not path.stat().st_size:
                    path.unlink()

    def news(self) -> list[str]:
        """The whole lines that are new, unless another job has said just the same."""
        lines = []
        with self._lock, suppress(OSError), os.scandir(self._folder) as entries:
            for entry in entries:
                if self._token in entry.name or entry.name.startswith(_UNMARKED):
                    with suppress(OSError):
                        if (text := self._growth(Path(entry))) not in self._told:
                            self._told.add(text)
                            lines += text.splitlines()
        return lines

    def _growth(self, path: Path) -> str:
        # NFS tells a file's present size only once it is open.
        with path.open("rb") as file:
            found = os.fstat(file.fileno())
            version = found.st_mtime_ns, found.st_size
            last_version, known = self._read.get(path.name, (None, ""))
            if version == last_version:
                return ""
            text = "".join(file.read(_MAX_BYTES).decode(errors="replace").rpartition("\n")[:2])
        self._read[path.name] = version, text
        # A job that is tried again starts its log anew.
        return text.removeprefix(known)
