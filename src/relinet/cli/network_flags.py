"""The flags by which every command reads its NETWORK.

A command is decorated with ``@network_flags``, takes ``reading: Given`` by keyword, and calls :func:`open_network`.
"""

import unicodedata
from collections.abc import Container
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relinet.cli.flag_groups import Flag, Given, flag_group
from relinet.cli.printing import warn
from relinet.errors import InputError

if TYPE_CHECKING:
    from relinet.formats.tables.assembly import Reading
    from relinet.network import Network

NetworkArgument = Annotated[
    str, typer.Argument(metavar="NETWORK", help="A network or instance file, or a name such as topohub:sndlib/geant.")
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON alone on standard output.")]
TERMINALS = Flag(list[str], "A,B", "The nodes to connect; the first must reach the others. By default, all.")

PANELS = {
    "The network": {
        "directed": Flag(bool, None, "Whether links are one-way, whatever the file says.", "--directed/--undirected"),
        "merge_both_ways": Flag(
            bool, None, "Whether a link and its reverse twin are one cable.", "--merge-both-ways/--keep-both-ways"
        ),
        "nodes": Flag(Path, "FILE", "A table of the nodes, with their coordinates or their availabilities."),
        "cost": Flag(float, "C", "Give every link this cost."),
        "cost_per_km": Flag(float, "C", "Take this multiple of a link's length as its cost."),
        "failure": Flag(float, "Q", "Give every link this probability of failure."),
        "failure_per_km": Flag(float, "R", "Let a link fail with probability 1 - exp(-R × length)."),
        "cuts_per_km_year": Flag(float, "R", "Let a link fail this often a year for each km of its length."),
        "repair_hours": Flag(float, "H", "Give every link this mean time to repair."),
        "shared_risk_failure": Flag(float, "Q", "The probability that a duct or another shared-risk group is cut."),
        "missing_length": Flag(float, "KM", "The length of a link that has none."),
        "capacity": Flag(float, "U", "Give every link this capacity."),
        "failure_cost": Flag(float, "C", "Give every link this failure cost."),
    },
    "Candidates from coordinates, beside the file's links": {
        "candidates_nearest": Flag(int, "K", "Offer links from each node to its K nearest."),
        "candidates_within": Flag(float, "KM", "Offer links between nodes that are at most this far apart."),
    },
    "Columns, where their names do not tell": {
        "from_column": Flag(str, "NAME", "Where a link starts."),
        "to_column": Flag(str, "NAME", "Where a link ends."),
        "id_column": Flag(str, "NAME", "A link's id."),
        "cost_column": Flag(str, "NAME", "A link's cost."),
        "length_column": Flag(str, "NAME", "A link's length."),
        "failure_column": Flag(str, "NAME", "The probability that a link fails."),
        "availability_column": Flag(str, "NAME", "The probability that a link works."),
        "mtbf_column": Flag(str, "NAME", "A link's mean time between failures."),
        "mttr_column": Flag(str, "NAME", "A link's mean time to repair."),
        "rate_column": Flag(str, "NAME", "How often a link fails, such as in a year."),
        "capacity_column": Flag(str, "NAME", "A link's capacity."),
        "failure_cost_column": Flag(str, "NAME", "A link's failure cost."),
        "status_column": Flag(str, "NAME", "Whether a link exists already."),
        "choice_column": Flag(str, "NAME", "A name that links share of which at most one is built."),
        "shared_risk_column": Flag(str, "NAME", "The ducts or other shared-risk groups that a link is in."),
        "name_column": Flag(str, "NAME", "A node's name."),
        "x_column": Flag(str, "NAME", "A node's longitude or x."),
        "y_column": Flag(str, "NAME", "A node's latitude or y."),
        "ignore_columns": Flag(str, "A,B", "Columns that are not to be read."),
        "columns": Flag(str, "A,B", "The columns of a file that has no header, such as from,to,cost,failure."),
    },
    "The file, where it is ambiguous": {
        "format": Flag(str, "NAME", "The format, such as csv, gml or rcsp. By default, the content decides."),
        "encoding": Flag(str, "NAME", "The code page of a file that is not Unicode, such as cp1250."),
        "delimiter": Flag(str, "MARK", "What separates cells: a character, tab or space."),
        "decimal": Flag(str, "MARK", "The decimal mark: a point or a comma."),
        "percent": Flag(bool, None, "Read the column of probabilities as percentages."),
        "length_unit": Flag(str, "UNIT", "The unit of lengths, or of plane coordinates: km, m, mi or ft."),
        "units": Flag(str, "COLUMN=UNIT,...", "The units that headings leave out, such as MTBF=years,lambda=1/h."),
        "existing_status": Flag(str, "A,B", "The statuses of links that exist. By default, existing."),
        "count_line": Flag(
            bool, None, "Whether the first line counts nodes and links.", "--count-line/--no-count-line"
        ),
        "sheet": Flag(str, "NAME", "The workbook's sheet of links."),
        "coordinates": Flag(str, "KIND", "What the positions are: geographic or plane."),
    },
}

_LISTS = ("columns", "ignore_columns", "existing_status", "units")

network_flags = flag_group("reading", PANELS)


def output_option(help: str) -> Any:
    """The flag that names files to write, whose endings choose their formats."""
    return typer.Option("--output", "-o", "--draw", metavar="FILE", help=help)


def open_network(source: str, reading: Given, failure_model: Any = None) -> "Reading":
    """Read a network as the flags say, and print any doubts on standard error.

    The user's own ``failure_model``, if there is one, becomes the draft's.
    """
    from relinet.formats.options import ReadOptions, flag
    from relinet.formats.reading import read
    from relinet.validation import validate

    lists = {key: [part.strip() for part in reading[key].split(",")] for key in _LISTS if key in reading}
    units = {"units": _units(lists["units"])} if "units" in lists else {}
    try:
        options = validate(ReadOptions, reading | lists | units)
    except InputError as error:
        option, _, fault = str(error).partition(": ")
        raise InputError(f"{flag(option)}: {fault}" if option in reading else str(error)) from None
    opened = read(source, options, failure_model)
    for warning in opened.warnings:
        warn(warning)
    return opened


def _units(texts: list[str]) -> dict[str, str]:
    for text in texts:
        if "=" not in text:
            raise InputError(f"--units: {text!r} is not of the form COLUMN=UNIT. Write it so.")
    return {column.strip(): unit for column, _, unit in (text.rpartition("=") for text in texts)}


def node_names(texts: list[str], network: "Network") -> list[str]:
    """Split lists of nodes, such as the values of ``--terminals``."""
    return split_names(texts, network.node_index)


def split_names(texts: list[str], known: Container[str]) -> list[str]:
    """Split lists such as ``a,b`` into names. A name that holds commas is recognised by being ``known``."""
    names = []
    for text in texts:
        pieces = text.split(",")
        while pieces:
            joined = (",".join(pieces[:count]).strip() for count in range(min(len(pieces), 8), 1, -1))
            name = next((name for name in joined if name in known), pieces[0].strip())
            pieces = pieces[name.count(",") + 1 :]
            # Tables are read in composed Unicode, and with 1 for 1.0.
            spellings = (name, unicodedata.normalize("NFC", name), name.removesuffix(".0"))
            names.append(next((spelling for spelling in spellings if spelling in known), name))
    return names
