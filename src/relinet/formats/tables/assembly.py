"""Turning a reader's tables into a network, with an account of where each attribute came from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from relinet.errors import InputError
from relinet.formats.limits import MAX_LINKS, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.tables.attributes import Attributes
from relinet.formats.tables.headers import parse_heading
from relinet.formats.tables.listing import Listing
from relinet.formats.tables.places import Places
from relinet.instance import Draft
from relinet.network import Link, Network

_DIRECTION_COLUMNS = ("directed", "direction", "oneway", "bidirectional", "undirected")


@dataclass(frozen=True)
class Reading:
    """A draft with the account of how it was read."""

    draft: Draft
    how: Mapping[str, str]
    """The format, the encoding and the like."""
    sources: Mapping[str, str]
    """Where the links' ends, ids, costs and so on came from."""
    columns: Mapping[str, str]
    """The link table's columns by role."""
    unused: Sequence[str]
    warnings: Sequence[str]
    cost_doubt: str = ""
    """Why the costs are too unsure to be minimised, if they are."""


def assemble(listing: Listing, own: Places, beside: Places, options: ReadOptions) -> Reading:
    """Give the columns their meaning. Positions from a table ``beside`` the links replace the file's ``own``."""
    check_limit(len(listing.links.rows), MAX_LINKS, "links")
    attributes = Attributes(listing.links, options)
    directed = bool(listing.directed if options.directed is None else options.directed)
    listed = Network(attributes.bare_links(), directed, own.names)
    if not listed.nodes:
        raise InputError("there are no links. Check that the file is whole.")
    places = beside if beside.names else own
    bare = Network(listed.links, directed, (*listed.nodes, *beside.names), places.positions, places.geographic)

    columns = attributes.costs(bare), attributes.failures(bare), *map(attributes.plain, ("capacity", "failure_cost"))
    links = [Link._make((*link[:3], *values)) for link, *values in zip(bare.links, *columns, strict=True)]
    draft = Draft(replace(bare, links=links), listing.problem, listing.fields, listing.facts)
    sources = attributes.sources | ({"positions": places.source} if places.positions else {})
    unused = [column for column in listing.links.columns if column not in attributes.roles.values()]
    warnings = [*listing.warnings, *attributes.warnings]
    if lonely := bare.nodes[len(listed.nodes) :]:
        warnings.append(f"the node table has {len(lonely)} nodes that no link reaches, such as {lonely[0]!r}.")
    if listing.directed is None and options.directed is None:
        warnings += _doubt_direction(bare, unused)
    return Reading(draft, listing.how, sources, attributes.roles, unused, warnings, attributes.cost_doubt)


def _doubt_direction(network: Network, unused: Sequence[str]) -> Iterator[str]:
    remedy = "Confirm with --undirected, or give --directed."
    for column in unused:
        if "".join(parse_heading(column).words) in _DIRECTION_COLUMNS:
            yield f"the column {column!r} is not read, and every link works both ways. {remedy}"
    pairs = {(link.tail, link.head) for link in network.links if link.tail != link.head}
    if len(pairs) > 2 and all((head, tail) in pairs for tail, head in pairs):
        yield f"every link is listed both ways, and was read as two parallel links that work both ways. {remedy}"
