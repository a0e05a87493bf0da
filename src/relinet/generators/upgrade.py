"""A backbone to upgrade: existing links with ducts, candidates between near sites, and a target for each site."""

import math
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from relinet.arrays import Floats
from relinet.generators.family import seeded_rng
from relinet.instance import Draft
from relinet.network import Link, Network
from relinet.validation import Natural, OpenProbability, Positive, Probability, Schema


class Parameters(Schema):
    sites: Annotated[int, Field(strict=True, ge=10, le=500)]
    existing_ratio: Annotated[Positive, Field(ge=1, le=4)] = 1.4
    """Existing links for each site: a ring through all sites, and short chords at random."""
    link_ratio: Annotated[Positive, Field(ge=1, le=4.5)] = 4
    """Existing links and candidates together for each site."""
    ducts: Natural = 20
    """Each is shared by two links that meet at a site, one of which exists."""
    duct_failure: Probability = 1.5e-5
    spacing: Annotated[Positive, Field(le=1000)] = 250
    """Each site has a square of this side in km, on average."""
    failure_per_km: Annotated[Positive, Field(le=1e-4)] = 4.5e-6
    site_risk: OpenProbability = 1e-5
    """The risk of each site's connection to the hub, which is the most central site."""
    seed: Natural = 0

    @model_validator(mode="after")
    def _counts_fit(self) -> Self:
        if self.link_ratio < self.existing_ratio:
            raise ValueError("link_ratio is below existing_ratio. Raise it.")
        return self


def generate(parameters: Parameters) -> Draft:
    """Scatter sites over a square. A link costs its length in whole km."""
    size = parameters.sites
    rng = seeded_rng("upgrade", size, parameters.seed)
    points = rng.integers(round(parameters.spacing * math.sqrt(size)) + 1, size=(size, 2))
    lengths = np.sqrt(((points[:, None] - points) ** 2).sum(axis=2)).round().clip(1)
    ring = [(min(pair), max(pair)) for pair in pairwise(_short_tour(lengths))]
    # Pairs are ranked by how near each end is among the other's neighbours, so that remote sites get links too.
    ranks = lengths.argsort(axis=1, kind="stable").argsort(axis=1, kind="stable")
    others = sorted({(u, v) for v in range(size) for u in range(v)} - set(ring))
    others.sort(key=lambda pair: (min(ranks[pair], ranks[pair[::-1]]), lengths[pair]))
    others = others[: round((parameters.link_ratio - 1) * size)]
    count = round((parameters.existing_ratio - 1) * size)
    chords = [others[at] for at in rng.permutation(max(len(others) // 2, count))[:count].tolist()]
    pairs = [*ring, *chords, *(pair for pair in others if pair not in chords)]
    links = [
        Link(f"{u}-{v}", str(u), str(v), float(lengths[u, v]), float(lengths[u, v]) * parameters.failure_per_km)
        for u, v in pairs
    ]
    shocks = []
    for at in rng.integers(size + count, size=parameters.ducts).tolist():
        site = pairs[at][rng.integers(2)]
        beside = [other for other, pair in enumerate(pairs) if site in pair and other != at]
        beside = [other for other in beside if other < size + count or rng.random() < 0.3]
        shocks.append({"links": [links[at].id, links[rng.choice(beside)].id], "probability": parameters.duct_failure})
    positions = {str(site): (float(x), float(y)) for site, (x, y) in enumerate(points.tolist())}
    existing = [link.id for link in links[: size + count]]
    hub = str(lengths.sum(axis=1).argmin())
    requirements = [{"terminals": [hub, site], "risk": parameters.site_risk} for site in positions if site != hub]
    return Draft(
        Network(links, nodes=list(positions), positions=positions, existing=existing),
        "min-cost-reliable",
        {"requirements": requirements, "failure_model": {"shocks": shocks}},
    )


def _short_tour(lengths: Floats) -> list[int]:
    """A closed tour that no reversal of a stretch shortens."""
    tour, improved = np.append(np.arange(len(lengths)), 0), True
    while improved:
        improved = False
        for first in range(1, len(lengths) - 1):
            before, start, ends, afters = tour[first - 1], tour[first], tour[first:-1], tour[first + 1 :]
            gains = lengths[before, start] + lengths[ends, afters] - lengths[before, ends] - lengths[start, afters]
            if gains.max() > 0:
                stretch = slice(first, first + gains.argmax() + 1)
                tour[stretch], improved = tour[stretch][::-1].copy(), True
    return tour.tolist()
