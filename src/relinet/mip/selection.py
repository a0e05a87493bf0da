"""Choosing, from one round's cuts, deep ones that are not nearly parallel."""

from collections.abc import Sequence

import numpy as np

from relinet.arrays import Floats
from relinet.mip.model import Row
from relinet.tolerances import TINY


def select_rows(
    rows: Sequence[Row], point: Floats, *, least_violation: float, parallelism: float, most: int | None = None
) -> list[Row]:
    """Take violated rows by falling depth, skipping any whose cosine with a taken one reaches ``parallelism``.

    Depth is violation over the 1-norm, as in Song and Luedtke, Sect. 4.1. At an integral point pass a
    ``least_violation`` near zero, so that a violated row is never lost.
    """
    violations = [row.violation(point) for row in rows]
    depths = {
        at: violation / max(np.abs(rows[at].coefficients).sum(), TINY)
        for at, violation in enumerate(violations)
        if violation > least_violation
    }
    room = min(len(depths), most or len(depths))
    directions = np.zeros((len(point), room))
    taken: list[Row] = []
    for at in sorted(depths, key=lambda at: -depths[at]):
        row = rows[at]
        direction = row.coefficients / max(float(np.linalg.norm(row.coefficients)), TINY)
        if not taken or np.abs(direction @ directions[row.columns, : len(taken)]).max() < parallelism:
            directions[row.columns, len(taken)] = direction
            taken.append(row)
            if len(taken) == room:
                break
    return taken
