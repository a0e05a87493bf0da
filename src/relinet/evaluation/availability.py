"""Who is cut off: the availability of each site to a hub, or of each pair of sites."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Unpack

import numpy as np

from relinet import clock
from relinet.arrays import Floats, Ints
from relinet.errors import InputError, located
from relinet.evaluation.exact.sites import exact_unreliabilities
from relinet.evaluation.outages import exact_outages
from relinet.evaluation.sampling.floor import SMALLEST, surely_reached
from relinet.evaluation.sampling.sites import estimate_sites, sample_sites
from relinet.evaluation.settings import CAUSES, RELATIVE_ERROR, Settings, as_names
from relinet.evaluation.subject import Subject
from relinet.evaluation.system import MEMORY_MB, Budget, System, TooLarge
from relinet.evaluation.units import InPlannersUnits
from relinet.failures.model import FailureModel
from relinet.formats.options import ReadKeywords
from relinet.formats.reading import read_with_model
from relinet.validation import validate

MAX_PAIRS = 1_000_000


class _Settings(Settings):
    hubs: list[str] | None
    sites: list[str] | None
    from_hub: bool


@dataclass(frozen=True)
class Connection(InPlannersUnits):
    """How often a ``site`` does not reach its ``peer``, or any hub if that is None.

    Only an estimate has a 95% ``unreliability_interval``. Only an exact figure can have ``outages_a_year``.
    The properties ``nines``, ``downtime_minutes`` a year and ``outage_hours`` give the same in planners' units.
    """

    site: str
    peer: str | None
    unreliability: float
    unreliability_interval: tuple[float, float] | None = None
    outages_a_year: float | None = None

    @property
    def availability(self) -> float:
        """The share of the time for which the site is connected."""
        return 1 - self.unreliability


@dataclass(frozen=True)
class Availability:
    """The ``connections`` of all sites or pairs, the worst first.

    Unless all are ``exact``, ``message`` says why not. ``links`` are the ids of those that were evaluated, and
    ``left_out`` counts the candidates that were not. ``seconds`` does not include reading or finding outages.
    """

    connections: tuple[Connection, ...]
    hubs: tuple[str, ...]
    exact: bool
    seconds: float
    message: str
    links: tuple[str, ...]
    left_out: int


class _Pass(NamedTuple):
    """One evaluation, from the system's root to the ``targets``. The root is the site ``origin``, or else the hubs."""

    system: System
    targets: Ints
    origin: str | None


def availability(
    network: Any,
    hubs: Sequence[Any] | None = None,
    *,
    sites: Sequence[Any] | None = None,
    from_hub: bool = False,
    failure_model: Mapping[str, Any] | FailureModel | None = None,
    add: Sequence[str] = (),
    all_links: bool = False,
    method: str = "auto",
    relative_error: float | None = None,
    samples: int | None = None,
    seed: int = 0,
    time_limit: float = 30.0,
    memory_mb: float = MEMORY_MB,
    cores: int | None = None,
    **reading: Unpack[ReadKeywords],
) -> Availability:
    """Find for each site the probability that it reaches a hub, or for each pair that one reaches the other.

    Args:
        network: Anything that ``read_network`` reads. If some links are marked as existing, only those count.
        hubs: The nodes of which a site must reach any one. With None, each pair of sites is evaluated.
        sites: The nodes to evaluate. By default all but the hubs.
        from_hub: In a directed network, whether a hub must reach the site, and not the site a hub.
        failure_model: Failing nodes, shared risks and correlations. By default the file's own, or else none.
        add: The ids of candidates that count beside the existing links.
        all_links: Whether all candidates count.
        method: ``"exact"``, ``"rare-event"``, ``"monte-carlo"`` for plain sampling, or ``"auto"`` for the first of
            these that fits.
        relative_error: An estimate ends when half its 95% interval is this share of the unreliability. With neither
            this nor ``samples`` it is 0.01, and plain sampling draws a million scenarios.
        samples: The most scenarios that an estimate draws.
        seed: Selects those scenarios.
        time_limit: The seconds for exact evaluation of all sites, and as many again for sampling and for outages.
        memory_mb: The memory for exact evaluation.
        cores: How many the rare-event method uses. By default all.
        **reading: Options of ``read_network``.

    >>> import networkx as nx
    >>> worst = availability(nx.path_graph(3), [0], failure=0.1).connections[0]
    >>> worst.site, round(worst.availability, 10)
    ('2', 0.81)
    """
    draft = read_with_model(network, failure_model, **reading)
    given = {
        **{"hubs": None if hubs is None else as_names(hubs), "sites": None if sites is None else as_names(sites)},
        **{"from_hub": from_hub, "failure_model": draft.fields.get("failure_model")},
        **{"add": as_names(add), "all_links": all_links, "method": method},
        **{"relative_error": relative_error, "samples": samples, "seed": seed},
        **{"time_limit": time_limit, "memory_mb": memory_mb, "cores": cores},
    }
    settings = validate(_Settings, given)
    started = clock.now()
    subject = settings.subject(draft.network)
    passes = list(_passes(subject, settings))
    exact, reason = _evaluate_exactly(subject, passes, settings)
    estimated = list(_estimate(subject, passes[len(exact) :], settings))
    seconds = clock.now() - started
    connections = [*_with_outages(subject, passes, exact, settings.budget()), *estimated]
    remarks = [reason, _vagueness(estimated, settings), subject.missing_repairs()]
    if subject.knows_repairs and any(each.outages_a_year is None for each in connections):
        remarks.append("outages a year are given only where exact evaluation fits")
    return Availability(
        tuple(sorted(connections, key=lambda each: -float(f"{each.unreliability:.11e}"))),
        tuple(dict.fromkeys(settings.hubs or ())),
        all(each.unreliability_interval is None for each in connections),
        seconds,
        "; ".join(filter(None, remarks)),
        draft.network.ids(subject.design),
        int((~subject.design).sum()),
    )


