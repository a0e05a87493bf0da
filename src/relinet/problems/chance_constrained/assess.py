"""Whether a design that meets the risk on its own scenarios also meets it on new ones."""

import math

from relinet.arrays import Mask
from relinet.instance import SUM_TOLERANCE
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.fresh_sample import assess_on_fresh_sample
from relinet.result import Details


def assess(instance: ChanceConstrained, design: Mask | None, seconds: float = math.inf) -> Details:
    """Report the reliability under the failure model itself, with a warning if it is below 1 - risk."""
    figures = assess_on_fresh_sample(instance.network, instance.terminals, instance.fresh, design, seconds)
    wanted = 1 - instance.risk - SUM_TOLERANCE
    if not figures or figures["fresh_reliability"] >= wanted:
        return figures
    risk, low, high = figures["fresh_unreliability"], 1 - figures["fresh_high"], 1 - figures["fresh_low"]
    estimated = f"by {figures['fresh_samples']:,} fresh scenarios (95% interval {low:.4g} to {high:.4g})"
    warning = (
        f"the design {'misses' if figures['fresh_high'] < wanted else 'may miss'} the risk {instance.risk:g}: its "
        f"unreliability is {risk:.4g}, {estimated if figures['fresh_samples'] else 'exactly'}. "
        "Solve with more scenarios or a lower risk."
    )
    return {**figures, "warning": warning}
