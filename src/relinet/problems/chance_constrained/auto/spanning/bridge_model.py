"""A formulation that prices failures by the bridges of a design, so that one inequality serves many scenarios.

Its columns are

* x, for each link: it is built;
* b, for each link: it is built and is a *bridge*, whose failure alone disconnects the terminals;
* for each undirected link, its *orientation*: b if the first terminal is on the side of its tail, and -b otherwise;
* u, for each scenario that fails several links: it may be disconnected. For a single link, b says so.

Only x is integer: where it is, the inequalities force the other columns up to their true values.
The paper's relaxation takes z to 1 - ε in every scenario and so shrinks the whole design. Here the design must be
connected in full, and each cut with less than two links pays for a bridge, in every scenario that fails it.
The inequalities hold for the minimal designs. Costs are not negative, so one of those is optimal.
"""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.mip.model import Model, Row
from relinet.problems.chance_constrained.kernels.spanning.bridge_cuts import Outages
from relinet.problems.chance_constrained.preprocessing import ReducedInstance

_NEGLIGIBLE = 1e-7
"""A share of the allowance that the solvers cannot tell from zero."""


class BridgeModel:
    """The columns, the inequalities that are known at the start, and the shape of those that are separated."""

    def __init__(self, reduced: ReducedInstance) -> None:
        self.graph = graph = reduced.graph
        self.inward = (graph if graph.directed else graph.bidirected()).reverse()
        self.model = model = Model()
        weights, failed = reduced.scenarios.weights, ~reduced.scenarios.works()
        several = failed.sum(axis=0) > 1
        size = len(reduced.costs)
        may_be_bridge = np.array([weights[scenarios].sum() <= reduced.allowance for scenarios in failed])
        self.built = model.add_columns(reduced.costs)
        self.bridge = model.add_columns(np.zeros(size), upper=may_be_bridge, integer=False)
        self.orientation = self.bridge if reduced.graph.directed else self._add_orientations(may_be_bridge)
        lost = model.add_columns(np.zeros(several.sum()), upper=~reduced.heavy[several], integer=False)

        scenarios, links = np.nonzero(failed[:, several].T)
        start = np.searchsorted(np.append(self.built, size + scenarios), np.arange(size + len(lost) + 1))
        self.outages = Outages(size, start, np.append(self.built, links), np.append(self.bridge, lost))
        self.implications = np.column_stack([self.bridge[links], lost[scenarios]])[may_be_bridge[links]]
        """Pairs of a bridge column and the column of a scenario that fails the link."""

        self._add_at_most(self.bridge, self.built)
        self._add_risk_row(np.append(failed[:, ~several] @ weights[~several], weights[several]), reduced.allowance)
        nodes = np.arange(reduced.graph.size)
        root, *others = reduced.terminals
        model.add_rows(map(self.bridge_row, [nodes != root, *(nodes == terminal for terminal in others)]))

    def bridge_row(self, side: Mask) -> Row:
        """Two links enter a set that holds a terminal but not the first, or else one bridge that points inward.

        A path to that terminal enters the set. It crosses bridges only away from the first terminal, so it enters by an
        inward bridge, which counts 2, or by a link with an alternative that enters too. No term is negative.
        """
        links, direction = self._entering(side)
        columns = np.concatenate([links, self.orientation[links]])
        return Row(columns, np.concatenate([np.ones(len(links)), direction]), lower=2.0, family="bridge")

    def cycle_row(self, link: int, side: Mask) -> Row:
        """An undirected link that is no bridge lies on a cycle of such links, which crosses each of its cuts again."""
        links, _ = self._entering(side)
        columns = np.concatenate([links, self.bridge[links]])
        signs = np.where(links == link, -1.0, 1.0)
        return Row(columns, np.concatenate([signs, -signs]), lower=0.0, family="cycle")

    def outage_row(self, outage: int, side: Mask) -> Row:
        """Unless an outage disconnects the design, a working link enters the set, and not an outward bridge.

        If the terminals stay connected, a path of working links enters the set, and it crosses no bridge towards the
        first terminal. The link by which it enters counts 1, and no term is negative.
        """
        _, start, failed, indicator = self.outages
        links, direction = self._entering(side, failed[start[outage] : start[outage + 1]])
        columns, coefficients = [indicator[outage : outage + 1], links], [np.ones(1 + len(links))]
        if not self.graph.directed:
            columns += [self.bridge[links], self.orientation[links]]
            coefficients += [np.full(len(links), -0.5), direction / 2]
        return Row(np.concatenate(columns), np.concatenate(coefficients), lower=1.0, family="outage")

    @staticmethod
    def partition_row(terms: Ints, least: int) -> Row:
        """A partition is crossed by one link less than it has parts, also when other columns stand in for failed links.

        If the outage leaves the design connected, its working links suffice. If not, its indicator is 1 and so no less
        than any link's column. One failed link may stand as its bridge column, since the design stays connected without
        a link that is no bridge. The paper's inequality (14) lets a scenario give up all, and not one a failed link.
        """
        counts = np.bincount(terms[terms >= 0])
        columns = counts.nonzero()[0]
        return Row(columns, np.minimum(counts[columns], float(least)), lower=least, family="partition")

    @staticmethod
    def implication_row(pair: Ints) -> Row:
        """A bridge disconnects the scenarios in which it fails."""
        return Row(pair, np.array([-1.0, 1.0]), lower=0.0, family="implication")

    def bridge_capacities(self, point: Floats) -> Floats:
        """Half of what each arc of ``inward`` adds to a bridge inequality."""
        built, orientation = point[self.built], point[self.orientation]
        values = (
            built + orientation if self.graph.directed else np.concatenate([built + orientation, built - orientation])
        )
        return np.maximum(values / 2, 0.0)

    def outage_capacities(self, point: Floats) -> Floats:
        """What each arc of ``inward`` adds to an outage inequality."""
        if self.graph.directed:
            return point[self.built]
        shared, orientation = point[self.built] - point[self.bridge] / 2, point[self.orientation] / 2
        return np.maximum(np.concatenate([shared + orientation, shared - orientation]), 0.0)

    def _entering(self, side: Mask, failed: Ints | None = None) -> tuple[Ints, Floats]:
        """The links into a node set, each with 1 if its head is inside and -1 if its tail is."""
        direction = side[self.graph.heads].astype(np.float64) - side[self.graph.tails]
        if failed is not None:
            direction[failed] = 0.0
        links = (direction > 0 if self.graph.directed else direction).nonzero()[0]
        return links, direction[links]

    def _add_orientations(self, may_be_bridge: Mask) -> Ints:
        most = may_be_bridge.astype(np.float64)
        orientation = self.model.add_columns(np.zeros(len(most)), lower=-most, upper=most, integer=False)
        for sign in (1.0, -1.0):
            self._add_at_most(orientation[may_be_bridge], self.bridge[may_be_bridge], sign)
        return orientation

    def _add_at_most(self, lesser: Ints, greater: Ints, sign: float = 1.0) -> None:
        count = len(lesser)
        rows = np.tile(np.arange(count), 2)
        values = np.repeat([1.0, -sign], count)
        self.model.add_entries(count, rows, np.append(greater, lesser), values, lower=0.0, upper=np.inf)

    def _add_risk_row(self, weights: Floats, allowance: float) -> None:
        """The inequality errs on the lenient side; the separator rejects the designs that slip through."""
        counted = (self.model.upper[self.outages.indicator] > 0) & (weights > _NEGLIGIBLE * allowance)
        if counted.any():
            self.model.add_rows([Row(self.outages.indicator[counted], weights[counted] / allowance, upper=1.0)])
