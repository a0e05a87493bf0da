"""Listing the sets of values that a sweep stands for."""

import math
from itertools import product
from typing import Any

from relinet.errors import InputError
from relinet.study.spec.config import Choices, Sweep

MAX_RUNS = 5_000_000


def expand(sweep: Sweep) -> list[dict[str, Any]]:
    """Every combination, the last list in ``vary`` changing fastest."""
    refuse_past_limit(len(sweep.cases) * math.prod(map(len, sweep.vary.values())))
    varied = combinations(sweep.vary)
    return [{**sweep.parameters, **case, **values} for case in sweep.cases for values in varied]


def combinations(vary: Choices) -> list[dict[str, Any]]:
    refuse_past_limit(math.prod(map(len, vary.values())))
    return [dict(zip(vary, values, strict=True)) for values in product(*vary.values())]


def refuse_past_limit(runs: int) -> None:
    if runs > MAX_RUNS:
        raise InputError(f"this makes {runs:,} runs or more, past the limit of {MAX_RUNS:,}. Split the study.")
