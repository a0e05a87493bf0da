"""Cut inequalities in which a node passes on no more than it receives.

For a source side S, the flow out of S is at most the sum over its nodes of min(I, O), where I is the capacity
built from S into the node and O that built from the node out of S. The plain cut row takes O throughout. Here each
node takes its best flow cover inequality (Padberg, Van Roy and Wolsey, 1985), a linear bound on min(I, O) that
holds for whole links: with a set C on one side that outweighs a set B on the other by λ > 0,

    min(I, O) <= u(B) - Σ_C (u - λ)⁺ (1 - y) + Σ_{C's side, not C} u y + Σ_{B's side, not B} min(u, λ) y.

C and B are tried among the first links of a node, so number the links by falling LP value.
"""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel, subroutine

_MAX_COVERED = 4
_GAIN = 1e-7


@subroutine
def _gather(start: Ints, link: Ints, neighbour: Ints, node: int, side: Mask, inside: bool, found: Ints) -> int:
    count = 0
    for slot in range(start[node], start[node + 1]):
        if side[neighbour[slot]] == inside:
            found[count] = link[slot]
            count += 1
    return count


@subroutine
def _best_cover(shares: Floats, point: Floats, heavy: Ints, light: Ints) -> tuple[float, int, int]:
    """The least bound at the point, with the sizes of C in ``heavy`` and of B in ``light``."""
    uncovered = 0.0
    for link in heavy:
        uncovered += shares[link] * point[link]
    best, cover = (uncovered, 0, 0), 0.0
    for covered in range(1, min(len(heavy), _MAX_COVERED) + 1):
        cover += shares[heavy[covered - 1]]
        uncovered -= shares[heavy[covered - 1]] * point[heavy[covered - 1]]
        base = 0.0
        for based in range(len(light) + 1):
            excess = cover - base
            if excess <= 0:
                break
            value = base + uncovered
            for at in range(covered):
                value -= max(shares[heavy[at]] - excess, 0.0) * (1 - point[heavy[at]])
            for at in range(based, len(light)):
                value += min(shares[light[at]], excess) * point[light[at]]
            if value < best[0] - _GAIN:
                best = (value, covered, based)
            if based < len(light):
                base += shares[light[based]]
    return best


@subroutine
def _node_bound(shares: Floats, point: Floats, entering: Ints, leaving: Ints) -> float:
    if not len(entering) or not len(leaving):
        return 0.0
    return min(_best_cover(shares, point, leaving, entering)[0], _best_cover(shares, point, entering, leaving)[0])


@kernel
def node_capacities(graph: Graph, shares: Floats, point: Floats) -> Floats:
    """A bound on the flow through each node, from all of its links."""
    capacities = np.empty(graph.size)
    start, link, in_start, in_link = graph.start, graph.link, graph.in_start, graph.in_link
    for node in range(graph.size):
        entering, leaving = in_link[in_start[node] : in_start[node + 1]], link[start[node] : start[node + 1]]
        capacities[node] = _node_bound(shares, point, entering, leaving)
    return capacities


@kernel
def improve_side(graph: Graph, shares: Floats, point: Floats, source: int, sink: int, side: Mask) -> float:
    """Move single nodes in or out of ``side`` while that lowers the value of its inequality, and return the value."""
    entering, leaving = np.empty(len(shares), np.int64), np.empty(len(shares), np.int64)
    terms, trial, marked = np.zeros(graph.size), np.zeros(graph.size), np.empty(2 * len(shares) + 1, np.int64)
    seen = np.zeros(graph.size, np.bool_)
    start, link, neighbour = graph.start, graph.link, graph.neighbour
    in_start, in_link, in_neighbour = graph.in_start, graph.in_link, graph.in_neighbour

    def term(node: int) -> float:
        if not side[node]:
            return 0.0
        outs = _gather(start, link, neighbour, node, side, False, leaving)
        if node == source or outs == 0:
            total = 0.0
            for at in range(outs):
                total += shares[leaving[at]] * point[leaving[at]]
            return total
        ins = _gather(in_start, in_link, in_neighbour, node, side, True, entering)
        return _node_bound(shares, point, entering[:ins], leaving[:outs])

    for node in range(graph.size):
        terms[node] = term(node)
    node, unmoved = 0, 0
    while unmoved < graph.size:
        node, unmoved = (node + 1) % graph.size, unmoved + 1
        if node in (source, sink):
            continue
        side[node] = not side[node]
        marked[0], count, change = node, 1, 0.0
        for slot in range(start[node], start[node + 1]):
            marked[count], count = neighbour[slot], count + 1
        for slot in range(in_start[node], in_start[node + 1]):
            marked[count], count = in_neighbour[slot], count + 1
        for other in marked[:count]:
            if not seen[other]:
                seen[other], trial[other] = True, term(other)
                change += trial[other] - terms[other]
        for other in marked[:count]:
            seen[other] = False
            if change < -_GAIN:
                terms[other] = trial[other]
        if change < -_GAIN:
            unmoved = 0
        else:
            side[node] = not side[node]
    return float(terms.sum())


@kernel
def flow_cover_inequality(graph: Graph, shares: Floats, point: Floats, source: int, side: Mask) -> tuple[Floats, float]:
    """The inequality of a source side: ``coefficients @ y + constant`` is at least the flow."""
    coefficients, constant = np.zeros(len(shares)), 0.0
    entering, leaving = np.empty(len(shares), np.int64), np.empty(len(shares), np.int64)
    for node in range(graph.size):
        if not side[node]:
            continue
        heavy = leaving[: _gather(graph.start, graph.link, graph.neighbour, node, side, False, leaving)]
        light = entering[: _gather(graph.in_start, graph.in_link, graph.in_neighbour, node, side, True, entering)]
        covered = based = 0
        if node != source:
            outward, inward = _best_cover(shares, point, heavy, light), _best_cover(shares, point, light, heavy)
            _, covered, based = outward
            if inward[0] < outward[0]:
                heavy, light, (_, covered, based) = light, heavy, inward
        excess = 0.0
        for at in range(covered):
            excess += shares[heavy[at]]
        for at in range(based):
            excess -= shares[light[at]]
            constant += shares[light[at]]
        for at in range(len(heavy)):
            coefficient = shares[heavy[at]]
            if at < covered:
                coefficient = max(coefficient - excess, 0.0)
                constant -= coefficient
            coefficients[heavy[at]] += coefficient
        for at in range(based, len(light)):
            coefficients[light[at]] += min(shares[light[at]], max(excess, 0.0))
    return coefficients, constant
