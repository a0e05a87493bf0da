"""The problems by name."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, wraps
from importlib import import_module
from pathlib import Path
from typing import Any, cast

from relinet.errors import InputError, unknown
from relinet.instance import Instance
from relinet.network import Network
from relinet.own_code import find_own, is_own, module_of
from relinet.problems.problem import Function, Problem

PACKAGES = {
    "chance-constrained": "relinet.problems.chance_constrained",
    "edge-connected": "relinet.problems.edge_connected",
    "hop-resilient": "relinet.problems.hop_resilient",
    "max-reliability": "relinet.problems.max_reliability",
    "min-cost-reliable": "relinet.problems.min_cost_reliable",
    "survivable-flow": "relinet.problems.survivable_flow",
}

_own: dict[str, Problem] = {}
"""Users' problems by their names, which are all that an instance knows of them."""


def find_problem(name: str) -> Problem:
    """Import the problem of this name, or a user's own as ``file.py:NAME`` or ``module:NAME``."""
    if name in PACKAGES:
        return cast(Problem, import_module(PACKAGES[name]).PROBLEM)
    if is_own(name):
        problem = _import_own(name)
        _own[problem.name] = problem
        return problem
    if name not in _own:
        raise unknown("problem", name, [*PACKAGES, "file.py:NAME"])
    return _own[name]


def find_function(problem: Problem, reference: Function) -> Callable[..., Any]:
    """Import ``module:function`` from a problem's package."""
    if callable(reference):
        return reference
    module, function = reference.split(":")
    return cast(Callable[..., Any], getattr(import_module(f"{PACKAGES[problem.name]}.{module}"), function))


@cache
def _import_own(name: str) -> Problem:
    problem: Problem = find_own(name, "problem", lambda member: isinstance(member, Problem))
    if problem.name in PACKAGES or is_own(problem.name):
        raise InputError(f"the name {problem.name!r} is one of relinet's, or has a colon. Give the problem another.")

    @wraps(problem.build)
    def build(network: Network, fields: Any) -> Instance:
        instance = problem.build(network, fields)
        # Otherwise another problem's check would judge its designs.
        if getattr(instance, "problem", None) != problem.name:
            raise InputError(f"'build' must return an Instance whose class sets problem = {problem.name!r}. Set it.")
        return instance

    return replace(
        problem,
        build=build,
        methods={method: _beside(name, function) for method, function in problem.methods.items()},
        check=_beside(name, problem.check),
        assess=problem.assess and _beside(name, problem.assess),
    )


def _beside(name: str, function: Function) -> Callable[..., Any]:
    """Find ``module:function`` in the file of that name beside a user's problem, or else in the problem's own."""
    if callable(function):
        return function
    module, _, member = function.rpartition(":")
    file = Path(str(module_of(name).__file__)).parent / f"{module.removesuffix('.py').replace('.', '/')}.py"
    home = file if file.is_file() else name.rpartition(":")[0]
    return cast(Callable[..., Any], find_own(f"{home}:{member}", "function"))
