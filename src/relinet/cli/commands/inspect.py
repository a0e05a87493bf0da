"""``relinet inspect``."""

from collections import Counter
from typing import TYPE_CHECKING, Any

from relinet.cli.flag_groups import Given
from relinet.cli.network_flags import JsonFlag, NetworkArgument, network_flags, open_network
from relinet.cli.printing import brief, print_json, print_links, print_rows, printable, say

if TYPE_CHECKING:
    from relinet.formats.tables.assembly import Reading
    from relinet.network import Network

_FIRST_LINKS = 5
_ORDER = ("from", "to", "id", "cost", "length", "failure", "availability", "nines", "downtime", "mtbf", "rate", "mttr")


@network_flags
def command(network: NetworkArgument, *, as_json: JsonFlag = False, reading: Given) -> None:
    """Show what is read from a network, and which column is taken for what, and in which unit."""
    opened = open_network(network, reading)
    draft = opened.draft
    counts = _counts(draft.network)
    ranges = _ranges(draft.network)
    if not as_json:
        say(printable(network))
        _print_text(opened, counts, ranges)
        return
    found = {"columns": opened.columns, "sources": opened.sources, "unused": opened.unused, "ranges": ranges}
    question = {"problem": draft.problem, "terminals": draft.fields.get("terminals")}
    print_json({**counts, "read": opened.how, **found, **question, "warnings": opened.warnings})


def _counts(network: "Network") -> dict[str, Any]:
    import networkx as nx

    graph = nx.Graph(link[1:3] for link in network.links)
    graph.add_nodes_from(network.nodes)
    pairs = Counter(link[1:3] if network.directed else frozenset(link[1:3]) for link in network.links)
    return {
        "nodes": len(network.nodes),
        "links": len(network.links),
        "existing": len(network.existing),
        "directed": network.directed,
        "loops": sum(link.tail == link.head for link in network.links),
        "parallel": len(network.links) - len(pairs),
        "isolated": nx.number_of_isolates(graph),
        "components": nx.number_connected_components(graph),
        "positions": len(network.positions),
        "geographic": network.geographic,
        "digest": network.digest,
    }


def _ranges(network: "Network") -> dict[str, dict[str, float]]:
    ranges = {}
    for name in ("cost", "failure", "capacity", "failure_cost"):
        if values := [value for link in network.links if (value := getattr(link, name)) is not None]:
            ranges[name] = {"least": min(values), "most": max(values), "missing": len(network.links) - len(values)}
    return ranges


def _print_text(opened: "Reading", counts: dict[str, Any], ranges: dict[str, dict[str, float]]) -> None:
    draft = opened.draft
    oddities = [f"{counts['parallel']} parallel"] * bool(counts["parallel"])
    oddities += [f"{counts['loops']} loop{'s' * (counts['loops'] > 1)}"] * bool(counts["loops"])
    oddities += [f"{counts['existing']} existing"] * bool(counts["existing"])
    direction = "directed" if counts["directed"] else "undirected"
    parts = [f"{counts['isolated']} isolated"] * bool(counts["isolated"])
    parts += [f"in {counts['components']} separate parts"] * (counts["components"] > 1)
    rows: list[tuple[str, object]] = [
        *opened.how.items(),
        ("nodes", ", ".join([str(counts["nodes"]), *parts])),
        ("links", ", ".join([str(counts["links"]), direction, *oddities])),
    ]
    if draft.problem:
        rows.append(("problem", draft.problem))
    rows += [(name.replace("_", " "), brief(value)) for name, value in draft.fields.items()]
    print_rows(rows)
    say()
    sources = {"failure": "none", **opened.sources}
    notes = {"failure": "give --failure, --failure-per-km or --failure-column"}
    notes |= {name: _span(**span) for name, span in ranges.items()}
    notes["positions"] = f"for {counts['positions']} of {counts['nodes']} nodes"
    order = [name for name in dict.fromkeys((*_ORDER, *sources)) if name in sources]
    print_rows((name.replace("_", " "), f"{sources[name]}  {notes.get(name, '')}") for name in order)
    if opened.unused:
        say(printable(f"  not read: {', '.join(map(repr, opened.unused))}"))
    print_links(draft.network.links[:_FIRST_LINKS])
    if counts["links"] > _FIRST_LINKS:
        say(f"  and {counts['links'] - _FIRST_LINKS:,} more")


def _span(least: float, most: float, missing: float) -> str:
    return f"{least:.6g} to {most:.6g}" + (f", missing for {missing} links" if missing else "")
