"""Splitting runs by the values of a metric, in the order and with the names that a study declares."""

import math
from collections.abc import Sequence
from typing import Any, get_args

import numpy as np

from relinet.analysis.data.metrics import plain, spelling
from relinet.analysis.data.selection import Selection
from relinet.arrays import Ints, Mask
from relinet.result import Status
from relinet.study.spec.outputs import Group

Key = tuple[int, ...]
"""A rank on each of several axes."""

TOTAL, MERGED = 2**40, 2**40 + 1
"""The ranks of a total, and of the inner groups that it runs over. Both sort after every value."""


class Axis:
    """A group's values among some runs, in order. ``ranks`` has each run's place, or -1 if it lacks the metric."""

    def __init__(self, group: Group, selection: Selection) -> None:
        self.group = group
        self.label = group.by.removeprefix("parameters.") if group.label is None else group.label
        self._names = {spelling(value): name for value, name in group.names.items()}
        values, found = selection.distinct(group.by)
        # That no run has some status is a result, so a status that the study lists is always shown.
        wanted = group.order if group.by == "status" else []
        values += [status for status in dict.fromkeys(wanted) if status not in values]
        fixed = {values.index(status) for status in wanted}
        listed = [*group.order, *(get_args(Status) if group.by == "status" else ())]
        first = list(dict.fromkeys(map(spelling, listed)))

        def place(at: int) -> tuple[int, float, int]:
            spelt = spelling(values[at])
            size = values[at] if _real(values[at]) else math.inf
            return first.index(spelt) if spelt in first else len(first), size, at

        order = sorted(fixed.union(found[found >= 0].tolist()), key=place)
        self.values: list[Any] = [values[at] for at in order]
        ranks = np.full(len(values) + 1, -1)
        ranks[order] = np.arange(len(order))
        self.ranks: Ints = ranks[found]
        self.fixed: list[int] = ranks[list(fixed)].tolist()

    @property
    def numeric(self) -> bool:
        return all(_real(value) and spelling(value) not in self._names for value in self.values)

    def name(self, rank: int) -> str:
        """What a value is called where the axis has a heading of its own."""
        if rank >= TOTAL:
            return self.group.total or "" if rank == TOTAL else ""
        value = self.values[rank]
        default = format(value, self.group.format) if self.group.format and _real(value) else plain(value)
        return self._names.get(spelling(value), default)

    def heading(self, rank: int) -> str:
        """What a value is called where it must explain itself: ``risk = 0.1``, but ``benders``."""
        if rank >= TOTAL or not self.label or spelling(self.values[rank]) in self._names:
            return self.name(rank)
        speaks = isinstance(self.values[rank], str) and (self.group.label is None or self.group.by == "method")
        return self.name(rank) if speaks else f"{self.label} = {self.name(rank)}"

    def spelling(self, rank: int) -> str:
        """How a published file writes a value; a total is blank."""
        return "" if rank >= TOTAL else spelling(self.values[rank])


def placed(axes: Sequence[Axis], count: int) -> Mask:
    """Flag those of ``count`` runs that have a value on every axis."""
    return np.logical_and.reduce([np.ones(count, dtype=np.bool_), *(axis.ranks >= 0 for axis in axes)])


def levels(axes: Sequence[Axis]) -> list[list[Ints]]:
    """List the ways in which runs are keyed: by all axes, and then for each total.

    A total also runs over the inner groups, except ``method``: a metric over several methods means nothing.
    """
    found = [[axis.ranks for axis in axes]]
    for at, axis in enumerate(axes):
        if axis.group.total is not None:
            inner = [a.ranks if a.group.by == "method" else np.full_like(a.ranks, MERGED) for a in axes[at + 1 :]]
            found.append([*found[0][:at], np.full_like(axis.ranks, TOTAL), *inner])
    return found


def split(ranks: Sequence[Ints], among: Mask) -> dict[Key, Ints]:
    """Collect the positions of the flagged runs under their keys, in order."""
    positions = np.flatnonzero(among)
    if not ranks or not len(positions):
        return {(): positions} if len(positions) else {}
    keys = np.array([column[positions] for column in ranks])
    order = np.lexsort(keys[::-1])
    starts = np.flatnonzero(np.diff(keys[:, order], prepend=-2).any(axis=0))
    return dict(zip(map(tuple, keys[:, order[starts]].T.tolist()), np.split(positions[order], starts[1:]), strict=True))


def _real(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
