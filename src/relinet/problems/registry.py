"""The problems by name."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, cast

from relinet.errors import unknown
from relinet.problems.problem import Problem

PACKAGES = {
    "chance-constrained": "relinet.problems.chance_constrained",
    "edge-connected": "relinet.problems.edge_connected",
    "hop-resilient": "relinet.problems.hop_resilient",
    "max-reliability": "relinet.problems.max_reliability",
    "min-cost-reliable": "relinet.problems.min_cost_reliable",
    "survivable-flow": "relinet.problems.survivable_flow",
}


def find_problem(name: str) -> Problem:
    """Import the problem of this name."""
    if name not in PACKAGES:
        raise unknown("problem", name, PACKAGES)
    return cast(Problem, import_module(PACKAGES[name]).PROBLEM)


def find_function(problem: Problem, reference: str) -> Callable[..., Any]:
    """Import ``module:function`` from a problem's package."""
    module, function = reference.split(":")
    return cast(Callable[..., Any], getattr(import_module(f"{PACKAGES[problem.name]}.{module}"), function))
