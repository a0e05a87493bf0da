"""The reliability of a network: exact where that fits, and otherwise estimated."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Unpack

import numpy as np

from relinet import clock
from relinet.arrays import Floats, Ints
from relinet.evaluation.cuts import likeliest_cuts
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.monte_carlo import estimate_reliability
from relinet.evaluation.outages import exact_outages, outages_from_cuts
from relinet.evaluation.sampling.floor import SMALLEST, can_separate, quick_lower_bound
from relinet.evaluation.sampling.plain import at_least, estimate_plainly, shortfall
from relinet.evaluation.sampling.rare_events import Estimation, estimate_rare
from relinet.evaluation.settings import CAUSES, Settings, as_names
from relinet.evaluation.subject import Subject
from relinet.evaluation.system import MEMORY_MB, System, TooLarge
from relinet.evaluation.units import InPlannersUnits
from relinet.evaluation.unreached import why_unreached
from relinet.evaluation.weak_spots import ENOUGH_CUTS, WeakSpots, find_weak_spots, live_part
from relinet.failures.model import FailureModel
from relinet.formats.options import ReadKeywords
from relinet.formats.reading import read_with_model
from relinet.validation import Natural, validate


class _Settings(Settings):
    terminals: list[str] | None
    weak_spots: Natural


@dataclass(frozen=True)
class Evaluation(InPlannersUnits):
    """The probabilities that the terminals are connected and that they are not.

    An estimate has ``samples``, a 95% ``unreliability_interval``, the same ``interval`` for the reliability, and
    proved ``unreliability_bounds``. ``message`` says why it is not exact, and what else is amiss.
    ``outages_a_year`` is known where all repair times are. ``links`` were evaluated, and ``left_out`` are candidates
    that were not. ``seconds`` does not include reading the network, or finding its outages and weak spots.
    The properties ``nines``, ``downtime_minutes`` a year and ``outage_hours`` give the same in planners' units.
    """

    reliability: float
    unreliability: float
    exact: bool
    method: str
    seconds: float = 0.0
    samples: int | None = None
    interval: tuple[float, float] | None = None
    message: str = ""
    weak_spots: WeakSpots | None = None
    unreliability_interval: tuple[float, float] | None = None
    unreliability_bounds: tuple[float, float] | None = None
    outages_a_year: float | None = None
    links: int = 0
    left_out: int = 0


def reliability(
    network: Any,
    terminals: Sequence[Any] | None = None,
    *,
    failure_model: Mapping[str, Any] | FailureModel | None = None,
    add: Sequence[str] = (),
    all_links: bool = False,
    method: str = "auto",
    relative_error: float | None = None,
    samples: int | None = None,
    seed: int = 0,
    time_limit: float = 10.0,
    memory_mb: float = MEMORY_MB,
    cores: int | None = None,
    weak_spots: int = 0,
    **reading: Unpack[ReadKeywords],
) -> Evaluation:
    """Find the K-terminal reliability: the probability that the first terminal reaches all others.

    Args:
        network: Anything that ``read_network`` reads. If some links are marked as existing, only those count.
        terminals: The nodes' names. By default the file's own terminals, or else all nodes.
        failure_model: Failing nodes, shared risks and correlations. By default the file's own, or else none.
        add: The ids of candidates that count beside the existing links.
        all_links: Whether all candidates count.
        method: ``"exact"``, ``"rare-event"``, ``"monte-carlo"`` for plain sampling, or ``"auto"`` for the first of
            these that fits.
        relative_error: An estimate ends when half its 95% interval is this share of the unreliability. With neither
            this nor ``samples`` it is 0.01, and plain sampling draws a million scenarios.
        samples: The most scenarios that an estimate draws.
        seed: Selects those scenarios.
        time_limit: The seconds for exact evaluation, and as many again for each of sampling, outages and weak spots.
        memory_mb: The memory for exact evaluation.
        cores: How many the rare-event method uses. By default all.
        weak_spots: How many cuts and links to name.
        **reading: Options of ``read_network``.

    >>> import networkx as nx
    >>> round(reliability(nx.diamond_graph(), [0, 3], failure=0.1).reliability, 10)
    0.97848
    """
    draft = read_with_model(network, failure_model, **reading)
    given = {
        "terminals": draft.fields.get("terminals") if terminals is None else as_names(terminals),
        "failure_model": draft.fields.get("failure_model"),
        **{"add": as_names(add), "all_links": all_links, "method": method, "weak_spots": weak_spots},
        **{"relative_error": relative_error, "samples": samples, "seed": seed},
        **{"time_limit": time_limit, "memory_mb": memory_mb, "cores": cores},
    }
    settings = validate(_Settings, given)
    nodes = draft.network.find_terminals(settings.terminals)
    started = clock.now()
    subject = settings.subject(draft.network)
    found = _evaluate(subject, nodes, settings)
    links = int(subject.design.sum())
    found = replace(found, seconds=clock.now() - started, links=links, left_out=len(subject.design) - links)
    if not found.reliability:
        found = _remarked(found, why_unreached(subject.built, nodes))
    elif not found.unreliability and found.method != "monte-carlo" and can_separate(subject.system(nodes)):
        found = _remarked(replace(found, unreliability=SMALLEST), "the unreliability is too small for a double")
    found = _with_outages(found, subject, nodes, settings)
    return _with_weak_spots(found, subject, nodes, settings) if settings.weak_spots else found


def _remarked(found: Evaluation, *remarks: str) -> Evaluation:
    return replace(found, message="; ".join(filter(None, [found.message, *remarks])))


def _evaluate(subject: Subject, terminals: Ints, settings: Settings) -> Evaluation:
    if settings.method == "monte-carlo" or subject.has_causes:
        return _sample_plainly(subject, terminals, settings)
    system, reason = subject.system(terminals), ""
    if settings.method != "rare-event":
        try:
            chances = exact_chances(system, settings.budget())
            return Evaluation(chances.reliability, chances.unreliability, True, chances.method)
        except TooLarge as obstacle:
            reason = f"estimated: {settings.give_up_exact(obstacle)}"
    effort = settings.effort(plain=False)
    found = estimate_rare(system, effort, settings.seed)
    if not found.samples:
        return Evaluation(1 - found.unreliability, found.unreliability, True, "reductions")
    return _remarked(_estimated(found, "rare-event"), reason, shortfall(found, effort))


def _sample_plainly(subject: Subject, terminals: Ints, settings: Settings) -> Evaluation:
    rng, effort = np.random.default_rng(settings.seed), settings.effort(plain=True)

    def count_failures(samples: int) -> Ints:
        drawn = estimate_reliability(subject.network, terminals, subject.sampler, samples, rng, subject.design)
        return np.array([drawn.disconnected])

    (found,) = estimate_plainly(count_failures, effort)
    remarks = [shortfall(found, effort)]
    if settings.method == "monte-carlo":
        if not found.unreliability:
            remarks.append(f"no scenario failed, which shows only an unreliability below {found.interval[1]:.2g}")
        return _remarked(replace(_estimated(found, "monte-carlo"), unreliability_bounds=None), *remarks)
    bound = quick_lower_bound(subject.system(terminals), ENOUGH_CUTS, settings.budget().expired)
    if found.unreliability < bound:
        remarks.append("too few scenarios failed, so the figure is a lower bound that leaves out the causes")
    return _remarked(_estimated(at_least(found, bound), "monte-carlo"), f"estimated by Monte Carlo: {CAUSES}", *remarks)


def _estimated(found: Estimation, method: str) -> Evaluation:
    return Evaluation(
        1 - found.unreliability,
        found.unreliability,
        exact=False,
        method=method,
        samples=found.samples,
        interval=(1 - found.interval[1], 1 - found.interval[0]),
        unreliability_interval=found.interval,
        unreliability_bounds=found.bounds,
    )


def _with_weak_spots(found: Evaluation, subject: Subject, terminals: Ints, settings: _Settings) -> Evaluation:
    budget, known = settings.budget(), found.unreliability if found.exact else None
    spots = find_weak_spots(subject, terminals, settings.weak_spots, budget, known)
    late = len(spots.cuts) < settings.weak_spots and budget.expired()
    remarks = (
        "the weak spots leave out the causes" * subject.has_causes,
        "the time limit cut the weak spots short" * late,
    )
    return _remarked(replace(found, weak_spots=spots), *remarks)


def _with_outages(found: Evaluation, subject: Subject, terminals: Ints, settings: Settings) -> Evaluation:
    if not subject.knows_repairs:
        return _remarked(found, subject.missing_repairs())
    system, budget = subject.system(terminals), settings.budget()

    def evaluate(moved: System) -> Floats:
        return np.array([exact_chances(moved, budget).unreliability])

    if found.exact:
        with suppress(TooLarge):
            return replace(found, outages_a_year=float(exact_outages(system, subject.repair_rates, evaluate)[0]))
    live = live_part(system) if found.unreliability else None
    if live is None or not (cuts := list(islice(likeliest_cuts(live[0], settings.budget().expired), ENOUGH_CUTS))):
        return found
    failures, rates = live[0].component_chances()[0], subject.repair_rates[live[1]]
    found = replace(found, outages_a_year=outages_from_cuts(found.unreliability, failures, rates, cuts))
    return _remarked(found, "the length of an outage is approximated from the likeliest cuts")
