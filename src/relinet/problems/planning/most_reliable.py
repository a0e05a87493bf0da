"""The most reliable design within a budget, by asking for ever smaller risks at no more than that cost."""

import math
from dataclasses import replace

import numpy as np

from relinet.arrays import Mask
from relinet.evaluation.system import TooLarge
from relinet.mip.formulation import Solver
from relinet.problems.planning.cheapest import cheapest_design
from relinet.problems.planning.judge import Judge
from relinet.problems.planning.plan import Plan
from relinet.search import Outcome, Search

PRECISION = 1e-7
"""A design is looked for if its unreliability is lower by this share."""
_WIDE = 1.5
"""While the best unreliability is this many times its lower bound, the next risk lies between them."""
_LEAP = 1e-2
_ABOVE_BUDGET = 1e-6
"""The cost to beat is above the budget by this share, so that a design may cost all of it."""
_VISIBLE = 1e-14
"""A smaller distance between two reliabilities could be taken for a closed gap."""


def most_reliable_design(plan: Plan, search: Search, solver: Solver) -> Outcome:
    """The plan has one set of terminals and a budget. Its allowance is of no account."""
    judge, existing = Judge(plan, search), plan.network.is_existing
    search.offer(existing, 0.0)
    least, (best, is_exact) = 0.0, _keep(judge, existing if search.design is None else search.design, 1.0)
    if not is_exact:
        best = min(1 - search.objective + _VISIBLE, 1.0)
    while least < (last := best * (1 - PRECISION)):
        is_close = is_exact and (best < _WIDE * least or best == 1)
        risk = last if is_close else min(max(math.sqrt(best * least), best * _LEAP), last)
        trial = _Trial(search, plan)
        outcome = cheapest_design(replace(plan, allowances=np.array([risk])), trial, solver)
        search.nodes, search.message = trial.nodes, trial.message
        search.leave_root()
        if trial.design is not None:
            best, is_exact = _keep(judge, trial.design, risk)
        elif outcome is Outcome.COMPLETE:
            least = risk
            search.prove(1 - least if least > _VISIBLE / PRECISION else math.inf)
        else:
            search.details["least_unreliability"] = least
            search.prove(max(1 - least, 1 - best + _VISIBLE))
            return Outcome.STOPPED
    return Outcome.COMPLETE


def _keep(judge: Judge, design: Mask, risk: float) -> tuple[float, bool]:
    """Make a design that meets the risk the best one. Returns its unreliability or else the risk, and which it is."""
    try:
        unreliability, is_exact = min(judge.unreliability(design, 0), risk), True
    except TooLarge:
        unreliability, is_exact = risk, False
    # Near 1, the reliability has too few digits for the search to tell that this design is better.
    judge.search.design = design
    judge.search.offer(design, 1 - unreliability)
    return unreliability, is_exact


class _Trial(Search):
    """The search for any design within the budget, which ends with the first."""

    def __init__(self, whole: Search, plan: Plan) -> None:
        super().__init__(whole.network, seed=whole.seed)
        costs = plan.network.costs
        self.objective = plan.budget * (1 + _ABOVE_BUDGET) or float(costs[costs > 0].min(initial=1.0)) / 2
        self.nodes, self.cuts, self._whole = whole.nodes, whole.cuts, whole

    @property
    def remaining(self) -> float:
        return self._whole.remaining if self.design is None else 0.0
