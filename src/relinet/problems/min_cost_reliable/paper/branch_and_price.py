"""The search of Sect. 5: best bound first, with column generation at every node."""

import heapq
import itertools

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.errors import Unsupported
from relinet.kernels.flow import leaving_links, max_flow
from relinet.mip.highs import Solution
from relinet.mip.model import Model, Row
from relinet.mip.objective import Objective, in_stages
from relinet.problems.min_cost_reliable.candidates import Candidates
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.problems.min_cost_reliable.paper.branching import (
    Hybrid,
    PriceNode,
    branch_on_link,
    branch_on_probability,
    most_fractional,
)
from relinet.problems.min_cost_reliable.paper.heuristics import LocalSearch, shortest_path_check, start_greedy
from relinet.problems.min_cost_reliable.paper.master import Master
from relinet.problems.min_cost_reliable.paper.pricing import Pricer
from relinet.problems.min_cost_reliable.preprocessing import run_on_candidates
from relinet.search import Outcome, Search

_MIN_VIOLATION = 1e-6
"""The share of the budget by which a cut must be too light for the LP to notice."""
_INTEGRAL = 1e-9


def price_basic(instance: MinCostReliable, search: Search) -> Outcome:
    """Rudakov's A1: branch-and-price with most-fractional branching and two heuristics."""
    return _run(instance, search, improved=False)


def price_improved(instance: MinCostReliable, search: Search) -> Outcome:
    """Rudakov's A2: branch-and-price with hybrid branching, four heuristics and s-t cut inequalities."""
    return _run(instance, search, improved=True)


def _run(instance: MinCostReliable, search: Search, *, improved: bool) -> Outcome:
    if len(instance.terminals) > 2:
        raise Unsupported("branch-and-price builds paths between two terminals. Use the method 'auto'.")

    def solve(candidates: Candidates) -> Outcome:
        if improved and shortest_path_check(candidates):
            return Outcome.COMPLETE
        first_paths = start_greedy(candidates)
        if not first_paths or candidates.is_infeasible():
            return Outcome.STOPPED if search.expired else Outcome.COMPLETE
        model = Model()
        model.add_columns(candidates.costs)
        return in_stages(
            model, search, lambda stage: _BranchAndPrice(candidates, stage, first_paths, improved).explore()
        )

    return run_on_candidates(instance, search, solve)


class _BranchAndPrice:
    def __init__(self, candidates: Candidates, objective: Objective, first_paths: list[Ints], improved: bool) -> None:
        self.candidates, self.search, self.improved = candidates, candidates.search, improved
        self.objective = objective
        self.master = Master(candidates, objective)
        self.pricer = Pricer(self.master, complementary=improved)
        self.local_search = LocalSearch(self.master)
        self.hybrid = Hybrid(self.master)
        self.cut_sides: set[bytes] = set()
        for path in first_paths:
            self.pricer.add(path)
        if improved:
            nodes = np.arange(candidates.graph.size)
            self._add_cut(nodes == self.master.source)
            self._add_cut(nodes != self.master.sink)

    def explore(self) -> Outcome:
        search, later_first = self.search, itertools.count(0, -1)
        queue = [(0.0, next(later_first), PriceNode(self.master.fewest_paths))]
        while queue and queue[0][0] <= self.objective.cutoff:
            inherited, _, node = heapq.heappop(queue)
            search.prove(self.objective.bound(inherited))
            if search.nodes:
                search.leave_root()
            solution = self._generate_columns(node)
            if search.expired or self.objective.outdated:
                return Outcome.STOPPED
            search.nodes += 1
            for child in self._children(node, solution, inherited):
                heapq.heappush(queue, (solution.objective, next(later_first), child))
        return Outcome.COMPLETE

    def _generate_columns(self, node: PriceNode) -> Solution:
        self.master.enter(*node.bounds(len(self.candidates)), node.rows, node.fewest_paths)
        while (solution := self.master.solve()).status == "optimal" and self.pricer.extend():
            pass
        self.search.details["paths"] = len(self.master.paths)
        return solution

    def _children(self, node: PriceNode, solution: Solution, inherited: float) -> list[PriceNode]:
        if solution.point is None:
            return []
        if node.origin is not None:
            self.hybrid.learn(node.origin, solution.objective - inherited)
        self.local_search.run()
        if solution.objective > self.objective.cutoff:
            return []
        values = self.master.links_of(solution.point)
        if self.improved:
            self._add_minimum_cut(values)
        if len(fractional := np.flatnonzero(np.minimum(values, 1 - values) > _INTEGRAL)):
            if self.improved:
                link = self.hybrid.choose(values, fractional, solution.objective)
            else:
                link = most_fractional(values, fractional)
            return branch_on_link(node, link, values[link])
        if self.candidates.feasible(values > 0.5):
            self.candidates.offer(values > 0.5)
            if self.objective.settles(solution.objective, design := np.rint(values)):
                return []
            return [node._replace(rows=(*node.rows, self.objective.no_good(design)), origin=None)]
        return branch_on_probability(node, values > 0.5, self.master.paths_of(solution.point))

    def _add_minimum_cut(self, values: Floats) -> None:
        """Add (5.4) for the lightest cut when links are built to the extent ``values``, if it is violated."""
        candidates, master = self.candidates, self.master
        with self.search.separating():
            capacities = candidates.weights * values
            weight, _, side = max_flow(candidates.graph, capacities, master.source, master.sink, candidates.budget)
            if weight < candidates.budget * (1 - _MIN_VIOLATION):
                self._add_cut(side)

    def _add_cut(self, side: Mask) -> None:
        if side.tobytes() not in self.cut_sides:
            self.cut_sides.add(side.tobytes())
            cut = leaving_links(self.candidates.graph, side)
            budget = self.candidates.budget
            self.master.add_cut(Row(cut, np.minimum(self.candidates.weights[cut], budget), lower=budget))
            self.search.cuts["s-t"] += 1
