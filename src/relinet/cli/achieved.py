"""The reliability that a design achieves, in words, whatever problem it answers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from relinet.cli.problem_flags import Posed
from relinet.network import Link
from relinet.result import Details

_SECONDS = 1.0
"""How long an exact evaluation may take where the problem itself did not ask for one."""


def reliabilities(posed: Posed, links: Sequence[Link], details: Details) -> Iterator[str]:
    """Describe the figures that the problem gives, or else evaluate the design if its links fail independently."""
    fields = posed.draft.fields
    if "reliability" in details and "scenarios" in fields:
        yield f"{details['reliability']:.10g} over the scenarios"
    unreliability = details.get("unreliability")
    if unreliability is None and not {"scenarios", "failure_model", "demands"} & fields.keys():
        unreliability = _exact_unreliability(posed, links)
    if unreliability is not None:
        yield f"{1 - unreliability:.10g} exactly (unreliability {unreliability:.4g})"
    elif "fresh_reliability" in details:
        interval = f"95% interval {details['fresh_low']:.6g} to {details['fresh_high']:.6g}"
        yield f"{details['fresh_reliability']:.6g} over {details['fresh_samples']:,} fresh scenarios ({interval})"


def _exact_unreliability(posed: Posed, links: Sequence[Link]) -> float | None:
    if not links or any(link.failure is None for link in links):
        return None
    from relinet.evaluation.exact.evaluate import exact_chances
    from relinet.evaluation.system import Budget, TooLarge, system_of

    design = replace(posed.draft.network, links=links)
    terminals = design.find_terminals([str(name) for name in posed.draft.fields.get("terminals") or ()])
    try:
        return exact_chances(system_of(design, terminals), Budget.within(_SECONDS)).unreliability
    except TooLarge:
        return None
