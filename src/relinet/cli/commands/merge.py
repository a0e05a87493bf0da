"""``relinet merge``: bring runs from other machines into a store."""

from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.study_flags import Workdir


def command(
    sources: Annotated[list[Path], typer.Argument(help="Other stores, runs.parquet files, or reference:STUDY.")],
    workdir: Workdir = Path(),
) -> None:
    """Copy runs that were solved elsewhere into this folder's store."""
    from relinet.study.spec.settings import load_settings
    from relinet.study.store.run_store import merge

    store = workdir / Path(load_settings({}, workdir).store).expanduser()
    for source in sources:
        print(f"{source}: {merge(store, _find(source)):,} new runs")


def _find(source: Path) -> Path:
    scheme, _, name = str(source).partition(":")
    if scheme != "reference" or source.exists():
        return source
    from relinet.analysis.data.reference import find_reference

    return find_reference(name)
