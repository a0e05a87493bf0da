"""Why terminals are never connected."""

from collections import defaultdict
from collections.abc import Iterable

from relinet.arrays import Ints
from relinet.network import Network


def why_unreached(network: Network, terminals: Ints) -> str:
    """Name a terminal that the first one does not reach even if all links work that can; empty if there is none."""
    root, *others = (network.nodes[at] for at in terminals.tolist())
    arcs = [link[1:3] for link in network.links]
    working = [link[1:3] for link in network.links if link.failure != 1]
    reached = _reached(root, working, network.directed)
    lost = [node for node in others if node not in reached]
    if not lost:
        return ""
    more = f", nor {len(lost) - 1:,} other terminal{'s' * (len(lost) > 2)}" * (len(lost) > 1)
    if lost[0] in _reached(root, arcs, network.directed):
        cause = "every path has a link that always fails. Check the failure probabilities"
    elif lost[0] in _reached(root, arcs, directed=False):
        cause = "the links are directed, and no path runs that way. If they work both ways, give --undirected"
    else:
        cause = "no links join them, in any direction. Add one, or leave the node out with --terminals"
    return f"{root!r} does not reach {lost[0]!r}{more}: {cause}."


def _reached(root: str, arcs: Iterable[tuple[str, str]], directed: bool) -> set[str]:
    neighbours = defaultdict(list)
    for tail, head in arcs:
        neighbours[tail].append(head)
        if not directed:
            neighbours[head].append(tail)
    reached = {root}
    stack = [root]
    while stack:
        new = set(neighbours[stack.pop()]) - reached
        reached |= new
        stack += new
    return reached
