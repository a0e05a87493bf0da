"""A method: one function, whose keyword-only arguments are its options."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from relinet.errors import located, unknown
from relinet.own_code import find_own, is_own, schema_of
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
        arguments = inspect.signature(self.function).parameters.values()
        return schema_of(self.function, (argument for argument in arguments if argument.kind is argument.KEYWORD_ONLY))

    def parse_options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Validate options, which may be given as text, and return those that differ from their defaults."""
        with located(f"method {self.name!r}"):
            parsed = validate(self.options, dict(given), key="option")
        return {name: value for name, value in parsed if value != self.options.model_fields[name].default}

    def seeded(self, options: Mapping[str, Any], seed: int | None) -> dict[str, Any]:
        """Add a run's seed to its options, if the function asks for one by the keyword ``seed``."""
        return {**options, "seed": seed} if seed is not None and "seed" in self.options.model_fields else dict(options)


def find_method(problem: str, method: str | Callable[..., Any]) -> Method:
    """Find one of the problem's methods by name, or a user's own as ``file.py:function`` or ``module:function``."""
    if callable(method):
        return _method(getattr(method, "__name__", "method"), method)
    known = find_problem(problem)
    if method in known.methods:
        return _method(method, find_function(known, known.methods[method]))
    if not is_own(method):
        raise unknown(f"{known.name} method", method, known.methods)
    return _own_method(method)


_method = cache(Method)


@cache
def _own_method(name: str) -> Method:
    with located(f"method {name!r}"):
        return Method(name, find_own(name, "function"))
