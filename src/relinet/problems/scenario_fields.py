"""The fields by which a problem gets its scenarios: as a list, from a file, or drawn from a failure model."""

import math
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field, StrictBool, model_validator

from relinet.errors import InputError, located
from relinet.failures.conditional import Sample
from relinet.failures.model import FailureModel, build_model
from relinet.failures.scenarios import ScenarioSet, pack
from relinet.failures.shocks import ShockModel
from relinet.formats.scenario_file import inline_scenario_file
from relinet.generators.family import seeded_rng
from relinet.network import Network
from relinet.validation import Count, Natural, NonNegative, Schema

_TELLING_FAILURES = 5
MAX_SCENARIOS = 10**7
MAX_STATES = 10**9
"""The largest product of links and scenarios: methods may spend a byte on each."""


class SamplingFields(Schema):
    """The base of the fields of every problem that has ``scenarios``."""

    scenario_file: str | None = None
    """A CSV or JSON file that lists the scenarios."""
    failure_model: FailureModel | None = None
    """How links fail where scenarios are drawn. By default, independently."""
    assume_independent: StrictBool = False
    """Draw as if each link failed on its own, as often as the model's shocks fail it."""
    seed: Natural = 0
    """Selects the sample where scenarios are drawn."""

    @model_validator(mode="before")
    @classmethod
    def _read_scenario_file(cls, fields: Any) -> Any:
        return inline_scenario_file(fields) if isinstance(fields, Mapping) else fields


class ScenarioEntry(Schema):
    weight: NonNegative = 1.0
    failed: list[str] = []


class ConnectivityFields(SamplingFields):
    terminals: list[str] | None = None
    """The first must reach all the others. By default, all nodes."""
    fresh_samples: Annotated[Natural, Field(le=10**9)] = 1_000_000
    """On how many new scenarios the design is assessed where the failure model is known; 0 for none."""


class ScenarioFields(ConnectivityFields):
    scenarios: Annotated[list[ScenarioEntry], Field(min_length=1)] | Count
    """The failure scenarios, or how many to draw."""


class FreshSample(NamedTuple):
    """How to draw scenarios that no method has seen."""

    model: FailureModel | None
    samples: int
    seed: int


def build_scenarios(network: Network, fields: ScenarioFields) -> ScenarioSet:
    """List or draw the scenarios of a problem in which building a link never hurts."""
    if isinstance(fields.scenarios, int):
        return draw_scenarios(network, fields, fields.scenarios)
    if fields.failure_model is not None:
        _refuse_conditional(build_model(network, fields.failure_model))
    return list_scenarios(network, fields.scenarios)


def draw_scenarios(network: Network, fields: SamplingFields, count: int) -> ScenarioSet:
    """Draw equally likely scenarios for a problem in which building a link never hurts."""
    model = build_model(network, fields.failure_model)
    _refuse_conditional(model)
    return draw_sample(network, model, fields, count).scenarios


def draw_sample(network: Network, model: ShockModel, fields: SamplingFields, count: int) -> Sample:
    """Draw equally likely scenarios, the same ones for the same network, model, count and seed."""
    _check_size(network, count)
    drawn_from = ShockModel.independent(model.marginals()) if fields.assume_independent else model
    return drawn_from.sample(count, seeded_rng(network.digest, "scenarios", fields.seed))


def list_scenarios(network: Network, entries: Sequence[ScenarioEntry]) -> ScenarioSet:
    """Pack the scenarios that a user has listed."""
    _check_size(network, len(entries))
    works = np.ones((len(network.links), len(entries)), dtype=np.bool_)
    for at, scenario in enumerate(entries):
        with located(f"scenarios[{at}].failed"):
            works[network.find_links(scenario.failed), at] = False
    weights = [scenario.weight for scenario in entries]
    if not 0 < sum(weights) < np.inf:
        raise InputError(f"scenarios: the weights sum to {sum(weights):g}. Give them a positive, finite sum.")
    return ScenarioSet(pack(works), np.array(weights))


def plan_fresh_sample(fields: ConnectivityFields, *, drawn: bool) -> FreshSample | None:
    """Say how to assess a design, if the model is known: listed scenarios need not follow the links' ``failure``."""
    known = drawn or fields.failure_model is not None
    return (
        FreshSample(fields.failure_model, fields.fresh_samples, fields.seed) if known and fields.fresh_samples else None
    )


def _refuse_conditional(model: ShockModel) -> None:
    if model.conditional:
        raise InputError(
            "failure_model: with 'if_built', building a link can hurt, which this problem does not allow for. "
            "Remove it, or solve the problem 'max-reliability'."
        )


def _check_size(network: Network, count: int) -> None:
    most = min(MAX_SCENARIOS, MAX_STATES // max(len(network.links), 1))
    if count > most:
        raise InputError(f"scenarios: {count:,} are too many for {len(network.links):,} links. Use at most {most:,}.")


def sample_doubt(count: int, risk: float) -> str:
    """Say so if too few of this many drawn scenarios may fail for the sample to tell the risk."""
    if not 0 < risk * count < _TELLING_FAILURES:
        return ""
    return (
        f"{count:,} scenarios are too few for the risk {risk:g}: only {int(risk * count)} of them may fail, so the "
        f"design is likely to miss it. Draw at least {math.ceil(_TELLING_FAILURES / risk):,}, or solve the exact "
        "problem 'min-cost-reliable'."
    )
