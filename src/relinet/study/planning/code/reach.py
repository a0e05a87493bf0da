"""The statements that a function can reach, in its own file, in the files beside that, and in relinet."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from platformdirs import user_cache_path

from relinet.own_code import FILE_MODULE
from relinet.study.files import write_text
from relinet.study.keys import digest
from relinet.study.planning.code.syntax import Chain, Imported, SourceFile, Statement

_RELINET = Path(__file__).resolve().parents[3]
_NOT_FOLLOWED = (_RELINET / "__init__.py", _RELINET / "errors.py", _RELINET / "validation.py")
"""These hold the version and word messages, and decide nothing about a valid run."""
_NO_NAME = ("",)
"""Asks of a file nothing but the effects of importing it."""


class Root(NamedTuple):
    """A name in an imported module. Without a name, all of the module."""

    module: ModuleType
    name: str | None = None


class _Home(NamedTuple):
    """Where imports are looked for. Of a ``package`` only its own modules are, for libraries may lie beside it."""

    top: Path
    package: str

    def files(self, path: Path, imported: Imported) -> Iterator[tuple[Path, Chain]]:
        """Each file on the way to what ``path`` imports, with the rest of the way."""
        level, chain = imported
        if level:
            folder = path.parents[level - 1]
        elif chain[0] == "relinet":
            folder = _RELINET.parent
        elif self.package in ("", chain[0]) and not _is_ours(path):
            folder = self.top
        else:
            return
        for depth in range(not level, len(chain) + 1):
            stem = folder.joinpath(*chain[:depth])
            for file in (stem / "__init__.py", *([stem.with_name(f"{stem.name}.py")] if depth else [])):
                if file not in _NOT_FOLLOWED and file.is_file():
                    yield file, chain[depth:]


class Reach:
    """It errs towards too much: what is run for its effects counts, and a class counts whole."""

    def __init__(self, home: _Home) -> None:
        self._home = home
        self._sources: dict[Path, SourceFile] = {}
        self._waiting: list[tuple[Path, Chain]] = []
        self._followed = set[tuple[Path, Chain]]()
        self.statements: dict[Path, set[Statement]] = defaultdict(set)

    def follow(self, names: Iterable[tuple[Path, Chain]], *, effects: bool = True) -> "Reach":
        """Add what some names in some files need. An empty name stands for the whole file."""
        self._waiting += names
        while self._waiting:
            if (wanted := self._waiting.pop()) not in self._followed:
                self._followed.add(wanted)
                self._visit(*wanted, effects)
            if effects and not self._waiting:
                self._add_registrations()
        return self

    def digests(self) -> Iterator[str]:
        for path, chosen in self.statements.items():
            yield digest(path.name, *self._sources[path].digests(chosen))

    def _visit(self, path: Path, chain: Chain, effects: bool) -> None:
        if not effects and _is_ours(path):
            return
        if path not in self._sources:
            self._sources[path] = _source(path)
            if effects:
                self._add_effects(path)
        source = self._sources[path]
        for statement in source.binding.get(chain[0], ()) if chain else source.statements:
            if statement.is_import and chain:
                level, target = statement.target
                self.statements[path].add(statement)
                self._waiting += self._home.files(path, (level, target + chain[1:]))
            else:
                self._add(path, statement)

    def _add(self, path: Path, statement: Statement) -> None:
        if statement not in self.statements[path]:
            self.statements[path].add(statement)
            self._waiting += [(path, () if _reflects(chain) else chain) for chain in statement.uses]
            self._waiting += [found for imported in statement.imports for found in self._home.files(path, imported)]

    def _add_effects(self, path: Path) -> None:
        for statement in self._sources[path].statements:
            if not statement.binds:
                self._add(path, statement)
            elif statement.is_import:
                files = self._home.files(path, statement.imports[0])
                self._waiting += [(file, _NO_NAME) for file, _ in files if not _is_ours(file)]

    def _add_registrations(self) -> None:
        """Add the definitions that, merely by being made, may change a value that is reached: as ``@register`` does."""
        for path, source in self._sources.items():
            for statement in () if _is_ours(path) else source.statements:
                if (
                    statement.calls
                    and statement not in self.statements.get(path, ())
                    and self._touches(path, statement)
                ):
                    self._add(path, statement)

    def _touches(self, path: Path, statement: Statement) -> bool:
        if not statement.is_variable:
            # As by @function.register, on a function that dispatches.
            binding = self._sources[path].binding
            owners = {owner for name, *rest in statement.calls if rest for owner in binding.get(name, ())}
            if any(not owner.is_import for owner in owners & self.statements.get(path, set())):
                return True
        touched = self._users_code(path, statement.calls)
        if statement.is_variable and any(not other.is_import for _, other in touched):
            # The user's own function may change its arguments too.
            touched = self._users_code(path, statement.uses)
        return any(other.is_mutable and other in self.statements.get(file, ()) for file, other in touched)

    def _users_code(self, path: Path, names: set[Chain]) -> list[tuple[Path, Statement]]:
        reached = Reach(self._home).follow([(path, chain) for chain in names], effects=False).statements
        return [(file, statement) for file, statements in reached.items() for statement in statements]


def code_digest(roots: Iterable[Root]) -> str:
    """A hash of all that the roots reach. To find that takes about a second, so it is kept in the user's cache."""
    names, inputs = defaultdict(list), [_our_digest()]
    for module, name in roots:
        if (found := _locate(module)) is not None:
            path, home = found
            names[home].append((path, (name,) if name else ()))
            files = [(os.path.relpath(file, path), _hash(content)) for file, content in users_files(module).items()]
            inputs.append(repr((module.__name__ if _is_ours(path) else path.name, name, home.package, sorted(files))))
    memo = user_cache_path("relinet") / "fingerprints" / digest(*inputs)
    with suppress(OSError):
        return memo.read_text()
    code = digest(*sorted(each for home, some in names.items() for each in Reach(home).follow(some).digests()))
    with suppress(OSError):
        write_text(memo, code)
    return code


