"""Fitting shocks to failure probabilities and correlations (Barrera et al., Sect. 5).

The rates of the shocks on a link must sum to -log(1 - p), and those on a pair of links to a figure that grows
with their correlation. Where shocks on one or two links can do that, the fit is unique and needs no solver.
Otherwise an LP adds shocks on three links, as in the paper, then on four, and so on.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Literal

from relinet.errors import InputError, first_few
from relinet.failures.shocks import Shock, rate_of
from relinet.network import Network
from relinet.portable import log1p

Group = tuple[int, ...]
Correlations = dict[Group, float | Literal["max"]]
"""By pair of links, the lower index first. A pair that is left out has no correlation."""

MAX_SHOCKS = 100_000
"""The most sets of links that the LP may choose from."""

_TOLERANCE = 1e-7
"""The share of a link's failure rate by which a fit may miss."""


def calibrate(network: Network, correlations: Correlations) -> tuple[Shock, ...]:
    """Find shocks, on as few links each as will do, that give every link its ``failure`` and these correlations.

    Correlations given as "max" are raised in turn, each as far as the others allow.
    """
    rates = [rate_of(failure) for failure in network.failures.tolist()]
    shared = {pair: _shared_rate(network, pair, value) for pair, value in correlations.items() if value != "max"}
    wanted = {pair: rate for pair, rate in shared.items() if rate > 0}
    raised = [pair for pair, value in correlations.items() if value == "max" and _uncertain(network, pair)]
    fit = _fit_pairs(rates, wanted)
    if raised or any(fit[link,] < -_TOLERANCE * rate for link, rate in enumerate(rates)):
        fit |= _fit_groups(network, rates, wanted, raised)
    return tuple(Shock(links, rate) for links, rate in fit.items() if rate > 0)


def _uncertain(network: Network, pair: Group) -> bool:
    return all(0 < network.failures[link] < 1 for link in pair)


def _shared_rate(network: Network, pair: Group, correlation: float) -> float:
    """The total rate of the shocks that hit both links. A link whose state is certain shares none."""
    if not _uncertain(network, pair):
        return 0.0
    low, high = (p / (1 - p) for p in sorted(network.failures[list(pair)].tolist()))
    most = math.sqrt(low / high)
    if not 0 <= correlation <= most * (1 + _TOLERANCE):
        first, second = (network.links[link] for link in pair)
        raise InputError(
            f"no shock model gives links {first.id!r} and {second.id!r} the correlation {correlation:g}: with "
            f"failure probabilities {first.failure:g} and {second.failure:g} it lies from 0 to {most:.4g}. "
            "Give one in that range, or lower the 'scale' or 'peak' of a correlation by distance."
        )
    return log1p(min(correlation, most) * math.sqrt(low) * math.sqrt(high))


def _fit_pairs(rates: Sequence[float], shared: Mapping[Group, float]) -> dict[Group, float]:
    """Give each pair a shock, and each link one with what is left of its rate, which may be negative."""
    left = list(rates)
    for pair, rate in shared.items():
        for link in pair:
            left[link] -= rate
    return {**{(link,): rate for link, rate in enumerate(left)}, **shared}


def _fit_groups(
    network: Network, rates: Sequence[float], shared: Mapping[Group, float], raised: Sequence[Group]
) -> dict[Group, float]:
    """Solve the LP over ever larger sets of links that are correlated two by two."""
    # Importing scipy's HiGHS takes a while, and most models do without.
    from relinet.failures.shock_program import ShockProgram

    largest: list[Group] = sorted([*shared, *raised])
    later: dict[int, set[int]] = defaultdict(set)
    for first, second in largest:
        later[first].add(second)
    groups = [*((link,) for link in sorted({link for pair in largest for link in pair})), *largest]
    larger = list(islice(_extended(largest, later), MAX_SHOCKS))
    while True:
        if len(groups) + len(larger) <= MAX_SHOCKS:
            groups += larger
            larger = list(islice(_extended(larger, later), MAX_SHOCKS))
        program = ShockProgram(groups, rates, shared)
        excess = program.least_excess()
        if max(excess.values()) <= _TOLERANCE:
            return dict(zip(groups, program.fit(raised).tolist(), strict=True))
        if not larger or len(groups) + len(larger) > MAX_SHOCKS:
            raise _cannot_hold(network, shared, excess, len(groups[-1]) if larger else None)


def _extended(groups: Sequence[Group], later: Mapping[int, set[int]]) -> Iterator[Group]:
    for group in groups:
        for link in sorted(set.intersection(*(later[member] for member in group))):
            yield (*group, link)


def _cannot_hold(
    network: Network, shared: Mapping[Group, float], excess: Mapping[int, float], size: int | None
) -> InputError:
    link = max(excess, key=lambda link: excess[link])
    others = [repr(network.links[sum(pair) - link].id) for pair in shared if link in pair]
    partners = first_few(others, 8)
    models = "no shock model" if size is None else f"no model with shocks on up to {size} links, the most that fit,"
    return InputError(
        f"{models} gives these correlations. Those of link {network.links[link].id!r} with {partners} need "
        f"{1 + excess[link]:.3g} times the failure rate that it has. Lower them, or the 'scale' or 'peak' of a "
        "correlation by distance."
    )
