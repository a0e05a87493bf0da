"""Weighted failure scenarios as a bit matrix."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.instance import SUM_TOLERANCE


def pack(flags: Mask) -> Words:
    """Pack the last axis 64 to a word, padding with zeros."""
    packed = np.zeros((*flags.shape[:-1], 8 * -(-flags.shape[-1] // 64)), dtype=np.uint8)
    packed[..., : -(-flags.shape[-1] // 8)] = np.packbits(flags, axis=-1, bitorder="little")
    return packed.view(np.uint64)


def unpack(words: Words, count: int) -> Mask:
    """Undo :func:`pack` for ``count`` scenarios."""
    as_bytes = np.ascontiguousarray(words).view(np.uint8)
    return np.unpackbits(as_bytes, axis=-1, count=count, bitorder="little").view(np.bool_)


def distinct_rows(patterns: Words, weights: Floats) -> tuple[Ints, Floats]:
    """The first of each set of equal rows, in their order, and the total weight of each set."""
    if patterns.shape[1] > 1:
        keys = np.ascontiguousarray(patterns).view(f"V{8 * patterns.shape[1]}").ravel()
    else:
        keys = patterns.sum(axis=1, dtype=np.uint64)
    _, first, twins = np.unique(keys, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return first[order], np.bincount(twins, weights)[order].astype(np.float64)


@dataclass(frozen=True, eq=False)
class ScenarioSet:
    """``alive[link]`` is the set of scenarios in which the link works; its padding bits are zero.

    The weights stay as they were given, so that whole numbers are summed exactly.
    """

    alive: Words
    weights: Floats

    def __len__(self) -> int:
        return len(self.weights)

    @cached_property
    def everything(self) -> Words:
        """The set of all scenarios."""
        return pack(np.ones(len(self), dtype=np.bool_))

    @cached_property
    def total(self) -> float:
        return math.fsum(self.weights)

    def allowance(self, risk: float) -> float:
        """The most weight that may fail at this risk: a design is feasible if ``failing <= allowance``."""
        most = risk * self.total * (1 + SUM_TOLERANCE)
        return float(math.floor(most)) if np.all(self.weights % 1 == 0) else most

    def works(self) -> Mask:
        """The unpacked matrix: ``works()[link, scenario]``."""
        return unpack(self.alive, len(self))

    def select(self, scenarios: Ints | Mask) -> "ScenarioSet":
        """Keep some scenarios, with their weights."""
        return ScenarioSet(pack(self.works()[:, scenarios]), self.weights[scenarios])

    def merged(self) -> "ScenarioSet":
        """Replace equal scenarios by the first of them, with their total weight."""
        first, weights = distinct_rows(pack(self.works().T), self.weights)
        return ScenarioSet(self.select(first).alive, weights)
