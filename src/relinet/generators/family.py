"""How a study finds and calls an instance family.

A module of this package may hold a *generator*, a *recipe*, or both, and a study names it by its file name
with hyphens for underscores:

* ``Parameters`` (a schema) and ``generate(parameters) -> Draft`` make a network from nothing.
* ``Settings`` (a schema) and ``prepare(draft, settings) -> Draft`` turn any network into one of a paper's
  instances, for example by drawing its failure probabilities.

Both are pure functions of their arguments. A user's own is named as ``file.py:function``. That function has the same
signature, or takes its parameters as keywords, and returns anything that ``read_network`` reads.
"""

import hashlib
import inspect
import pkgutil
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel

from relinet.errors import InputError, unknown
from relinet.instance import Draft
from relinet.own_code import find_own, is_own, module_of, schema_of, type_hints

Kind = Literal["generator", "recipe"]

ENTRY_POINTS = {"generator": "generate", "recipe": "prepare"}
SCHEMAS = {"generator": "Parameters", "recipe": "Settings"}


@cache
def find_family(kind: Kind, name: str) -> ModuleType:
    """Import the module that holds the generator or recipe of this name."""
    if is_own(name):
        return _own_family(kind, name)
    names = [module.name.replace("_", "-") for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    if name in names and hasattr(module := _load(name), ENTRY_POINTS[kind]):
        return module
    known = [other for other in names if hasattr(_load(other), ENTRY_POINTS[kind])]
    raise unknown(kind, name, [*known, "file.py:function"])


def seeded_rng(*parts: str | int | float) -> np.random.Generator:
    """Make a random stream that depends on ``parts`` alone, such as a network's digest, a purpose and a seed."""
    digest = hashlib.sha256("\0".join(map(str, parts)).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest[:16]))


def _load(name: str) -> ModuleType:
    return import_module(f"relinet.generators.{name.replace('-', '_')}")


def _own_family(kind: Kind, name: str) -> ModuleType:
    """Give a user's function the shape of one of our modules."""
    function = find_own(name, "function")
    arguments = list(inspect.signature(function).parameters.values())[kind == "recipe" :]
    whole = _whole_schema(function, arguments, getattr(module_of(name), SCHEMAS[kind], None))
    named = [argument for argument in arguments if argument.kind not in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD)]

    def call(*given: Any) -> Draft:
        # The readers are slow to import, and every problem imports this module.
        from relinet.formats.reading import read_network

        *drafts, values = given
        try:
            return read_network(function(*given) if whole else function(*drafts, **dict(values)))
        except (InputError, MemoryError, OSError):
            raise
        except Exception as error:
            raise InputError(f"{name} raised {type(error).__name__}: {error}. Correct the code.") from error

    family = ModuleType(name)
    vars(family).update({SCHEMAS[kind]: whole or schema_of(function, named), ENTRY_POINTS[kind]: call})
    return family


def _whole_schema(function: Callable[..., Any], arguments: list[inspect.Parameter], beside: Any) -> Any:
    """The schema of a function that takes all its parameters as one argument, and otherwise None."""
    if len(arguments) != 1 or arguments[0].kind is arguments[0].KEYWORD_ONLY:
        return None
    schema = type_hints(function).get(arguments[0].name, beside)
    return schema if isinstance(schema, type) and issubclass(schema, BaseModel) else None
