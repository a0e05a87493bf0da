"""What a problem's package declares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from relinet.instance import Instance
from relinet.network import Network
from relinet.validation import Schema

Function = str | Callable[..., Any]
"""A function, or its name as ``module:function``."""


@dataclass(frozen=True)
class Problem:
    """A problem's definition, its check and its methods.

    Ours name their functions other than ``build`` as ``module:function`` within the problem's package, so that
    each is imported on first use. A user's own may hold the functions themselves.
    """

    name: str
    summary: str
    fields: type[Schema]
    """The problem's fields in an instance file, which are also its flags and its parameters in a study."""
    build: Callable[[Network, Any], Instance]
    """Makes the instance from a network and valid fields, raising input errors where they do not fit."""
    methods: Mapping[str, Function]
    """Each is ``method(instance, search, *, option=default, ...) -> Outcome``."""
    check: Function = "check:check"
    """``check(instance, links: Sequence[int]) -> Verdict``, which shares no code with any method."""
    assess: Function | None = None
    """``assess(instance, design: Mask | None) -> Details``: untimed figures for the result. The key
    ``warning`` is shown to the user. If it also takes ``seconds``, it is told about how long it may take."""
    maximise: bool = False
