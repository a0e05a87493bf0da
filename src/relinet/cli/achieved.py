"""The reliability that a design achieves, in words, whatever problem it answers."""

from collections.abc import Iterator, Sequence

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
    if unreliability is None and not {"scenarios", "failure_model", "demands", "requirements"} & fields.keys():
        unreliability = _exact_unreliability(posed, links)
    if unreliability is not None:
        whose = " for the tightest requirement" if "tightest_requirement" in details else ""
        yield f"{1 - unreliability:.10g} exactly (unreliability {unreliability:.4g}){whose}"
    elif details.get("fresh_samples") == 0:
        yield f"{details['fresh_reliability']:.10g} exactly (unreliability {details['fresh_unreliability']:.4g})"
    elif "fresh_reliability" in details:
        interval = f"unreliability {1 - details['fresh_high']:.4g} to {1 - details['fresh_low']:.4g}, at 95%"
        yield f"{details['fresh_reliability']:.8g} over {details['fresh_samples']:,} fresh scenarios ({interval})"


def _exact_unreliability(posed: Posed, links: Sequence[Link]) -> float | None:
    if not links or any(link.failure is None for link in links):
        return None
    from relinet.evaluation.exact.evaluate import exact_chances
    from relinet.evaluation.system import Budget, TooLarge, system_of

    design = posed.draft.network.keeping([link.id for link in links])
    terminals = design.find_terminals([str(name) for name in posed.draft.fields.get("terminals") or ()])
    try:
        return exact_chances(system_of(design, terminals), Budget.within(_SECONDS)).unreliability
    except TooLarge:
        return None
