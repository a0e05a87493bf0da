"""Running a method on an instance, and grading its answer by the problem's independent check."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from inspect import signature
from numbers import Integral
from os import PathLike
from threading import Event as Flag
from typing import Any

import numpy as np

from relinet.arrays import Mask, flagged
from relinet.errors import InputError, Unsupported, located
from relinet.instance import Instance
from relinet.memory import peak_memory_mb
from relinet.problems.method import find_method
from relinet.problems.posing import load
from relinet.problems.registry import find_function, find_problem
from relinet.result import Details, Result, Status, Verdict
from relinet.search import Outcome, Search

MAX_SEED = 2**31 - 1
"""The solvers take no larger one."""
_NOISE = 1e-12
"""A smaller difference is rounding error, even where the objective is 0."""
_AGREEMENT = 1e-6
"""How far, relatively, a method's objective may be from the check's."""
_ASSESSMENT_SHARE = 0.1
"""The share of a time limit, though at least a second, that a design's further figures may take on top."""


def solve(
    instance: Instance | str | PathLike[str] | Mapping[str, Any],
    method: str | Callable[..., Any] = "auto",
    *,
    options: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    observer: Callable[[Search], None] | None = None,
    stop: Flag | None = None,
    seed: int = 0,
    start: Iterable[str] | None = None,
) -> Result:
    """Solve an instance and check the design. One that fails the check has the status ``error``.

    Args:
        instance: An instance, the path of an instance file, or the parsed content of one.
        method: One of the problem's methods by name, or your own as a function, ``file.py:function`` or
            ``module:function``.
        options: The method's options, which ``relinet methods`` lists.
        time_limit: The seconds after which the best design and bound so far are returned.
        observer: Called with the search whenever its best design or bound changes.
        stop: An event that ends the search like a time limit when a signal handler or another thread sets it.
        seed: Selects the method's random choices and the solver's, from 0 to 2³¹ - 1. It changes times, not optima.
        start: The ids of the links of a feasible design, which the method has to beat.

    >>> links = [{"id": "a", "from": "s", "to": "t", "cost": 2}, {"id": "b", "from": "s", "to": "t", "cost": 3}]
    >>> result = solve({"format": 1, "problem": "edge-connected", "links": links, "paths": 2})
    >>> result.status, result.objective
    ('optimal', 5.0)
    """
    if not isinstance(instance, Instance):
        instance = load(instance)
    if instance.doubt:
        warnings.warn(instance.doubt, stacklevel=2)
    claim = attempt(
        instance, method, options=options, time_limit=time_limit, observer=observer, stop=stop, seed=seed, start=start
    )
    return grade(instance, claim, math.inf if time_limit is None else max(1.0, _ASSESSMENT_SHARE * time_limit))


def attempt(
    instance: Instance,
    method: str | Callable[..., Any],
    *,
    options: Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    observer: Callable[[Search], None] | None = None,
    stop: Flag | None = None,
    seed: int = 0,
    start: Iterable[str] | None = None,
) -> Result:
    """The timed half of :func:`solve`: what the method claims, not yet checked."""
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit is {time_limit}. Give a number of seconds that is not negative.")
    if not isinstance(seed, Integral) or not 0 <= seed <= MAX_SEED:
        raise InputError(f"the seed is {seed!r}. Give a whole number from 0 to {MAX_SEED:,}.")
    problem = find_problem(instance.problem)
    chosen = find_method(problem.name, method)
    arguments = chosen.parse_options(options or {})
    limit = math.inf if time_limit is None else time_limit
    first = None if start is None else _starting_design(instance, list(start))
    search = Search(
        instance.network, maximise=problem.maximise, time_limit=limit, observer=observer, stop=stop, seed=int(seed)
    )
    if first is not None:
        search.offer(*first)
    try:
        if instance.network.choices and not instance.takes_choices:
            raise Unsupported("a link's 'choice' needs the problem 'min-cost-reliable', or an exact 'max-reliability'.")
        status = _conclude(search, chosen.function(instance, search, **arguments))
    except Unsupported as reason:
        status, search.message = "unsupported", str(reason)
    except MemoryError as reason:
        status = "memory"
        search.message = str(reason) or "out of memory"
    return _summarise(search, status)


