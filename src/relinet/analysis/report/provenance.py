"""Where a study's runs came from."""

import pandas as pd

from relinet.analysis.data.metrics import plain

_MAX_VALUES = 8
_ORIGINS = {
    "relinet_version": "relinet",
    "commit": "Commit",
    "scip_version": "SCIP",
    "highs_version": "HiGHS",
    "numpy_version": "numpy",
    "cpu": "CPU",
    "host": "Host",
    "time_limit": "Time limit (s)",
    "memory_limit_mb": "Memory limit (MB)",
}


def provenance(frame: pd.DataFrame) -> dict[str, str]:
    """Say with what, where and when runs were solved. Where they differ, each value has its number of runs."""
    facts = {}
    for column, label in _ORIGINS.items():
        counts = frame[column][frame[column] != ""].value_counts()
        values = [plain(value) + (f" ({count:,} runs)" if len(counts) > 1 else "") for value, count in counts.items()]
        rest = len(values) - _MAX_VALUES
        facts[label] = "; ".join(values[:_MAX_VALUES]) + (f"; and {rest:,} more" if rest > 0 else "")
    if len(started := frame["started"].dropna()):
        facts["Started (UTC)"] = " to ".join(when[:19].replace("T", " ") for when in (started.min(), started.max()))
    if len(frame):
        facts["CPU time"], facts["Wall time"] = (_duration(frame[f"{kind}_seconds"].sum()) for kind in ("cpu", "wall"))
    return {label: text for label, text in facts.items() if text}


def _duration(seconds: float) -> str:
    size, unit = (3600, "hours") if seconds >= 7200 else (60, "minutes") if seconds >= 120 else (1, "seconds")
    return f"{seconds / size:,.1f} {unit}"
