"""Counting and listing the sets of links whose weights fit a budget."""

import math
from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats


def count_failure_sets(weights: Floats, budget: float, most_steps: int = 2_000_000) -> list[int] | None:
    """The number of failure sets of 1, 2, ... links, or None if there are too many to count in ``most_steps``.

    Sets grow by rising weight, and those that no further link fits are counted by bisection and never visited.
    So None means that there are more than ``most_steps`` sets.
    """
    weights = np.sort(weights[weights <= budget])
    if not len(weights):
        return []
    if weights[0] == weights[-1] > 0:
        largest = min(int(budget / weights[0]), len(weights))
        return [math.comb(len(weights), size) for size in range(1, largest + 1)]
    with_next = weights[:-1] + weights[1:]
    # Each set that can grow, as the first link that it may still take and the budget that it has left.
    first, left = np.zeros(1, np.int64), np.array([budget])
    counts = []
    while len(first):
        counts.append(int(np.maximum(np.searchsorted(weights, left, side="right") - first, 0).sum()))
        growing = np.maximum(np.searchsorted(with_next, left, side="right") - first, 0)
        most_steps -= int(growing.sum())
        if most_steps < 0:
            return None
        taken = np.arange(growing.sum()) + np.repeat(first - np.cumsum(growing) + growing, growing)
        first, left = taken + 1, np.repeat(left, growing) - weights[taken]
    return counts


def list_failure_sets(weights: Floats, budget: float) -> Iterator[list[int]]:
    """Every failure set, the empty one first."""
    order = np.argsort(weights, kind="stable")
    links, rising = order.tolist(), weights[order].tolist()
    stack: list[tuple[list[int], int, float]] = [([], 0, budget)]
    while stack:
        failed, first, left = stack.pop()
        yield failed
        for at in range(first, len(links)):
            if rising[at] > left:
                break
            stack.append(([*failed, links[at]], at + 1, left - rising[at]))
