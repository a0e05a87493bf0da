"""``relinet availability``."""

from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.evaluation_flags import evaluation_flags, open_evaluated, scope
from relinet.cli.flag_groups import Given
from relinet.cli.network_flags import JsonFlag, NetworkArgument, network_flags, node_names, output_option
from relinet.cli.printing import print_json, printable, say, warn
from relinet.errors import InputError, located


@network_flags
@evaluation_flags
def command(
    network: NetworkArgument,
    *,
    hub: Annotated[
        list[str] | None, typer.Option("--hub", "--hubs", metavar="A,B", help="Each site must reach any one of these.")
    ] = None,
    pairs: Annotated[bool, typer.Option("--pairs", help="Evaluate each pair of sites, in place of a hub.")] = False,
    sites: Annotated[
        list[str] | None, typer.Option(metavar="A,B", help="The nodes to evaluate. By default, all.")
    ] = None,
    from_hub: Annotated[
        bool, typer.Option("--from-hub", help="If links are one-way: a hub must reach the site.")
    ] = False,
    below: Annotated[
        str | None, typer.Option(metavar="A", help="List only what misses this availability, such as 99.999%.")
    ] = None,
    outputs: Annotated[
        list[Path] | None, output_option("Write the table (.csv, .json) or a map (.png, .svg, .pdf, .geojson).")
    ] = None,
    as_json: JsonFlag = False,
    options: Given,
    reading: Given,
) -> None:
    """List who is cut off: the availability of each site to a hub, or of each pair, the worst first."""
    from relinet.cli.connection_outputs import SUFFIXES, document, print_table, write_connections
    from relinet.cli.design_outputs import plan_outputs
    from relinet.evaluation.availability import availability
    from relinet.evaluation.units import risk_of
    from relinet.instance import PRODUCT_TOLERANCE

    if bool(hub) == pairs:
        raise InputError("give either --hub with one or more nodes, or --pairs.")
    with located("--below"):
        allowance = -1.0 if below is None else risk_of(below) * (1 + PRODUCT_TOLERANCE)
    inputs = [network, *filter(None, [reading.get("nodes"), options.get("failure_model")])]
    paths = plan_outputs([network], outputs or [], None, inputs, SUFFIXES)[0].designs
    draft, keywords = open_evaluated(network, reading, options)
    hubs, named = (node_names(texts, draft.network) if texts else None for texts in (hub, sites))
    with located(network):
        found = availability(draft, hubs, sites=named, from_hub=from_hub, **keywords)
    if found.message:
        warn(f"{network}: {found.message}")
    shown = [each for each in found.connections if each.unreliability > allowance]
    ends = (each.unreliability_interval for each in found.connections)
    if doubtful := sum(bool(interval and interval[0] <= allowance < interval[1]) for interval in ends):
        warn(f"{network}: the intervals of {doubtful:,} estimates lie on both sides of {below}")
    question = _question(found.hubs, from_hub=from_hub and draft.network.directed)
    if as_json:
        print_json(document(found, shown))
    else:
        say(printable(f"{network}: {question}, {'exactly' if found.exact else 'estimated'}"))
        if links := scope(draft, len(found.links)):
            say(f"Links: {links}")
        if below is not None:
            say(printable(f"Below {below}: {len(shown):,} of {len(found.connections):,}"))
        if shown:
            say()
            print_table(shown)
    for path in paths:
        write_connections(path, draft, found, shown, f"{Path(network).name}: {question}")


def _question(hubs: tuple[str, ...], *, from_hub: bool) -> str:
    if not hubs:
        return "each pair of sites"
    return f"each site {'from' if from_hub else 'to'} {'any of ' * (len(hubs) > 1)}{', '.join(hubs)}"
