"""The counts that stand above a list of links without a header, and the terminals below an OR-Library one."""

from collections.abc import Sequence
from typing import NamedTuple

from relinet.errors import InputError
from relinet.formats.limits import MAX_NODES, check_limit
from relinet.formats.tables.grid import Line


class Counted(NamedTuple):
    links: Sequence[Line]
    place: str = ""
    """Where the counts are, if there are any."""
    nodes: Sequence[str] = ()
    """All nodes, if the count shows that some have no link."""
    terminals: Sequence[str] = ()
    warnings: Sequence[str] = ()


def split_counts(lines: Sequence[Line], told: bool | None) -> Counted:
    """Set aside "nodes links", on one line or two, or the "nodes nodes links" of a sparse matrix.

    A first line that is as wide as the others is a link, unless it counts them or is ``told`` to.
    """
    first = _whole_numbers(lines[0]) if len(lines) > 1 and told is not False else []
    second = _whole_numbers(lines[1]) if len(first) == 1 and len(lines) > 2 else []
    counts, rest = ([*first, *second], lines[2:]) if len(second) == 1 else (first, lines[1:])
    if not counts or len(counts) > 3 or (len(counts) == 3 and counts[0] != counts[1]):
        return Counted(rest, lines[0].place) if told and lines else Counted(lines)
    place = lines[0].place
    links, terminals = _split_terminals(rest, counts[-1])
    names = {str(cell) for line in links for cell in line.filled[:2]}
    nodes = _count_of_nodes(counts, links, len(names))
    if not told and len(first) == len(links[0].filled) > 1:
        is_count, doubt = _judge(counts, nodes, names)
        reading = "counts of nodes and links" if is_count else "a link"
        remedy = "If it is a link, give --no-count-line." if is_count else "If it counts them, give --count-line."
        warnings = [f"{place} was read as {reading}. {remedy}"] * doubt
        if not is_count:
            return Counted(lines, warnings=warnings)
    elif nodes is None and not told:
        raise InputError(
            f"{place}: this seems to count the nodes and links, but {len(links):,} links on {len(names):,} nodes"
            " follow. Check that the file is whole, or skip the line with --count-line."
        )
    else:
        warnings = []
    return Counted(links, place, _all_nodes(nodes or 0, names), terminals, warnings)


def _whole_numbers(line: Line) -> list[int]:
    words = list(map(str, line.filled))
    return list(map(int, words)) if all(word.isascii() and word.isdigit() and len(word) < 19 for word in words) else []


def _split_terminals(lines: Sequence[Line], links: int) -> tuple[Sequence[Line], list[str]]:
    """After the links may come the number of terminals, on a line of its own, and then the terminals."""
    terminals = [str(cell) for line in lines[links + 1 :] for cell in line.filled]
    is_listed = links and terminals and _whole_numbers(lines[links]) == [len(terminals)]
    return (lines[:links], terminals) if is_listed else (lines, [])


def _count_of_nodes(counts: Sequence[int], lines: Sequence[Line], names: int) -> int | None:
    """The number of nodes, if the counts fit the list. Some put the links first, and some list each link twice."""
    links = len(lines)
    if len(counts) == 1:
        return names if counts[0] == links else counts[0] if counts[0] >= names else None
    pairs = {tuple(line.filled[:2]) for line in lines}
    is_doubled = links == 2 * counts[-1] and all(pair[::-1] in pairs for pair in pairs)
    if (links == counts[-1] or is_doubled) and counts[0] >= names:
        return counts[0]
    return names if list(counts) == [links, names] and links > names else None


def _judge(counts: Sequence[int], nodes: int | None, names: set[str]) -> tuple[bool, bool]:
    """Whether a line that could be a link holds the counts, and whether that is in doubt."""
    is_known = [str(count) in names for count in counts]
    if nodes is not None and any(name.isdecimal() and len(name) < 19 and int(name) > nodes for name in names):
        return False, not any(is_known)
    if nodes is None or (nodes > len(names) and any(is_known) and counts[0] != counts[1]):
        return False, nodes is None and counts[0] == len(names) < counts[-1] and not is_known[-1]
    if counts[0] == counts[1]:
        return True, False
    # As a link, it would join two nodes of the list, or add the next node to it.
    may_be_link = all(is_known) or (is_known[1] and counts[0] == len(names))
    return not may_be_link, may_be_link or (any(is_known) and abs(counts[0] - counts[1]) == 1)


def _all_nodes(count: int, names: set[str]) -> list[str]:
    if count <= len(names):
        return []
    check_limit(count, MAX_NODES, "nodes")
    start = int("0" not in names)
    numbered = list(map(str, range(start, start + count)))
    return numbered if names.issubset(numbered) else []
