"""Depth-first search over the links, with no LP.

Building every link that is not out bounds the loss from below, counting only the threats that the links which
are in set off. A link without which that loss reaches the limit is in, and one that the cost bound cannot
afford is out.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Mask, Words
from relinet.kernels.bits import weigh_bits, weigh_missing
from relinet.kernels.jit import kernel, subroutine
from relinet.problems.budgeted.kernels.cost_bound import rule_out_by_cost
from relinet.problems.budgeted.kernels.designs import FREE, IN, OUT, Budgeted, Status, alive_given, failing
from relinet.problems.budgeted.kernels.prices import Prices, new_prices
from relinet.problems.budgeted.kernels.probing import (
    Batch,
    new_batch,
    probe_free_links,
    set_alive,
    usable_loss,
)

_PRICED_OUT = 1e-9
"""A link with less than this share of its cost left lies on the cheapest routes."""
_MAX_PROBED = 120
"""Among more free links hardly one is indispensable, and trying each takes long."""


class Workspace(NamedTuple):
    """What :func:`explore` keeps between calls.

    ``damage`` is the growth of the loss without each free link, and ``eligible`` flags the links to branch on.
    """

    batch: Batch
    prices: Prices
    is_trigger: Mask
    eligible: Mask
    damage: Floats


def new_workspace(budgeted: Budgeted) -> Workspace:
    is_trigger = np.isin(np.arange(len(budgeted.costs)), budgeted.threats.trigger)
    by_link = is_trigger, is_trigger.copy(), np.zeros(len(budgeted.costs))
    return Workspace(new_batch(budgeted), new_prices(budgeted), *by_link)


@kernel
def explore(
    budgeted: Budgeted, space: Workspace, stack: Status, height: int, limit: float, design: Mask, most: int
) -> tuple[int, bool, int]:
    """Search the first ``height`` rows of the stack for a design within the budget whose loss is below the limit.

    It pauses at one, which is then in ``design``, to go on with a lower limit or budget. It also pauses after ``most``
    nodes, or when the stack is full. Returns the height, whether there is a design, and the number of nodes.
    """
    nodes = 0
    alive = budgeted.alive
    while 0 < height < len(stack) and nodes < most:
        height, nodes = height - 1, nodes + 1
        status = stack[height]
        if len(budgeted.threats.link):
            for link in range(len(design)):
                design[link] = status[link] == IN
            alive = alive_given(budgeted.alive, budgeted.threats, design)
            set_alive(space.batch, alive)
        loss = usable_loss(budgeted, space.batch, status)
        affordable = loss < limit and _select_usable(budgeted.costs, status, design) <= budgeted.budget
        for link in range(len(design)):
            space.eligible[link] = not affordable
        if affordable and _judge(budgeted, space, design) < limit:
            return height + 1, True, nodes
        if loss < limit:
            height = _descend(budgeted, space, alive, stack, height, limit - loss)
    return height, False, nodes


@subroutine
def _select_usable(costs: Floats, status: Status, design: Mask) -> float:
    cost = 0.0
    for link in range(len(status)):
        design[link] = status[link] != OUT
        cost += costs[link] * design[link]
    return cost


@kernel
def _judge(budgeted: Budgeted, space: Workspace, design: Mask) -> float:
    """The true loss of building all usable links.

    Only threats make it exceed the bound, so the triggers of those that have a part in that become eligible.
    """
    lost = failing(budgeted, design)
    threats = budgeted.threats
    for threat in range(len(threats.link)):
        harm = np.uint64(0)
        for word in range(len(lost)):
            harm |= threats.scenarios[threat, word] & lost[word] & space.batch.connected[word]
        if harm and design[threats.link[threat]]:
            for at in range(threats.start[threat], threats.start[threat + 1]):
                space.eligible[threats.trigger[at]] = True
    return weigh_bits(lost, budgeted.weights)


@kernel
def _descend(budgeted: Budgeted, space: Workspace, alive: Words, stack: Status, height: int, slack: float) -> int:
    """Branch on the node just above the stack, pushing each branch that leaves a link out. Returns the new height.

    Putting a link in changes neither the loss nor the damages, so that branch goes on here. It is pushed once it
    has lost a link or may have set off a threat.
    """
    status, probed = stack[height], False
    for link in range(len(status)):
        usable = status[link] != OUT
        space.prices.safe[link] = usable and weigh_missing(space.batch.connected, alive[link], budgeted.weights) < slack
    while True:
        ruled_out = rule_out_by_cost(budgeted, space.prices, status)
        if ruled_out:
            return height + 1 if ruled_out > 0 else height
        if not probed:
            probed = True
            if _rule_in(budgeted, space, alive, status, slack):
                continue
        link = _branching_link(budgeted, space, status, slack)
        if link < 0 or height + 1 == len(stack):
            return height + 1
        for other in range(len(status)):
            stack[height + 1, other] = status[other]
        status[link], height = OUT, height + 1
        status = stack[height]
        status[link] = IN
        if space.is_trigger[link]:
            return height + 1


@subroutine
def _rule_in(budgeted: Budgeted, space: Workspace, alive: Words, status: Status, slack: float) -> bool:
    """Put in the links that no better design can do without, and say whether there were any."""
    free, found = 0, False
    for link in range(len(status)):
        space.damage[link] = 0.0
        free += status[link] == FREE
    if free <= _MAX_PROBED:
        probe_free_links(budgeted, space.batch, alive, status, space.damage)
    for link in range(len(status)):
        if status[link] == FREE and space.damage[link] >= slack:
            status[link], found = IN, True
    return found


@subroutine
def _branching_link(budgeted: Budgeted, space: Workspace, status: Status, slack: float) -> int:
    """The free link that matters most both if it is in and if it is out, or -1.

    Among all nodes, that is one which the cost bound does without. Between few terminals most links are idle,
    and it is one on the cheapest routes.
    """
    spanning = len(budgeted.terminals) == budgeted.graph.size
    chosen = -1
    best = -1.0
    for link in range(len(status)):
        if status[link] == FREE and space.eligible[link]:
            cost, residual, damage = budgeted.costs[link], space.prices.residual[link], space.damage[link] / slack
            if spanning:
                score = (0.3 * cost + max(residual, 0.0)) * (damage + 0.1)
            else:
                score = cost * (damage + (0.1 if residual <= _PRICED_OUT * cost else 0.02))
            if score > best:
                chosen, best = link, score
    return chosen
