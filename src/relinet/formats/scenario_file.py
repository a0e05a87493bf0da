"""The user's own scenarios, as CSV or JSON."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from relinet.errors import InputError, located, unknown
from relinet.formats.syntax.json_text import parse_json
from relinet.formats.syntax.text import decode, read_bytes

_COLUMNS = ("failed", "weight", "remaining")


def inline_scenario_file(fields: Mapping[str, Any], folder: Path = Path()) -> dict[str, Any]:
    """Replace the field ``scenario_file``, a path from ``folder``, by the ``scenarios`` that the file lists."""
    name = fields.get("scenario_file")
    if not isinstance(name, str | Path):
        return dict(fields)
    if fields.get("scenarios") is not None:
        raise InputError("both 'scenarios' and 'scenario_file' are given. Keep one.")
    others = {key: value for key, value in fields.items() if key != "scenario_file"}
    return {**others, "scenarios": read_scenario_file(folder / name)}


def read_scenario_file(path: Path) -> list[Any]:
    """Read scenarios as an instance file lists them. Their keys and link ids are left to the problem to check."""
    with located(path):
        text = decode(read_bytes(path)).text
        try:
            scenarios = parse_json(text) if path.suffix.lower() == ".json" else list(_rows(io.StringIO(text)))
        except csv.Error:
            raise InputError("a cell is too long, or its quote is never closed. Correct it.") from None
        scenarios = scenarios.get("scenarios") if isinstance(scenarios, dict) else scenarios
        if not isinstance(scenarios, list) or not scenarios:
            raise InputError("the file lists no scenarios. Give a row, or a JSON object in a list, for each.")
        return scenarios


def _rows(lines: Iterable[str]) -> Iterator[dict[str, Any]]:
    reader = csv.reader(lines)
    header = [name.strip().lower() for name in next(reader, [])]
    with located("line 1"):
        for name in header:
            if name not in _COLUMNS:
                raise unknown("column", name, _COLUMNS)
        if "failed" not in header or len(set(header)) < len(header):
            raise InputError("the header must name the column 'failed', and no column twice. Correct it.")
    for cells in reader:
        # Beside other columns a blank line is layout. On its own it is the scenario in which nothing fails.
        if cells or len(header) == 1:
            with located(f"line {reader.line_num}"):
                yield _scenario(header, cells or [""])


def _scenario(header: list[str], cells: list[str]) -> dict[str, Any]:
    if len(cells) != len(header):
        raise InputError(f"got {len(cells)} cells for {len(header)} columns. Separate failed links by semicolons.")
    scenario: dict[str, Any] = {}
    for name, cell in zip(header, cells, strict=True):
        if name == "failed":
            scenario[name] = [link.strip() for link in cell.split(";") if link.strip()]
        elif cell.strip():
            try:
                scenario[name] = float(cell)
            except ValueError:
                raise InputError(f"{name} is {cell[:40]!r}. Give a number.") from None
    return scenario
