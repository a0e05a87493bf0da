"""The list of files that were last published in a folder, by which outdated ones are told from the user's own."""

import json
from collections.abc import Sequence
from pathlib import Path

from relinet.study.files import write_text

_MANIFEST = ".published.json"
_FORMAT = 1


def missing_products(folder: Path) -> bool:
    """Whether a file that was last published in ``folder`` is gone, or nothing is known to have been."""
    names = _listed(folder)
    return not names or not all((folder / name).is_file() for name in names)


def record_products(folder: Path, names: Sequence[str]) -> None:
    """Note the files just published, and remove the tables and plots of last time that are not among them."""
    outdated = set(_listed(folder)) - set(names)
    for path in (*folder.glob("tables/*"), *folder.glob("plots/*")):
        if path.relative_to(folder).as_posix() in outdated:
            path.unlink()
    write_text(folder / _MANIFEST, json.dumps({"format": _FORMAT, "files": names}))


def _listed(folder: Path) -> list[str]:
    try:
        return [str(name) for name in json.loads((folder / _MANIFEST).read_bytes())["files"]]
    except (OSError, ValueError, LookupError, TypeError):
        return []
