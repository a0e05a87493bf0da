"""The benchmarking curves: what methods solve in how long, and how good their designs are by when.

An instance counts once for every method, however many seeds that has.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from relinet.analysis.data.caveats import named
from relinet.analysis.data.derived import gaps_after
from relinet.analysis.data.grouping import Axis
from relinet.analysis.data.runs import Runs
from relinet.analysis.data.selection import Selection
from relinet.analysis.data.statistics import SHORTEST
from relinet.analysis.plots.chart import Panel, Scale, Trace
from relinet.analysis.plots.kinds import Kind, Series
from relinet.arrays import Floats, Mask
from relinet.study.spec.outputs import Plot

_MAX_STEPS = 400
_SHARES = (-0.03, 1.03)
_NOTHING_SHARED = "No instance has a run of every series."
_LEAST_GAP = 0.01
"""A quality profile's axis reaches at least this far."""


class _Curves(Kind):
    needs_proofs = False
    """Whether the curve counts solved runs, and would be a flat zero for a heuristic however good."""

    def __init__(self, runs: Runs, plot: Plot, selection: Selection, axes: Sequence[Axis]) -> None:
        super().__init__(runs, plot, selection, axes)
        self.instances = selection.siblings([plot.series.by])
        self.times = np.maximum(selection.numbers("time"), SHORTEST)
        self._errors = (selection.trait("status") == "error").to_numpy()
        self._heuristic = selection.flags("heuristic") & self.needs_proofs

    def panel(self, members: Sequence[Series]) -> Panel:
        """Draw the series that have a place on such a curve, and name the others."""
        exact = [replace(series, runs=series.runs[~self._heuristic[series.runs]]) for series in members]
        shown = [series for series in exact if not self._errors[series.runs].all()]
        runs = np.concatenate([series.runs for series in members])
        left_out = {
            "Heuristics are left out": self.selection.trait("method")[runs[self._heuristic[runs]]],
            "Only errors": pd.Series([s.name for s in exact if len(s.runs) and self._errors[s.runs].all()]),
        }
        remarks = [f"{reason}: {named(names)}" for reason, names in left_out.items() if len(names)]
        panel = self.curves(shown) if shown else Panel(Scale(""), Scale(""), [])
        return replace(panel, remarks=[*panel.remarks, *remarks])

    def curves(self, members: Sequence[Series]) -> Panel:
        raise NotImplementedError

    def shared(self, members: Sequence[Series], among: Mask | None = None) -> tuple[list[Series], int]:
        """Keep the flagged runs on the instances that every series has such a run of, and count those instances."""
        flagged = [series.runs if among is None else series.runs[among[series.runs]] for series in members]
        common = list(set.intersection(*(set(self.instances[runs].tolist()) for runs in flagged)))
        kept = (runs[np.isin(self.instances[runs], common)] for runs in flagged)
        return [replace(series, runs=runs) for series, runs in zip(members, kept, strict=True)], len(common)

    def shares(self, series: Series) -> Floats:
        """Give each run's share of its series, in which all instances weigh the same."""
        _, owners, counts = np.unique(self.instances[series.runs], return_inverse=True, return_counts=True)
        return 1 / (counts[owners] * len(counts))

    def steps(self, series: Series, events: Floats, rises: Floats, x: Scale) -> Trace:
        """Draw a staircase on which each run has one step, unless its event is missing or infinite."""
        happen = np.isfinite(events)
        trace = _staircase(series, events[happen], rises[happen], x)
        owners = np.searchsorted(trace.x, events[happen])
        return replace(trace, runs=self.selection.rows[series.runs[happen]], owners=owners)


class Solved(_Curves):
    """The number of instances solved within each time."""

    needs_proofs = True

    def curves(self, members: Sequence[Series]) -> Panel:
        weights, solved = self.selection.weights, np.where(self.selection.flags("solved"), self.times, np.inf)
        runs = np.concatenate([series.runs for series in members])
        x = Scale("Seconds", log=True, limits=_span(self.times[runs]))
        most = max(weights[series.runs].sum() for series in members)
        label = "Runs solved" if (weights[runs] == 1).all() else "Solved, mean over seeds"
        y = Scale(label, whole=True, limits=(_SHARES[0] * most, _SHARES[1] * most))
        return Panel(x, y, [self.steps(series, solved[series.runs], weights[series.runs], x) for series in members])


