"""Statistics of a set of runs, and tests between two."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from relinet.analysis.data.metrics import plain
from relinet.arrays import Floats, Mask
from relinet.study.spec.outputs import Value

SHORTEST = 1e-6
"""Times are raised to this many seconds before they are divided."""

MIN_PAIRS = 6
"""With fewer, no signed-rank test can reach the 5% level, and an interval rests on a guess at the spread."""

_REDUCTIONS: dict[str, Callable[[Floats], Any]] = {
    "mean": np.mean,
    "median": np.median,
    "min": np.min,
    "max": np.max,
    "sum": np.sum,
    "std": lambda samples: np.std(samples, ddof=1) if len(samples) > 1 else math.nan,
}


class Limited(NamedTuple):
    """How many of a comparison's pairs a limit made too low, made too high, and left with nothing to say."""

    low: int = 0
    high: int = 0
    both: int = 0

    @classmethod
    def of(cls, low: Mask, high: Mask, both: Mask) -> "Limited":
        return cls(int(low.sum()), int(high.sum()), int(both.sum()))

    @property
    def relation(self) -> str:
        """How the true value lies to the measured one; empty if they are equal, or if it may lie on either side."""
        return "" if bool(self.low) == bool(self.high) else "≥" if self.low else "≤"


class Paired(NamedTuple):
    """The geometric mean of the ratios of two series of times, its 95% interval, and the signed-rank test's p."""

    pairs: int
    ratio: float
    low: float
    high: float
    p: float
    faster: int
    slower: int
    limited: Limited


def summarise(samples: Any, value: Value, among: int) -> float | str:
    """Take a value's statistic of an array of samples, of which a share is taken ``among`` so many runs."""
    samples = samples[pd.notna(samples)]
    match value.statistic:
        case "count":
            return len(samples)
        case "share":
            return len(samples) / among if among else math.nan
        case "distinct":
            return len(pd.unique(samples))
        case _ if not len(samples):
            return math.nan
        case "list":
            distinct = pd.unique(samples).tolist()
            return ", ".join(map(plain, distinct if any(isinstance(v, str) for v in distinct) else sorted(distinct)))
        case "geomean":
            return shifted_geomean(samples, 0.0)
        case "shifted-geomean":
            return shifted_geomean(samples, value.shift)
        case name:
            with np.errstate(invalid="ignore"):
                return float(_REDUCTIONS[name](samples))


def shifted_geomean(samples: Floats, shift: float) -> float:
    """Add ``shift``, take the geometric mean, and take ``shift`` off again.

    >>> round(shifted_geomean(np.array([0.0, 3.0]), 1), 9)
    1.0
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(np.exp(np.log(samples + shift).mean()) - shift) if len(samples) else math.nan


def paired_test(times: Floats, reference: Floats, cut: Mask | None = None, reference_cut: Mask | None = None) -> Paired:
    """Compare times on the same instances: Student's interval and Wilcoxon's test, both on the ratios' logarithms.

    A time that a limit ``cut`` short would have been longer. It is never the faster of two, and where both are cut the
    pair has no ratio. A pair in which a time is missing is no pair.
    """
    known = ~np.isnan(times + reference)
    low, high = (known & (False if flags is None else flags) for flags in (cut, reference_cut))
    both = low & high
    logs = np.log(np.maximum(times, SHORTEST) / np.maximum(reference, SHORTEST))
    faster, slower = (logs < 0) & ~low, (logs > 0) & ~high
    decided, logs = logs[faster | slower], logs[known & ~both]
    count = len(logs)
    mean = float(logs.mean()) if count else math.nan
    half = p = math.nan
    # scipy.stats takes a second to import, which small studies are spared.
    if count >= MIN_PAIRS:
        from scipy.special import stdtrit

        half = stdtrit(count - 1, 0.975) * logs.std(ddof=1) / math.sqrt(count)
    if len(decided) >= MIN_PAIRS:
        from scipy.stats import wilcoxon

        p = float(wilcoxon(decided).pvalue)
    with np.errstate(over="ignore"):
        ratio, least, most = np.exp([mean, mean - half, mean + half]).tolist()
    limited = Limited.of(low & ~both, high & ~both, both)
    return Paired(int(known.sum()), ratio, least, most, p, int(faster.sum()), int(slower.sum()), limited)


def pooled_times(frame: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Give the runs with equal ``keys``, a method's seeds, one ``time``: the geometric mean. Any may ``hit_limit``."""
    seeds = frame.assign(log=np.log(np.maximum(frame["time"], SHORTEST))).groupby(keys, sort=False)
    time = seeds["time"].first().where(seeds["time"].count() <= 1, np.exp(seeds["log"].mean()))
    return pd.DataFrame({"time": time, "hit_limit": seeds["hit_limit"].any()})


def holm(p_values: Sequence[float]) -> list[float]:
    """Adjust p-values for being tested together, by Holm's method. Missing ones stay so.

    >>> holm([0.04, 0.01, math.nan])
    [0.04, 0.02, nan]
    """
    adjusted, highest = list(p_values), 0.0
    tested = sorted((p, at) for at, p in enumerate(p_values) if not math.isnan(p))
    for place, (p, at) in enumerate(tested):
        adjusted[at] = highest = min(max(highest, (len(tested) - place) * p), 1.0)
    return adjusted
