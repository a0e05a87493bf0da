"""Whether a risk or a budget poses the exact problem, where the user has named neither a problem nor scenarios."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relinet.cli.printing import warn
from relinet.errors import InputError
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.system import Budget, TooLarge, system_of
from relinet.failures.model import FailureModel
from relinet.network import Network
from relinet.result import Details
from relinet.validation import validate

SAMPLING_FIELDS = {"scenarios", "scenario_file", "assume_independent", "fresh_samples"}
_SECONDS = 2.0
_LINKS_A_NODE = 3


def can_be_exact(network: Network, fields: Mapping[str, Any]) -> bool:
    """Whether a design of the usual density can be evaluated. If it cannot, say that scenarios are drawn instead."""
    if network.choices:
        return True
    try:
        model = fields.get("failure_model")
        terminals = network.find_terminals([str(name) for name in fields.get("terminals") or ()])
        system = system_of(network, terminals, None if model is None else validate(FailureModel, model))
    except InputError:
        return False  # The sampled problem takes causes, and reports any real fault in its own words.
    design, graph = network.is_existing.copy(), system.graph()
    # Between two terminals a design is a few paths, however large the network.
    for node in range(system.size if len(terminals) > 2 else 0):
        links = graph.entering(node)
        design[links[np.argsort(network.costs[links], kind="stable")[:_LINKS_A_NODE]]] = True
    try:
        exact_chances(system.restrict(np.flatnonzero(design)), Budget.within(_SECONDS))
    except TooLarge:
        warn("designs on this network are too wide to evaluate exactly, so the problem is posed on scenarios.")
        return False
    return True


def as_if_sampled(details: Details) -> Details:
    """Add the details that a sampled answer has, for programs that read them. They are exact, from no sample."""
    if "unreliability" not in details:
        return details
    exact = dict.fromkeys(("reliability", "fresh_reliability", "fresh_low", "fresh_high"), 1 - details["unreliability"])
    counts = dict.fromkeys(("fresh_samples", "distinct_scenarios", "hopeless_scenarios"), 0)
    return {**exact, "fresh_unreliability": details["unreliability"], "fresh_margin": 0.0, **counts, **details}
