"""A large undirected design, as arrays: a row for each way in which the nodes in play are joined into blocks."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.problems.planning.check.steps import Step

_REACHED, _LOST = -2, -1


class _Layer(NamedTuple):
    """The outcomes of one step. Each leads from a ``parent`` row to a ``child``, which is -1 if it is not kept.

    ``onward[outcome, place]`` is the next place of that node's block, or its fate. The ``new`` nodes come last.
    """

    new: list[int]
    parents: Ints
    children: Ints
    shares: Floats
    masses: Floats
    onward: Any
    failing: float
    ignored: float


def bound_terminals(steps: list[Step], terminals: list[int], floor: float) -> tuple[float, float]:
    """The probability that some terminal is seen to be cut off, and that of the outcomes dropped below ``floor``."""
    failing = ignored = 0.0
    for layer in _layers(steps, terminals[0], set(terminals[1:]), floor):
        failing, ignored = failing + layer.failing, ignored + layer.ignored
    return failing, ignored


def bound_each_node(steps: list[Step], root: int, floor: float) -> tuple[dict[int, float], float]:
    """The same for each node alone. A pass back finds the chance that each block of each row is lost in the end."""
    layers = list(_layers(steps, root, set(), floor))
    failing: dict[int, float] = {}
    lost = np.zeros((1, 0))
    for layer in reversed(layers):
        fates = np.zeros((len(lost) + 1, lost.shape[1] + 2))
        fates[:-1, :-2], fates[:, _LOST] = lost, 1.0
        chances = fates[layer.children[:, None], layer.onward]
        old = chances.shape[1] - len(layer.new)
        failing.update(zip(layer.new, (layer.masses @ chances[:, old:]).tolist(), strict=True))
        lost = np.zeros((layer.parents.max(initial=0) + 1, old))
        np.add.at(lost, layer.parents, layer.shares[:, None] * chances[:, :old])
    return failing, sum(layer.ignored for layer in layers)


def _layers(steps: list[Step], root: int, watched: set[int], floor: float) -> Iterator[_Layer]:
    """A block is 0 if it holds the root, and else one more than its first place. One with a terminal is marked."""
    last = {node: at for at, step in enumerate(steps) for node in step[:2]}
    in_play: list[int] = []
    shocks: list[int] = []
    rows, masses = np.zeros((1, 0), np.uint8), np.ones(1)
    for at, step in enumerate(steps):
        width, new = len(in_play), [node for node in step[:2] if node not in in_play]
        in_play += new
        parents, shares, struck, ignored = np.arange(len(rows)), np.ones(len(rows)), rows[:, 2 * width :], 0.0
        for shock, strikes, spares in step.opened:
            shocks.append(shock)
            struck = np.column_stack([np.tile(struck, (2, 1)), np.repeat(np.arange(2, dtype=np.uint8), len(parents))])
            parents, shares = np.tile(parents, 2), np.append(shares * spares, shares * strikes)
            likely = masses[parents] * shares > floor
            ignored += float(masses[parents[~likely]] @ shares[~likely])
            parents, shares, struck = parents[likely], shares[likely], struck[likely]
        own = [0 if node == root else in_play.index(node) + 1 for node in new]
        blocks = _appended(rows[parents, :width], own)
        marks = _appended(rows[parents, width : 2 * width], [node in watched for node in new])
        ends = blocks[:, [in_play.index(node) for node in step[:2]]]
        joined = (blocks == ends[:, :1]) | (blocks == ends[:, 1:])
        merged = np.where(joined, ends.min(axis=1, keepdims=True), blocks)
        marks = np.concatenate(
            [marks, np.where(joined, (marks & joined).any(axis=1, keepdims=True), marks) & (merged > 0)]
        )
        fatal = struck[:, [shocks.index(shock) for shock in step.shocks]].any(axis=1)
        shares = np.append(shares * np.where(fatal, 1.0, step.failure), shares * np.where(fatal, 0.0, step.survival))
        parents, blocks, struck = np.tile(parents, 2), np.concatenate([blocks, merged]), np.tile(struck, (2, 1))

        staying = [place for place, node in enumerate(in_play) if last[node] > at]
        onward = np.full(blocks.shape, _LOST, np.int16)
        for place in reversed(range(len(staying))):
            onward[blocks == blocks[:, staying[place], None]] = place
        onward[blocks == 0] = _REACHED
        lasting = [place for place, shock in enumerate(shocks) if shock not in step.closed]
        in_play, shocks = [in_play[place] for place in staying], [shocks[place] for place in lasting]
        outcomes = masses[parents] * shares
        fails = (marks.astype(np.bool_) & (onward == _LOST)).any(axis=1)
        parts = [np.maximum(onward[:, staying] + 1, 0), marks[:, staying], struck[:, lasting], fails[:, None]]
        keys = np.concatenate(parts, axis=1).astype(np.uint8, order="C")
        _, first, twins = np.unique(keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True)
        totals = np.bincount(twins, outcomes, len(first))
        kept = (totals > floor) & ~fails[first]
        ignored += float(totals[~kept & ~fails[first]].sum())
        children = np.where(kept, kept.cumsum() - 1, -1)[twins]
        yield _Layer(new, parents, children, shares, outcomes, onward, float(outcomes[fails].sum()), ignored)
        rows, masses = keys[first[kept], :-1], totals[kept]


def _appended(columns: Any, values: list[int] | list[bool]) -> Any:
    return np.column_stack([columns, np.tile(np.array(values, np.uint8), (len(columns), 1))])
