"""Which runs a table or a plot shows, and which run is compared with which."""

from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
import pandas as pd

from relinet.analysis.data.metrics import full_names, measure, numbers, spelling, trait
from relinet.arrays import Floats, Ints, Mask
from relinet.errors import InputError
from relinet.study.spec.outputs import Condition, Group, Output, Value, Where


class Selection:
    """The runs that an output shows. Arrays have an entry for each, in the order of the study."""

    def __init__(self, frame: pd.DataFrame, output: Output, groups: Iterable[Group] = ()) -> None:
        self._pool = _in_experiments(frame, output, groups)
        self._kept = _kept(self._pool, output) if len(self._pool) else np.zeros(0, dtype=np.bool_)
        self.rows: Ints = self._pool.index.to_numpy()[self._kept]
        """Each run's row in ``runs.parquet``."""

    def __len__(self) -> int:
        return len(self.rows)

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

    def samples(self, value: Value) -> pd.Series:
        """Give what each run contributes to a value, which is missing for a run that does not count."""
        if value.of is None:
            metrics = pd.Series(1.0, index=self._pool.index)
        elif value.versus:
            metrics = _compared(self._pool, value, value.of)
        elif value.statistic in ("count", "share", "distinct", "list"):
            metrics = measure(self._pool, value.of)
        else:
            metrics = numbers(self._pool, value.of)
        return self._shown(metrics).where(self.meets(value.where))

    def _shown(self, metrics: pd.Series) -> pd.Series:
        return metrics[self._kept].reset_index(drop=True)


def meets(frame: pd.DataFrame, where: Where) -> Mask:
    """Flag the runs for which all conditions hold."""
    kept = np.ones(len(frame), dtype=np.bool_)
    for name, condition in where.items():
        ranks, values = pd.factorize(trait(frame, name))
        # A run that lacks the metric has the rank -1. It differs from every value, and meets nothing else.
        lacking = condition == Condition(other_than=condition.other_than)
        kept &= np.append(_allowed(name, values, condition), lacking)[ranks]
    return kept


def siblings(frame: pd.DataFrame, apart_from: Collection[str]) -> Ints:
    """Number the runs so that two are equal if they differ in nothing but the named metrics."""
    free = {full for name in apart_from for full in full_names(frame, name)}
    method = [] if any(name == "method" or name.startswith("options.") for name in free) else ["method"]
    inputs = ["problem", "network", *(name for name in frame if name.startswith("parameters."))]
    same_instance = free.isdisjoint(inputs)
    shared = ["instance"] if same_instance else [name for name in inputs if name not in free]
    return codes([frame[name] for name in (*shared, *method)] or [pd.Series(0, index=frame.index)])


def codes(columns: list[pd.Series]) -> Ints:
    """Number the distinct combinations of values. Missing values are equal."""
    combined = np.zeros(len(columns[0]), dtype=np.int64)
    for column in columns:
        ranks, values = pd.factorize(column)
        combined = pd.factorize(combined * (len(values) + 1) + ranks + 1)[0]
    return combined


def _in_experiments(frame: pd.DataFrame, output: Output, groups: Iterable[Group]) -> pd.DataFrame:
    """Keep the runs of the output's experiments. Grouped by ``experiment``, a run appears once for each of its own."""
    if "experiment" in (*output.where, *(group.by for group in groups)):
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
    # The values in question are those that the conditions on these same parameters allow.
    asked = meets(frame, {name: rule for name, rule in output.where.items() if name in output.throughout})
    settings = pd.Series(codes([trait(frame, name) for name in output.throughout]))
    reached = settings.where(kept).groupby(siblings(frame, output.throughout)).transform("nunique")
    return kept & (reached == settings[asked].nunique()).to_numpy()


def _compared(frame: pd.DataFrame, value: Value, formula: str) -> pd.Series:
    """Compare each run's metric with its partner's, as ``value`` declares."""
    own = numbers(frame, formula)
    pairs = codes([trait(frame, name) for name in value.match]) if value.match else siblings(frame, value.versus)
    other = own.where(meets(frame, value.versus)).groupby(pairs).transform(value.partners)
    ratio = (own / other).mask(own == other, 1.0)
    return {
        "ratio": ratio,
        "speedup": (other / own).mask(own == other, 1.0),
        "saving": 1 - ratio,
        "increase": ratio - 1,
        "difference": own - other,
    }[value.compare]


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
