"""Gathering what the planner's page shows."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from relinet.analysis.plots.drawing import design_figure
from relinet.analysis.plots.style import svg_text
from relinet.analysis.report.upgrade_page import Listing, UpgradePage, curve_svg
from relinet.cli.problem_flags import Posed
from relinet.cli.upgrade import (
    Standing,
    added_links,
    amount,
    as_target,
    headline,
    link_cells,
    standing_cells,
    standings,
    worst_first,
)
from relinet.evaluation.reliability import reliability
from relinet.evaluation.units import downtime_minutes, duration
from relinet.problems.min_cost_reliable.curve import curve
from relinet.result import Result

_WEAK_SPOTS = 8
_SECONDS = 5.0


def upgrade_page(posed: Posed, result: Result) -> str:
    """One HTML page for the checked design of an exact problem."""
    target, network = as_target(posed), posed.draft.network
    assert target is not None
    added, found = added_links(posed, result), standings(posed, result)
    tightest = found[int(np.argmax(np.nan_to_num([each.after / (each.risk or 1) for each in found])))]
    levels = [
        (level.point.cost, downtime_minutes(level.point.unreliability), level.is_optimal)
        for level in curve(target, result)
    ]
    risk = max(each.risk or 0 for each in found)
    is_common = all(len(each.terminals) == len(network.nodes) for each in found)
    shared = [] if is_common else sorted(set.intersection(*(set(each.terminals) for each in found)))
    return UpgradePage(
        title=Path(posed.source).name,
        headline=headline(added),
        proof=_proof(result, has_target=bool(risk)),
        map=svg_text(design_figure(network, result.links, terminals=shared)),
        curve=curve_svg(levels, sum(link.cost for link in added), downtime_minutes(risk), worst=len(found) > 1),
        additions=Listing(("Link", "From", "To", "Cost"), list(map(link_cells, added))),
        requirements=Listing(
            ("Down a year", "Target", "Before", "After"), list(map(standing_cells, worst_first(found)))
        ),
        weakest=tightest.name,
        weak_spots=_weak_spots(posed, result, tightest),
    ).html()


def _proof(result: Result, *, has_target: bool) -> str:
    if result.status == "optimal":
        return "No cheaper design meets the target." if has_target else "No design within the budget is more reliable."
    if has_target and result.bound is not None:
        return f"The search ended early: a cheaper design may exist, but none below {amount(result.bound)}."
    return "The search ended early: a better design may exist."


def _weak_spots(posed: Posed, result: Result, standing: Standing) -> Listing:
    network = posed.draft.network
    built = replace(posed.draft, network=replace(network, existing=result.links))
    spots = reliability(built, standing.terminals, weak_spots=_WEAK_SPOTS, time_limit=_SECONDS).weak_spots
    names = {link.id: f"{link.tail}–{link.head} ({link.id})" for link in network.links}
    rows = [
        (" and ".join(names.get(part, part) for part in cut.links), duration(downtime_minutes(cut.probability)))
        for cut in (() if spots is None else spots.cuts)
    ]
    return Listing(("Failing together", "Down a year"), rows)
