"""What was last published in a folder: a summary, and the files, by which outdated ones are told from the user's."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from relinet.study.files import write_text

_MANIFEST = ".published.json"
_FORMAT = 1


def missing_products(folder: Path) -> bool:
    """Whether a file that was last published in ``folder`` is gone, or nothing is known to have been."""
    names = published_files(folder)
    return not names or not all((folder / name).is_file() for name in names)


def published_files(folder: Path) -> list[str]:
    """List the files that were last published in ``folder``, relative to it."""
    return [str(name) for name in _recorded(folder, "files", list)]


def published_summary(folder: Path) -> str:
    """Give the study's results as a short table for the terminal; empty if nothing was published."""
    return _recorded(folder, "summary", str)


def record_products(folder: Path, names: Sequence[str], summary: str) -> None:
    """Note the files just published, and remove the tables and plots of last time that are not among them."""
    outdated = set(published_files(folder)) - set(names)
    for path in (*folder.glob("tables/*"), *folder.glob("plots/*")):
        if path.relative_to(folder).as_posix() in outdated:
            path.unlink()
    write_text(folder / _MANIFEST, json.dumps({"format": _FORMAT, "files": names, "summary": summary}))


def _recorded(folder: Path, key: str, kind: type) -> Any:
    try:
        return kind(json.loads((folder / _MANIFEST).read_bytes())[key])
    except (OSError, ValueError, LookupError, TypeError):
        return kind()
