"""A formulation that prices failures by the bridges of a design, so that one row serves many scenarios.

Its columns are

* x, for each link: it is built;
* b, for each link: it is built and is a *bridge*, whose failure alone disconnects the terminals;
* for each undirected link, its *lean*: b if the first terminal is on the side of its tail, and -b otherwise;
* u, for each scenario that fails several links: it may be disconnected. For a single link, b says so.

Only x is integer: where it is, the rows force the other columns up to their true values.
The paper's relaxation takes z to 1 - ε in every scenario and so shrinks the whole design. Here the design must be
connected in full, and each cut with less than two links pays for a bridge, in every scenario that fails it.
The rows hold for the designs from which no link can be dropped; costs are not negative, so one of them is optimal.
"""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph, build_graph
from relinet.kernels.spanning.bridge_cuts import Outages
from relinet.mip.model import Model, Row
from relinet.problems.chance_constrained.preprocessing import Core

_NEGLIGIBLE = 1e-7
"""A share of the allowance that the solvers cannot tell from zero."""


class BridgeModel:
    """The columns, the rows that are known at the start, and the shape of those that are separated."""

    def __init__(self, core: Core) -> None:
        self.graph, self.inward = core.graph, _reversed_arcs(core.graph)
        self.model = model = Model()
        weights, failed = core.scenarios.weights, ~core.scenarios.works()
        several, size = failed.sum(axis=0) > 1, len(core.costs)
        may_be_bridge = np.array([weights[scenarios].sum() <= core.allowance for scenarios in failed])
        self.built = model.add_columns(core.costs)
        self.bridge = model.add_columns(np.zeros(size), upper=may_be_bridge, integer=False)
        self.lean = self.bridge if core.graph.directed else self._add_leans(may_be_bridge)
        lost = model.add_columns(np.zeros(several.sum()), upper=~core.heavy[several], integer=False)

        scenarios, links = np.nonzero(failed[:, several].T)
        start = np.searchsorted(np.append(self.built, size + scenarios), np.arange(size + len(lost) + 1))
        self.outages = Outages(size, start, np.append(self.built, links), np.append(self.bridge, lost))
        self.implications = np.column_stack([self.bridge[links], lost[scenarios]])[may_be_bridge[links]]
        """Pairs of a bridge column and the column of a scenario that fails the link."""

        self._add_at_most(self.bridge, self.built)
        self._add_risk_row(np.append(failed[:, ~several] @ weights[~several], weights[several]), core.allowance)
        nodes, (root, *others) = np.arange(core.graph.size), core.terminals
        model.add_rows(map(self.bridge_row, [nodes != root, *(nodes == terminal for terminal in others)]))

    def bridge_row(self, side: Mask) -> Row:
        """Two links enter a set that holds a terminal but not the first, or else one bridge that leans inward."""
        links, direction = self._entering(side)
        columns = np.concatenate([links, self.lean[links]])
        return Row(columns, np.concatenate([np.ones(len(links)), direction]), lower=2.0, family="bridge")

    def cycle_row(self, link: int, side: Mask) -> Row:
        """An undirected link that is no bridge lies on a cycle of such links, which crosses each of its cuts again."""
        links, _ = self._entering(side)
        columns, signs = np.concatenate([links, self.bridge[links]]), np.where(links == link, -1.0, 1.0)
        return Row(columns, np.concatenate([signs, -signs]), lower=0.0, family="cycle")

    def outage_row(self, outage: int, side: Mask) -> Row:
        """Unless an outage is excused, a working link enters the set, and not a bridge that leans outward."""
        _, start, failed, excuse = self.outages
        links, direction = self._entering(side, failed[start[outage] : start[outage + 1]])
        columns, coefficients = [excuse[outage : outage + 1], links], [np.ones(1 + len(links))]
        if not self.graph.directed:
            columns += [self.bridge[links], self.lean[links]]
            coefficients += [np.full(len(links), -0.5), direction / 2]
        return Row(np.concatenate(columns), np.concatenate(coefficients), lower=1.0, family="outage")

    @staticmethod
    def partition_row(terms: Ints, least: int) -> Row:
        """A partition is crossed by one link less than it has parts, also when excuses stand in for failed links.

        A failed link takes at most one from that number, where the paper's row (14) lets a scenario give up all.
        """
        counts = np.bincount(terms[terms >= 0])
        columns = counts.nonzero()[0]
        return Row(columns, np.minimum(counts[columns], float(least)), lower=least, family="partition")

    @staticmethod
    def implication_row(pair: Ints) -> Row:
        """A bridge disconnects the scenarios in which it fails."""
        return Row(pair, np.array([-1.0, 1.0]), lower=0.0, family="implication")

    def bridge_capacities(self, point: Floats) -> Floats:
        """Half of what each arc of ``inward`` adds to a bridge row."""
        built, lean = point[self.built], point[self.lean]
        values = built + lean if self.graph.directed else np.concatenate([built + lean, built - lean])
        return np.maximum(values / 2, 0.0)

    def outage_capacities(self, point: Floats) -> Floats:
        """What each arc of ``inward`` adds to an outage row."""
        if self.graph.directed:
            return point[self.built]
        shared, lean = point[self.built] - point[self.bridge] / 2, point[self.lean] / 2
        return np.maximum(np.concatenate([shared + lean, shared - lean]), 0.0)

    def _entering(self, side: Mask, failed: Ints | None = None) -> tuple[Ints, Floats]:
        """The links into a node set, each with 1 if its head is inside and -1 if its tail is."""
        direction = side[self.graph.heads].astype(np.float64) - side[self.graph.tails]
        if failed is not None:
            direction[failed] = 0.0
        links = (direction > 0 if self.graph.directed else direction).nonzero()[0]
        return links, direction[links]

    def _add_leans(self, may_be_bridge: Mask) -> Ints:
        most = may_be_bridge.astype(np.float64)
        lean = self.model.add_columns(np.zeros(len(most)), lower=-most, upper=most, integer=False)
        for sign in (1.0, -1.0):
            self._add_at_most(lean[may_be_bridge], self.bridge[may_be_bridge], sign)
        return lean

    def _add_at_most(self, lesser: Ints, greater: Ints, sign: float = 1.0) -> None:
        count = len(lesser)
        rows, values = np.tile(np.arange(count), 2), np.repeat([1.0, -sign], count)
        self.model.add_entries(count, rows, np.append(greater, lesser), values, lower=0.0, upper=np.inf)

    def _add_risk_row(self, weights: Floats, allowance: float) -> None:
        """The row errs on the lenient side; the separator rejects the designs that slip through."""
        counted = (self.model.upper[self.outages.excuse] > 0) & (weights > _NEGLIGIBLE * allowance)
        if counted.any():
            self.model.add_rows([Row(self.outages.excuse[counted], weights[counted] / allowance, upper=1.0)])


def _reversed_arcs(graph: Graph) -> Graph:
    if graph.directed:
        return graph.reverse()
    return build_graph(graph.size, np.append(graph.heads, graph.tails), np.append(graph.tails, graph.heads), True)
