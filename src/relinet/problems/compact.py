"""Compact models for other solvers: whole, without preprocessing, and so with the instance's own optimum.

A problem that has one defines ``compact_model(instance)`` in its module ``compact``. The first columns are the links.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.errors import InputError
from relinet.instance import Instance
from relinet.mip.model import Model
from relinet.network import Network
from relinet.problems.registry import PACKAGES

MAX_FLOWS = 5_000_000
"""The most flow columns of a model. Its file then has about a gigabyte."""


class Flows(NamedTuple):
    """For each flow column: its index, the case that it belongs to, and its link."""

    columns: Ints
    cases: Ints
    links: Ints


def compact_model(instance: Instance) -> Model:
    having = [name for name, package in PACKAGES.items() if find_spec(f"{package}.compact")]
    if instance.problem not in having:
        raise InputError(f"the problem {instance.problem!r} has no compact model. These have: {', '.join(having)}.")
    if instance.network.choices:
        raise InputError("no compact model covers a link's 'choice'. Remove it.")
    model: Model = import_module(f"{PACKAGES[instance.problem]}.compact").compact_model(instance)
    return model


def link_model(network: Network, costs: Floats, *, maximise: bool = False) -> Model:
    """A binary column for each link, fixed to one if the link exists."""
    model = Model(maximise=maximise)
    model.add_columns(costs, lower=network.is_existing)
    return model


def most_cases(network: Network) -> int:
    """How many flows through the whole network a model may have."""
    return MAX_FLOWS // max(len(network.links) * (1 if network.directed else 2), 1)


def require_size(network: Network, cases: int, remedy: str) -> None:
    if cases > most_cases(network):
        raise InputError(f"the compact model would pass the limit of {MAX_FLOWS:,} flow variables. {remedy}")


def add_flows(
    model: Model,
    network: Network,
    ends: tuple[int, int],
    capacities: Floats | Mask,
    amount: float | Ints = 1.0,
    *,
    integer: bool = False,
) -> Flows:
    """Send ``amount`` between the ``ends`` in each case, within ``capacities[case, link]`` of the built links.

    The amount is a number, or a column for each case. The two directions of an edge share its capacity.
    """
    count, size = len(capacities), len(network.nodes)
    cases, links = np.nonzero((capacities > 0) & (network.tails != network.heads))
    uses = np.arange(len(links))
    rows, tails, heads = uses, network.tails[links], network.heads[links]
    if not network.directed:
        rows, tails, heads = np.r_[uses, uses], np.r_[tails, heads], np.r_[heads, tails]
    flows = model.add_columns(np.zeros(len(rows)), upper=1.0 if integer else np.inf, integer=integer)
    ones = np.ones(len(flows))
    entries = np.r_[rows, uses], np.r_[flows, links], np.r_[ones, -capacities[cases, links].astype(np.float64)]
    model.add_entries(len(uses), *entries, lower=-np.inf, upper=0)

    first = cases[rows] * size
    rows_at, columns, values = np.r_[first + tails, first + heads], np.r_[flows, flows], np.r_[ones, -ones]
    at_ends = np.concatenate([np.arange(count) * size + end for end in ends])
    signs, supply = np.repeat([1.0, -1.0], count), np.zeros(count * size)
    if isinstance(amount, np.ndarray):
        rows_at, columns, values = np.r_[rows_at, at_ends], np.r_[columns, amount, amount], np.r_[values, -signs]
    else:
        supply[at_ends] = signs * amount
    model.add_entries(len(supply), rows_at, columns, values, lower=supply, upper=supply)
    return Flows(flows, cases[rows], links[rows])
