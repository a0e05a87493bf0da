"""The digest of all the source that a kernel's machine code depends on.

numba watches only the function's own file, but callees and constants from other files are compiled in too.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

_CACHE_PACKAGE = Path(__file__).parent
_ROOT = _CACHE_PACKAGE.parents[2]
_IMPORT = re.compile(r"^(?:from (relinet[\w.]*) import (\([^)]*|.*)|import (relinet[\w.]*))", re.MULTILINE)


@cache
def source_digest(path: Path) -> str:
    """Digest a module and every module of relinet that it imports, directly or not, wherever they are installed."""
    found = {path}
    waiting = [path]
    while waiting:
        for imported in _read(waiting.pop())[1] - found:
            found.add(imported)
            waiting.append(imported)
    return hashlib.sha256(b"".join(sorted(_read(file)[0] for file in found))).hexdigest()[:16]


@cache
def _read(path: Path) -> tuple[bytes, frozenset[Path]]:
    """A file's hash, and the modules of relinet that it imports."""
    source = path.read_bytes()
    names = []
    for module, members, plain in _IMPORT.findall(source.decode(errors="replace")):
        names += [plain] if plain else [module, *(f"{module}.{member}" for member in re.findall(r"\w+", members))]
    files = (_ROOT.joinpath(*name.split(".")).with_suffix(".py") for name in names)
    imported = frozenset(file for file in files if file.parent != _CACHE_PACKAGE and file.is_file())
    return hashlib.sha256(source).digest(), imported
