"""``relinet check``."""

from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.flag_groups import Given
from relinet.cli.network_flags import JsonFlag, network_flags, split_names
from relinet.cli.printing import print_json, print_rows, warn
from relinet.cli.problem_flags import pose_by_flags, problem_flags
from relinet.errors import InputError, located


@network_flags
@problem_flags
def command(
    instance: Annotated[str, typer.Argument(metavar="INSTANCE", help="An instance file, or a network.")],
    design: Annotated[
        Path | None,
        typer.Argument(metavar="DESIGN", help="What `relinet solve` wrote, a list of link ids, or any network."),
    ] = None,
    *,
    links: Annotated[list[str] | None, typer.Option(metavar="A,B", help="The ids of the design's links.")] = None,
    as_json: JsonFlag = False,
    question: Given,
    reading: Given,
) -> None:
    """Verify a design by code that no method uses. The exit status is 1 if it is not feasible."""
    from relinet.cli.answers import design_rows, print_question
    from relinet.formats.design_links import read_design
    from relinet.problems.solving import assessment, check

    if (design is None) == (not links):
        raise InputError("give the design either as a file after the instance, or with --links.")
    posed = pose_by_flags(instance, reading, question)
    network = posed.draft.network
    ids = read_design(design, network) if design else split_names([*filter(None, links or [])], network.link_index)
    with located(design or "--links"):
        chosen = sorted(set(network.find_links([*ids, *network.existing]).tolist()))
    built = [network.links[at] for at in chosen]
    verdict = check(posed.instance, ids)
    details = {**verdict.details, **assessment(posed.instance, [link.id for link in built])}
    if as_json:
        print_json({**vars(verdict), "details": details, "links": [link.id for link in built]})
    else:
        print_question(posed)
        judgement = "feasible" if verdict.feasible else f"not feasible: {verdict.reason}"
        print_rows([("design", judgement), *design_rows(posed, built, verdict.objective, details)])
    if verdict.feasible and (warning := details.get("warning")):
        warn(warning)
    raise typer.Exit(0 if verdict.feasible else 1)
