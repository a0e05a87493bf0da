"""A failure model as components that fail independently of each other: the links themselves, and shocks."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.errors import InputError, located
from relinet.failures.model import FailureModel, failing_nodes, fails_only_by_shocks, link_shocks, listed_shocks
from relinet.network import Network


class LinkShock(NamedTuple):
    """An event that fails all of ``links``, which are distinct, with the probabilities that it does and does not."""

    links: tuple[int, ...]
    failure: float
    survival: float
    name: str = ""
    repair_hours: float | None = None


class Components(NamedTuple):
    """The probabilities that each link fails and survives on its own, and the shocks that come on top."""

    failures: Floats
    survivals: Floats
    shocks: tuple[LinkShock, ...] = ()


def components_of(network: Network, model: FailureModel | None, design: Mask | None = None) -> Components:
    """Split a model into components. Only for a given ``design`` is it known which shocks with ``if_built`` strike."""
    if model is None:
        return Components(network.failures, 1 - network.failures)
    with located("failure_model"):
        if model.causes:
            raise InputError("'causes' cannot be evaluated exactly. Give shocks in their place, or use scenarios.")
        failures, survivals, fitted = _own_and_fitted(network, model, design)
        shocks = (*fitted, *_node_shocks(network, model), *_listed_shocks(network, model, design))
    return Components(failures, survivals, tuple(shock for shock in shocks if shock.links and shock.failure > 0))


def _own_and_fitted(network: Network, model: FailureModel, design: Mask | None) -> Components:
    if not (model.correlations or model.distance):
        failures = np.zeros(len(network.links)) if fails_only_by_shocks(network, model) else network.failures
        return Components(failures, 1 - failures)
    rates = np.zeros(len(network.links))
    fitted = []
    for links, rate, if_built in link_shocks(network, model):
        if len(links) == 1:
            rates[links[0]] += rate
        elif _strikes(if_built, design):
            name = f"correlation of {' & '.join(network.links[link].id for link in links)}"
            fitted.append(LinkShock(links, -math.expm1(-rate), math.exp(-rate), name, _longest_repair(network, links)))
    return Components(-np.expm1(-rates), np.exp(-rates), tuple(fitted))


def _node_shocks(network: Network, model: FailureModel) -> Iterator[LinkShock]:
    hours = model.node_repair_hours
    if isinstance(hours, dict):
        with located("node_repair_hours"):
            network.find_nodes(hours)
    for node, links, probability in failing_nodes(network, model):
        repair = hours.get(node) if isinstance(hours, dict) else hours
        yield LinkShock(links, probability, 1 - probability, f"node {node}", repair)


def _listed_shocks(network: Network, model: FailureModel, design: Mask | None) -> Iterator[LinkShock]:
    for entry, links, if_built in listed_shocks(network, model):
        if _strikes(if_built, design):
            failure = entry.probability or 0.0 if entry.rate is None else -math.expm1(-entry.rate)
            survival = 1 - failure if entry.rate is None else math.exp(-entry.rate)
            name = f"shock {entry.name}" if entry.name else f"shock on {' & '.join(entry.links)}"
            yield LinkShock(links, failure, survival, name, entry.repair_hours or _longest_repair(network, links))


def _strikes(if_built: tuple[int, ...], design: Mask | None) -> bool:
    if if_built and design is None:
        raise InputError(
            "with 'if_built', building a link can hurt, which exact evaluation of designs does not allow for. "
            "Remove it, or solve the problem 'max-reliability' on scenarios."
        )
    return design is None or all(design[link] for link in if_built)


def _longest_repair(network: Network, links: tuple[int, ...]) -> float | None:
    known = (network.repair_hours.get(network.links[link].id) for link in links)
    return max(filter(None, known), default=None)
