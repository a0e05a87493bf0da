"""``relinet reliability``."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relinet.cli.evaluation_flags import evaluation_flags, open_evaluated, scope
from relinet.cli.flag_groups import Given
from relinet.cli.network_flags import TERMINALS, JsonFlag, NetworkArgument, network_flags, node_names
from relinet.cli.printing import brief, print_json, print_rows, printable, say, warn
from relinet.errors import located
from relinet.evaluation.units import duration, in_words

if TYPE_CHECKING:
    from relinet.evaluation.reliability import Evaluation
    from relinet.evaluation.weak_spots import WeakSpots
    from relinet.network import Network

_WEAK_SPOTS = 5


@network_flags
@evaluation_flags
def command(
    network: NetworkArgument,
    *,
    terminals: Annotated[list[str] | None, typer.Option(metavar=TERMINALS.metavar, help=TERMINALS.help)] = None,
    weak_spots: Annotated[
        int | None,
        typer.Option(metavar="N", help=f"How many cuts and links to name. By default {_WEAK_SPOTS}, or 0 with --json."),
    ] = None,
    as_json: JsonFlag = False,
    options: Given,
    reading: Given,
) -> None:
    """Find the probability that the terminals stay connected, and where the network is weak.

    The answer is exact where that fits in time and memory, and is otherwise estimated, however rare failures are.
    """
    from relinet.evaluation.reliability import reliability

    draft, keywords = open_evaluated(network, reading, options)
    with located(network):
        evaluation = reliability(
            draft,
            node_names(terminals, draft.network) if terminals else None,
            weak_spots=(0 if as_json else _WEAK_SPOTS) if weak_spots is None else weak_spots,
            **keywords,
        )
    if evaluation.message:
        warn(f"{network}: {evaluation.message}")
    if as_json:
        print_json(_document(evaluation))
        return
    named = terminals or draft.fields.get("terminals")
    say(printable(f"{network}: terminals {', '.join(map(str, named)) if named else 'all nodes'}"))
    _print_figures(evaluation, scope(draft, evaluation.links))
    if evaluation.weak_spots is not None and evaluation.weak_spots.cuts:
        _print_weak_spots(evaluation.weak_spots, draft.network)


def _document(evaluation: "Evaluation") -> dict[str, Any]:
    document = asdict(evaluation)
    document |= {name: getattr(evaluation, name) for name in ("nines", "downtime_minutes", "outage_hours")}
    if (spots := evaluation.weak_spots) is not None:
        document["weak_spots"] |= {
            "cuts": [c._asdict() for c in spots.cuts],
            "links": [i._asdict() for i in spots.links],
        }
    return document


def _print_figures(found: "Evaluation", links: str) -> None:
    rows: list[tuple[str, object]] = [("links", links)] if links else []
    rows.append(("reliability", found.reliability))
    rows.append(("unreliability", found.unreliability if found.exact else f"{found.unreliability:.5g}"))
    for name, ends in ("  95% interval", found.unreliability_interval), ("  proved bounds", found.unreliability_bounds):
        rows += [(name, "{:.5g} to {:.5g}".format(*ends))] if ends else []
    if found.unreliability or found.exact:
        rows.append(("availability", in_words(found.unreliability)))
    if found.outage_hours:
        rows.append(
            ("outages", f"{found.outages_a_year:.3g} a year, of {duration(60 * found.outage_hours)} on average")
        )
    how = "exact" if found.exact else f"estimated from {found.samples:,} scenarios"
    print_rows([*rows, ("method", f"{how} ({found.method})"), ("seconds", f"{found.seconds:.3g}")])


def _print_weak_spots(spots: "WeakSpots", network: "Network") -> None:
    def described(name: str) -> str:
        if name in spots.shocks:
            return f"{name} ({brief(list(spots.shocks[name]))})" if not name.startswith("shock on ") else name
        link = network.links[network.link_index[name]]
        return f"{link.id} ({link.tail} {'->' if network.directed else '-'} {link.head})"

    say("\nThe likeliest cuts, with the probability that all of their parts fail:")
    print_rows((f"{cut.probability:.3e}", ", ".join(map(described, cut.links))) for cut in spots.cuts)
    how = "" if spots.exact else " (estimated from the likeliest cuts)"
    say(f"\nThe share of the unreliability that would go if one part never failed{how}:")
    print_rows((f"{share:6.1%}", described(link)) for link, share in spots.links)