def _passes(subject: Subject, settings: _Settings) -> Iterator[_Pass]:
    network = subject.network
    with located("sites"):
        sites = network.find_nodes(dict.fromkeys(network.nodes if settings.sites is None else settings.sites))
    if settings.hubs is None:
        if (pairs := len(sites) * (len(sites) - 1) // (2 - network.directed)) > MAX_PAIRS or not pairs:
            raise InputError(f"sites: these make {pairs:,} pairs. Name sites that make from 1 to {MAX_PAIRS:,}.")
        for at, site in enumerate(sites.tolist()):
            if len(targets := np.delete(sites, at) if network.directed else sites[at + 1 :]):
                yield _Pass(subject.system(sites[at : at + 1]), targets, network.nodes[site])
        return
    with located("hubs"):
        hubs = network.find_nodes(settings.hubs)
    targets = sites[~np.isin(sites, hubs)]
    if not len(hubs) or not len(targets):
        raise InputError("hubs: there must be a hub, and a site that is no hub. Name both, or ask for pairs.")
    # The hubs become one node. Each keeps its own shock, which fails only the links that were its own.
    system, number = subject.system(hubs[:1]), np.arange(len(network.nodes))
    number[hubs] = hubs[0]
    tails, heads = number[system.tails], number[system.heads]
    if not settings.from_hub:
        tails, heads = heads, tails
    yield _Pass(system._replace(tails=tails, heads=heads), targets, None)


def _evaluate_exactly(subject: Subject, passes: list[_Pass], settings: Settings) -> tuple[list[Floats], str]:
    """The figures of the first passes, as many as fit, and why the others are to be estimated."""
    if settings.method in ("monte-carlo", "rare-event"):
        return [], ""
    if subject.has_causes:
        return [], f"estimated by Monte Carlo: {CAUSES}"
    budget, found = settings.budget(), list[Floats]()
    try:
        for system, targets, _ in passes:
            figures = exact_unreliabilities(system, budget)[targets]
            if not figures.all():
                figures = np.maximum(figures, SMALLEST * ~surely_reached(system)[targets])
            found.append(figures)
    except TooLarge as obstacle:
        return found, f"estimated: {settings.give_up_exact(obstacle)}"
    return found, ""


def _estimate(subject: Subject, passes: list[_Pass], settings: Settings) -> Iterator[Connection]:
    plain = settings.method == "monte-carlo"
    effort, deadline = settings.effort(plain=plain or subject.has_causes), clock.now() + settings.time_limit
    for done, each in enumerate(passes):
        share = effort._replace(seconds=max(deadline - clock.now(), 0) / (len(passes) - done))
        found = (sample_sites if plain else estimate_sites)(subject, each.system, each.targets, share, settings.seed)
        for connection, one in zip(
            _connections(subject, each, [one.unreliability for one in found]), found, strict=True
        ):
            yield replace(connection, unreliability_interval=one.interval if one.samples else None)


def _with_outages(subject: Subject, passes: list[_Pass], exact: list[Floats], budget: Budget) -> Iterator[Connection]:
    for each, figures in zip(passes, exact, strict=False):
        connections = _connections(subject, each, figures.tolist())
        if subject.knows_repairs:
            with suppress(TooLarge):
                outages = exact_outages(each.system, subject.repair_rates, lambda s: exact_unreliabilities(s, budget))
                pairs = zip(connections, outages[each.targets].tolist(), strict=True)
                connections = [replace(connection, outages_a_year=count) for connection, count in pairs]
        yield from connections


def _connections(subject: Subject, each: _Pass, figures: list[float]) -> list[Connection]:
    named = zip((subject.network.nodes[target] for target in each.targets.tolist()), figures, strict=True)
    if each.origin is None:
        return [Connection(target, None, figure) for target, figure in named]
    return [Connection(each.origin, target, figure) for target, figure in named]


def _vagueness(estimated: list[Connection], settings: Settings) -> str:
    error = settings.relative_error or RELATIVE_ERROR
    ends = ((each.unreliability, *each.unreliability_interval) for each in estimated if each.unreliability_interval)
    vague = sum(high - low > 2 * error * figure for figure, low, high in ends)
    return f"{vague:,} of the estimates have a relative error above {error:g}: see their intervals" * bool(vague)
