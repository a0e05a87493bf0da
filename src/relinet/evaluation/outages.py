"""How often the terminals get separated, where each component is repaired on its own."""

from collections.abc import Callable, Sequence

import numpy as np

from relinet.arrays import Floats
from relinet.evaluation.cuts import Parts
from relinet.evaluation.system import System
from relinet.formats.tables.units import HOURS_A_YEAR

_STEP = 1e-4
"""The most by which a probability is moved, as a share of itself. This leaves about eight digits."""


def exact_outages(system: System, repair_rates: Floats, evaluate: Callable[[System], Floats]) -> Floats:
    """The outages a year behind each of the unreliabilities that ``evaluate`` gives, from two more evaluations.

    They are the sum over the components of Birnbaum's importance times the component's failures a year. That is
    the derivative of the unreliability, a polynomial, in the direction of those failures a year.
    """
    failures, survivals = system.component_chances()
    a_year = failures * repair_rates * HOURS_A_YEAR
    moved = a_year > 0
    step = _STEP * (np.minimum(failures, survivals)[moved] / a_year[moved]).min()
    more, fewer = (
        evaluate(_with_chances(system, failures + by, survivals - by)) for by in np.outer([step, -step], a_year)
    )
    return np.maximum(more - fewer, 0) / (2 * step)


def outages_from_cuts(unreliability: float, failures: Floats, repair_rates: Floats, cuts: Sequence[Parts]) -> float:
    """Approximate the outages a year: a failed cut lasts until the first of its components is repaired."""
    chances = np.array([failures[list(cut)].prod() for cut in cuts])
    rates = np.array([repair_rates[list(cut)].sum() for cut in cuts])
    return unreliability * HOURS_A_YEAR * float(np.average(rates, weights=chances if chances.any() else None))


def _with_chances(system: System, failures: Floats, survivals: Floats) -> System:
    links = len(system.tails)
    pairs = zip(system.shocks, failures[links:].tolist(), survivals[links:].tolist(), strict=True)
    shocks = tuple(shock._replace(failure=failure, survival=survival) for shock, failure, survival in pairs)
    return system._replace(failures=failures[:links], survivals=survivals[:links], shocks=shocks)
