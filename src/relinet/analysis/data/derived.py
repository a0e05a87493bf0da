"""Metrics that need more than one run, or a run's history."""

from typing import Any

import numpy as np
import pandas as pd

from relinet.analysis.data.histories import Events
from relinet.arrays import Floats

GAPS = ("gap", "root_gap", "primal_gap", "bound_gap", "proven_gap")


def signs(frame: pd.DataFrame) -> Floats:
    """Give 1 for each run that minimises and -1 for each that maximises."""
    return np.where(frame["maximise"].eq(True), -1.0, 1.0)


def best_objectives(frame: pd.DataFrame) -> pd.Series:
    """Find, for each run, the best objective of any checked design on its instance."""
    checked = frame["objective"].where(frame["check"] == "passed") * signs(frame)
    return checked.groupby(frame["instance"]).transform("min") * signs(frame)


def best_bounds(frame: pd.DataFrame) -> pd.Series:
    """Find, for each run, the strongest bound on its instance, of any run that is no error."""
    proved = frame["bound"].mask(frame["status"] == "error") * signs(frame)
    return proved.groupby(frame["instance"]).transform("max") * signs(frame)


def distance(first: Any, second: Any) -> Floats:
    """Take the distance between values as a share of the larger, as ``Result.gap`` does."""
    first, second = np.asarray(first, dtype=float), np.asarray(second, dtype=float)
    with np.errstate(invalid="ignore"):
        return np.where(first == second, 0.0, np.abs(first - second) / np.maximum(np.abs(first), np.abs(second)))


def gaps(frame: pd.DataFrame) -> dict[str, Floats]:
    """Judge each run's design and bounds by ``best`` and ``best_bound``, and not by its own other half."""
    objective = frame["objective"].mask(frame["check"] == "failed")
    # To leave out the runs that found no bound at all would flatter their method.
    unbounded = frame["hit_limit"] & ~frame["heuristic"] & frame["bound"].isna() & frame["best"].notna()
    return {
        "primal_gap": distance(objective, frame["best"]),
        "proven_gap": distance(objective, frame["best_bound"]),
        "bound_gap": np.where(unbounded, 1.0, distance(frame["bound"], frame["best"])),
        "root_gap": distance(frame["root_bound"], frame["best"]),
    }


def gaps_after(designs: Events, frame: pd.DataFrame) -> Floats:
    """Give the primal gap after each event. It is 1 without a design, and for a run whose design failed the check."""
    found = np.minimum(distance(designs.objectives, frame["best"].to_numpy(float)[designs.rows]), 1)
    return np.where((frame["check"] == "failed").to_numpy()[designs.rows], 1.0, np.nan_to_num(found, nan=1.0))


def primal_integrals(designs: Events, frame: pd.DataFrame) -> Floats:
    """Integrate each run's primal gap (Berthold, 2013) until it is solved, or else up to its limit.

    A heuristic that ends early keeps its gap until then. Without a known design the integral is missing.
    """
    horizon = frame["seconds"].where(frame["solved"] | frame["time_limit"].isna(), frame["time_limit"])
    ends = horizon.mask((frame["status"] == "unsupported") | frame["best"].isna()).to_numpy(float)
    until = np.minimum(np.where(designs.last, np.inf, np.roll(designs.seconds, -1)), ends[designs.rows])
    saved = (1 - gaps_after(designs, frame)) * np.maximum(until - designs.seconds, 0)
    return np.maximum(ends - np.bincount(designs.rows, saved, len(frame)), 0)


def found_seconds(designs: Events, count: int) -> Floats:
    """Say when each of ``count`` runs found its last design."""
    seconds = np.full(count, np.nan)
    last = designs.among(designs.last)
    seconds[last.rows] = last.seconds
    return seconds
