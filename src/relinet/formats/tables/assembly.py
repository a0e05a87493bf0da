"""Turning a reader's tables into a network, with an account of where each attribute came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from relinet.errors import InputError
from relinet.formats.limits import MAX_LINKS, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.tables.attributes.capacities import read_capacities
from relinet.formats.tables.attributes.columns import Columns
from relinet.formats.tables.attributes.costs import read_costs
from relinet.formats.tables.attributes.ends import bare_links
from relinet.formats.tables.attributes.failures import read_failures
from relinet.formats.tables.attributes.lengths import Lengths
from relinet.formats.tables.attributes.planning import read_choices, read_existing
from relinet.formats.tables.attributes.shared_risks import read_shared_risks
from relinet.formats.tables.candidates import add_candidates
from relinet.formats.tables.direction import doubt_columns, doubt_twins, merge_twins, stated_direction
from relinet.formats.tables.listing import Listing
from relinet.formats.tables.places import Places
from relinet.formats.tables.roles import link_roles
from relinet.instance import Draft
from relinet.network import Link, Network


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
    tabled_model: Mapping[str, Any] = field(default_factory=dict)
    """The parts of the draft's failure model that came from columns."""


def assemble(
    listing: Listing, own: Places, beside: Places, options: ReadOptions, *, has_model: bool = False
) -> Reading:
    """Give the columns their meaning. What a table ``beside`` the links says of nodes replaces the file's ``own``.

    ``has_model`` tells that the caller brings a failure model.
    """
    table = listing.links
    check_limit(len(table.rows), MAX_LINKS, "links")
    columns = Columns(table, link_roles(table, options) if table.rows else {}, options)
    stated = next((told for told in (options.directed, listing.directed) if told is not None), None)
    stated = stated_direction(columns) if stated is None and not options.merge_both_ways else stated
    places = beside if beside.positions else own
    bare = _bare_network(listing, columns, bool(stated), own, beside)
    bare = replace(bare, positions=places.positions, geographic=places.geographic)
    columns.sources |= {"positions": places.source} if places.positions else {}

    lengths = Lengths(columns, bare, places.unit or table.length_unit)
    network, cost_doubt, failure_doubt = _with_attributes(bare, columns, lengths)
    network, ids = _with_pairs_settled(network, listing, columns)
    risks = read_shared_risks(columns, ids, network.repair_hours)
    if options.adds_candidates:
        scale = 1.0 if network.geographic else lengths.plane_scale
        network, columns.sources["candidates"], doubts = add_candidates(network, lengths.known_km(), scale, options)
        columns.warnings += doubts

    failing = beside.failures if beside.failures.parts or beside.failures.warnings else own.failures
    columns.sources |= {"node failures": failing.source} if failing.parts else {}
    model = {**failing.parts, **({"shocks": risks.shocks} if risks.shocks else {})}
    has_model = has_model or "failure_model" in listing.fields
    if failure_doubt and (has_model or model):
        raise InputError(failure_doubt)  # Under a model, links without a probability would never fail.
    unused = [column for column in table.columns if column not in (*columns.roles.values(), *risks.columns)]
    doubts = [failure_doubt, "" if has_model else risks.doubt, *failing.warnings]
    doubts += doubt_columns(unused) if stated is None and not options.merge_both_ways else []
    warnings = [*listing.warnings, *columns.warnings, *filter(None, doubts)]
    draft = Draft(network, listing.problem, _with_model(listing.fields, model), listing.facts)
    return Reading(draft, listing.how, columns.sources, columns.roles, unused, warnings, cost_doubt, model)


def _bare_network(listing: Listing, columns: Columns, directed: bool, own: Places, beside: Places) -> Network:
    links = bare_links(columns)
    listed = dict.fromkeys((*own.names, *(end for link in links for end in link[1:3])))
    lonely = [node for node in dict.fromkeys(beside.names) if node not in listed]
    if not listed and not (lonely and columns.options.adds_candidates):
        raise InputError("there are no links. Check that the file is whole.")
    if lonely and not columns.options.adds_candidates:
        columns.warnings.append(f"the node table has {len(lonely)} nodes that no link reaches, such as {lonely[0]!r}.")
    routes = {links[at].id: route for at, route in listing.routes.items()}
    return Network(links, directed, (*listed, *lonely), routes=routes)


def _with_attributes(bare: Network, columns: Columns, lengths: Lengths) -> tuple[Network, str, str]:
    """The network with all that the rows say of their links, and any doubts of its costs and of its failures."""
    existing, choices = read_existing(columns), read_choices(columns)
    is_built = columns.options.adds_candidates and not existing
    costs = read_costs(columns, bare, lengths, range(len(bare.links)) if is_built else existing)
    failures = read_failures(columns, lambda: lengths.km)
    values = costs.values, failures.probabilities, read_capacities(columns), columns.plain("failure_cost")
    links = [Link._make((*link[:3], *own)) for link, *own in zip(bare.links, *values, strict=True)]
    network = replace(
        bare,
        links=links,
        existing={links[at].id for at in existing},
        choices={links[at].id: choice for at, choice in choices.items()},
        repair_hours={link.id: hours for link, hours in zip(links, failures.repair_hours, strict=True) if hours},
    )
    return network, costs.doubt, failures.doubt


def _with_pairs_settled(network: Network, listing: Listing, columns: Columns) -> tuple[Network, list[str]]:
    """Merge the links that are listed both ways, or warn of them. Each row's link then has the id that is returned."""
    ids = [link.id for link in network.links]
    if not columns.options.merge_both_ways:
        if not listing.is_deliberate or network.directed != listing.directed:
            columns.warnings += doubt_twins(
                network, columns.options, is_posed=bool(listing.problem) and not listing.directed
            )
        return network, ids
    network, kept_ids, doubts = merge_twins(network)
    columns.sources["both ways"] = f"{len(kept_ids):,} pairs are merged"
    columns.warnings += doubts
    return network, [kept_ids.get(name, name) for name in ids]


def _with_model(fields: Mapping[str, Any], parts: Mapping[str, Any]) -> Mapping[str, Any]:
    own = fields.get("failure_model") or {}
    return {**fields, "failure_model": {**own, **parts}} if parts and isinstance(own, Mapping) else fields
