"""What a cell says beside its number, and the notes that explain it."""

from collections.abc import Iterable

import pandas as pd

from relinet.analysis.data.caveats import listed_limits, named
from relinet.analysis.data.statistics import Limited
from relinet.analysis.data.tally import Entry
from relinet.analysis.tables.grid import Cell, number_cell
from relinet.arrays import Ints

_FAILED = "error"
_NOTES = {
    "at limit": "≥ and ≤ mark a bound: in as many pairs as the brackets say, one run hit its limit and counts as that.",
    "each way": "With both signs in the brackets, each side hit its limit in some pairs, and the value is no bound.",
    "both at limit": "Pairs in which both runs hit their limit are left out, and counted after “both”.",
    "errors": "† marks a value that leaves out runs which ended in an error.",
    "std": "± is the standard deviation between a method's seeds.",
    "least": "Square brackets hold the least and the greatest value among a method's seeds.",
}


def entry_cell(entry: Entry, spec: str | None) -> Cell:
    """Make the cell of a value, with its spread and with the marks of limits and errors."""
    if isinstance(entry.value, str):
        return Cell(entry.value)
    if entry.failed:
        return Cell(_FAILED, extras=(("errors", entry.errors),))
    cell = number_cell(entry.value, spec)
    decimals = cell.text.partition(".")[2]
    alike = f",.{len(decimals)}f" if decimals.isdigit() else None
    spread = [number_cell(number, spec or alike).text for number in entry.spread]
    if len(spread) == 1:
        cell = _marked(cell, f"{cell.text} ± {spread[0]}", ("std", entry.spread[0]))
    elif spread:
        cell = _marked(cell, f"{cell.text} [{', '.join(spread)}]", *zip(("least", "most"), entry.spread, strict=True))
    cell = with_limits(cell, entry.limited)
    return _marked(cell, f"{cell.text}†", ("errors", entry.errors)) if entry.errors else cell


def with_limits(cell: Cell, limited: Limited) -> Cell:
    """Mark a comparison in which runs hit their limit.

    >>> [with_limits(number_cell(57), Limited(*counts)).text for counts in ((3, 0, 0), (0, 1, 2), (3, 1, 0))]
    ['≥ 57 (3)', '≤ 57 (1; both 2)', '57 (3 ≥, 1 ≤)']
    """
    low, high, both = limited
    counts = []
    if limited.relation:
        counts.append(f"{low + high:,}")
        cell = _marked(
            cell, f"{limited.relation} {cell.text}", ("relation", limited.relation), ("at limit", low + high)
        )
    elif low:
        counts.append(f"{low:,} ≥, {high:,} ≤")
        cell = _marked(cell, cell.text, ("at limit", low + high), ("each way", counts[0]))
    if both:
        counts.append(f"both {both:,}")
        cell = _marked(cell, cell.text, ("both at limit", both))
    return _marked(cell, f"{cell.text} ({'; '.join(counts)})") if counts else cell


def mark_notes(cells: Iterable[Cell]) -> list[str]:
    """Explain the marks that occur."""
    used = {name for cell in cells if cell.text != _FAILED for name, _ in cell.extras}
    return [note for name, note in _NOTES.items() if name in used]


def time_notes(frame: pd.DataFrame, rows: Ints) -> list[str]:
    """Say which of these runs' times are limits, and which a heuristic's, lest they be read as times to solve."""
    runs = frame[["method", "heuristic", "hit_limit", "time"]].iloc[rows].dropna(subset="time")
    exact, heuristics = runs[~runs["heuristic"]], runs["method"][runs["heuristic"]]
    notes = []
    if len(limits := exact["time"][exact["hit_limit"]]):
        listed = listed_limits(limits)
        notes.append(f"Not solved here: {len(limits):,} of {len(exact):,} runs, with a limit of {listed} s.")
    if len(heuristics):
        notes.append(f"The time of a heuristic ({named(heuristics)}) is the time that it used, with no proof.")
    return notes


def _marked(cell: Cell, text: str, *extras: tuple[str, str | float]) -> Cell:
    return cell._replace(text=text, extras=(*cell.extras, *extras))
