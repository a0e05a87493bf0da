"""A result as a person reads it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from relinet.cli.achieved import reliabilities
from relinet.cli.exactness import as_if_sampled
from relinet.cli.printing import brief, print_json, print_links, print_rows, printable, say, warn
from relinet.cli.problem_flags import Posed
from relinet.cli.upgrade import is_upgrade, print_upgrade, standings
from relinet.network import Link
from relinet.problems.registry import find_problem
from relinet.result import Details, Result

_STATUSES = {
    "optimal": "optimal",
    "infeasible": "infeasible: no design meets the requirement",
    "feasible": "feasible: the search ended before it proved this design optimal",
    "unknown": "unknown: the search ended before it found a design",
    "memory": "memory: the search ran out of it",
    "error": "error",
    "unsupported": "unsupported: the method does not cover this instance",
}


def print_answer(posed: Posed, method: str, result: Result, *, as_json: bool) -> None:
    """Print a result on standard output, and its warning on standard error."""
    if as_json:
        print_json(
            {"file": posed.source, "problem": posed.instance.problem, "method": method, **_fields(posed, result)}
        )
    else:
        _print_text(posed, method, result)
    if warning := result.details.get("warning"):
        warn(f"{posed.source}: {warning}")


def _fields(posed: Posed, result: Result) -> dict[str, Any]:
    fields = result.as_dict()
    if posed.spares_sample:
        fields["details"] = as_if_sampled(result.details)
    if result.check == "passed" and is_upgrade(posed):
        fields["requirements"] = [standing._asdict() for standing in standings(posed, result)]
    return fields


def print_question(posed: Posed) -> None:
    """Print the problem and its fields, so that no default goes unseen."""
    fields = [f"{name.replace('_', ' ')} {brief(value)}" for name, value in posed.draft.fields.items()]
    say(printable(f"{posed.source}: {'; '.join([posed.instance.problem, *fields])}"))


def design_rows(posed: Posed, links: Sequence[Link], objective: float, details: Details) -> Iterator[tuple[str, Any]]:
    """What a design costs and achieves."""
    existing = posed.draft.network.existing
    added = [link for link in links if link.id not in existing]
    cost = math.fsum(link.cost for link in added)
    if find_problem(posed.instance.problem).maximise:
        details = details if "unreliability" in details else {"reliability": objective, **details}
    elif not math.isclose(cost, objective):
        yield "objective", f"{objective:.12g}, with the failure costs"
    origin = posed.reading.sources.get("cost", "")
    yield "cost", cost if origin in ("", "column 'cost'") else f"{cost:.12g} (link costs: {origin})"
    for at, figure in enumerate(reliabilities(posed, links, details)):
        yield "" if at else "reliability", figure
    candidates = len(posed.draft.network.links) - len(existing)
    yield "links", f"{len(added)} of {candidates}" + f" added to the {len(existing)} existing" * bool(existing)


def _print_text(posed: Posed, method: str, result: Result) -> None:
    network = posed.draft.network
    links = [network.links[at] for at in network.find_links(result.links).tolist()]
    rows: list[tuple[str, Any]] = [("status", _STATUSES[result.status])]
    if result.message:
        rows.append(("reason", result.message))
    if result.objective is not None:
        rows += design_rows(posed, links, result.objective, result.details)
    if result.bound is not None and result.status != "optimal":
        rows.append(("bound", f"{result.bound:.12g}" + ("" if result.gap is None else f", a gap of {result.gap:.2%}")))
    rows.append(("search", f"{result.seconds:.2f} s by {method}, nodes: {result.nodes:,}"))
    if leads := result.check == "passed" and is_upgrade(posed):
        print_upgrade(posed, result)
    print_question(posed)
    print_rows(rows)
    print_links([link for link in links if not leads and link.id not in network.existing])
