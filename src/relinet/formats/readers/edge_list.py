"""The edge list that networkx writes by default: two nodes and a Python dictionary on each line."""

import ast
import re
import unicodedata
import warnings
from typing import Any

from relinet.errors import InputError
from relinet.formats.limits import MAX_LINE, MAX_LINKS, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.text import numbered_lines
from relinet.formats.tables.listing import ENDS, Listing, Table, TableRow, plain_cells

_NODE = r"\([^()]*\)|[^\s,;]+"
_EDGE = re.compile(rf"({_NODE})[\s,;]+({_NODE})[\s,;]+(\{{.*\}})")
_DELIMITED_EDGE = re.compile(r"([^\t,;{]+)[\t,;]([^\t,;{]+)[\t,;](\{.*\})")
_NUMPY_NUMBER = re.compile(r"np\.\w+\(([^()]*)\)")


def read(text: str, options: ReadOptions) -> Listing:
    check_limit(text.count("}\n"), MAX_LINKS, "links")
    rows = []
    for number, line in numbered_lines(unicodedata.normalize("NFC", text)):
        if line.startswith("#"):
            continue
        check_limit(len(line), MAX_LINE, "characters in a line")
        found = _EDGE.fullmatch(line) or _DELIMITED_EDGE.fullmatch(line)
        if not found or not isinstance(attributes := _literal(found[3]), dict):
            remedy = "Write it as: a b {'weight': 3}, with no spaces in a name."
            raise InputError(f"line {number}: this is not two nodes and a dictionary of plain values. {remedy}")
        rows.append(TableRow(f"line {number}", {**plain_cells(attributes), "from": found[1], "to": found[2]}))
    return Listing(Table.of(rows, ENDS))


def _literal(text: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.literal_eval(_NUMPY_NUMBER.sub(r"\1", text))
    except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError):
        return None
