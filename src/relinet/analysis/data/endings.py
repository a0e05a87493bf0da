"""How each run ended, and what that makes of its time."""

from collections.abc import Mapping

import pandas as pd

_EARLY = 0.5
"""A method may stop a little before its limit, so only one that used under this share of it surely ended by itself."""
_LATE = 0.9
"""A heuristic that used this share of its limit is taken to have been stopped by it."""


def endings(frame: pd.DataFrame, declared: Mapping[str, bool]) -> dict[str, pd.Series]:
    """Work out ``solved``, ``heuristic``, ``hit_limit`` and ``time``. ``declared`` says which methods are heuristics.

    An exact method is charged its limit for a run that it did not solve. A heuristic has no solving to do, and has the
    time that it used. An error has no time: it says nothing of how long the method would have taken.
    """
    status, seconds, limit = frame["status"], frame["seconds"], frame["time_limit"]
    solved = status.isin(["optimal", "infeasible"])
    stopped = status.isin(["feasible", "unknown"])
    said = frame["method"].map(declared)
    heuristic = said.eq(True) | (said.isna() & _acts_as_heuristic(frame, solved, stopped))
    hit_limit = (status == "memory") | (stopped & (~heuristic | (seconds >= _LATE * limit)))
    time = seconds.mask(hit_limit & ~heuristic & limit.notna(), limit).mask(status.isin(["error", "unsupported"]))
    return {"solved": solved, "heuristic": heuristic, "hit_limit": hit_limit, "time": time}


def stopped_sooner(frame: pd.DataFrame) -> pd.Series:
    """Flag the runs that hit a shorter time limit than another of these runs had on their instance."""
    longest = frame["time_limit"].groupby(frame["instance"].to_numpy()).transform("max")
    return frame["hit_limit"] & (frame["status"] != "memory") & (frame["time_limit"] < longest)


def _acts_as_heuristic(frame: pd.DataFrame, solved: pd.Series, stopped: pd.Series) -> pd.Series:
    """Flag the runs of the methods that find designs but never a bound, or mostly end by themselves with no proof."""
    kinds = {
        "ended": solved | stopped,
        "early": stopped & (frame["seconds"] < _EARLY * frame["time_limit"]),
        "designs": frame["status"] == "feasible",
        "bounds": (frame["status"] == "optimal") | frame["bound"].notna(),
    }
    counts = pd.DataFrame(kinds).groupby([frame["problem"], frame["method"]], dropna=False).transform("sum")
    return (2 * counts["early"] > counts["ended"]) | ((counts["designs"] > 0) & (counts["bounds"] == 0))
