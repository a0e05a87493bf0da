"""The steps of frontier-based search in a directed system."""

import numpy as np

from relinet.arrays import Floats
from relinet.evaluation.exact.kernels.layers import Layer, States, advance_relations, advance_shock, enter_node
from relinet.evaluation.exact.kernels.steps import AWAITED, ENTERING, HEAD, KIND, LINK, OF_LINK, TAIL, WIDTH
from relinet.evaluation.exact.plan import Plan
from relinet.evaluation.system import System


class DirectedSearch:
    """What each step must know beyond the plan. A state has a word for each slot, the dead words, and the needs."""

    def __init__(self, system: System, plan: Plan) -> None:
        self.plan = plan
        self.steps: list[list[int]] = plan.steps.tolist()
        self.width = int(plan.steps[:, WIDTH].max())
        self.first_need = self.width + plan.masks.shape[1]
        self.root = int(system.terminals[0])
        self.terminals = set(system.terminals.tolist())
        self.entering: list[list[tuple[int, int]]] = []
        """For each step, the nodes that join the frontier, with their slots."""
        self._shut: list[tuple[int, int, bool]] = []
        tails, heads = system.tails.tolist(), system.heads.tolist()
        last_in, last_out = ({node: link for link, node in enumerate(ends)} for ends in (heads, tails))
        holders: dict[int, int] = {}
        root_entered = False
        for step in self.steps:
            link = step[LINK]
            ends = [(tails[link], step[TAIL]), (heads[link], step[HEAD])] if step[KIND] == OF_LINK else []
            self.entering.append([(node, slot) for node, slot in ends if step[ENTERING] >> slot & 1])
            for node, slot in self.entering[-1]:
                holders[slot] = node
                root_entered |= node == self.root
            shut_in = sum(1 << slot for slot, node in holders.items() if last_in.get(node, 0) <= link)
            shut_out = sum(1 << slot for slot, node in holders.items() if last_out.get(node, 0) <= link)
            self._shut.append((shut_in, shut_out, root_entered))

    def first_states(self) -> States:
        return np.zeros((1, self.first_need + 1), dtype=np.uint32)

    def enter(self, states: States, step: int) -> States:
        """Give their slots to the nodes that join at a step, in place unless a terminal needs another word."""
        for node, slot in self.entering[step]:
            if node in self.terminals and node != self.root and states[:, -1].any():
                states = np.pad(states, ((0, 0), (0, 1)))
            enter_node(states, self.first_need, slot, node == self.root, node in self.terminals)
        return states

    def advance(self, states: States, masses: Floats, step: int, negligible: float, *, settle: bool = True) -> Layer:
        """Take a step whose nodes have entered. Only with ``settle`` does a state without needs count as connected."""
        row, mask = self.steps[step], self.plan.masks[step]
        chances = self.plan.failures[step], self.plan.survivals[step], negligible
        if row[KIND] != OF_LINK:
            return advance_shock(states, masses, mask, self.width, row[KIND], *chances)
        shut_in, shut_out, root_entered = self._shut[step]
        slots = row[TAIL], row[HEAD], self.width, shut_in, shut_out
        return advance_relations(states, masses, mask, *chances, *slots, root_entered, settle and not row[AWAITED])
