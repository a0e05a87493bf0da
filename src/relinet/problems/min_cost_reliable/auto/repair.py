"""A primal heuristic: add cheap paths around the likeliest failures, then drop what is not needed."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.evaluation.exact.factoring import Factoring
from relinet.evaluation.system import TooLarge
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.problems.min_cost_reliable.candidates import Candidates

_EVENTS_TRIED = 8
_BLIND_STEPS = 16
"""Where no event shows the way, one in this many of the unbuilt links is added at a time."""

_EXCHANGE_CAUTION = 0.2
"""A share of the cost of an average link."""

_WORTH_THINNING = 1.6
"""A design that costs this many times the best one is given up."""


def repair(candidates: Candidates, start: Mask, lengths: Floats, caution: float = 0.0) -> None:
    """Offer a design that grows from ``start`` along paths that are short by ``lengths``.

    A link that would leave the whole allowance of an event's probability unmended is longer by ``caution``.
    """
    design, search = start.copy(), candidates.search
    try:
        while not (finding := candidates.examine(design, patient=False)).feasible:
            links = _detour(candidates, design, finding.events, lengths, caution)
            design[links] = True
            if not len(links) or search.expired or candidates.costs @ design > _WORTH_THINNING * search.objective:
                return
    except TooLarge:
        return
    _thin(candidates, design, lengths)
    candidates.offer(design)


def exchange(candidates: Candidates) -> None:
    """Try the best design without each of its links in turn, repaired along other paths."""
    search = candidates.search
    tried = np.zeros(len(candidates), dtype=np.bool_)
    while search.design is not None and not (search.closed or search.expired):
        design = search.design[candidates.links]
        if not (untried := design & ~tried).any():
            return
        link = np.where(untried, candidates.costs, -1).argmax()
        design[link], tried[link] = False, True
        lengths = candidates.costs.copy()
        lengths[link] = np.inf
        repair(candidates, design, lengths, _EXCHANGE_CAUTION * search.objective / (design.sum() + 1))


def _detour(candidates: Candidates, design: Mask, events: Factoring, lengths: Floats, caution: float) -> Ints:
    """The shortest path round the likeliest event, or failing that some short new links."""
    graph, sink = candidates.graph, candidates.sink
    for event in np.argsort(-events.weights)[:_EVENTS_TRIED].tolist():
        unmended = np.minimum(events.weights[event] * candidates.system.failures / candidates.allowance, 1)
        open_lengths = np.where(design, 0.0, lengths) + caution * unmended
        open_lengths[events.failed_in(event)] = np.inf
        distances, entered_by = shortest_paths(graph, open_lengths, candidates.root, sink)
        if np.isfinite(distances[sink]):
            return trace_path(graph, entered_by, sink)
    new = np.flatnonzero(~design & np.isfinite(lengths))
    return new[np.argsort(lengths[new])[: 1 + len(new) // _BLIND_STEPS]]


def _thin(candidates: Candidates, design: Mask, lengths: Floats) -> None:
    """Drop links, the longest first, as long as the design stays feasible."""
    links = np.flatnonzero(design & (candidates.costs > 0))
    for link in links[np.lexsort((-candidates.costs[links], -lengths[links]))].tolist():
        if candidates.search.expired:
            return
        design[link] = False
        try:
            design[link] = not candidates.feasible(design, patient=False)
        except TooLarge:
            design[link] = True
            return
