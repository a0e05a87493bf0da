"""``relinet frontier``."""

import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from relinet.cli.flag_groups import Flag, Given, flag_group
from relinet.cli.network_flags import (
    TERMINALS,
    JsonFlag,
    NetworkArgument,
    network_flags,
    node_names,
    open_network,
    output_option,
)
from relinet.cli.printing import print_json, say
from relinet.cli.problem_flags import read_failure_model
from relinet.cli.targets import WHOSE_FLAGS, terminal_sets
from relinet.errors import InputError, located

if TYPE_CHECKING:
    from relinet.problems.min_cost_reliable.frontier import Point


_QUESTION = {
    **WHOSE_FLAGS,
    "failure_model": Flag(str, "FILE|YAML", "How links fail together. By default, they fail independently."),
}


@network_flags
@flag_group("question", {"The problem": _QUESTION})
def command(
    network: NetworkArgument,
    *,
    terminals: Annotated[list[str] | None, typer.Option(metavar=TERMINALS.metavar, help=TERMINALS.help)] = None,
    most_risk: Annotated[float, typer.Option(metavar="R", help="The risk at the cheap end.")] = 0.1,
    least_risk: Annotated[float, typer.Option(metavar="R", help="The risk at the reliable end.")] = 1e-6,
    time_limit: Annotated[float | None, typer.Option(metavar="S", help="The most seconds for the whole front.")] = None,
    output: Annotated[
        list[Path] | None,
        output_option("Write the table as .csv, .md or .tex, or plot it as .png, .svg or .pdf. May be repeated."),
    ] = None,
    as_json: JsonFlag = False,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress.")] = False,
    question: Given,
    reading: Given,
) -> None:
    """List every design that no other beats in both cost and exact reliability, over a range of risk.

    Ctrl-C ends the search and keeps the designs so far.
    """
    from relinet.analysis.report.pareto import front_table, plot_front
    from relinet.analysis.tables.table_files import TABLE_SUFFIXES, to_text, write_table
    from relinet.cli.commands.solve import INTERRUPTED
    from relinet.cli.design_outputs import DRAWINGS, plan_outputs
    from relinet.cli.progress import interrupt_sets
    from relinet.problems.min_cost_reliable.frontier import frontier

    model = read_failure_model(question["failure_model"]) if "failure_model" in question else None
    opened = open_network(network, reading, model)
    stop = threading.Event()
    inputs: list[str | Path] = [network, *(value for value in reading.values() if isinstance(value, Path))]
    inputs += question.get("pairs", [])
    (outputs,) = plan_outputs([network], output or [], None, inputs, (*TABLE_SUFFIXES, *DRAWINGS))
    with located(network), interrupt_sets(stop):
        if opened.cost_doubt:
            raise InputError(opened.cost_doubt)
        names = node_names(terminals, opened.draft.network) if terminals else None
        pairs = terminal_sets(question, names, opened.draft.network)
        front = frontier(
            opened.draft,
            None if pairs else names,
            requirements=[{"terminals": pair, "risk": 0.5} for pair in pairs],
            most_risk=most_risk,
            least_risk=least_risk,
            time_limit=time_limit,
            observer=None if quiet or not sys.stderr.isatty() else _announce,
            stop=stop,
        )
    title = f"{Path(network).name}: the cheapest design for each risk"
    remark = front.message and f"{'The front ends here' if front.complete else 'Incomplete'}: {front.message}"
    existing = opened.draft.network.existing
    title += ", by its added links" * bool(existing)
    points = [
        point._replace(links=tuple(link for link in point.links if link not in existing)) for point in front.points
    ]
    table = front_table(points, title, "" if front.complete else remark)
    if as_json:
        print_json({**vars(front), "points": [point._asdict() for point in front.points]})
    else:
        say(to_text(front_table(points, title, remark)))
    for path in outputs.designs:
        if path.suffix.lower() in TABLE_SUFFIXES:
            write_table(table, path)
        else:
            plot_front(front.points, path, title, table.caveat)
    if stop.is_set():
        raise typer.Exit(INTERRUPTED)


def _announce(point: "Point") -> None:
    print(f"found cost {point.cost:.10g} at unreliability {point.unreliability:.4g}", file=sys.stderr)
