"""The max-reliability instance."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from relinet.arrays import Ints
from relinet.errors import InputError, located
from relinet.failures.conditional import Conditional, Sample
from relinet.failures.model import FailureModel, build_model
from relinet.failures.shocks import ShockModel
from relinet.instance import Instance
from relinet.network import Network
from relinet.problems.planning.requirement import require_shocks_alone
from relinet.problems.scenario_fields import (
    MAX_STATES,
    ConnectivityFields,
    FreshSample,
    ScenarioEntry,
    draw_sample,
    list_scenarios,
    plan_fresh_sample,
)
from relinet.validation import Count, NonNegative, Schema


class ConditionalEntry(Schema):
    failed: list[str]
    if_built: list[str]
    """The links fail only if all of these are built."""


class ConditionalScenario(ScenarioEntry):
    conditional: list[ConditionalEntry] = []


class Fields(ConnectivityFields):
    scenarios: Annotated[list[ConditionalScenario], Field(min_length=1)] | Count | Literal["exact"]
    """The failure scenarios, how many to draw, or "exact" for none: the exact reliability is then maximised."""
    budget: NonNegative
    """The most that the design may cost."""


@dataclass(frozen=True, eq=False)
class MaxReliability(Instance):
    """The first terminal should reach the others in as much of the sample as ``budget`` (the paper's B) can buy."""

    problem = "max-reliability"
    terminals: Ints
    budget: float
    sample: Sample
    fresh: FreshSample | None = None


@dataclass(frozen=True, eq=False)
class ExactMaxReliability(Instance):
    """The first terminal should reach the others with as high a probability as ``budget`` can buy."""

    problem = "max-reliability"
    takes_choices = True
    terminals: Ints
    budget: float
    failure_model: FailureModel | None = None

    @cached_property
    def shocks(self) -> ShockModel:
        return build_model(self.network, self.failure_model)


def build(network: Network, fields: Fields) -> MaxReliability | ExactMaxReliability:
    if fields.scenarios == "exact":
        if fields.assume_independent:
            raise InputError("assume_independent: this is a way to draw scenarios. Remove it, or give their number.")
        require_shocks_alone(network, fields.failure_model)
        return ExactMaxReliability(
            network, network.find_terminals(fields.terminals), fields.budget, fields.failure_model
        )
    terminals = network.find_terminals(fields.terminals)
    sample = _sample(network, fields)
    failures = sum(len(event.failed) for event in sample.conditional)
    if failures * len(sample.scenarios) > MAX_STATES:
        raise InputError(
            f"scenarios: {len(sample.scenarios):,} are too many for {failures:,} different conditional failures. "
            f"Keep the product of the two below {MAX_STATES:,}."
        )
    fresh = plan_fresh_sample(fields, drawn=isinstance(fields.scenarios, int))
    return MaxReliability(network, terminals, fields.budget, sample, fresh)


def _sample(network: Network, fields: Fields) -> Sample:
    assert not isinstance(fields.scenarios, str)
    if isinstance(fields.scenarios, int):
        return draw_sample(network, build_model(network, fields.failure_model), fields, fields.scenarios)
    if fields.failure_model is not None:
        # A fault in the model would otherwise show only after the solve.
        build_model(network, fields.failure_model)
    return Sample(list_scenarios(network, fields.scenarios), _listed_events(network, fields.scenarios))


def _listed_events(network: Network, scenarios: Sequence[ConditionalScenario]) -> tuple[Conditional, ...]:
    occurrences: dict[tuple[tuple[int, ...], ...], list[int]] = defaultdict(list)
    for at, scenario in enumerate(scenarios):
        for place, event in enumerate(scenario.conditional):
            with located(f"scenarios[{at}].conditional[{place}]"):
                links = [network.find_links(ids).tolist() for ids in (event.failed, event.if_built)]
            occurrences[tuple(tuple(sorted(set(some))) for some in links)].append(at)
    return tuple(
        Conditional(np.array(failed, np.int64), np.array(if_built, np.int64), np.unique(where))
        for (failed, if_built), where in occurrences.items()
    )
