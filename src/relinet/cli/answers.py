"""A result as a person reads it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from relinet.cli.achieved import reliabilities
from relinet.cli.printing import brief, print_json, print_links, print_rows, printable, say, warn
from relinet.cli.problem_flags import Posed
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
        print_json({"file": posed.source, "problem": posed.instance.problem, "method": method, **result.as_dict()})
    else:
        _print_text(posed, method, result)
    if warning := result.details.get("warning"):
        warn(f"{posed.source}: {warning}")


def print_question(posed: Posed) -> None:
    """Print the problem and its fields, so that no default goes unseen."""
    fields = [f"{name.replace('_', ' ')} {brief(value)}" for name, value in posed.draft.fields.items()]
    say(printable(f"{posed.source}: {'; '.join([posed.instance.problem, *fields])}"))


def design_rows(posed: Posed, links: Sequence[Link], objective: float, details: Details) -> Iterator[tuple[str, Any]]:
    """What a design costs and achieves."""
    cost = math.fsum(link.cost for link in links)
    if find_problem(posed.instance.problem).maximise:
        details = {"reliability": objective, **details}
    elif not math.isclose(cost, objective):
        yield "objective", f"{objective:.12g}, with the failure costs"
    origin = posed.reading.sources.get("cost", "")
    yield "cost", cost if origin in ("", "column 'cost'") else f"{cost:.12g} (link costs: {origin})"
    for at, figure in enumerate(reliabilities(posed, links, details)):
        yield "" if at else "reliability", figure
    yield "links", f"{len(links)} of {len(posed.draft.network.links)}"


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
    print_question(posed)
    print_rows(rows)
    print_links(links)
