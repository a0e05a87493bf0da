"""A hash of the code that a run executes, comments, docstrings and layout aside."""

import inspect
import sys
from collections.abc import Iterator
from typing import Any

from relinet.generators.family import ENTRY_POINTS, SCHEMAS, Kind, find_family
from relinet.own_code import is_in_file, is_own, module_of, short_name
from relinet.problems.method import find_method
from relinet.problems.registry import find_function, find_problem
from relinet.study.keys import digest
from relinet.study.planning.code.reach import Root, code_digest, users_files

_LENGTH = 16


def run_fingerprint(problem: str, method: str | None, recipe: str | None, program: str = "") -> str:
    """Cover the method, the problem's definition and its check, and the recipe.

    A command has no ``method``, but the digest of its ``program``.
    """
    roots = _roots(problem, method, recipe)
    return digest(code_digest(roots), str(find_problem(problem).maximise), program)[:_LENGTH]


def family_fingerprint(kind: Kind, name: str) -> str:
    return code_digest(_family_roots(kind, name))[:_LENGTH]


def travelling_files(problem: str, method: str | None, recipe: str | None) -> dict[str, bytes]:
    """The user's files that a machine needs for a run, by absolute path. What is named by its module is installed."""
    modules = [module_of(name) for name in (problem, method, recipe) if name is not None and is_in_file(name)]
    if is_in_file(problem):
        found = find_problem(problem)
        functions = (found.check, found.assess, *found.methods.values())
        modules += [_root(function, problem).module for function in functions if function is not None]
    return {path: content for module in modules for path, content in users_files(module).items()}


def _roots(problem: str, method: str | None, recipe: str | None) -> Iterator[Root]:
    found = find_problem(problem)
    for member in (found.fields, found.build, find_function(found, found.check)):
        yield _root(member, problem)
    if method is not None:
        yield _own_root(method) if is_own(method) else _root(find_method(problem, method).function, problem)
    if recipe is not None:
        yield from _family_roots("recipe", recipe)


def _family_roots(kind: Kind, name: str) -> list[Root]:
    entry = _own_root(name) if is_own(name) else Root(find_family(kind, name), ENTRY_POINTS[kind])
    return [entry, entry._replace(name=SCHEMAS[kind])]


def _own_root(name: str) -> Root:
    return Root(module_of(name), short_name(name))


def _root(member: Any, problem: str) -> Root:
    """Where a part of a problem is defined. One that has no name of its own is reached through the problem."""
    member = inspect.unwrap(member)
    module, name = sys.modules.get(getattr(member, "__module__", "")), getattr(member, "__qualname__", "")
    if module is not None and inspect.unwrap(getattr(module, name, object)) is member:
        return Root(module, name)
    return _own_root(problem) if is_own(problem) else Root(sys.modules[member.__module__])
