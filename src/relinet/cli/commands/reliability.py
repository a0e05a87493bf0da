"""``relinet reliability``."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relinet.cli.flag_groups import Given
from relinet.cli.network_flags import TERMINALS, JsonFlag, NetworkArgument, network_flags, node_names, open_network
from relinet.cli.printing import print_json, print_rows, printable, say, warn
from relinet.errors import located

if TYPE_CHECKING:
    from relinet.evaluation.reliability import Evaluation
    from relinet.evaluation.weak_spots import WeakSpots
    from relinet.network import Network

_WEAK_SPOTS = 5


@network_flags
def command(
    network: NetworkArgument,
    *,
    terminals: Annotated[list[str] | None, typer.Option(metavar=TERMINALS.metavar, help=TERMINALS.help)] = None,
    failure_model: Annotated[
        str | None, typer.Option(metavar="FILE|YAML", help="How links fail together. By default, independently.")
    ] = None,
    method: Annotated[str, typer.Option(metavar="NAME", help="auto, exact or monte-carlo.")] = "auto",
    samples: Annotated[int, typer.Option(metavar="N", help="The scenarios of an estimate.")] = 1_000_000,
    seed: Annotated[int, typer.Option(metavar="N", help="Selects the scenarios.")] = 0,
    time_limit: Annotated[float, typer.Option(metavar="S", help="The most seconds for each stage.")] = 10,
    memory_mb: Annotated[float, typer.Option(metavar="MB", help="The most memory for exact evaluation.")] = 1500,
    weak_spots: Annotated[
        int | None,
        typer.Option(metavar="N", help=f"How many cuts and links to name. By default {_WEAK_SPOTS}, or 0 with --json."),
    ] = None,
    as_json: JsonFlag = False,
    reading: Given,
) -> None:
    """Find the probability that the terminals stay connected, and where the network is weak.

    The answer is exact where that fits in time and memory, and is otherwise estimated by Monte Carlo.
    """
    from relinet.cli.problem_flags import read_failure_model
    from relinet.evaluation.reliability import reliability

    draft = open_network(network, reading).draft
    with located(network):
        evaluation = reliability(
            draft,
            node_names(terminals, draft.network) if terminals else None,
            failure_model=None if failure_model is None else read_failure_model(failure_model),
            method=method,
            samples=samples,
            seed=seed,
            time_limit=time_limit,
            memory_mb=memory_mb,
            weak_spots=(0 if as_json else _WEAK_SPOTS) if weak_spots is None else weak_spots,
        )
    if evaluation.message:
        warn(f"{network}: {evaluation.message}")
    if as_json:
        print_json(_document(evaluation))
        return
    named = terminals or draft.fields.get("terminals")
    say(printable(f"{network}: terminals {', '.join(map(str, named)) if named else 'all nodes'}"))
    _print_figures(evaluation)
    if evaluation.weak_spots is not None and evaluation.weak_spots.cuts:
        _print_weak_spots(evaluation.weak_spots, draft.network)


def _document(evaluation: "Evaluation") -> dict[str, Any]:
    document = asdict(evaluation)
    if (spots := evaluation.weak_spots) is not None:
        document["weak_spots"] |= {
            "cuts": [c._asdict() for c in spots.cuts],
            "links": [i._asdict() for i in spots.links],
        }
    return document


def _print_figures(evaluation: "Evaluation") -> None:
    rows: list[tuple[str, object]] = [
        ("reliability", evaluation.reliability),
        ("unreliability", evaluation.unreliability),
    ]
    if evaluation.interval is None:
        rows.append(("method", f"exact ({evaluation.method})"))
    else:
        rows.append(("95% interval", "{:.8g} to {:.8g}".format(*evaluation.interval)))
        rows.append(("method", f"estimated from {evaluation.samples:,} scenarios"))
    print_rows([*rows, ("seconds", f"{evaluation.seconds:.3g}")])


def _print_weak_spots(spots: "WeakSpots", network: "Network") -> None:
    def described(link_id: str) -> str:
        link = network.links[network.link_index[link_id]]
        return f"{link.id} ({link.tail} {'->' if network.directed else '-'} {link.head})"

    say("\nThe likeliest cuts, with the probability that all of their links fail:")
    print_rows((f"{cut.probability:.3e}", ", ".join(map(described, cut.links))) for cut in spots.cuts)
    how = "" if spots.exact else " (estimated from the likeliest cuts)"
    say(f"\nThe share of the unreliability that would go if one link never failed{how}:")
    print_rows((f"{share:6.1%}", described(link)) for link, share in spots.links)
