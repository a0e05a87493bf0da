"""The reliability of a network: exact where that fits, and otherwise estimated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Unpack

import numpy as np

from relinet import clock
from relinet.arrays import Ints
from relinet.errors import InputError
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.monte_carlo import Estimate, estimate_reliability
from relinet.evaluation.system import MEMORY_MB, Budget, TooLarge, system_of
from relinet.evaluation.weak_spots import WeakSpots, find_weak_spots
from relinet.failures.model import FailureModel, build_model
from relinet.formats.options import ReadKeywords
from relinet.formats.reading import read_network
from relinet.network import Network
from relinet.validation import Count, Natural, Positive, Schema, validate

_FIRST_BATCH, _LARGEST_BATCH = 2**10, 2**18


class _Settings(Schema):
    terminals: list[str] | None = None
    failure_model: FailureModel | None = None
    method: Literal["auto", "exact", "monte-carlo"]
    samples: Count
    seed: Natural
    time_limit: Positive
    memory_mb: Positive
    weak_spots: Natural

    def budget(self) -> Budget:
        return Budget.within(self.time_limit, self.memory_mb)


@dataclass(frozen=True)
class Evaluation:
    """The probabilities that the terminals are connected and that they are not.

    An estimate has ``samples`` and a 95% Wilson ``interval`` for the reliability, and ``message`` says why it is
    not exact. ``seconds`` does not include reading the network or finding its weak spots.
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


def reliability(
    network: Any,
    terminals: Sequence[Any] | None = None,
    *,
    failure_model: Mapping[str, Any] | FailureModel | None = None,
    method: str = "auto",
    samples: int = 1_000_000,
    seed: int = 0,
    time_limit: float = 10.0,
    memory_mb: float = MEMORY_MB,
    weak_spots: int = 0,
    **reading: Unpack[ReadKeywords],
) -> Evaluation:
    """Find the K-terminal reliability: the probability that the first terminal reaches all others.

    Args:
        network: Anything that ``read_network`` reads.
        terminals: The nodes' names. By default the file's own terminals, or else all nodes.
        failure_model: Failing nodes, shared risks and correlations. By default the file's own, or else none.
        method: ``"exact"``, ``"monte-carlo"``, or ``"auto"``, which is exact if links fail independently and that fits.
        samples: How many scenarios an estimate draws.
        seed: Selects those scenarios.
        time_limit: The seconds for exact evaluation, and as many again for sampling.
        memory_mb: The memory for exact evaluation.
        weak_spots: How many cuts and links to name.
        **reading: Options of ``read_network``.

    >>> import networkx as nx
    >>> round(reliability(nx.diamond_graph(), [0, 3], failure=0.1).reliability, 10)
    0.97848
    """
    draft = read_network(network, **reading)
    given = {
        "terminals": draft.fields.get("terminals") if terminals is None else _names(terminals),
        "failure_model": draft.fields.get("failure_model") if failure_model is None else failure_model,
    }
    limits = {"samples": samples, "seed": seed, "time_limit": time_limit, "memory_mb": memory_mb}
    settings = validate(_Settings, {**given, **limits, "method": method, "weak_spots": weak_spots})
    network = draft.network
    nodes = draft.network.find_terminals(settings.terminals)
    started = clock.now()
    evaluation = replace(_evaluate(network, nodes, settings), seconds=clock.now() - started)
    if not settings.weak_spots or settings.failure_model is not None:
        return evaluation
    known = evaluation.unreliability if evaluation.exact else None
    spots = find_weak_spots(network, nodes, settings.weak_spots, settings.budget(), known)
    return replace(evaluation, weak_spots=spots)


def _names(terminals: Sequence[Any]) -> object:
    """Nodes of a networkx graph may be anything, and are known by their text."""
    return terminals if isinstance(terminals, str) else [str(terminal) for terminal in terminals]


def _evaluate(network: Network, terminals: Ints, settings: _Settings) -> Evaluation:
    if settings.method == "monte-carlo":
        return _estimate(network, terminals, settings, "")
    if settings.failure_model is not None:
        if settings.method == "exact":
            raise InputError("exact evaluation needs independent links. Drop the failure model, or the method.")
        return _estimate(network, terminals, settings, "links do not fail independently")
    try:
        chances = exact_chances(system_of(network, terminals), settings.budget())
    except TooLarge as reason:
        obstacle = f"exact evaluation does not fit, since {reason}"
    else:
        return Evaluation(chances.reliability, chances.unreliability, True, chances.method)
    if settings.method == "exact":
        raise InputError(f"{obstacle}. Raise the limits of time and memory, or use the method 'auto'.")
    return _estimate(network, terminals, settings, obstacle)


def _estimate(network: Network, terminals: Ints, settings: _Settings, reason: str) -> Evaluation:
    model = build_model(network, settings.failure_model)
    rng = np.random.default_rng(settings.seed)
    budget = settings.budget()
    total = Estimate(0, 0)
    batch = _FIRST_BATCH
    while total.samples < settings.samples and not (total.samples and budget.expired()):
        drawn = estimate_reliability(network, terminals, model, min(batch, settings.samples - total.samples), rng)
        total = Estimate(total.samples + drawn.samples, total.disconnected + drawn.disconnected)
        batch = min(2 * batch, _LARGEST_BATCH)
    remarks = [reason and f"estimated by Monte Carlo: {reason}"]
    if total.samples < settings.samples:
        remarks.append(f"the time limit ended sampling after {total.samples:,} scenarios")
    return Evaluation(
        total.reliability,
        total.unreliability,
        exact=False,
        method="monte-carlo",
        samples=total.samples,
        interval=total.interval(),
        message="; ".join(filter(None, remarks)),
    )
