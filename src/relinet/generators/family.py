"""How a study finds and calls an instance family.

A module of this package may hold a *generator*, a *recipe*, or both, and a study names it by its file name
with hyphens for underscores:

* ``Parameters`` (a schema) and ``generate(parameters) -> Draft`` make a network from nothing.
* ``Settings`` (a schema) and ``prepare(draft, settings) -> Draft`` turn any network into one of a paper's
  instances, for example by drawing its failure probabilities.

Both are pure functions of their arguments.
"""

import hashlib
import pkgutil
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Literal

import numpy as np

from relinet.errors import unknown

_ENTRY_POINTS = {"generator": "generate", "recipe": "prepare"}


def find_family(kind: Literal["generator", "recipe"], name: str) -> ModuleType:
    """Import the module that holds the generator or recipe of this name."""
    names = [module.name.replace("_", "-") for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    if name in names and hasattr(module := _load(name), _ENTRY_POINTS[kind]):
        return module
    raise unknown(kind, name, [other for other in names if hasattr(_load(other), _ENTRY_POINTS[kind])])


def seeded_rng(*parts: str | int | float) -> np.random.Generator:
    """Make a random stream that depends on ``parts`` alone, such as a network's digest, a purpose and a seed."""
    digest = hashlib.sha256("\0".join(map(str, parts)).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest[:16]))


def _load(name: str) -> ModuleType:
    return import_module(f"relinet.generators.{name.replace('-', '_')}")
