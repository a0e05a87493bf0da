"""What a problem's package declares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from relinet.instance import Instance
from relinet.network import Network
from relinet.validation import Schema


@dataclass(frozen=True)
class Problem:
    """A problem's definition, its check and its methods.

    Functions other than ``build`` are named as ``module:function`` within the problem's package and imported
    on first use, so that a method's code fingerprint covers nothing but what it runs.
    """

    name: str
    summary: str
    fields: type[Schema]
    """The problem's fields in an instance file, which are also its flags and its parameters in a study."""
    build: Callable[[Network, Any], Instance]
    """Makes the instance from a network and valid fields, raising input errors where they do not fit."""
    methods: Mapping[str, str]
    """Each is ``method(instance, search, *, option=default, ...) -> Outcome``."""
    check: str = "check:check"
    """``check(instance, links: Sequence[int]) -> Verdict``, which shares no code with any method."""
    assess: str | None = None
    """``assess(instance, design: Mask | None) -> Details``: untimed figures for the result. The key
    ``warning`` is shown to the user. If it also takes ``seconds``, it is told about how long it may take."""
    maximise: bool = False
