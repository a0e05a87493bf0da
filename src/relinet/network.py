"""The candidate links from which a design is chosen."""

import hashlib
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.errors import InputError, unknown

MAX_COST = 1e15
"""Past this, sums of costs lose whole units in double precision."""


class Link(NamedTuple):
    """A link that may be built, from ``tail`` to ``head``; ``failure`` is the probability that it fails."""

    id: str
    tail: str
    head: str
    cost: float = 1.0
    failure: float | None = None
    capacity: float | None = None
    failure_cost: float | None = None


@dataclass(frozen=True, repr=False)
class Network:
    """An immutable multigraph. Parallel links, loops, isolated nodes and zero costs are legal.

    ``nodes`` is completed with the links' ends, in order of appearance. ``positions`` holds (x, y), which
    is (longitude, latitude) in degrees if ``geographic``; it may leave nodes out.
    The links whose ids are in ``existing`` are in every design, at no cost. Of those that ``choices`` gives the same
    name, at most one is built. ``repair_hours`` holds the mean time to repair of the links for which it is known.
    ``routes`` holds the points that a link passes on a map, where it is not straight.
    The arrays are indexed like ``links``, shared between callers, and not to be written to.
    """

    links: Sequence[Link]
    directed: bool = False
    nodes: Sequence[str] = ()
    positions: Mapping[str, tuple[float, float]] = field(default_factory=dict, hash=False)
    geographic: bool = False
    existing: Collection[str] = frozenset()
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    repair_hours: Mapping[str, float] = field(default_factory=dict, hash=False)
    routes: Mapping[str, Sequence[tuple[float, float]]] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        links = tuple(self.links)
        ends = (end for link in links for end in (link.tail, link.head))
        object.__setattr__(self, "links", links)
        object.__setattr__(self, "nodes", tuple(dict.fromkeys((*self.nodes, *ends))))
        seen: set[str] = set()
        for link in links:
            if link.id in seen:
                raise InputError(f"two links have the id {link.id!r}. Give each link an id of its own.")
            seen.add(link.id)
            _check_numbers(link)
        object.__setattr__(self, "existing", frozenset(self.existing))
        self.find_links([*self.existing, *self.choices, *self.repair_hours])
        taken: dict[str, str] = {}
        for link_id, choice in self.choices.items():
            if link_id in self.existing and taken.setdefault(choice, link_id) != link_id:
                both = f"{taken[choice]!r} and {link_id!r}"
                raise InputError(f"the links {both} both exist, but share the choice {choice!r}. Take one out of it.")

    def __repr__(self) -> str:
        return f"<Network: {len(self.nodes)} nodes, {len(self.links)} {'arcs' if self.directed else 'edges'}>"

    @cached_property
    def node_index(self) -> Mapping[str, int]:
        return {node: index for index, node in enumerate(self.nodes)}

    @cached_property
    def link_index(self) -> Mapping[str, int]:
        return {link.id: index for index, link in enumerate(self.links)}

    @cached_property
    def tails(self) -> Ints:
        return np.array([self.node_index[link.tail] for link in self.links], dtype=np.int64)

    @cached_property
    def heads(self) -> Ints:
        return np.array([self.node_index[link.head] for link in self.links], dtype=np.int64)

    @cached_property
    def costs(self) -> Floats:
        """What each link adds to a design's cost: nothing if it exists."""
        return np.where(self.is_existing, 0.0, self.column("cost"))

    @cached_property
    def is_existing(self) -> Mask:
        return flagged(self.find_links(self.existing), len(self.links))

    @cached_property
    def failures(self) -> Floats:
        """The failure probabilities; an input error if a link has none."""
        return self.column("failure")

    @cached_property
    def digest(self) -> str:
        """A hash of all that a design depends on, the same on every machine."""
        numbers = np.array([link[3:] for link in self.links], dtype="<f8") + 0.0
        places = sorted((node, float(x), float(y)) for node, (x, y) in self.positions.items())
        names = ascii((self.directed, self.nodes, [link[:3] for link in self.links], places, self.geographic))
        if self.existing or self.choices:
            names += ascii((sorted(self.existing), sorted(self.choices.items())))
        return hashlib.sha256(names.encode() + np.nan_to_num(numbers, nan=-1).tobytes()).hexdigest()[:32]

    def column(self, name: str) -> Floats:
        """Collect one attribute of all links; an input error if a link lacks it."""
        for link in self.links:
            if getattr(link, name) is None:
                flag = f"--{name.replace('_', '-')}"
                wanted = "a positive one" if name == "capacity" else "one"
                remedy = f"Give every link {wanted}, in the file or with {flag}."
                raise InputError(f"link {link.id!r} has no {name!r}. {remedy}")
        return np.array([getattr(link, name) for link in self.links], dtype=np.float64)

    def with_column(self, name: str, values: Iterable[float]) -> "Network":
        """Copy the network with one attribute of all links replaced."""
        at = Link._fields.index(name)
        pairs = zip(self.links, values, strict=True)
        return replace(self, links=[Link._make((*old[:at], float(new), *old[at + 1 :])) for old, new in pairs])

    def keeping(self, ids: Iterable[str]) -> "Network":
        """Copy the network with all of its nodes, and only the links with these ids, in this order."""
        links = [self.links[at] for at in self.find_links(ids).tolist()]
        kept = {link.id for link in links}
        return replace(
            self,
            links=links,
            existing=kept.intersection(self.existing),
            choices={name: choice for name, choice in self.choices.items() if name in kept},
            repair_hours={name: hours for name, hours in self.repair_hours.items() if name in kept},
            routes={name: route for name, route in self.routes.items() if name in kept},
        )

    def find_nodes(self, names: Iterable[str]) -> Ints:
        """Turn node names into indices; an input error for an unknown one."""
        return _find("node", names, self.node_index)

    def find_links(self, ids: Iterable[str]) -> Ints:
        """Turn link ids into indices; an input error for an unknown one."""
        return _find("link id", ids, self.link_index)

    def find_terminals(self, names: Sequence[str] | None) -> Ints:
        """Turn terminals into node indices, the root first. No terminals means all nodes."""
        if not self.nodes:
            raise InputError("the network has no nodes. Add some links.")
        if not names:
            return np.arange(len(self.nodes), dtype=np.int64)
        try:
            found = self.find_nodes(names)
        except InputError as error:
            raise InputError(f"terminals: {error}") from None
        if len(set(names)) < len(names):
            raise InputError("terminals: a node is named twice. Name each terminal once.")
        return found

    def ids(self, design: Mask) -> tuple[str, ...]:
        """List the ids of the links that a design builds."""
        return tuple(self.links[index].id for index in np.flatnonzero(design).tolist())


def _find(kind: str, names: Iterable[str], index: Mapping[str, int]) -> Ints:
    try:
        return np.array([index[name] for name in names], dtype=np.int64)
    except KeyError as error:
        raise unknown(kind, error.args[0], index) from None


def _check_numbers(link: Link) -> None:
    # The comparisons are written so that NaN fails them.
    if not 0 <= link.cost <= MAX_COST:
        fault = f"cost is {link.cost}. Give a number from 0 to {MAX_COST:g}"
    elif link.failure is not None and not 0 <= link.failure <= 1:
        fault = f"failure is {link.failure}. Give a probability from 0 to 1"
    elif link.capacity is not None and not 0 < link.capacity < math.inf:
        fault = f"capacity is {link.capacity}. Give a positive, finite number"
    elif link.failure_cost is not None and not 0 <= link.failure_cost <= MAX_COST:
        fault = f"failure_cost is {link.failure_cost}. Give a number from 0 to {MAX_COST:g}"
    else:
        return
    raise InputError(f"link {link.id!r}: {fault}.")
