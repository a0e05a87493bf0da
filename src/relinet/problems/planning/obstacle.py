"""Why no design meets a plan: the requirement, and the cutset or the shock that stands in its way."""

from contextlib import suppress

import numpy as np

from relinet.arrays import Ints
from relinet.errors import first_few
from relinet.evaluation.monte_carlo import estimate_reliability
from relinet.evaluation.system import TooLarge
from relinet.failures.shocks import Shock, ShockModel, rate_of
from relinet.kernels.flow import leaving_links
from relinet.problems.planning.judge import Events, Judge
from relinet.problems.planning.plan import Plan
from relinet.problems.planning.requirement import Requirement
from relinet.search import Search

_SECONDS = 5
_STEPS = 30_000_000
_SAMPLES, _TELLING = 100_000, 100
_MAX_NAMED = 6


def obstacle(plan: Plan, search: Search) -> str:
    """Name the requirement that even all links together miss most, and give the detail ``least_unreliability``."""
    judge = Judge(plan, Search(plan.network, time_limit=min(_SECONDS, search.remaining)))
    found = [judge.events(plan.useful, at, _STEPS // len(plan.terminals)) for at in range(len(plan.terminals))]
    shares = [events.separated for events in found] / plan.allowances
    # The events leave out what takes two shocks.
    with suppress(TooLarge):
        shares = np.maximum(shares, judge.shares(plan.useful, patient=False))
    worst = int(shares.argmax())
    allowance, events = plan.allowances[worst], found[worst]
    requirement = Requirement(plan.terminals[worst], allowance).describe(plan.network)
    try:
        least = search.details["least_unreliability"] = judge.unreliability(plan.useful, worst)
        words = f"{least:.10g}"
    except TooLarge:
        least = max(events.separated, 0.0 if plan.choices else allowance)
        words = _estimate(plan, worst, least) or f"at least {least:.6g}"
    if least < allowance and plan.choices:
        return (
            f"no design with one link of each choice meets all requirements. The tightest is {requirement}, where the "
            f"weakest spot even with every link built is {_likeliest(plan, events)}"
        )
    return (
        f"for {requirement} even the whole network has an unreliability of {words}, above {allowance:.6g}. "
        f"Its weakest spot is {_likeliest(plan, events)}"
    )


def _estimate(plan: Plan, requirement: int, least: float) -> str:
    """The unreliability of all links by a sample, if enough of that fails to tell."""
    network, system = plan.network, plan.system
    shocks = (Shock(shock.links, rate_of(shock.failure)) for shock in system.shocks)
    model = ShockModel(len(network.links), (*ShockModel.independent(system.failures).shocks, *shocks))
    found = estimate_reliability(
        network, plan.terminals[requirement], model, _SAMPLES, np.random.default_rng(0), plan.useful
    )
    return f"about {found.unreliability:.2g}" if found.disconnected >= _TELLING and found.unreliability > least else ""


def _likeliest(plan: Plan, events: Events) -> str:
    if not len(events.chances):
        return "several shocks at once, or " * (len(plan.shocks) > 1) + "too rare to be listed"
    event, network = int(events.chances.argmax()), plan.network
    shore, scenario = events.shores[event], events.scenarios[event]
    struck = plan.scenarios[0][scenario]
    cut = leaving_links(plan.graph.reverse(), shore)
    cut = cut[plan.useful[cut]]
    cut_off = first_few([repr(network.nodes[node]) for node in np.flatnonzero(shore).tolist()], _MAX_NAMED)
    if not len(cut):
        return f"that no link that can work leads to {cut_off}"
    causes = [f"the {plan.shocks[scenario - 1].name}"] if struck[cut].any() else []
    if len(own := cut[~struck[cut]]):
        causes.append(f"the failure of {_ids(plan, own)}")
    return f"{' with '.join(causes)}, which cuts off {cut_off} with the probability {events.chances[event]:.3g}"


def _ids(plan: Plan, links: Ints) -> str:
    return first_few(["{!r} ({}–{})".format(*plan.network.links[link][:3]) for link in links.tolist()], _MAX_NAMED)
