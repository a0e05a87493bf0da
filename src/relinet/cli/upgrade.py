"""An answer as a planner reads it: what to add, what that costs, and each requirement before and after."""

import math
from typing import NamedTuple

from relinet.arrays import flagged
from relinet.cli.printing import print_rows, say
from relinet.cli.problem_flags import Posed
from relinet.evaluation.units import downtime_minutes, duration, written_nines
from relinet.network import Link
from relinet.problems.max_reliability.definition import ExactMaxReliability
from relinet.problems.min_cost_reliable.assess import unreliabilities
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.result import Result

_MAX_PRINTED = 12


class Standing(NamedTuple):
    """One requirement's unreliability with the existing links and with the design; NaN if that is too wide."""

    name: str
    terminals: list[str]
    risk: float | None
    before: float
    after: float


def as_target(posed: Posed) -> MinCostReliable | None:
    """An exact question as one of requirements. A budget has no risk, and gets one that means nothing."""
    instance = posed.instance
    if isinstance(instance, ExactMaxReliability):
        return MinCostReliable(instance.network, instance.terminals, 0.5, failure_model=instance.failure_model)
    return instance if isinstance(instance, MinCostReliable) else None


def is_upgrade(posed: Posed) -> bool:
    """Whether there is more to say than one design and its reliability."""
    target = as_target(posed)
    return target is not None and bool(target.network.existing or target.further)


def standings(posed: Posed, result: Result) -> list[Standing]:
    """The requirements in their own order."""
    target = as_target(posed)
    assert target is not None
    network = target.network
    before = unreliabilities(target, network.is_existing)
    after = unreliabilities(target, flagged(network.find_links(result.links), len(network.links)))
    return [
        Standing(
            each.describe(network),
            [network.nodes[node] for node in each.terminals.tolist()],
            each.risk if target is posed.instance else None,
            old,
            new,
        )
        for each, old, new in zip(target.requirements, before.tolist(), after.tolist(), strict=True)
    ]


def worst_first(found: list[Standing]) -> list[Standing]:
    """By how far the existing links, and then the design, are from the risk."""
    return sorted(found, key=lambda each: (-each.before / (each.risk or 1), -each.after / (each.risk or 1)))


def standing_cells(standing: Standing) -> tuple[str, str, str, str]:
    """The name, the target, and the downtime a year before and after."""
    target = "" if standing.risk is None else duration(downtime_minutes(standing.risk))
    return standing.name, target, _downtime(standing.before, standing.risk), _downtime(standing.after, standing.risk)


def added_links(posed: Posed, result: Result) -> list[Link]:
    network = posed.draft.network
    return [network.links[at] for at in network.find_links(result.added).tolist()]


def amount(cost: float) -> str:
    """A cost to two decimals, or to three digits if that is finer.

    >>> amount(2258), amount(2756.99037803), amount(0.001234)
    ('2,258', '2,756.99', '0.00123')
    """
    return f"{cost:,.2f}".removesuffix(".00") if cost >= 1 else f"{cost:.3g}"


def link_cells(link: Link) -> tuple[str, str, str, str]:
    return link.id, link.tail, link.head, amount(link.cost)


def headline(added: list[Link]) -> str:
    if not added:
        return "Add nothing."
    return f"Add {len(added)} link{'s' * (len(added) > 1)}, for {amount(math.fsum(link.cost for link in added))}."


def print_upgrade(posed: Posed, result: Result) -> None:
    added, found = added_links(posed, result), worst_first(standings(posed, result))
    say(headline(added))
    if added:
        say()
        print_rows([("id", "from", "to", "cost"), *map(link_cells, added)])
    say()
    print_rows([("down a year", "target", "before", "after"), *map(standing_cells, found[:_MAX_PRINTED])])
    if len(found) > _MAX_PRINTED:
        say(f"  and {len(found) - _MAX_PRINTED:,} more, all met; --json lists them")
    say()


def _downtime(unreliability: float, risk: float | None) -> str:
    if math.isnan(unreliability):
        return "too wide to evaluate"
    if unreliability >= 1:
        return "not connected"
    missed = ", missed" if risk is not None and unreliability > risk and not math.isclose(unreliability, risk) else ""
    return f"{duration(downtime_minutes(unreliability))} ({written_nines(unreliability)} nines{missed})"
