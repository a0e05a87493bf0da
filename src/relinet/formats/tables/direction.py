"""Whether links are one-way, and links that are listed once from each end."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.tables.attributes.columns import Columns
from relinet.formats.tables.headers import parse_heading, same_name
from relinet.network import Link, Network

_DIRECTION_COLUMNS = ("directed", "direction", "oneway", "bidirectional", "undirected")
_GEPHI_TYPES = {"directed": True, "undirected": False, "mutual": False}
_MIN_PAIRS = 2
MIXED = "some links are directed and some are not. Choose with --directed or --undirected."


class Merged(NamedTuple):
    network: Network
    kept_ids: dict[str, str]
    """The id of the link that stands for each one that was dropped."""
    warnings: list[str]


def stated_direction(columns: Columns) -> bool | None:
    """Whether the links are directed by Gephi's column Type, if the table has it."""
    column = next((column for column in columns.free if same_name(column, "type")), None)
    types = {str(row.cells[column]).lower() for row in columns.table.rows if column in row.cells} if column else set()
    if not column or not types or not types <= _GEPHI_TYPES.keys():
        return None
    directions = {_GEPHI_TYPES[name] for name in types}
    if len(directions) > 1:
        raise InputError(f"column {column!r}: {MIXED}")
    columns.take("direction", column)
    return directions.pop()


def reverse_twins(links: Sequence[Link]) -> dict[int, int]:
    """Pair links with earlier ones that run the other way, first those that are otherwise equal."""
    ends = {link[1:3] for link in links}
    unpaired = [at for at, link in enumerate(links) if link.tail != link.head and (link.head, link.tail) in ends]
    twins: dict[int, int] = {}
    likenesses: tuple[Callable[[Link], Hashable], ...] = (lambda link: link[3:], lambda link: ())
    for likeness in likenesses:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for at in unpaired:
            link = links[at]
            if earlier := waiting.get((link.head, link.tail, likeness(link))):
                twins[at] = earlier.popleft()
            else:
                waiting[link.tail, link.head, likeness(link)].append(at)
        unpaired = sorted(at for queue in waiting.values() for at in queue)
    return twins


def merge_twins(network: Network) -> Merged:
    """Make one undirected link of each pair, with the first's id, and the worse of any two values that differ."""
    links = list(network.links)
    twins = reverse_twins(links)
    kept_ids = {links[later].id: links[first].id for later, first in twins.items()}
    unequal = [first for later, first in twins.items() if links[first][3:] != links[later][3:]]
    for later, first in twins.items():
        links[first] = _worse(links[first], links[later])
    merged = replace(
        network,
        links=[link for at, link in enumerate(links) if at not in twins],
        directed=False,
        existing={kept_ids.get(name, name) for name in network.existing},
        choices={kept_ids.get(name, name): choice for name, choice in network.choices.items()},
        repair_hours={kept_ids.get(n, n): h for n, h in sorted(network.repair_hours.items(), key=lambda e: e[1])},
    )
    warnings = []
    if unequal:
        example = "{!r} and {!r}".format(*links[unequal[0]][1:3])
        warnings.append(
            f"the two directions differ for {len(unequal):,} of the links, as between {example}. Each has the higher"
            " cost and failure, and the lower capacity."
        )
    if network.directed and (single := sum(link.tail != link.head for link in links) - 2 * len(twins)):
        warnings.append(f"{single:,} of the links ran one way only, and now work both ways.")
    return Merged(merged, kept_ids, warnings)


def doubt_twins(network: Network, options: ReadOptions, *, is_posed: bool) -> Iterator[str]:
    """Warn if most links have a reverse twin, since one cable then counts as two.

    Where a problem ``is_posed``, parallel links are usual, and only those that are otherwise equal are doubted.
    """
    if options.merge_both_ways is not None or options.directed:
        return
    links = network.links
    pairs = sum(not is_posed or links[at][3:] == links[twin][3:] for at, twin in reverse_twins(links).items())
    count = sum(link.tail != link.head for link in links)
    if pairs < _MIN_PAIRS or 4 * pairs <= count:
        return
    listed = "every link is" if 2 * pairs == count else f"{2 * pairs:,} of the {count:,} links are"
    read_as = "arcs that are built and fail apart" if network.directed else "parallel links that work both ways"
    confirm = "confirm with --directed" if network.directed else "else --directed, or --keep-both-ways"
    yield (
        f"{listed} listed both ways, and each pair was read as two {read_as}. If a pair is one cable, give"
        f" --merge-both-ways; {'or ' * network.directed}{confirm}."
    )


def doubt_columns(unused: Sequence[str]) -> Iterator[str]:
    """Warn of an unread column that seems to give the direction."""
    for column in unused:
        if "".join(parse_heading(column).words) in _DIRECTION_COLUMNS:
            remedy = "Confirm with --undirected, or give --directed."
            yield f"the column {column!r} is not read, and every link works both ways. {remedy}"


def _worse(first: Link, second: Link) -> Link:
    def chosen(name: str, worst: Callable[..., float | None]) -> float | None:
        return worst((v for link in (first, second) if (v := getattr(link, name)) is not None), default=None)

    cost = max(first.cost, second.cost)
    return Link(*first[:3], cost, chosen("failure", max), chosen("capacity", min), chosen("failure_cost", max))
