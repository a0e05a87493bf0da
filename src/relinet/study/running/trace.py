"""What a parent knows of the run that its child is solving, and what is left of it if the child dies."""

import time
from dataclasses import dataclass, field, replace
from typing import Any

from relinet.result import Event, Result, Status
from relinet.study.run import SETUP_SECONDS, Message, Run, Usage


@dataclass
class Trace:
    """Moments are on the monotonic clock. The child's pauses, in which it compiles, move the deadline."""

    deadline: float = field(default_factory=lambda: time.monotonic() + SETUP_SECONDS)
    paused_at: float | None = None
    solving_since: float | None = None
    fingerprint: str | None = None
    history: list[Event] = field(default_factory=list)
    links: tuple[str, ...] = ()
    nodes: int = 0
    peak_mb: float = 0.0
    resting_mb: float | None = None
    """The part of the child's memory that is not the run's."""
    cpu_seconds: float = 0.0
    usage: Usage | None = None
    claim: Result | None = None
    graded: Result | None = None
    failure: tuple[Status, str] | None = None
    exit_code: int | None = None
    ended: float = 0.0
    log: str = ""

    def hear(self, kind: Message, content: Any, run: Run) -> None:
        now = time.monotonic()
        if kind == "solving":
            self.fingerprint, self.resting_mb = content
            self.solving_since, self.deadline = now, now + run.entrant.hard_seconds
        elif kind == "paused":
            paused, resting_mb = content
            self.resting_mb = self.resting_mb and resting_mb
            lost = 0.0 if self.paused_at is None else now - self.paused_at
            self.deadline = self.deadline + lost
            self.paused_at = now if paused else None
            self.solving_since = self.solving_since and self.solving_since + lost
        elif kind == "progress":
            event, links, self.nodes = content
            self.history.append(Event(*event))
            self.links = self.links if links is None else links
        elif kind == "claimed":
            self.claim, self.deadline = content, now + SETUP_SECONDS
        elif kind == "graded":
            self.graded, self.usage = content
            self.exit_code = content[1].program_code
        elif kind == "failed":
            self.failure = content
        elif kind == "broken":
            raise content

    def overdue(self) -> tuple[Status, str] | None:
        if time.monotonic() <= (self.deadline if self.paused_at is None else self.paused_at + SETUP_SECONDS):
            return None
        if self.solving_since is None or self.claim is not None or self.paused_at is not None:
            return "error", f"killed after {SETUP_SECONDS:g} s of building, compiling or checking"
        found = bool(self.history) and self.history[-1].objective is not None
        return "feasible" if found else "unknown", "killed at the hard time limit"

    def remains(self) -> Result:
        """The result of a run that failed, with its best design and bound so far."""
        assert self.failure is not None
        status, message = self.failure
        if self.claim is not None:
            return replace(self.claim, status=status, message=f"while checking the design: {message}")
        _, objective, bound = self.history[-1] if self.history else (0, None, None)
        seconds = 0.0 if self.solving_since is None else self.ended - self.solving_since
        taken = None if self.resting_mb is None or not self.peak_mb else max(self.peak_mb - self.resting_mb, 0.0)
        return Result(
            status,
            objective,
            bound,
            self.links,
            seconds,
            self.nodes,
            peak_memory_mb=taken,
            history=tuple(self.history),
            message=message,
        )
