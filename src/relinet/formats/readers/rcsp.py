"""OR-Library's resource constrained shortest path files (Beasley and Christofides, 1989)."""

from itertools import islice

from relinet.errors import InputError, located
from relinet.formats.limits import MAX_COLUMNS, MAX_LINKS, MAX_NODES, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.numerals import node_number, whole_number
from relinet.formats.syntax.text import numbered_lines
from relinet.formats.tables.listing import ENDS, Listing, Table, TableRow, numbered_nodes


def read(text: str, options: ReadOptions) -> Listing:
    """Read the directed graph and its costs. Resources become the columns ``resource 1`` and so on."""
    words = ((number, word) for number, line in numbered_lines(text) for word in line.split())

    def take(count: int, what: str) -> list[tuple[int, str]]:
        if len(taken := list(islice(words, count))) < count:
            raise InputError(f"the file ends within {what}. Check that it is whole.")
        return taken

    with located("line 1"):
        nodes, arcs, resources = (whole_number(word, "a count") for _, word in take(3, "the three counts"))
    check_limit(nodes, MAX_NODES, "nodes")
    check_limit(arcs, MAX_LINKS, "links")
    check_limit(resources, MAX_COLUMNS, "resources")
    take((nodes + 2) * resources, "the nodes' resources")
    columns = ["from", "to", "cost", *(f"resource {at + 1}" for at in range(resources))]
    rows = []
    for at in range(arcs):
        numbers, cells = zip(*take(len(columns), f"arc {at + 1} of {arcs}"), strict=True)
        with located(place := f"line {numbers[0]}"):
            ends = [node_number(end, nodes) for end in cells[:2]]
        rows.append(TableRow(place, dict(zip(columns, (*ends, *cells[2:]), strict=True))))
    if extra := next(words, None):
        raise InputError(f"line {extra[0]}: there is more than the {arcs} arcs announced. Correct the first line.")
    return Listing(Table(rows, columns, {**ENDS, "cost": "cost"}), numbered_nodes(nodes), directed=True)
