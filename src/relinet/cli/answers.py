"""A result as a person reads it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from relinet.cli.printing import print_json, print_rows, printable, say, warn
from relinet.cli.problem_flags import Posed
from relinet.network import Link
from relinet.problems.registry import find_problem
from relinet.result import Details, Result

_MOST_NAMED = 6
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
    fields = [f"{name.replace('_', ' ')} {_brief(value)}" for name, value in posed.draft.fields.items()]
    say(printable(f"{posed.source}: {'; '.join([posed.instance.problem, *fields])}"))


def design_rows(posed: Posed, links: Sequence[Link], objective: float, details: Details) -> Iterator[tuple[str, Any]]:
    """What a design costs and achieves."""
    cost = math.fsum(link.cost for link in links)
    if find_problem(posed.instance.problem).maximise:
        yield "objective", objective
    elif not math.isclose(cost, objective):
        yield "objective", f"{objective:.12g}, with the failure costs"
    origin = posed.reading.sources.get("cost", "")
    yield "cost", cost if origin in ("", "column 'cost'") else f"{cost:.12g} (a link's is {origin})"
    yield from _reliability_rows(posed, details)
    yield "links", f"{len(links)} of {len(posed.draft.network.links)}"


def print_links(links: Sequence[Link], headings: Iterable[str] = ("id", "from", "to", *Link._fields[3:])) -> None:
    """Print a table of links, without the columns that none of them has."""
    columns = [column for column in zip(headings, *links, strict=True) if any(c is not None for c in column[1:])]
    if columns:
        say()
        print_rows(zip(*columns, strict=True))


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


def _reliability_rows(posed: Posed, details: Details) -> Iterator[tuple[str, str]]:
    if "reliability" in details:
        basis = "over the scenarios" if "scenarios" in posed.draft.fields else "exactly"
        yield "reliability", f"{details['reliability']:.10g} {basis}"
    if "fresh_reliability" in details:
        interval = f"95% interval {details['fresh_low']:.6g} to {details['fresh_high']:.6g}"
        yield "", f"{details['fresh_reliability']:.6g} over {details['fresh_samples']:,} new scenarios ({interval})"


def _brief(value: object) -> str:
    if isinstance(value, dict):
        return f"with {', '.join(map(str, value))}"
    if isinstance(value, list):
        named = len(value) <= _MOST_NAMED and not any(isinstance(entry, dict) for entry in value)
        return ", ".join(map(str, value)) if named else f"({len(value):,} listed)"
    return printable(value)
