"""Which run is compared with which, and what a limit leaves known of the comparison."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from relinet.analysis.data.metrics import efforts, full_names, numbers, trait
from relinet.arrays import Floats, Ints, Mask
from relinet.study.spec.outputs import Comparison, Value

_FAR_LONGER = 2.0**40
"""A power of two, so that a formula such as ``nodes / seconds`` comes out the same to the last bit."""


class Compared(NamedTuple):
    """Each run's comparison with its partners, which is NaN if it has none.

    Without limits a value could only be larger where it ``rises``, only smaller where it ``falls``, and anything where
    it does both. Runs that are compared with the same partners have the same number in ``pairs``.
    """

    values: Floats
    rises: Mask
    falls: Mask
    pairs: Ints


def compared(frame: pd.DataFrame, value: Value, partners: Mask) -> Compared:
    """Compare each run's metric with that of its ``partners``, as ``value`` declares. Errors take no part."""
    assert value.of is not None
    pairs = codes([trait(frame, name) for name in value.match]) if value.match else siblings(frame, value.versus)
    sound = (frame["status"] != "error").to_numpy()
    own, longer = (np.where(sound, numbers(runs, value.of), np.nan) for runs in (frame, _given_longer(frame)))
    partners = partners & ~np.isnan(own)
    pools = codes([pd.Series(pairs), pd.Series(seed_pools(frame))])
    other, longer_other = (_of_partners(metrics, partners, pairs, pools, value) for metrics in (own, longer))
    values = _compare(own, other, value.compare)
    # The formula is free, so only trying it tells which way a run that was cut short would have moved it.
    moved = [_compare(longer, other, value.compare), _compare(own, longer_other, value.compare)]
    rivals = pd.Series(np.where(partners, pools, np.nan)).groupby(pairs).transform("nunique").to_numpy()
    itself = partners & (rivals == 1)
    return Compared(
        np.where(itself, _compare(own, own, value.compare), values),
        ~itself & (np.array(moved) > values).any(axis=0),
        ~itself & (np.array(moved) < values).any(axis=0),
        pairs,
    )


def siblings(frame: pd.DataFrame, apart_from: Collection[str]) -> Ints:
    """Number the runs so that two are equal if they differ in nothing but the named metrics, and a method's seed."""
    free = {full for name in apart_from for full in full_names(frame, name)}
    method = (
        []
        if any(name in ("method", "variant", "heuristic") or name.startswith("options.") for name in free)
        else ["method"]
    )
    inputs = ["problem", "network", *(name for name in frame if name.startswith("parameters."))]
    same_instance = free.isdisjoint(inputs)
    shared = ["instance"] if same_instance else [name for name in inputs if name not in free]
    return codes([frame[name] for name in (*shared, *method)] or [pd.Series(0, index=frame.index)])


def seed_pools(frame: pd.DataFrame) -> Ints:
    """Number the runs so that two are equal if they differ in nothing but their method's seed."""
    return codes([frame[name] for name in ("instance", "method", "time_limit")])


def codes(columns: list[pd.Series]) -> Ints:
    """Number the distinct combinations of values. Missing values are equal."""
    combined = np.zeros(len(columns[0]), dtype=np.int64)
    for column in columns:
        ranks, values = pd.factorize(column)
        combined = pd.factorize(combined * (len(values) + 1) + ranks + 1)[0]
    return combined


def _given_longer(frame: pd.DataFrame) -> pd.DataFrame:
    """Pretend that the runs that hit a limit went on for far longer."""
    factors = np.where(frame["hit_limit"], _FAR_LONGER, 1.0)
    return frame.assign(**{name: frame[name] * factors for name in efforts(frame)})


def _of_partners(metrics: Floats, partners: Mask, pairs: Ints, pools: Ints, value: Value) -> Floats:
    """Give each run one metric for all its partners. Seeds are averaged first: a minimum is never the luckiest seed."""
    seeds = pd.Series(metrics[partners]).groupby(pools[partners])
    pooled = seeds.mean()
    if value.statistic == "geomean":
        with np.errstate(divide="ignore", invalid="ignore"):
            geometric = np.exp(pd.Series(np.log(metrics[partners])).groupby(pools[partners]).mean())
        pooled = pooled.where(seeds.size() == 1, geometric)
    homes = pd.Series(pairs[partners]).groupby(pools[partners]).first()
    return pooled.groupby(homes).agg(value.partners).reindex(pairs).to_numpy(float)


def _compare(own: Floats, other: Floats, how: Comparison) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        if how == "difference":
            return own - other
        ratio = np.where(own == other, 1.0, other / own if how == "speedup" else own / other)
    return 1 - ratio if how == "saving" else ratio - 1 if how == "increase" else ratio
