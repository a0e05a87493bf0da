"""Bounds on a design's unreliability, which ignore ever rarer outcomes until they settle the question."""

from collections.abc import Iterator, Sequence
from functools import cache

from relinet.failures.shocks import ShockModel
from relinet.network import Network
from relinet.problems.planning.check.blocks import bound_each_node, bound_terminals
from relinet.problems.planning.check.standings import bound_by_standings
from relinet.problems.planning.check.steps import in_order

_FIRST, _DEEPER = 1e-5, 1e-2
"""The first pass ignores outcomes below this share of the scale, and each further one lowers that by the factor."""
_FEW_LINKS = 30
"""Up to this many, a dictionary is quicker than arrays."""


class Unreliability:
    """Of one design, for any terminals. What several sets of them share is worked out once."""

    def __init__(self, network: Network, links: Sequence[int], model: ShockModel) -> None:
        self._directed = network.directed
        self._steps = cache(lambda root: in_order(network, links, root, model))
        self._each_node = cache(lambda root, floor: bound_each_node(self._steps(root), root, floor))

    def bounds(self, terminals: list[int], scale: float) -> Iterator[tuple[float, float]]:
        """Ever closer lower and upper bounds, for probabilities of about this ``scale``. In the end they meet."""
        steps, floor = self._steps(terminals[0]), scale * _FIRST
        is_whole = {node for step in steps for node in step[:2]}.issuperset(terminals[1:])
        while True:
            if not is_whole or len(terminals) == 1:
                failing, ignored = float(not is_whole), 0.0
            elif self._directed or len(steps) <= _FEW_LINKS:
                failing, ignored = bound_by_standings(steps, terminals, self._directed, floor)
            elif len(terminals) == 2:
                by_node, ignored = self._each_node(terminals[0], floor)
                failing = by_node[terminals[1]]
            else:
                failing, ignored = bound_terminals(steps, terminals, floor)
            yield failing, failing + ignored
            floor *= _DEEPER
