"""Multilevel splitting on the construction process (Murray, Cancela and Rubino 2013), with Gibbs moves.

All components have failed at time 0 and are repaired independently, so that one which fails with probability q is
still down at time t with probability q^t. The terminals are separated at time 1 only if they were so all along.
At each of some times, the *levels*, the states that have connected them are dropped, and the others are copied.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relinet.arrays import Words
from relinet.evaluation.sampling.kernels.states import multiply, reach, redraw_unseen, thin
from relinet.evaluation.system import System
from relinet.failures.scenarios import pack
from relinet.kernels.bits import count_bits

_AIM, _FEWEST, _MOST = 0.3, 0.1, 0.5
"""The share of the states that should survive a level, and the shares between which the levels are kept."""
_FEW_TERMINALS = 8


class Population(NamedTuple):
    """The states in ``lanes`` of ``failed``, each of which stands for the probability ``weight``."""

    failed: Words
    lanes: Words
    weight: float


class Splitting:
    """Draws states in which the terminals are separated, with weights whose sum estimates the unreliability."""

    def __init__(self, system: System) -> None:
        self.graph, self.shocks = system.graph(), system.shock_lists()
        self.terminals = system.terminals
        self.failures = system.component_chances()[0]

    def find_levels(self, words: int, rng: np.random.Generator) -> tuple[list[float], Population]:
        """Choose the levels in a trial run, and return its last states too. Levels fixed beforehand cause no bias."""
        seed, states = rng.bit_generator.random_raw(1), self._start(64 * words)
        levels: list[float] = []
        time, since_level = 0.0, 1.0
        step = 1 / max(-math.log(self.failures[self.failures > 0].min()), 1)
        while True:
            later = min(time + step, 1.0)
            trial = self._advance(states._replace(failed=states.failed.copy()), time, later, seed)
            share = count_bits(trial.lanes) / count_bits(states.lanes)
            if share < _FEWEST:
                step = (later - time) / 2
                continue
            if later == 1:
                return [*levels, 1.0], trial
            time, since_level = later, since_level * share
            if since_level <= _MOST:
                levels.append(time)
                since_level = 1.0
            step *= 2 if share > math.sqrt(_AIM) else math.log(_AIM) / math.log(share)
            states = self._split(trial, time, words, len(levels), seed)

    def run(self, levels: Sequence[float], samples: int, words: int, rng: np.random.Generator) -> Population:
        """Start with ``samples`` states, keep up to so many ``words`` of them, and return those of time 1."""
        seed, states, time = rng.bit_generator.random_raw(1), self._start(samples), 0.0
        for turn, later in enumerate(levels):
            states, time = self._advance(states, time, later, seed), later
            if time == 1 or not states.lanes.any():
                break
            states = self._split(states, time, words, turn, seed)
        return states

    def _start(self, samples: int) -> Population:
        lanes = pack(np.ones(samples, np.bool_))
        return Population(np.tile(lanes, (len(self.failures), 1)), lanes, 1 / samples)

    def _advance(self, states: Population, time: float, later: float, seed: Words) -> Population:
        """Repair until later, in place, and keep the states that still separate the terminals."""
        failed, lanes, weight = states
        thin(failed, self.failures ** (later - time), seed)
        reached = reach(self.graph, *self.shocks, failed, int(self.terminals[0]), lanes)
        lanes = lanes & ~np.bitwise_and.reduce(reached[self.terminals])
        if later < 1:
            # What the root reaches does not depend on the components beyond, so drawing them anew keeps the law.
            redraw_unseen(self.graph, *self.shocks, failed, reached, lanes, self.failures**later, seed)
        return Population(failed, lanes, weight)

    def _split(self, states: Population, time: float, words: int, turn: int, seed: Words) -> Population:
        """Copy the states as often as fits, and make the copies differ on the root's side of a terminal's cut."""
        packed = pack(np.ones(count_bits(states.lanes), np.bool_))
        copies = max(words // len(packed), 1)
        failed, lanes = multiply(states.failed, states.lanes, len(packed), copies), np.tile(packed, copies)
        if len(self.terminals) <= _FEW_TERMINALS:
            backwards, terminal = self.graph.reverse(), int(self.terminals[1 + turn % (len(self.terminals) - 1)])
            reached = reach(backwards, *self.shocks, failed, terminal, lanes)
            cut_off = lanes & ~reached[self.terminals[0]]
            redraw_unseen(backwards, *self.shocks, failed, reached, cut_off, self.failures**time, seed)
        return Population(failed, lanes, states.weight / copies)
