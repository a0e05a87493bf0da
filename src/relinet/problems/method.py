"""A method: one function, whose keyword-only arguments are its options."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any, get_type_hints

from pydantic import create_model

from relinet.errors import InputError, located, unknown
from relinet.problems.registry import find_function, find_problem
from relinet.validation import Schema, validate


@dataclass(frozen=True)
class Method:
    """``function(instance, search, *, option=default, ...)``, which returns an ``Outcome``."""

    name: str
    function: Callable[..., Any]

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.function) or "").partition("\n")[0]

    @cached_property
    def options(self) -> type[Schema]:
        """The schema of the options, read from the function's signature."""
        hints = get_type_hints(self.function, include_extras=True)
        fields: dict[str, Any] = {
            name: (hints.get(name, Any), ... if argument.default is argument.empty else argument.default)
            for name, argument in inspect.signature(self.function).parameters.items()
            if argument.kind is argument.KEYWORD_ONLY
        }
        return create_model("Options", __base__=Schema, **fields)

    def parse_options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Validate options, which may be given as text, and return those that differ from their defaults."""
        with located(f"method {self.name!r}"):
            parsed = validate(self.options, dict(given), key="option")
        return {name: value for name, value in parsed if value != self.options.model_fields[name].default}


@cache
def find_method(problem: str, method: str | Callable[..., Any]) -> Method:
    """Find one of the problem's methods by name, or a user's own as ``file.py:function`` or ``module:function``."""
    if callable(method):
        return Method(method.__name__, method)
    known = find_problem(problem)
    if method in known.methods:
        return Method(method, find_function(known, known.methods[method]))
    if ":" not in method:
        raise unknown(f"{problem} method", method, known.methods)
    home, _, name = method.rpartition(":")
    with located(f"method {method!r}"):
        module = _import_users(home)
        if not callable(function := getattr(module, name, None)):
            raise unknown("function", name, [name for name, _ in inspect.getmembers(module, inspect.isfunction)])
    return Method(method, function)


def _import_users(home: str) -> ModuleType:
    try:
        if not home.endswith(".py"):
            return import_module(home)
        path = Path(home).resolve()
        name = f"relinet_method_{hashlib.sha256(bytes(path)).hexdigest()[:12]}"
        if name not in sys.modules:
            spec = spec_from_file_location(name, path)
            assert spec is not None
            assert spec.loader is not None
            # As for a script, the files beside it can be imported.
            sys.path.append(str(path.parent))
            sys.modules[name] = module_from_spec(spec)
            try:
                spec.loader.exec_module(sys.modules[name])
            except BaseException:
                del sys.modules[name]
                raise
        return sys.modules[name]
    except Exception as error:
        fault = f"{type(error).__name__}: {error}"
        raise InputError(f"cannot import {home} ({fault}). Correct the path, or the code.") from None