def check(instance: Instance, links: Iterable[str]) -> Verdict:
    """Judge any design, by code that no method uses.

    Args:
        instance: The instance, from ``pose`` or ``load``.
        links: The ids of the links that the design builds. The existing ones need not be named.

    >>> link = {"id": "a", "from": "s", "to": "t", "cost": 1}
    >>> check(load({"format": 1, "problem": "edge-connected", "links": [link], "paths": 2}), ["a"]).reason
    "only 1 of 2 link-disjoint paths lead from 's' to 't'"
    """
    problem = find_problem(instance.problem)
    built = np.unique(instance.network.find_links([*links, *instance.network.existing])).tolist()
    verdict: Verdict = find_function(problem, problem.check)(instance, built)
    chosen: dict[str, str] = {}
    for link in (instance.network.links[at].id for at in built):
        if (choice := instance.network.choices.get(link)) is not None and chosen.setdefault(choice, link) != link:
            reason = f"it builds both {chosen[choice]!r} and {link!r} of the choice {choice!r}"
            return replace(verdict, feasible=False, reason=reason)
    return verdict


def grade(instance: Instance, result: Result, seconds: float = math.inf) -> Result:
    """The untimed half of :func:`solve`: check any design, and add the problem's figures in about ``seconds``."""
    if result.objective is not None:
        result = _checked(instance, result)
    if result.status == "unsupported":
        return result
    figures = assessment(instance, None if result.objective is None else result.links, seconds)
    return replace(result, details={**result.details, **figures})


def assessment(instance: Instance, links: Iterable[str] | None, seconds: float = math.inf) -> Details:
    """The problem's further figures, for a design or for none."""
    problem, network = find_problem(instance.problem), instance.network
    if problem.assess is None:
        return {}
    assess: Callable[..., Details] = find_function(problem, problem.assess)
    design = None if links is None else flagged(network.find_links(links), len(network.links))
    return assess(instance, design, **({"seconds": seconds} if "seconds" in signature(assess).parameters else {}))


def _starting_design(instance: Instance, links: list[str]) -> tuple[Mask, float]:
    with located("start"):
        if not (verdict := check(instance, links)).feasible:
            raise InputError(f"the design is not feasible: {verdict.reason}. Give a feasible one, or none.")
    return flagged(instance.network.find_links(links), len(instance.network.links)), verdict.objective


def _checked(instance: Instance, result: Result) -> Result:
    """Give a result the objective that the check finds, or the status ``error``."""
    assert result.objective is not None
    verdict = check(instance, result.links)
    excess = verdict.objective - result.objective
    shortfall = -excess if find_problem(instance.problem).maximise else excess
    # A method may undervalue a design on its way, but not the one that it calls optimal.
    misvalued = (abs(excess) if result.status == "optimal" else shortfall) > _AGREEMENT * abs(verdict.objective)
    if not verdict.feasible or (misvalued and abs(excess) > _NOISE):
        fault = verdict.reason or f"its objective is {verdict.objective}, not {result.objective}"
        return replace(result, status="error", check="failed", message=f"the design fails the check: {fault}")
    objective = float(verdict.objective)
    bound = objective if result.status == "optimal" else result.bound
    details = {**result.details, **verdict.details}
    added = tuple(link for link in result.links if link not in instance.network.existing)
    return replace(result, objective=objective, bound=bound, check="passed", details=details, added=added)


def _conclude(search: Search, outcome: object) -> Status:
    if outcome is not None and not isinstance(outcome, Outcome):
        raise TypeError(f"a method offers designs to its search and returns an Outcome, not {type(outcome)}")
    if search.design is None:
        return "infeasible" if outcome is Outcome.COMPLETE else "unknown"
    if outcome is not Outcome.COMPLETE and not search.closed:
        return "feasible"
    search.prove(search.objective)
    return "optimal"


def _summarise(search: Search, status: Status) -> Result:
    search.leave_root()
    last = search.snapshot()
    return Result(
        status=status,
        objective=last.objective,
        bound=None if status == "infeasible" else last.bound,
        links=() if search.design is None else search.network.ids(search.design),
        seconds=last.seconds,
        nodes=int(search.nodes),
        root_bound=None if status == "infeasible" else search.root_bound,
        root_seconds=search.root_seconds,
        cuts=dict(search.cuts),
        separation_seconds=search.separation_seconds,
        peak_memory_mb=peak_memory_mb(),
        history=(*search.history, last),
        message=search.message,
        details={k: v.item() if isinstance(v, np.generic) else v for k, v in search.details.items()},
    )
