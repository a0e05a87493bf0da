"""The paper's cut selection (Sect. 4.1) among one cut a scenario, without building the thousands of inequalities."""

import numpy as np

from relinet.arrays import Floats, Ints, Words
from relinet.kernels.bits import lowest_bit
from relinet.kernels.jit import kernel


@kernel
def _count_members(members: Words, links: Ints, among: Words) -> Floats:
    counts = np.zeros(64 * len(among))
    for link in links:
        for word in range(len(among)):
            scenarios = members[link, word] & among[word]
            while scenarios:
                counts[64 * word + lowest_bit(scenarios)] += 1
                scenarios &= scenarios - np.uint64(1)
    return counts


@kernel
def deep_and_diverse(
    members: Words, violated: Words, violations: Floats, on_z: Floats, parallelism: float, most: int
) -> Ints:
    """Choose among the ``violated`` scenarios as :func:`relinet.mip.selection.select_rows` would.

    Scenario k has the inequality ``x(cut) - on_z[k] z >= constant``, and ``members`` has each link's scenarios.
    """
    candidates = violated.copy()
    links = np.arange(len(members))
    sizes = _count_members(members, links, candidates)
    taken = np.empty(most, np.int64)
    for count in range(most):
        best, depth = -1, 0.0
        for scenario in range(len(violations)):
            is_open = candidates[scenario // 64] >> np.uint64(scenario % 64) & np.uint64(1)
            if is_open and violations[scenario] > depth * (sizes[scenario] + on_z[scenario]):
                best, depth = scenario, violations[scenario] / (sizes[scenario] + on_z[scenario])
        if best < 0:
            return taken[:count]
        taken[count], size = best, 0
        for link in range(len(members)):
            if members[link, best // 64] >> np.uint64(best % 64) & np.uint64(1):
                links[size] = link
                size += 1
        shared = _count_members(members, links[:size], candidates)
        for scenario in range(len(violations)):
            norms = (size + on_z[best] ** 2) * (sizes[scenario] + on_z[scenario] ** 2)
            if scenario == best or shared[scenario] ** 2 >= parallelism**2 * norms:
                candidates[scenario // 64] &= ~(np.uint64(1) << np.uint64(scenario % 64))
    return taken
