"""Which runs a table or a plot shows, and what each contributes to a value."""

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from relinet.analysis.data.endings import stopped_sooner
from relinet.analysis.data.metrics import full_names, measure, numbers, plain, spelling, trait
from relinet.analysis.data.pairing import codes, compared, seed_pools, siblings
from relinet.arrays import Floats, Ints, Mask
from relinet.errors import InputError
from relinet.study.spec.outputs import Condition, Group, Output, Value, Where

_MONOTONE = ("mean", "geomean", "shifted-geomean", "median", "min", "max", "sum")
"""The statistics of which a bound on each sample gives a bound."""
_INPUTS = ("experiment", "problem", "network", "instance", "method", "variant", "method_seed", "heuristic")
_FAULTS = frozenset(("status", "check", "message"))
"""An output that asks for one of these means to see errors."""


class Samples(NamedTuple):
    """What each run contributes to a value. ``values`` is missing for a run that does not count.

    But for a limit, a comparison would be larger where it ``rises`` and smaller where it ``falls``. One that is
    ``undecided`` could be either, and is left out, as are the ``errors``. The value is about the runs that it
    ``concerns``, whatever their outcome. ``partners`` are the rows of the runs that these are compared with.
    """

    values: Any
    rises: Mask
    falls: Mask
    undecided: Mask
    errors: Mask
    concerns: Mask
    partners: Ints


class Selection:
    """The runs that an output shows. Arrays have an entry for each, in the order of the study."""

    def __init__(self, frame: pd.DataFrame, output: Output, groups: Iterable[Group] = ()) -> None:
        named = {*output.where, *(group.by for group in groups)}
        self._shows_faults = not _FAULTS.isdisjoint(named)
        self._pool = _in_experiments(frame, output, apart="experiment" in named)
        self._kept = _kept(self._pool, output) if len(self._pool) else np.zeros(0, dtype=np.bool_)
        self.rows: Ints = self._pool.index.to_numpy()[self._kept]
        """Each run's row in ``runs.parquet``."""

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def weights(self) -> Floats:
        """Each run's share among the seeds of its method, so that an instance counts once for every method."""
        pools = seed_pools(self._pool)[self._kept]
        return 1 / pd.Series(self.rows).groupby(pools).transform("nunique").to_numpy(float)

    def flags(self, name: str) -> Mask:
        return self._pool[name].to_numpy(np.bool_)[self._kept]

    @cached_property
    def stopped_sooner(self) -> Mask:
        shown = self._pool[["instance", "status", "time_limit", "hit_limit"]][self._kept].reset_index(drop=True)
        return stopped_sooner(shown).to_numpy(np.bool_)

    def once(self, positions: Ints) -> Ints:
        """Drop the repeats of a run that appears for several experiments."""
        if self._pool.index.is_unique:
            return positions
        return positions[np.unique(self.rows[positions], return_index=True)[1]]

    def trait(self, name: str) -> pd.Series:
        return self._shown(trait(self._pool, name))

    def distinct(self, name: str) -> tuple[list[Any], Ints]:
        """List a metric's values as the study first has them, filters aside, and each run's index in that list."""
        found, values = pd.factorize(trait(self._pool, name))
        return values.tolist(), found[self._kept]

    def numbers(self, formula: str) -> Floats:
        return numbers(self._pool, formula).to_numpy()[self._kept]

    def meets(self, where: Where) -> Mask:
        return meets(self._pool, where)[self._kept]

    def siblings(self, apart_from: Collection[str]) -> Ints:
        return siblings(self._pool, apart_from)[self._kept]

    def samples(self, value: Value) -> Samples:
        concerns = self.meets({name: rule for name, rule in value.where.items() if self._is_input(name)})
        measures = value.of is not None and value.statistic not in ("distinct", "list")
        hides_errors = (measures or "solved" in value.where) and not self._shows_faults
        errors = concerns & (self.trait("status") == "error").to_numpy()
        errors &= bool(value.versus) or (hides_errors and _FAULTS.isdisjoint([*value.where, value.of]))
        counted = self.meets(value.where) & ~errors
        rises = falls = np.zeros(len(self), dtype=np.bool_)
        partners = self.rows[:0]
        if value.versus:
            eligible = meets(self._pool, value.versus)
            found = compared(self._pool, value, eligible)
            metrics = pd.Series(found.values)
            partners = self._pool.index.to_numpy()[eligible & np.isin(found.pairs, found.pairs[self._kept][concerns])]
            if value.statistic in _MONOTONE:
                rises, falls = (counted & flags[self._kept] for flags in (found.rises, found.falls))
        elif value.of is None:
            metrics = pd.Series(1.0, index=self._pool.index)
        else:
            metrics = (numbers if value.statistic in (*_MONOTONE, "std") else measure)(self._pool, value.of)
        undecided = rises & falls
        values = self._shown(metrics).where(counted & ~undecided).to_numpy()
        return Samples(values, rises & ~undecided, falls & ~undecided, undecided, errors, concerns, partners)

    def _is_input(self, name: str) -> bool:
        return name in _INPUTS or any(f.startswith(("parameters.", "options.")) for f in full_names(self._pool, name))

    def _shown(self, metrics: pd.Series) -> pd.Series:
        return metrics[self._kept].reset_index(drop=True)


