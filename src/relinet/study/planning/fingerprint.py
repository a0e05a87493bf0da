"""A hash of the code that a run executes, comments, docstrings and layout aside."""

import ast
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from relinet.generators.family import find_family
from relinet.problems.method import find_method
from relinet.problems.registry import find_function, find_problem
from relinet.study.keys import digest

_RELINET = Path(__file__).resolve().parents[2]
_NOT_FOLLOWED = ("relinet", "relinet.errors", "relinet.validation")
"""These hold the version and word messages, and decide nothing about a valid run."""


@cache
def run_fingerprint(problem: str, method: str, recipe: str | None) -> str:
    """Cover the method, the problem's definition and its check, and the recipe."""
    found = find_problem(problem)
    functions = find_method(problem, method).function, found.build, find_function(found, found.check)
    modules = [function.__module__ for function in functions]
    if recipe is not None:
        modules.append(find_family("recipe", recipe).__name__)
    return fingerprint(*modules)


def fingerprint(*modules: str) -> str:
    """Cover imported modules and whatever they import, directly or not, from relinet or from beside themselves."""
    return digest(*sorted(_read(path)[0] for path in set().union(*map(_source_files, modules))))[:16]


def users_files(module: str) -> dict[str, bytes]:
    """The content of the files behind a user's own method, by absolute path."""
    return {str(path): path.read_bytes() for path in _source_files(module) if not path.is_relative_to(_RELINET)}


@cache
def _source_files(module: str) -> frozenset[Path]:
    """The files that make up an imported module's fingerprint."""
    file = getattr(sys.modules[module], "__file__", None)
    if file is None or not file.endswith(".py"):
        return frozenset()
    first = Path(file).resolve()
    top = first.parents[module.count(".") + (first.name == "__init__.py")]
    # Of a package only its own modules are followed, for other libraries may be installed beside it.
    package = module.partition(".")[0] if top != first.parent or top.name == "site-packages" else ""
    found, waiting = {first}, [first]
    while waiting:
        for path in _imported_files(waiting.pop(), top, package):
            if path not in found:
                found.add(path)
                waiting.append(path)
    return frozenset(found)


def _imported_files(path: Path, top: Path, package: str) -> Iterator[Path]:
    for level, name in _read(path)[1]:
        parts = name.split(".")
        if level:
            folder = path.parents[level - 1]
        elif parts[0] == "relinet" and name not in _NOT_FOLLOWED:
            folder = _RELINET.parent
        elif parts[0] != "relinet" and package in ("", parts[0]):
            folder = top
        else:
            continue
        stem = folder.joinpath(*parts)
        yield from (file for file in (stem.with_name(f"{stem.name}.py"), stem / "__init__.py") if file.is_file())


@cache
def _read(path: Path) -> tuple[str, list[tuple[int, str]]]:
    """A file's hash, and what it imports, each with the number of leading dots."""
    tree, imports = ast.parse(path.read_bytes()), []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imports += [(0, alias.name) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            home = node.module or ""
            imports += [(node.level, name) for name in (home, *(f"{home}.{alias.name}" for alias in node.names))]
        if isinstance(body := getattr(node, "body", None), list):
            body[:] = [
                line for line in body if not (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
            ]
    # A dump of the tree would change with every version of Python.
    return digest(ast.unparse(tree)), imports
