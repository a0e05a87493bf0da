"""One run: an instance, a method and limits."""

from dataclasses import replace
from typing import Any, Literal, NamedTuple

from relinet.generators.family import find_family
from relinet.instance import Draft, Instance
from relinet.own_code import is_own
from relinet.problems.posing import pose
from relinet.problems.registry import find_problem
from relinet.problems.standalone import standalone_document
from relinet.study.command import Command
from relinet.validation import validate

SETUP_SECONDS = 600.0
"""The time that a run gets to build its instance, to compile a kernel, and to check its design."""

COMMAND = ":command"
"""The ``method`` of an entrant that is a program."""

Message = Literal["ready", "paused", "solving", "progress", "claimed", "graded", "failed", "broken"]
"""What the process that solves a run tells its parent."""


class Usage(NamedTuple):
    """The CPU time of that process so far, and the most memory that counted against the cap during a run."""

    cpu_seconds: float
    process_mb: float | None
    program_code: int | None
    """The exit code of a program that the process did not stop itself."""


class Case(NamedTuple):
    """How to make an instance from the network with the digest ``network``."""

    key: str
    problem: str
    network: str
    recipe: str | None
    parameters: dict[str, Any]

    def build(self, draft: Draft) -> tuple[Instance, dict[str, float | str]]:
        """Make the instance, and return it with the facts that its generator and recipe noted."""
        prepared, fields = self._apply_recipe(draft)
        return pose(prepared, self.problem, **fields), {**draft.facts, **prepared.facts}

    def document(self, draft: Draft) -> dict[str, Any]:
        """The instance as a file that stands alone."""
        prepared, fields = self._apply_recipe(draft)
        problem = find_problem(self.problem)
        kept = problem.fields.model_fields.keys() - ({"terminals", "risk"} if "requirements" in fields else set())
        brought = {key: value for key, value in prepared.fields.items() if key in kept}
        return standalone_document(replace(prepared, problem=problem.name, fields={**brought, **fields}))

    def _apply_recipe(self, draft: Draft) -> tuple[Draft, dict[str, Any]]:
        """What the recipe makes of a network, and the parameters that are not its own."""
        if self.recipe is None:
            return draft, self.parameters
        family = find_family("recipe", self.recipe)
        known = family.Settings.model_fields
        settings = validate(family.Settings, {k: v for k, v in self.parameters.items() if k in known}, key="parameter")
        return family.prepare(draft, settings), {k: v for k, v in self.parameters.items() if k not in known}


class Entrant(NamedTuple):
    """A method with its options, seed and limits. ``files`` holds a user's own code by absolute path.

    ``varied`` are the options that come from ``vary``, and ``variant`` spells those that the label does not name.
    """

    method: str
    options: dict[str, Any]
    label: str
    seconds: float
    memory_mb: int
    fingerprint: str
    files: dict[str, bytes]
    seed: int | None = None
    varied: dict[str, Any] = {}
    variant: str = ""
    heuristic: bool | None = None
    command: Command | None = None
    luggage: str = ""
    """Names the set of ``files``, which a process needs to be sent only once."""

    @property
    def is_ours(self) -> bool:
        return not is_own(self.method)

    @property
    def title(self) -> str:
        """What tells it from the other entrants, its seed aside."""
        return f"{self.label} {self.variant}".rstrip()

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
