"""``relinet export``."""

from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.flag_groups import Given
from relinet.cli.network_flags import network_flags, output_option
from relinet.cli.printing import say
from relinet.cli.problem_flags import pose_by_flags, problem_flags
from relinet.errors import InputError, located


@network_flags
@problem_flags
def command(
    files: Annotated[list[str], typer.Argument(metavar="FILE", help="Instance files, or networks.")],
    *,
    output: Annotated[
        list[Path] | None,
        output_option("Where to write the model, as .mps or .lp. May be repeated; {name} stands for the input's name."),
    ] = None,
    question: Given,
    reading: Given,
) -> None:
    """Write an instance's compact model as MPS or LP, for a solver such as Gurobi or CPLEX."""
    from relinet.cli.design_outputs import plan_outputs
    from relinet.mip.export import COMMENTS, write_model
    from relinet.problems.compact import compact_model
    from relinet.study.files import replacing

    if not output:
        raise InputError("say where to write the model, as in --output model.mps.")
    inputs = [*files, *(value for value in (*reading.values(), *question.values()) if isinstance(value, str | Path))]
    for file, wanted in zip(files, plan_outputs(files, output, None, inputs, tuple(COMMENTS)), strict=True):
        instance = pose_by_flags(file, reading, question).instance
        with located(file):
            model = compact_model(instance)
        rows = sum(len(block.lower) for block in model.blocks)
        for path in wanted.designs:
            try:
                with replacing(path) as temporary:
                    write_model(model, [link.id for link in instance.network.links], temporary, path.suffix.lower())
            except OSError as error:
                raise InputError(f"{path}: {error}. Make room, or choose another path.") from None
            say(f"Wrote {path}: {len(model.costs):,} columns and {rows:,} rows.")
