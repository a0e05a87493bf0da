"""Branch-and-cut for the cheapest design that meets a plan's requirements."""

from dataclasses import replace

import numpy as np

from relinet.arrays import Floats
from relinet.evaluation.system import TooLarge
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver, Tuning
from relinet.problems.capped_search import CappedSearch
from relinet.problems.planning.bounds import RiskBounds
from relinet.problems.planning.heuristic import Designer
from relinet.problems.planning.judge import Judge
from relinet.problems.planning.plan import Plan
from relinet.problems.planning.separation import Separator
from relinet.search import Outcome, Search

_HEURISTIC_SHARE = 0.4
"""Estimates that the heuristic may make for each LP point."""
_FIRST_WORK = 100
_FIRST_POINTS = 5
"""So many LP points are too far from any design to be of use."""
_TUNING = Tuning(solver_cuts=True)
"""Where links are alike, SCIP's zero-half cuts supply the parity of the degrees."""


def cheapest_design(plan: Plan, search: Search, solver: Solver) -> Outcome:
    """Look for designs that beat the search's best. A complete search without one proves the plan infeasible."""
    plan = _with_central_root(plan)
    bounds = RiskBounds(Judge(plan, search))
    if bounds.rounded_cutsets(plan.useful.astype(np.float64)):
        return Outcome.COMPLETE
    designer = Designer(bounds)
    designer.start()
    if search.design is None and _misses_with_all_links(bounds.judge):
        return Outcome.COMPLETE
    separator = Separator(bounds, oriented=_has_many_bridges(bounds))
    points = 0

    def heuristic(point: Floats, node: Node) -> None:
        nonlocal points
        points += 1
        if points > _FIRST_POINTS and designer.work < _FIRST_WORK + _HEURISTIC_SHARE * points and not search.closed:
            designer.work += 1
            if designer.rng.random() < 0.5 or search.design is None:
                designer.follow(point[separator.built].clip(0, 1))
            else:
                designer.exchange()
            capped.catch_up()

    capped = CappedSearch(search, lambda: separator.undecided)
    formulation = Formulation(separator.model, separator, separator.feasible, heuristic, tuning=_TUNING)
    try:
        outcome = branch_and_cut(formulation, capped, solver)
    finally:
        capped.pass_on()
    if outcome is Outcome.COMPLETE and separator.undecided < search.objective:
        search.prove(separator.undecided)
        if not search.expired:
            search.message = f"a design of cost {separator.undecided:.12g} may be feasible, but is too wide to evaluate"
        return Outcome.STOPPED
    return outcome


def _misses_with_all_links(judge: Judge) -> bool:
    """Whether even all links together are too unreliable. If they are a design, and reliable enough, offer it."""
    plan = judge.plan
    try:
        if judge.shares(plan.useful, patient=False).max() > 1:
            return True
    except TooLarge:
        return False
    if plan.allows(plan.useful):
        judge.search.offer(plan.useful)
    return False


def _with_central_root(plan: Plan) -> Plan:
    """One undirected requirement may have any terminal as its root. The bound does best with one of many links."""
    if plan.system.directed or len(plan.terminals) > 1:
        return plan
    (terminals,), costs = plan.terminals, np.where(plan.useful, plan.network.costs, np.inf)
    fourth = [np.sort(np.append(costs[plan.graph.entering(node)], [np.inf] * 4))[:4] for node in terminals.tolist()]
    root = min(
        range(len(terminals)), key=lambda at: (np.isinf(fourth[at]).sum(), fourth[at][np.isfinite(fourth[at])].sum())
    )
    return replace(plan, terminals=[np.roll(terminals, -root)])


def _has_many_bridges(bounds: RiskBounds) -> bool:
    """Whether an undirected design with one root may be nearly a tree: a third of its links may be bridges."""
    plan, best = bounds.plan, bounds.judge.search.design
    if plan.system.directed or len(bounds.groups) > 1 or len(bounds.groups[0].terminals) < 3 or best is None:
        return False
    return bool(plan.system.failures[best].sum() < 3 * plan.allowances.sum())
