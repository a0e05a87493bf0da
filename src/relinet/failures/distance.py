"""Correlations that fall with the distance between links' midpoints (Barrera et al., Sect. 5)."""

import numpy as np

from relinet.arrays import Floats
from relinet.errors import InputError
from relinet.failures.calibration import MAX_SHOCKS, Correlations
from relinet.formats.geometry import EARTH_RADIUS_KM, on_unit_sphere
from relinet.network import Network
from relinet.tolerances import TINY

_SURE_DECIMALS = 12
"""Beyond these, numpy's elementary functions differ between processors."""


def correlations_by_distance(network: Network, scale: float, peak: float, decimals: int) -> Correlations:
    """Give each pair ``peak * exp(-distance / scale)``, rounded. The paper's θ is 1 / ``scale``."""
    midpoints = _midpoints(network)
    correlations: Correlations = {}
    for link, midpoint in enumerate(midpoints):
        distances = np.linalg.norm(midpoints[link + 1 :] - midpoint, axis=1)
        if network.geographic:
            distances = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(distances / 2, 1))
        values = np.round(np.round(peak * np.exp(-distances / scale), _SURE_DECIMALS), decimals)
        correlations |= {(link, link + 1 + at): float(values[at]) for at in np.flatnonzero(values).tolist()}
        if len(correlations) > MAX_SHOCKS:
            raise InputError(f"over {MAX_SHOCKS:,} pairs of links are correlated. Lower 'scale' or 'decimals'.")
    return correlations


def _midpoints(network: Network) -> Floats:
    """Points in the plane, or on the unit sphere for a geographic network."""
    for link in network.links:
        for node in (link.tail, link.head):
            if node not in network.positions:
                raise InputError(
                    f"node {node!r} has no coordinates. Give 'positions' for all nodes, or list the 'correlations'."
                )
    places = np.array([network.positions.get(node, (0, 0)) for node in network.nodes], dtype=np.float64)
    if not network.geographic:
        return (places[network.tails] + places[network.heads]) / 2
    points = on_unit_sphere(places)
    sums = points[network.tails] + points[network.heads]
    return sums / np.maximum(np.linalg.norm(sums, axis=1, keepdims=True), TINY)
