"""The arguments of the commands that take a study."""

from pathlib import Path
from typing import Annotated, Any

import typer

from relinet.errors import InputError, located

StudyName = Annotated[str, typer.Argument(metavar="STUDY", help="A shipped study's name, or a YAML file.")]
Workdir = Annotated[Path, typer.Option(help="The folder that holds instances/ and results/.")]
Data = Annotated[Path | None, typer.Option(help="A folder with OR-Library and SNDlib files, instead of downloads.")]
RerunStale = Annotated[bool, typer.Option("--rerun-stale", help="Solve again the runs whose code has changed.")]
Rerun = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="Solve this method or experiment again, stale or not; 'all' for every run."),
]
RetryErrors = Annotated[bool, typer.Option("--retry-errors", help="Solve again the runs that ended in an error.")]
Assignments = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Any setting of config/config.yaml.")
]


def overrides(study: str, workdir: Path, assignments: list[str] | None, **flags: Any) -> dict[str, Any]:
    """Gather the settings that the command line gives. Paths in it start where the command is typed."""
    from relinet.formats.syntax.yaml_text import parse_yaml
    from relinet.study.spec.study_file import find_study

    given = {"study": str(find_study(study, Path.cwd(), workdir))}
    for assignment in assignments or ():
        key, equals, value = assignment.partition("=")
        with located(f"--set {assignment}"):
            if not equals:
                raise InputError("there is no '='. Write KEY=VALUE.")
            # An address may hold {name}, which is no YAML.
            given[key] = value if key.endswith("_url") else parse_yaml(value)
    for key, value in flags.items():
        if value:
            given[key] = str(value.absolute()) if isinstance(value, Path) else value
    return given
