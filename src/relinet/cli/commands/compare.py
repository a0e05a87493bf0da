"""``relinet compare``: two studies, or two versions of one, side by side."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relinet.cli.printing import print_json, printable, say
from relinet.cli.study_flags import Workdir
from relinet.errors import InputError

if TYPE_CHECKING:
    from relinet.analysis.report.comparison import Change, Comparison

_RESULTS = "A study that has been run, its folder of results, or a runs.parquet."
_MAX_PRINTED = 5


def command(
    old: Annotated[str, typer.Argument(help=_RESULTS)],
    new: Annotated[str, typer.Argument(help=_RESULTS)],
    workdir: Workdir = Path(),
    pair: Annotated[
        list[str] | None, typer.Option(metavar="OLD:NEW", help="Pair two methods whose labels differ.")
    ] = None,
    output: Annotated[Path | None, typer.Option(help="A folder for the table, a plot and a page with both.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
) -> None:
    """Compare two studies' runs on the instances that they share. A contradiction between them exits with 1."""
    from relinet.analysis.data.findings import grave_lines
    from relinet.analysis.report.comparison import compare

    comparison = compare(_find_runs(old, workdir), _find_runs(new, workdir), dict(map(_labels, pair or ())))
    if output is not None:
        _write(comparison, output)
    if as_json:
        print_json(_document(comparison))
    else:
        _print(comparison)
    if grave_lines(comparison.findings):
        raise typer.Exit(1)


def _find_runs(name: str, workdir: Path) -> Path:
    from relinet.study.spec.study_file import results_name

    given = Path(name)
    declared = given.suffix in (".yaml", ".yml")
    results = workdir / "results" / (results_name(given) if declared else given.name)
    places = [] if declared else [given, given / "runs.parquet"]
    if declared or given.name == name:
        places += [results / "runs.parquet", results / "partial" / "runs.parquet"]
    for place in places:
        if place.is_file():
            return place
    raise InputError(f"{name}: no runs are in {' or '.join(map(str, places[:3]))}. Run the study, or check the path.")


def _labels(pair: str) -> tuple[str, str]:
    """Split at the colon. The label of a user's own method has one too, and then a double colon marks the place."""
    parts = pair.split("::" if "::" in pair else ":")
    if len(parts) != 2 or not all(parts):
        raise InputError(f"--pair {pair}: these are not two labels. Write OLD:NEW, or OLD::NEW if a label has a colon.")
    return parts[0], parts[1]


def _write(comparison: "Comparison", folder: Path) -> None:
    from relinet.analysis.report.comparison_page import write_comparison

    try:
        print(f"Wrote {write_comparison(comparison, folder)}", file=sys.stderr)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}. Choose a folder that can be written to.") from None


def _print(comparison: "Comparison") -> None:
    from relinet.analysis.tables.table_files import to_text

    say(to_text(comparison.grid()))
    for finding in comparison.findings:
        say(f"\n{finding.title}: {finding.count:,}. {finding.advice}")
        for text, _ in finding.cases[:_MAX_PRINTED]:
            say(f"  {printable(text)}")


def _method(change: "Change") -> dict[str, Any]:
    fields = change._asdict() | change.test._asdict()
    limited = change.test.limited
    at_limit = {"old": limited.high, "new": limited.low, "both": limited.both}
    return {name: value for name, value in fields.items() if name not in ("test", "limited")} | {"at_limit": at_limit}


def _document(comparison: "Comparison") -> dict[str, Any]:
    return {
        "pairs": len(comparison.pairs),
        "unpaired": comparison.unpaired,
        "caveat": comparison.caveat,
        "methods": list(map(_method, comparison.changes)),
        "findings": [
            {"title": f.title, "grave": f.grave, "count": f.count, "cases": [text for text, _ in f.cases]}
            for f in comparison.findings
        ],
    }
