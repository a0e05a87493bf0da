"""Listing the sets of values that a sweep stands for."""

import math
from itertools import product
from typing import Any

from relinet.errors import InputError
from relinet.study.spec.config import Sweep

MAX_RUNS = 5_000_000


def expand(sweep: Sweep) -> list[dict[str, Any]]:
    """Every combination, the last list in ``vary`` changing fastest."""
    refuse_past_limit(len(sweep.cases) * math.prod(map(len, sweep.vary.values())))
    return [
        {**sweep.parameters, **case, **dict(zip(sweep.vary, values, strict=True))}
        for case in sweep.cases
        for values in product(*sweep.vary.values())
    ]


def refuse_past_limit(runs: int) -> None:
    if runs > MAX_RUNS:
        raise InputError(f"this makes {runs:,} runs or more, past the limit of {MAX_RUNS:,}. Split the study.")
