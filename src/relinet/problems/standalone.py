"""An instance file for other programs, in which nothing is left to draw, to look up or to fill in."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from relinet.failures.model import build_model
from relinet.formats.instance_file import to_document
from relinet.instance import Draft
from relinet.network import Network
from relinet.problems.posing import pose
from relinet.problems.registry import find_problem
from relinet.problems.scenario_fields import SamplingFields, draw_sample
from relinet.validation import validate


def standalone_document(draft: Draft) -> dict[str, Any]:
    """Write the instance that a draft poses, with its scenarios, terminals and demands listed.

    Read again, it is the same instance, with the very scenarios that relinet's own methods see.
    """
    instance = pose(draft)
    network, problem = draft.network, find_problem(instance.problem)
    parsed = validate(problem.fields, dict(draft.fields))
    fields = parsed.model_dump(mode="json", by_alias=True, exclude_none=True, exclude_defaults=True)
    # What a user's own problem leaves to its defaults, another program cannot know.
    if not isinstance(parsed, SamplingFields):
        fields = parsed.model_dump(mode="json", by_alias=True, exclude_none=True, exclude={"fresh_samples"})
    elif isinstance(scenarios := fields.get("scenarios"), int | list):
        listed = _draw(network, parsed, scenarios) if isinstance(scenarios, int) else scenarios
        shared = {"remaining": parsed.remaining} if hasattr(parsed, "remaining") else {}
        fields["scenarios"] = [{"weight": 1, "failed": [], **shared, **scenario} for scenario in listed]
    if (
        isinstance(demands := getattr(instance, "demands", None), tuple)
        and "backup_hops" in problem.fields.model_fields
    ):
        fields.pop("terminals", None)
        fields["demands"] = [_demand(network, demand._asdict()) for demand in demands]
    elif "terminals" in problem.fields.model_fields and not (fields.get("terminals") or fields.get("requirements")):
        fields["terminals"] = list(network.nodes)
    return to_document(replace(draft, problem=problem.name, fields=fields, facts={}))


def _draw(network: Network, fields: SamplingFields, count: int) -> list[dict[str, Any]]:
    sample = draw_sample(network, build_model(network, fields.failure_model), fields, count)
    ids = np.array([link.id for link in network.links], dtype=object)
    scenarios: list[dict[str, Any]] = [{"failed": ids[~works].tolist()} for works in sample.scenarios.works().T]
    for event in sample.conditional:
        entry = {"failed": ids[event.failed].tolist(), "if_built": ids[event.if_built].tolist()}
        for at in event.scenarios.tolist():
            scenarios[at].setdefault("conditional", []).append(entry)
    return scenarios


def _demand(network: Network, demand: Mapping[str, int]) -> dict[str, Any]:
    ends = {"from": network.nodes[demand["source"]], "to": network.nodes[demand["sink"]]}
    return {**ends, "hops": demand["hops"], "backup_hops": demand["backup_hops"]}