def meets(frame: pd.DataFrame, where: Where) -> Mask:
    """Flag the runs for which all conditions hold."""
    kept = np.ones(len(frame), dtype=np.bool_)
    for name, condition in where.items():
        metrics = trait(frame, name)
        if name == "method":
            # A label stands for all its variants.
            listed = [*map(plain, condition.among or ()), *map(plain, condition.other_than)]
            metrics = metrics.mask(frame["method_label"].isin(listed) & ~metrics.isin(listed), frame["method_label"])
        ranks, values = pd.factorize(metrics)
        # A run that lacks the metric has the rank -1. It differs from every value, and meets nothing else.
        lacking = condition == Condition(other_than=condition.other_than)
        kept &= np.append(_allowed(name, values, condition), lacking)[ranks]
    return kept


def _in_experiments(frame: pd.DataFrame, output: Output, *, apart: bool) -> pd.DataFrame:
    """Keep the runs of the output's experiments. With these ``apart``, a run appears once for each of its own."""
    if apart:
        frame = frame.assign(experiment=frame["experiments"]).explode("experiment")
        return frame.loc[frame["experiment"].isin(output.experiments).to_numpy()] if output.experiments else frame
    if not output.experiments:
        return frame
    wanted = set(output.experiments)
    return frame.loc[np.array([not wanted.isdisjoint(names) for names in frame["experiments"]], dtype=np.bool_)]


def _kept(frame: pd.DataFrame, output: Output) -> Mask:
    kept = meets(frame, output.where)
    if not output.throughout:
        return kept
    # To keep a method's lucky seeds and drop the others would flatter it.
    wanted = meets(frame, {name: rule for name, rule in output.where.items() if name == "method_seed"})
    kept &= pd.Series(kept | ~wanted).groupby(seed_pools(frame)).transform("all").to_numpy()
    # The values in question are those that the conditions on these same parameters allow.
    asked = meets(frame, {name: rule for name, rule in output.where.items() if name in output.throughout})
    settings = pd.Series(codes([trait(frame, name) for name in output.throughout]))
    reached = settings.where(kept).groupby(siblings(frame, output.throughout)).transform("nunique")
    return kept & (reached == settings[asked].nunique()).to_numpy()


def _allowed(name: str, values: pd.Index, condition: Condition) -> Mask:
    allowed = np.ones(len(values), dtype=np.bool_)
    if condition.among is not None or condition.other_than:
        spelt = pd.Index([spelling(value) for value in values], dtype=object)
        allowed &= ~spelt.isin([spelling(value) for value in condition.other_than])
        if condition.among is not None:
            allowed &= spelt.isin([spelling(value) for value in condition.among])
    try:
        if condition.min is not None:
            allowed &= values.astype(float) >= condition.min
        if condition.max is not None:
            allowed &= values.astype(float) <= condition.max
    except (TypeError, ValueError):
        raise InputError(f"{name!r} is not a number, so it has no 'min' or 'max'. List its values.") from None
    return allowed
