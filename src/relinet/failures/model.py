"""The failure model as users write it, and its reduction to shocks and causes."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from relinet.errors import InputError, located
from relinet.failures.calibration import Correlations, Group, calibrate
from relinet.failures.distance import correlations_by_distance
from relinet.failures.shocks import Cause, Shock, ShockModel, rate_of
from relinet.network import Network
from relinet.validation import Natural, NonNegative, Number, Positive, Probability, Schema


class ShockEntry(Schema):
    links: Annotated[list[str], Field(min_length=1)]
    """The links that fail together, such as a shared-risk link group."""
    probability: Probability | None = None
    rate: NonNegative | None = None
    """In place of the probability, which is then 1 - exp(-rate)."""
    if_built: StrictBool = False
    """Whether the shock strikes only if all of its links are built."""
    name: str | None = None
    """What to call it among the weak spots."""
    repair_hours: Positive | None = None
    """The mean time to repair, which gives outages a year. By default the longest of its links'."""

    @model_validator(mode="after")
    def _one_strength(self) -> Self:
        if (self.probability is None) == (self.rate is None):
            raise ValueError("give exactly one of: probability, rate.")
        return self


class CauseEntry(Schema):
    cause: str
    effect: str
    rate: NonNegative
    """What the failure of the cause adds to the effect's failure rate."""
    if_built: StrictBool = False
    """Whether this holds only if the cause is built."""


class CorrelationEntry(Schema):
    links: Annotated[list[str], Field(min_length=2, max_length=2)]
    correlation: Annotated[Number, Field(ge=-1, le=1)] | Literal["max"]
    """With max, as high as the failure probabilities and the other correlations allow."""


class DistanceEntry(Schema):
    scale: Positive
    """Links whose midpoints are d apart have the correlation peak * exp(-d / scale); d is in km on a map."""
    peak: Probability = 1.0
    decimals: Annotated[Natural, Field(le=15)] = 1
    """Correlations are rounded to this many decimals, so that distant links have none."""


class FailureModel(Schema):
    """How links fail. The parts add up, and with none of them each link fails on its own by its ``failure``."""

    nodes: Probability | dict[str, Probability] = {}
    """The probability that a node fails, and its links with it: one for all, or one for each named node."""
    node_repair_hours: Positive | dict[str, Positive] = {}
    """The mean time to repair a node, which gives outages a year: one for all, or one for each named node."""
    shocks: list[ShockEntry] = []
    causes: list[CauseEntry] = []
    correlations: list[CorrelationEntry] = []
    """Shocks are fitted to these and to the links' failure probabilities. They override those by distance."""
    distance: DistanceEntry | None = None
    correlations_if_built: StrictBool = False
    """Whether each fitted shock strikes only if all of its links are built."""


def build_model(network: Network, model: FailureModel | None = None) -> ShockModel:
    """Reduce a failure model on a network to shocks and causes. With none, links fail independently."""
    if model is None:
        return ShockModel.independent(network.failures)
    with located("failure_model"):
        shocks = list(link_shocks(network, model))
        shocks += (Shock(links, rate_of(probability)) for _, links, probability in failing_nodes(network, model))
        for entry, links, if_built in listed_shocks(network, model):
            shocks.append(Shock(links, rate_of(entry.probability or 0) if entry.rate is None else entry.rate, if_built))
        return ShockModel(len(network.links), tuple(shocks), tuple(_causes(network, model)))


def link_shocks(network: Network, model: FailureModel) -> tuple[Shock, ...]:
    """The shocks that make up the links' own failure probabilities."""
    if model.correlations or model.distance:
        fitted = calibrate(network, _correlations(network, model))
        shared = model.correlations_if_built
        return tuple(s._replace(if_built=s.links) if shared and len(s.links) > 1 else s for s in fitted)
    return () if fails_only_by_shocks(network, model) else ShockModel.independent(network.failures).shocks


def fails_only_by_shocks(network: Network, model: FailureModel) -> bool:
    """Whether the links have no failure probabilities of their own, and need none."""
    return bool(model.nodes or model.shocks) and all(link.failure is None for link in network.links)


def _correlations(network: Network, model: FailureModel) -> Correlations:
    listed: Correlations = {}
    for at, entry in enumerate(model.correlations):
        with located(f"correlations[{at}]"):
            first, second = sorted(network.find_links(entry.links).tolist())
            if first == second or (first, second) in listed:
                raise InputError("this pair repeats a link or an earlier pair. List each pair of two links once.")
            listed[first, second] = entry.correlation
    if model.distance is None:
        return listed
    with located("distance"):
        nearby = correlations_by_distance(network, **dict(model.distance))
    return {**{pair: value for pair, value in nearby.items() if pair not in listed}, **listed}


def failing_nodes(network: Network, model: FailureModel) -> Iterator[tuple[str, Group, float]]:
    """Each failing node, with its links and its probability, in the network's order."""
    failing = model.nodes if isinstance(model.nodes, dict) else dict.fromkeys(network.nodes, model.nodes)
    with located("nodes"):
        nodes = sorted(network.find_nodes(failing).tolist())
    links_at: dict[str, list[int]] = {network.nodes[node]: [] for node in nodes}
    for at, link in enumerate(network.links):
        for end in links_at.keys() & {link.tail, link.head}:
            links_at[end].append(at)
    for node, links in links_at.items():
        yield node, tuple(links), failing[node]


def listed_shocks(network: Network, model: FailureModel) -> Iterator[tuple[ShockEntry, Group, Group]]:
    """Each listed shock, with its links and those that must be built for it to strike."""
    for at, entry in enumerate(model.shocks):
        with located(f"shocks[{at}].links"):
            links = tuple(sorted(set(network.find_links(entry.links).tolist())))
        yield entry, links, links if entry.if_built and len(links) > 1 else ()


def _causes(network: Network, model: FailureModel) -> Iterator[Cause]:
    for at, entry in enumerate(model.causes):
        with located(f"causes[{at}]"):
            cause, effect = network.find_links([entry.cause, entry.effect]).tolist()
            if cause == effect:
                raise InputError(f"link {entry.cause!r} is its own cause. Name two different links.")
        yield Cause(cause, effect, entry.rate, (cause,) if entry.if_built else ())
