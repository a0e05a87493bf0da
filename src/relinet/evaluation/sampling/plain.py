"""Plain sampling up to a precision, which serves every failure model but cannot see rare events."""

from collections.abc import Callable

import numpy as np

from relinet import clock
from relinet.arrays import Ints
from relinet.evaluation.monte_carlo import wilson_interval
from relinet.evaluation.sampling.rare_events import Effort, Estimation

DEFAULT_SAMPLES = 1_000_000
_FIRST_BATCH, _LARGEST_BATCH = 2**10, 2**18


def estimate_plainly(count_failures: Callable[[int], Ints], effort: Effort) -> list[Estimation]:
    """Estimate some probabilities together. ``count_failures`` draws so many scenarios, and counts for each."""
    deadline = clock.now() + effort.seconds
    most = effort.samples or (np.inf if effort.relative_error else DEFAULT_SAMPLES)
    samples, batch, failures = 0, _FIRST_BATCH, np.zeros(1, np.int64)
    while True:
        size = int(min(batch, most - samples))
        failures = failures + count_failures(size)
        samples += size
        batch = min(2 * batch, _LARGEST_BATCH)
        found = [from_counts(count, samples) for count in failures.tolist()]
        precise = all(each.relative_error <= (effort.relative_error or 0) for each in found)
        if precise or samples >= most or clock.now() > deadline:
            return found


def from_counts(failures: int, samples: int) -> Estimation:
    """The share of scenarios that failed, with Wilson's interval."""
    return Estimation(failures / samples, wilson_interval(failures, samples), (0.0, 1.0), samples)


def at_least(found: Estimation, bound: float) -> Estimation:
    """Raise an estimate and its interval to a proved lower bound."""
    low, high = (max(end, bound) for end in found.interval)
    return Estimation(max(found.unreliability, bound), (low, high), (bound, found.bounds[1]), found.samples)


def shortfall(found: Estimation, effort: Effort) -> str:
    """Say which limit ended sampling before it had done what was asked, if one did."""
    most = effort.samples or (np.inf if effort.relative_error else DEFAULT_SAMPLES)
    if effort.relative_error and found.relative_error <= effort.relative_error:
        return ""
    if found.samples >= most and not effort.relative_error:
        return ""
    limit = "the time limit" if found.samples < most else "their number"
    error = f", at a relative error of {found.relative_error:.2g}" if found.unreliability else ""
    return f"{limit} ended sampling after {found.samples:,} scenarios{error}"
