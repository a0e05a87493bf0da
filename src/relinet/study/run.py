"""One run: an instance, a method and limits."""

from typing import Any, Literal, NamedTuple

from relinet.generators.family import find_family
from relinet.instance import Draft, Instance
from relinet.problems.posing import pose
from relinet.validation import validate

SETUP_SECONDS = 600.0
"""The time that a run gets to build its instance, to compile a kernel, and to check its design."""

Message = Literal["ready", "paused", "solving", "progress", "claimed", "graded", "failed", "broken"]
"""What the process that solves a run tells its parent."""


class Case(NamedTuple):
    """How to make an instance from the network with the digest ``network``."""

    key: str
    problem: str
    network: str
    recipe: str | None
    parameters: dict[str, Any]

    def build(self, draft: Draft) -> tuple[Instance, dict[str, float | str]]:
        """Make the instance, and return it with the facts that its generator and recipe noted."""
        fields, facts = self.parameters, dict(draft.facts)
        if self.recipe is not None:
            family = find_family("recipe", self.recipe)
            known = family.Settings.model_fields
            settings = validate(family.Settings, {k: v for k, v in fields.items() if k in known}, key="parameter")
            fields = {key: value for key, value in fields.items() if key not in known}
            draft = family.prepare(draft, settings)
        return pose(draft, self.problem, **fields), {**facts, **draft.facts}


class Entrant(NamedTuple):
    """A method with its options and limits. ``files`` holds a user's own source code by absolute path."""

    method: str
    options: dict[str, Any]
    label: str
    seconds: float
    memory_mb: int
    fingerprint: str
    files: dict[str, bytes]

    @property
    def hard_seconds(self) -> float:
        """When a method that has not stopped by itself is killed."""
        return 1.05 * self.seconds + min(2 + self.seconds, 10)


class Run(NamedTuple):
    """``task`` hashes the instance, the method and its options; ``key`` hashes the limits too."""

    key: str
    task: str
    case: Case
    entrant: Entrant
