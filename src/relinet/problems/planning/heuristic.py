"""Designs from greedy covering of the estimated risk, thinned, and judged exactly only at the end."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.evaluation.system import TooLarge
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.mip.model import Row
from relinet.problems.planning.bounds import RiskBounds
from relinet.problems.planning.estimate import Estimate
from relinet.problems.planning.event_bound import EventBound
from relinet.problems.planning.judge import QUICK_STEPS
from relinet.tolerances import TINY

_THINNINGS = 2
_MAX_TRIES = 30
_WORTH_THINNING = 1.3
"""A design that costs this many times the best one is given up."""
_MIN_VIOLATION = 1e-4
_SPARE = 0.9
_NEARLY_ALL = 0.995
_NOISE = 0.2


class Designer:
    """Offers designs to the search.

    The estimates are lower bounds, so ``room`` holds the share of each allowance that they may use: what they reached
    of the exact value, the last time that the two were compared.
    """

    def __init__(self, bounds: RiskBounds) -> None:
        self.bounds = bounds
        self.judge = bounds.judge
        self.plan, self.search = bounds.plan, bounds.judge.search
        self.costs = self.plan.network.costs
        self.room = np.ones(len(self.plan.terminals))
        self.rng = np.random.default_rng(self.search.seed)
        self.estimate = Estimate.empty(self.plan)
        """The latest one, whose slopes also say what dropping a link would do."""
        self.work = 0
        """How many estimates were made."""

    def start(self) -> None:
        """Join the terminals by shortest paths, and complete that."""
        plan, design = self.plan, self.plan.network.is_existing.copy()
        for root, *others in (group.terminals.tolist() for group in self.bounds.groups):
            for terminal in others if len(others) < plan.system.size - 1 else ():
                lengths = np.where(design, 0.0, np.where(plan.useful, self.costs, np.inf))
                for link in trace_path(plan.graph, shortest_paths(plan.graph, lengths, root, terminal)[1], terminal):
                    self._build(design, link)
        self.rebuild(design, self.costs)

    def follow(self, built: Floats) -> None:
        """Round an LP point."""
        self.rebuild(built > 0.6, self.costs * (1.02 - built))

    def exchange(self) -> None:
        """Try the best design without one or two of its links."""
        if (best := self.search.design) is None or not len(paid := np.flatnonzero(best & (self.costs > 0))):
            return
        dropped = self.rng.choice(paid, self.rng.integers(1, 3), p=self.costs[paid] / self.costs[paid].sum())
        design, prices = best.copy(), self.costs * self.rng.lognormal(0, _NOISE, len(best))
        design[dropped] = False
        prices[dropped[0]] += self.search.objective
        self.rebuild(design, prices)

    def rebuild(self, design: Mask, prices: Floats) -> None:
        """Complete and thin a design, favouring links of low price."""
        rows: list[Row] = []
        for attempt in range(_MAX_TRIES):
            if not self._complete(design, prices, rows):
                return
            if attempt < _THINNINGS:
                self._thin(design, prices)
            if self.costs[design].sum() >= self.search.objective or not self.plan.allows(design):
                return
            try:
                shares = self.judge.shares(design, patient=False)
            except TooLarge:
                return
            if shares.max() <= 1:
                self.room = np.minimum(self.room / np.maximum(shares, 0.99), 1)
                self.search.offer(design)
                return
            if not (rows := self._missing(design, shares, attempt)):
                return

    def _missing(self, design: Mask, shares: Floats, attempt: int) -> list[Row]:
        """What a design lacks that passed the estimates and failed the exact test, with more to spare each time."""
        point, missed = design.astype(np.float64), np.flatnonzero(shares > 1)
        events = EventBound(self.judge, design, missed, QUICK_STEPS).estimate(point)
        if rows := events.inequalities(point, _MIN_VIOLATION, "", _SPARE**attempt):
            return rows
        self.room[missed] = self.bounds.by_cutsets(point)[0].shares(point)[missed] / shares[missed]
        others = np.flatnonzero(self.plan.useful & ~design)
        return self._wanted(design) or [Row(others, np.ones(len(others)), lower=1)]

    def _wanted(self, design: Mask) -> list[Row]:
        """The inequalities that the design violates, by the first family that has any."""
        point, bounds = design.astype(np.float64), self.bounds
        self.work += 1
        if bounds.existing is not None:
            self.estimate = bounds.existing.estimate(point)
            rows = self.estimate.inequalities(point, _MIN_VIOLATION, "", _NEARLY_ALL)
            if rows or not bounds.has_one_sum:
                return rows
        if rows := bounds.rounded_cutsets(point):
            return rows
        self.estimate = bounds.by_cutsets(point)[0]
        return self.estimate.inequalities(point, _MIN_VIOLATION, "", self.room)

    def _complete(self, design: Mask, prices: Floats, rows: list[Row]) -> bool:
        """Build the links that do most for the violated inequalities at their price, until none is violated."""
        barred = ~self.plan.useful
        while rows := rows or self._wanted(design):
            gains, missing = (
                np.zeros((len(rows), len(design))),
                np.array([row.violation(design.astype(np.float64)) for row in rows]),
            )
            for gain, row in zip(gains, rows, strict=True):
                gain[row.columns] = row.coefficients
            gains[:, design | barred] = 0.0
            # The gains are linear and so too hopeful, which the next estimate corrects.
            while missing.max() > 0:
                merits = np.minimum(gains, missing.clip(0)[:, None]).sum(axis=0) / np.maximum(prices, TINY**0.5)
                if not merits[link := int(merits.argmax())] > 0:
                    return False
                missing -= gains[:, link]
                gains[:, link] = 0.0
                if len(replaced := self._build(design, link)):
                    barred[replaced] = True
                    break
            if self.search.expired or self.costs[design].sum() > _WORTH_THINNING * self.search.objective:
                return False
            rows = []
        return True

    def _build(self, design: Mask, link: int) -> Ints:
        """Build a link in place of its rival, and return that."""
        rivals = next((rivals for rivals in self.plan.choices if link in rivals), np.zeros(0, np.int64))
        replaced = rivals[design[rivals] & (rivals != link)]
        design[replaced], design[link] = False, True
        return replaced

    def _thin(self, design: Mask, prices: Floats) -> None:
        """Drop links, the dearest first, as long as the estimates allow it."""
        links, kept = np.flatnonzero(design & (self.costs > 0)), self.estimate
        for link in links[np.lexsort((-self.costs[links], -prices[links]))].tolist():
            design[link] = False
            if (
                self.search.expired
                or np.any(kept.shares(design.astype(np.float64)) > self.room)
                or self._wanted(design)
            ):
                design[link] = True
            else:
                kept = self.estimate
