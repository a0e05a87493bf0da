"""``relinet solve``."""

import threading
from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.flag_groups import Given
from relinet.cli.network_flags import JsonFlag, network_flags, output_option
from relinet.cli.printing import warn
from relinet.cli.problem_flags import assignments, pose_by_flags, problem_flags
from relinet.errors import InputError, located

INTERRUPTED = 130


@network_flags
@problem_flags
def command(
    files: Annotated[list[str], typer.Argument(metavar="FILE", help="Instance files, or networks.")],
    *,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="One that `relinet methods` lists, or your own as file.py:function.")
    ] = "auto",
    option: Annotated[list[str] | None, typer.Option(metavar="K=V", help="An option of the method.")] = None,
    time_limit: Annotated[float | None, typer.Option(metavar="S", help="The most seconds for each file.")] = None,
    output: Annotated[
        list[Path] | None,
        output_option(
            "Write the design as .json, .csv, .graphml or .geojson, draw it as .png, .svg or .pdf, or make a planner's"
            " page as .html. May be repeated; {name} stands for the input's name."
        ),
    ] = None,
    save_instance: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the instance that the flags pose, as an instance file.")
    ] = None,
    list_scenarios: Annotated[
        bool, typer.Option("--list-scenarios", help="List drawn scenarios in the saved instance, for other programs.")
    ] = False,
    start: Annotated[
        Path | None, typer.Option(metavar="DESIGN", help="A feasible design for the method to beat.")
    ] = None,
    method_seed: Annotated[int, typer.Option(metavar="N", help="Selects the method's random choices.")] = 0,
    as_json: JsonFlag = False,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress.")] = False,
    question: Given,
    reading: Given,
) -> None:
    """Find the best design for instance files, or for a network and a problem that is posed by flags.

    Ctrl-C ends the search and keeps the best design so far.
    """
    from relinet.cli.answers import print_answer
    from relinet.cli.design_outputs import plan_outputs
    from relinet.cli.progress import Watch
    from relinet.formats.design_links import read_design
    from relinet.problems.method import find_method

    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"--time-limit: got {time_limit}. Give a number of seconds that is not negative.")
    if list_scenarios and save_instance is None:
        raise InputError("--list-scenarios says how the instance is saved. Give --save-instance too.")
    options = assignments(option or [], "--option")
    posed = [pose_by_flags(file, reading, question, method) for file in files]
    for each in posed:
        with located(each.source):
            find_method(each.instance.problem, method).parse_options(options)
    starts = [None if start is None else read_design(start, each.draft.network) for each in posed]
    named = (start, *reading.values(), *question.values(), *question.get("pairs", []))
    inputs = [*files, *(value for value in named if isinstance(value, str | Path))]
    outputs = plan_outputs(files, output or [], save_instance, inputs)

    stop, failed = threading.Event(), False
    for each, wanted in zip(posed, outputs, strict=True):
        wanted.require_fit(each)
    for each, wanted, first in zip(posed, outputs, starts, strict=True):
        wanted.write_instance(each, list_scenarios=list_scenarios)
        if each.instance.doubt:
            warn(f"{each.source}: {each.instance.doubt}")
        with located(each.source):
            result = Watch(quiet=quiet, stop=stop).solve(
                each.instance, method, options=options, time_limit=time_limit, seed=method_seed, start=first
            )
        print_answer(each, method, result, as_json=as_json)
        failed |= not wanted.write_design(each, result) or result.status in ("error", "memory")
        if stop.is_set():
            raise typer.Exit(INTERRUPTED)
    raise typer.Exit(int(failed))
