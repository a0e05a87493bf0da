"""What ``relinet.solve`` makes of a method's claims."""

import threading

import numpy as np
import pytest

import relinet
from relinet import Link, Network, Outcome, clock

INSTANCE = relinet.pose(Network([Link("a", "s", "t", 2), Link("b", "s", "t", 3)]), "edge-connected", paths=1)


def claiming(design, outcome, bound=None):
    def method(_, search):
        if design is not None:
            search.offer(np.array(design))
        if bound is not None:
            search.prove(bound)
        return outcome

    return method


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        (claiming([1, 0], Outcome.COMPLETE), ("optimal", 2, 2, "passed")),
        (claiming([1, 0], Outcome.STOPPED, bound=2), ("optimal", 2, 2, "passed")),
        (claiming([0, 1], None, bound=1), ("feasible", 3, 1, "passed")),
        (claiming(None, Outcome.STOPPED, bound=1), ("unknown", None, 1, None)),
        (claiming(None, Outcome.COMPLETE, bound=1), ("infeasible", None, None, None)),
        (claiming([0, 0], Outcome.COMPLETE), ("error", 0, 0, "failed")),
    ],
)
def test_the_status_follows_from_the_claims_and_the_check(method, expected):
    result = relinet.solve(INSTANCE, method)
    assert (result.status, result.objective, result.bound, result.check) == expected


@pytest.mark.parametrize(("error", "status"), [(relinet.Unsupported, "unsupported"), (MemoryError, "memory")])
def test_a_method_may_decline(error, status):
    def method(*_):
        raise error("too big")

    result = relinet.solve(INSTANCE, method)
    assert (result.status, result.message) == (status, "too big")


def test_the_stop_flag_ends_a_search_like_a_time_limit():
    stop = threading.Event()

    def method(_, search):
        search.offer(np.array([1, 1]))
        while not search.expired:
            pass

    assert relinet.solve(INSTANCE, method, observer=lambda _: stop.set(), stop=stop).status == "feasible"


def test_compiling_is_not_timed():
    def method(*_):
        clock.pause()
        threading.Event().wait(1)
        clock.resume()

    assert relinet.solve(INSTANCE, method).seconds < 0.9


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"method": "atuo"}, "Did you mean 'auto'"),
        ({"options": {"solvr": "highs"}}, "Did you mean 'solver'"),
        ({"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_arguments_are_input_errors(arguments, words):
    with pytest.raises(relinet.InputError, match=words):
        relinet.solve(INSTANCE, **arguments)


def test_the_fresh_sample_is_not_drawn_where_the_figure_is_exact():
    ring = relinet.Network([relinet.Link(str(at), str(at), str((at + 1) % 50), 1, 0.01) for at in range(50)])
    result = relinet.solve(relinet.pose(ring, "edge-connected", paths=2, fresh_samples=10**9), time_limit=5)
    assert (result.status, result.objective, result.details["fresh_samples"]) == ("optimal", 50, 0)
    assert result.details["fresh_reliability"] == pytest.approx(0.99**50 + 0.5 * 0.99**49)
