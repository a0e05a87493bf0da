"""``relinet init``: write an editable copy of the workflow."""

from pathlib import Path
from typing import Annotated

import typer

from relinet.errors import InputError


def command(folder: Annotated[Path, typer.Argument(help="Where to write it.")] = Path()) -> None:
    """Write an editable copy of the Snakefile, the profiles, the settings, the shipped studies and the examples."""
    from relinet.study.spec.project import copy_project

    try:
        copy_project(folder)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}. Name a folder that you can write to.") from None
    print(f"Wrote workflow and examples to {folder.absolute()}. There, `snakemake --cores all` runs the quick study.")