class Profile(_Curves):
    """Dolan and Moré's performance profiles. A method's time on an instance is the median over its seeds."""

    needs_proofs = True

    def curves(self, members: Sequence[Series]) -> Panel:
        members, count = self.shared(members)
        times = pd.Series(np.where(self.selection.flags("solved"), self.times, np.inf))
        medians = [times[series.runs].groupby(self.instances[series.runs]).median() for series in members]
        fastest = pd.concat(medians, axis="columns").min(axis="columns")
        ratios = [
            (own / fastest).reindex(self.instances[series.runs]).to_numpy()
            for series, own in zip(members, medians, strict=True)
        ]
        slowest = np.nan_to_num(np.concatenate(ratios), nan=1, posinf=1).max(initial=1.0)
        x = Scale("Time as a multiple of the fastest", log=True, limits=(1.0, max(1.3 * slowest, 2.0)))
        traces = [self.steps(s, own, self.shares(s), x) for s, own in zip(members, ratios, strict=True)]
        return _of_shares(x, "Share of", traces, count)


class Quality(_Curves):
    """Quality profiles: how often the final design is within a gap of the best known."""

    timed = False

    def curves(self, members: Sequence[Series]) -> Panel:
        members, count = self.shared(members, np.isfinite(self.selection.numbers("best")))
        gaps = self.selection.numbers("primal_gap")
        widest = np.nan_to_num(gaps[np.concatenate([series.runs for series in members])]).max(initial=_LEAST_GAP)
        x = Scale("Gap to the best known design", percent=True, limits=(0.0, 1.1 * widest))
        traces = [self.steps(series, gaps[series.runs], self.shares(series), x) for series in members]
        return _of_shares(x, "Share of", traces, count)


class Convergence(_Curves):
    """The mean primal gap over time. A run's gap is 100% before its first design, and stays when the run has ended."""

    def __init__(self, runs: Runs, plot: Plot, selection: Selection, axes: Sequence[Axis]) -> None:
        super().__init__(runs, plot, selection, axes)
        gaps = gaps_after(runs.progress, runs.frame)
        self._changes = gaps - np.where(runs.progress.first, 1.0, np.roll(gaps, 1))
        self._seconds = np.maximum(runs.progress.seconds, SHORTEST)

    def curves(self, members: Sequence[Series]) -> Panel:
        members, count = self.shared(members, np.isfinite(self.selection.numbers("best")))
        rows, runs = self.runs.progress.rows, np.concatenate([series.runs for series in members])
        seconds = self._seconds[np.isin(rows, self.selection.rows[runs])]
        x = Scale("Seconds", log=True, limits=_span(np.concatenate([seconds, self.times[runs]])))
        traces = []
        for series in members:
            own = self.selection.rows[series.runs]
            shares = np.bincount(own, self.shares(series), len(self.runs.frame))[rows]
            trace = _staircase(series, self._seconds[shares > 0], (shares * self._changes)[shares > 0], x)
            traces.append(replace(trace, y=(1 + trace.y).round(12), runs=own))
        panel = _of_shares(x, "Mean gap on", traces, count)
        return replace(panel, y=replace(panel.y, log=True, limits=None)) if "y" in self.plot.log else panel


def _staircase(series: Series, events: Floats, rises: Floats, x: Scale) -> Trace:
    """Sum up the ``rises`` of the ``events`` that have happened by each place."""
    assert x.limits is not None
    first, last = x.limits
    corners = events if len(events) <= _MAX_STEPS else (np.geomspace if x.log else np.linspace)(first, last, _MAX_STEPS)
    # Staggered markers keep coinciding curves apart.
    along = (np.arange(5) + (0.15 + 0.382 * series.look) % 1) / 5
    marks = first * (last / first) ** along if x.log else first + (last - first) * along
    places = np.unique([first, last, *corners, *marks])
    heights = np.bincount(np.searchsorted(places, events), rises, len(places)).cumsum()
    return Trace(series.name, series.look, "steps", places, heights, marked=np.searchsorted(places, marks).tolist())


def _of_shares(x: Scale, label: str, traces: Sequence[Trace], count: int) -> Panel:
    y = Scale(f"{label} {count:,} instance{'s' * (count != 1)}", percent=True, limits=_SHARES)
    return Panel(x, y, traces) if count else Panel(x, y, [], [_NOTHING_SHARED])


def _span(times: Floats) -> tuple[float, float]:
    known = times[np.isfinite(times)]
    return (known.min() / 1.5, known.max() * 1.2) if len(known) else (0.1, 10.0)
