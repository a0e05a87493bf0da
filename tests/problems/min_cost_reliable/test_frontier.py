import threading

import numpy as np
import pytest

import relinet
from relinet import InputError, Link, Network
from tests.problems.min_cost_reliable.designs import all_designs, random_instance

PAIR = Network([Link("a", "s", "t", 2, 0.1), Link("b", "s", "t", 3, 0.01)])


def non_dominated(costs, risks, most, least):
    front = []
    for design in np.lexsort((risks, costs)):
        if front and front[-1][1] <= least * (1 + 1e-9):
            break
        if risks[design] <= (front[-1][1] * (1 - 1e-9) if front else most * (1 + 1e-9)):
            front.append((costs[design], risks[design]))
    return front


@pytest.mark.parametrize("seed", range(8))
def test_the_front_is_that_of_all_designs(seed):
    instance = random_instance(seed, nodes=4, links=9)
    # Coarse costs give designs of equal cost, and free links.
    network = instance.network.with_column("cost", instance.network.costs // 25)
    names = [network.nodes[node] for node in instance.terminals]
    costs, risks = all_designs(relinet.pose(network, instance.problem, terminals=names, risk=0.5))
    front = relinet.frontier(network, names, most_risk=0.5, least_risk=1e-4)
    assert front.complete
    expected = non_dominated(costs, risks, 0.5, 1e-4)
    assert [point[:2] for point in front.points] == [pytest.approx(point, rel=1e-8, abs=0) for point in expected]


def test_the_last_design_is_the_most_reliable_of_its_cost():
    network = Network([Link(f"e{at}", "s", "t", 1, failure) for at, failure in enumerate([0.01, 0.001, 0.005])])
    assert [point.links for point in relinet.frontier(network, least_risk=0.05).points] == [("e1",)]


def test_a_front_that_ends_early_says_why():
    assert relinet.frontier(PAIR).message == "no design is more reliable than the last"
    empty = relinet.frontier(PAIR, most_risk=1e-4)
    assert (empty.points, empty.complete) == ((), True)
    assert "0.001" in empty.message


def test_a_stopped_front_keeps_its_designs_and_is_not_complete():
    stop = threading.Event()
    front = relinet.frontier(PAIR, observer=lambda _: stop.set(), stop=stop)
    assert ([point.links for point in front.points], front.complete) == ([("a",)], False)


@pytest.mark.parametrize("limits", [{"most_risk": 1}, {"least_risk": 0}, {"least_risk": 0.5}, {"time_limit": -1}])
def test_a_bad_range_is_refused(limits):
    with pytest.raises(InputError, match=r"risk|time_limit"):
        relinet.frontier(PAIR, **limits)
