"""What a solve returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

Status = Literal["optimal", "infeasible", "feasible", "unknown", "memory", "error", "unsupported"]
Details = Mapping[str, Any]
"""Further metrics by name. The values are numbers, strings or booleans."""


class Event(NamedTuple):
    """The best objective and the best bound at a moment when one of them changed."""

    seconds: float
    objective: float | None
    bound: float | None


@dataclass(frozen=True)
class Verdict:
    """What a problem's independent check says of a design; ``reason`` says why it is not feasible."""

    feasible: bool
    objective: float
    reason: str = ""
    details: Details = field(default_factory=dict)


@dataclass(frozen=True)
class Result:
    """The answer to an instance, and how it was found. ``docs/results.md`` defines every field."""

    status: Status
    objective: float | None = None
    bound: float | None = None
    links: tuple[str, ...] = ()
    seconds: float = 0.0
    nodes: int = 0
    root_bound: float | None = None
    root_seconds: float | None = None
    cuts: Mapping[str, int] = field(default_factory=dict)
    separation_seconds: float = 0.0
    peak_memory_mb: float | None = None
    history: tuple[Event, ...] = ()
    check: Literal["passed", "failed"] | None = None
    message: str = ""
    details: Details = field(default_factory=dict)
    added: tuple[str, ...] = ()

    @property
    def gap(self) -> float | None:
        """The distance between objective and bound, as a share of the larger."""
        return relative_gap(self.objective, self.bound)

    def as_dict(self) -> dict[str, Any]:
        """The fields and the gap, ready for ``json.dumps``."""
        return {**vars(self), "gap": self.gap}


def relative_gap(objective: float | None, bound: float | None) -> float | None:
    """The distance between two values as a share of the larger, or None if one is missing."""
    if objective is None or bound is None:
        return None
    return 0.0 if objective == bound else abs(objective - bound) / max(abs(objective), abs(bound))
