"""Every run of a study, as the page's scripts list, filter and show them."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from relinet.analysis.data.derived import GAPS
from relinet.analysis.data.histories import thinned_events
from relinet.analysis.data.metrics import plain
from relinet.analysis.data.runs import Runs, read_study
from relinet.analysis.report.packing import pack

_CHUNK = 1000
"""The runs whose logs and histories are packed together, to be unpacked when one of them is opened."""
_ALL_EVENTS, _EVENTS_A_RUN = 500_000, (6, 500)
_ALL_LOGS, _LOG_A_RUN = 8_000_000, (80, 20_000)
"""Events and characters: what all runs share, and the fewest and the most that one gets."""
_KEY_LENGTH = 12
_LONGEST_VALUE = 60

_WORDS = {"network": "Network", "method": "Method", "method_seed": "Seed", "status": "Status"}
_LISTED = {
    "objective": "Objective", "bound": "Bound", "gap": "Gap", "primal_gap": "Design gap", "seconds": "Seconds",
    "nodes": "Nodes", "cuts": "Cuts", "peak_memory_mb": "MB",
}  # fmt: skip
_UNLISTED = {"best": "Best known", "bound_gap": "Bound gap", "root_gap": "Root gap", "time_limit": "Limit (s)"}
_EXACT = ("objective", "bound", "best", "nodes", "cuts")
"""The metrics that need more than single precision."""


class RunList(NamedTuple):
    """``listing`` has the columns of all runs, and ``chunks`` their logs and histories, already packed."""

    listing: dict[str, Any]
    chunks: list[str]


def run_list(runs: Runs) -> RunList:
    frame = runs.frame
    varied = [name for name in frame if name.startswith("parameters.") and frame[name].nunique(dropna=False) > 1]
    words = [
        _words("Experiment", frame["experiments"]),
        *(_words(name.partition(".")[2], frame[name], role="parameter") for name in varied),
        *(_words(label, frame[name]) for name, label in _WORDS.items() if frame[name].notna().any()),
        _words("Stale", frame["stale"].map({True: "stale"}), role="unlisted"),
        _words("Key", frame["key"].str[:_KEY_LENGTH], role="key"),
    ]
    numbers = [
        {
            "label": label,
            "values": frame[name].to_numpy(np.float64 if name in _EXACT else np.float32),
            "style": "percent" if name in GAPS else "exact" if name in _EXACT else "rounded",
            "listed": name in _LISTED,
        }
        for name, label in (_LISTED | _UNLISTED).items()
        if frame[name].notna().any()
    ]
    instances = pd.factorize(frame["instance"])[0]
    listing = {"count": len(frame), "chunk": _CHUNK, "words": words, "numbers": numbers, "instances": instances}
    return RunList(listing, _chunks(runs))


def _words(label: str, column: pd.Series, role: str = "listed") -> dict[str, Any]:
    """Encode a column as its distinct values and a code for each run, which is -1 for none.

    A value is a list, since a run may be in several experiments.
    """
    codes, distinct = pd.factorize(column)
    values = [
        list(value) if isinstance(value, tuple) else [plain(value)[:_LONGEST_VALUE]] for value in distinct.tolist()
    ]
    return {"label": label, "role": role, "values": values, "codes": codes}


def _chunks(runs: Runs) -> list[str]:
    frame = runs.frame
    events = thinned_events(runs.path, _share(_ALL_EVENTS, len(frame), _EVENTS_A_RUN))
    starts = np.searchsorted(events.rows, np.arange(len(frame) + 1))
    stored = read_study(runs.path, ["details", "cuts"])[0]
    texts = {
        "logs": _tails(frame["log"].fillna(""), frame["status"] == "error"),
        "messages": frame["message"].fillna("").str[:2000].tolist(),
        **{name: stored[name].to_pylist() for name in stored.column_names},
    }
    chunks = []
    for first in range(0, len(frame), _CHUNK):
        bounds = starts[first : first + _CHUNK + 1]
        own = slice(bounds[0], bounds[-1])
        history = {name: getattr(events, name)[own].astype(np.float32) for name in ("seconds", "objectives", "bounds")}
        lines = {name: column[first : first + _CHUNK] for name, column in texts.items()}
        chunks.append(pack({"starts": bounds - bounds[0], **history, **lines}))
    return chunks


def _tails(logs: pd.Series, errors: pd.Series) -> list[str]:
    """Keep the end of each log. Errors share room of their own, so that chatty runs do not crowd them out."""
    room = {flag: _share(_ALL_LOGS, ((errors == flag) & (logs != "")).sum(), _LOG_A_RUN) for flag in (False, True)}
    return [
        log if len(log) <= room[error] else f"[runs.parquet has the start of this log]\n{log[-room[error] :]}"
        for log, error in zip(logs.tolist(), errors.tolist(), strict=True)
    ]


def _share(total: int, among: int, limits: tuple[int, int]) -> int:
    return int(np.clip(total // max(among, 1), *limits))