def users_files(module: ModuleType) -> dict[str, bytes]:
    """The content of the files that importing a user's module needs, by absolute path."""
    if (located := _locate(module)) is None:
        return {}
    first, home = located
    found, waiting = dict[str, bytes](), [first]
    while waiting:
        if str(path := waiting.pop()) not in found and not _is_ours(path):
            found[str(path)] = path.read_bytes()
            imports = [imported for statement in _source(path).statements for imported in statement.imports]
            waiting += [file for imported in imports for file, _ in home.files(path, imported)]
    return found


def _locate(module: ModuleType) -> tuple[Path, _Home] | None:
    file = getattr(module, "__file__", None)
    if file is None or not file.endswith(".py"):
        return None
    path, name = Path(file).resolve(), module.__name__
    top = path.parent if name.startswith(FILE_MODULE) else path.parents[name.count(".") + (path.name == "__init__.py")]
    return path, _Home(top, name.partition(".")[0] if top != path.parent or top.name == "site-packages" else "")


def _reflects(chain: Chain) -> bool:
    """Whether code that uses this name can reach any other in its file."""
    return chain[0] in ("globals", "eval", "exec") or chain[-1] == "__subclasses__" or chain[:2] == ("sys", "modules")


@cache
def _is_ours(path: Path) -> bool:
    return path.is_relative_to(_RELINET)


def _source(path: Path) -> SourceFile:
    """relinet's files are read once, as they are imported once. A user's may have been edited."""
    return _our_source(path) if _is_ours(path) else _users_source(path, path.read_bytes())


@cache
def _our_source(path: Path) -> SourceFile:
    return SourceFile(_our_files().get(path) or path.read_bytes())


@cache
def _our_files() -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in sorted(_RELINET.rglob("*.py"))}


@cache
def _our_digest() -> str:
    return _hash(b"\0".join(_our_files().values()))


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@lru_cache(maxsize=256)
def _users_source(_: Path, content: bytes) -> SourceFile:
    return SourceFile(content)
