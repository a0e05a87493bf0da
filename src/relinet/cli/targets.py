"""A planner's target: an availability or a downtime, for all nodes, for each site to a hub, or for listed pairs."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from relinet.cli.flag_groups import Flag, Given
from relinet.cli.network_flags import node_names
from relinet.errors import InputError, located

if TYPE_CHECKING:
    from relinet.network import Network

RISK_FLAGS = {
    "availability": Flag(str, "A", "In place of the risk: the availability to reach, as 0.99999 or 99.999%."),
    "downtime": Flag(float, "MINUTES", "In place of the risk: the most minutes of downtime a year."),
}
WHOSE_FLAGS = {
    "hub": Flag(str, "NODE", "The target holds for each terminal's own connection to this node."),
    "pairs": Flag(list[str], "A,B|FILE", "The target holds for each of these pairs: two nodes, or a table from,to."),
}


def with_risk(given: Given) -> Given:
    """Turn an availability or a downtime into the risk."""
    from relinet.evaluation.units import MINUTES_A_YEAR, risk_of

    named = [name for name in ("risk", *RISK_FLAGS) if name in given]
    if len(named) > 1:
        raise InputError(f"--{named[0]} and --{named[1]} both set the target. Keep one.")
    if named in ([], ["risk"]):
        return given
    with located(f"--{named[0]}"):
        risk = risk_of(given["availability"]) if "availability" in given else given["downtime"] / MINUTES_A_YEAR
        if not 0 < risk < 1:
            raise InputError("the target must allow some downtime, and less than a whole year of it. Change it.")
    return {key: value for key, value in given.items() if key not in RISK_FLAGS} | {"risk": risk}


def terminal_sets(given: Given, terminals: list[str] | None, network: "Network") -> list[list[str]]:
    """The pairs that ``--hub`` and ``--pairs`` name; none if the target is for the terminals together."""
    from relinet.formats.demands import read_demands

    sets = []
    if (hub := given.get("hub")) is not None:
        with located("--hub"):
            network.find_nodes([hub])
            if not (sites := [site for site in terminals or network.nodes if site != hub]):
                raise InputError("there is no site but the hub. Name some with --terminals.")
        sets += [[site, hub] if network.directed else [hub, site] for site in sites]
    elif terminals and "pairs" in given:
        raise InputError("--pairs and --terminals both say what to connect. Keep one.")
    for text in given.get("pairs", []):
        with located("--pairs"):
            if Path(text).is_file():
                pairs = [[demand["from"], demand["to"]] for demand in read_demands(Path(text))]
            else:
                pairs = [node_names([text], network)]
            for pair in pairs:
                if len(set(pair)) != 2 or len(pair) != 2:
                    raise InputError(
                        f"{', '.join(pair)!r} is neither two nodes nor a file. Give A,B, once for each pair."
                    )
                network.find_nodes(pair)
        sets += pairs
    return sets


def requirement_fields(fields: dict[str, Any], network: "Network") -> dict[str, Any]:
    """Replace the hub and the pairs, with the terminals and the risk, by a requirement for each pair."""
    if not (sets := terminal_sets(fields, fields.get("terminals"), network)):
        return fields
    if "risk" not in fields:
        flag = next(name for name in WHOSE_FLAGS if name in fields)
        raise InputError(f"--{flag} needs a target. Give --availability, --downtime or --risk.")
    others = {key: value for key, value in fields.items() if key not in (*WHOSE_FLAGS, "terminals", "risk")}
    return others | {"requirements": [{"terminals": pair, "risk": fields["risk"]} for pair in sets]}
