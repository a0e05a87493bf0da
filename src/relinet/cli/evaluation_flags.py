"""The flags and the wording that the commands which evaluate a given network share."""

from typing import TYPE_CHECKING, Any

from relinet.cli.flag_groups import Flag, Given, flag_group
from relinet.cli.network_flags import open_network, split_names

if TYPE_CHECKING:
    from relinet.instance import Draft

PANELS = {
    "What is evaluated": {
        "failure_model": Flag(str, "FILE|YAML", "How links fail together. By default, independently."),
        "add": Flag(list[str], "ID,ID", "Candidates to evaluate with the existing links."),
        "all_links": Flag(bool, None, "Evaluate all candidates too, where some links are marked as existing."),
    },
    "How": {
        "method": Flag(str, "NAME", "exact, rare-event, monte-carlo, or by default auto: the first that fits."),
        "relative_error": Flag(float, "E", "End an estimate at this share of the unreliability. By default 0.01."),
        "samples": Flag(int, "N", "The most scenarios of an estimate."),
        "seed": Flag(int, "N", "Selects the scenarios."),
        "time_limit": Flag(float, "S", "The most seconds for each stage."),
        "memory_mb": Flag(float, "MB", "The most memory for exact evaluation. By default 1500."),
        "cores": Flag(int, "N", "How many the rare-event method uses. By default all."),
    },
}

evaluation_flags = flag_group("options", PANELS)


def open_evaluated(source: str, reading: Given, options: Given) -> tuple["Draft", dict[str, Any]]:
    """Read the network with its failure model, and turn the other flags into keywords."""
    from relinet.cli.problem_flags import read_failure_model

    keywords = dict(options)
    model = read_failure_model(keywords.pop("failure_model")) if "failure_model" in keywords else None
    draft = open_network(source, reading, model).draft
    if "add" in keywords:
        keywords["add"] = split_names(keywords["add"], draft.network.link_index)
    return draft, keywords


def scope(draft: "Draft", links: int) -> str:
    """Say which links were evaluated, if the network has both existing ones and candidates."""
    existing, total = len(draft.network.existing), len(draft.network.links)
    if existing in (0, total):
        return ""
    if links == existing:
        return f"the {existing:,} existing, without the {total - existing:,} candidates (see --add and --all-links)"
    return f"the {existing:,} existing, and {links - existing:,} of the {total - existing:,} candidates"
