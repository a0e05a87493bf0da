"""The options that every evaluation of a network takes."""

from collections.abc import Sequence
from typing import Any, Literal

from relinet.errors import InputError
from relinet.evaluation.sampling.rare_events import Effort
from relinet.evaluation.subject import Subject, choose_subject
from relinet.evaluation.system import Budget, TooLarge
from relinet.failures.model import FailureModel
from relinet.network import Network
from relinet.validation import Count, Natural, OpenProbability, Positive, Schema

RELATIVE_ERROR = 0.01
CAUSES = "the failure model has causes"


class Settings(Schema):
    failure_model: FailureModel | None
    add: list[str]
    all_links: bool
    method: Literal["auto", "exact", "rare-event", "monte-carlo"]
    relative_error: OpenProbability | None
    samples: Count | None
    seed: Natural
    time_limit: Positive
    memory_mb: Positive
    cores: Count | None

    def subject(self, network: Network) -> Subject:
        subject = choose_subject(network, self.failure_model, self.add, self.all_links)
        if self.method in ("exact", "rare-event") and subject.has_causes:
            raise InputError(
                f"the method {self.method!r} needs links, nodes and shocks that fail independently, but {CAUSES}. "
                "Drop them, or use the method 'auto'."
            )
        return subject

    def budget(self) -> Budget:
        return Budget.within(self.time_limit, self.memory_mb)

    def effort(self, *, plain: bool) -> Effort:
        """With neither a relative error nor samples, plain sampling has its own default."""
        by_default = None if plain or self.samples else RELATIVE_ERROR
        return Effort(self.relative_error or by_default, self.samples, self.time_limit, self.cores)

    def give_up_exact(self, reason: TooLarge) -> str:
        """Say why the answer is to be estimated; an input error if it must not be."""
        obstacle = f"exact evaluation does not fit, since {reason}"
        if self.method == "exact":
            raise InputError(f"{obstacle}. Raise the limits of time and memory, or use the method 'auto'.")
        return obstacle


def as_names(things: Sequence[Any]) -> object:
    """Nodes of a networkx graph may be anything, and are known by their text."""
    return things if isinstance(things, str) else [str(thing) for thing in things]
