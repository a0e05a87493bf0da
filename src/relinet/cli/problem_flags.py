"""The flags by which a problem is posed on a network, or an instance file is varied."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from relinet.cli.flag_groups import Flag, Given, flag_group
from relinet.cli.network_flags import TERMINALS, node_names, open_network
from relinet.cli.targets import RISK_FLAGS, WHOSE_FLAGS, requirement_fields, with_risk
from relinet.errors import InputError, located

if TYPE_CHECKING:
    from relinet.formats.tables.assembly import Reading
    from relinet.instance import Draft, Instance
    from relinet.network import Network

SCENARIOS = 1000
PATHS = 2

_FLAGS = {
    "problem": Flag(str, "NAME", "One of those that `relinet methods` lists. By default, the other flags decide."),
    "terminals": TERMINALS,
    "risk": Flag(float, "R", "The largest probability that the terminals are disconnected."),
    **RISK_FLAGS,
    **WHOSE_FLAGS,
    "budget": Flag(float, "B", "The most that the design may cost."),
    "paths": Flag(int, "K", f"How many link-disjoint paths join the terminals. By default, {PATHS}."),
    "resilience": Flag(float, "P", "Survive every set of links that fail with probability at least 1 - P."),
    "max_failures": Flag(int, "K", "Survive every set of at most this many links."),
    "hops": Flag(int, "H", "The most links on a path while nothing fails. By default, as after a failure."),
    "backup_hops": Flag(int, "H", "The most links on a path after a failure. By default, any number."),
    "demands": Flag(Path, "FILE", "A table of pairs to connect: from, to, and optionally hops and backup_hops."),
    "demand": Flag(float, "D", "The flow that must pass from the first terminal to the second."),
    "remaining": Flag(float, "SHARE", "The share of its capacity that a failed link keeps. By default, 0."),
    "scenarios": Flag(str, "N|FILE", "How many scenarios to draw, a file of them, or exact for none."),
    "seed": Flag(int, "N", "Selects the sample of scenarios. By default, 0."),
    "failure_model": Flag(str, "FILE|YAML", "How links fail together. By default, they fail independently."),
    "field": Flag(list[str], "K=V", "Any field of the instance file, with its value in YAML or JSON."),
}
problem_flags = flag_group("question", {"The problem": _FLAGS})

# Without --problem, the first of these fields that is given decides.
_TELLING = {
    "budget": "max-reliability",
    "demand": "survivable-flow",
    "paths": "edge-connected",
    **dict.fromkeys(("resilience", "max_failures", "hops", "backup_hops", "demands"), "hop-resilient"),
}
# A flag replaces these fields of an instance file as well as its own.
_RIVALS = {
    "resilience": ["max_failures"],
    "max_failures": ["resilience"],
    "terminals": ["demands", "requirements"],
    "demands": ["terminals"],
    "requirements": ["terminals", "risk"],
}


class Posed(NamedTuple):
    source: str
    reading: "Reading"
    draft: "Draft"
    """The instance as a file would hold it, with the flags and the defaults among its fields."""
    instance: "Instance"
    spares_sample: bool = False
    """Whether the exact problem was chosen over a sampled one that the same flags could pose."""


def pose_by_flags(source: str, reading: Given, question: Given, method: str = "auto") -> Posed:
    """Read a network or an instance file, and ask of it what the flags say, in a form that the method takes."""
    from relinet.problems.posing import pose
    from relinet.problems.registry import find_problem

    with located(source):
        model = read_failure_model(question["failure_model"]) if "failure_model" in question else None
    opened = open_network(source, reading, model)
    draft = opened.draft
    with located(source):
        if opened.cost_doubt:
            raise InputError(opened.cost_doubt)
        given = _fields(question, draft)
        name = question.get("problem") or draft.problem or _infer_problem(given, opened)
        is_inferred = not question.get("problem") and not draft.problem
        spares_sample = is_inferred and _suits_exact(name, {**draft.fields, **given}, draft.network, method)
        if spares_sample:
            given.pop("seed", None)
            name, given = (name, given | {"scenarios": "exact"}) if "budget" in given else ("min-cost-reliable", given)
        problem = find_problem(name)
        known = problem.fields.model_fields
        for name in given.keys() & {*_FLAGS, "requirements"} - known.keys():
            name = next((flag for flag in WHOSE_FLAGS if flag in question), name) if name == "requirements" else name
            raise InputError(
                f"{_flag(name)} does not apply to the problem {problem.name!r}. Remove it, or give --problem."
            )
        replaced = {rival for name in given for rival in _RIVALS.get(name, ())}
        is_own = draft.problem == problem.name
        fields = {k: v for k, v in draft.fields.items() if (is_own or k in known) and k not in replaced} | given
        if "requirements" in fields and "risk" in given and "requirements" not in given:
            risk = fields.pop("risk")
            fields["requirements"] = [{**entry, "risk": risk} for entry in fields["requirements"]]
        if not is_own:
            fields = _with_defaults(fields, known, draft.network)
        draft = replace(draft, problem=problem.name, fields=fields)
        return Posed(source, opened, draft, pose(draft), spares_sample)


def assignments(texts: list[str], flag: str) -> dict[str, str]:
    """Split the values of a flag such as ``--option K=V``."""
    pairs: dict[str, str] = {}
    for text in texts:
        key, sign, value = text.partition("=")
        if not sign or not key.strip():
            raise InputError(f"{flag}: {text!r} is not of the form KEY=VALUE. Write it so.")
        if (key := key.strip().replace("-", "_")) in pairs:
            raise InputError(f"{flag}: {key!r} is given twice. Keep one.")
        pairs[key] = value.strip()
    return pairs


def read_failure_model(text: str) -> Any:
    """Parse the value of ``--failure-model``, which is YAML or the name of a file."""
    from relinet.formats.syntax.yaml_text import parse_yaml, read_yaml

    with located("--failure-model"):
        return parse_yaml(text) if text.lstrip().startswith("{") or ": " in text else read_yaml(Path(text))


def _fields(question: Given, draft: "Draft") -> dict[str, Any]:
    from relinet.formats.demands import read_demands
    from relinet.formats.scenario_file import read_scenario_file
    from relinet.formats.syntax.yaml_text import parse_yaml

    fields = {key: value for key, value in with_risk(question).items() if key not in ("problem", "field")}
    if "terminals" in fields:
        fields["terminals"] = node_names(fields["terminals"], draft.network)
    if "demands" in fields:
        fields["demands"] = read_demands(fields["demands"])
    if (scenarios := fields.get("scenarios")) not in (None, "exact"):
        is_count = scenarios.removeprefix("-").isdecimal() and len(scenarios) < 20
        fields["scenarios"] = int(scenarios) if is_count else read_scenario_file(Path(scenarios))
    if "failure_model" in fields:
        fields["failure_model"] = draft.fields.get("failure_model")
    for key, value in assignments(question.get("field", []), "--field").items():
        with located(f"--field {key}"):
            if key in fields:
                raise InputError(f"{_flag(key)} sets it too. Keep one.")
            fields[key] = parse_yaml(value)
    return requirement_fields(fields, draft.network)


def _infer_problem(given: dict[str, Any], opened: "Reading") -> str:
    from relinet.problems.registry import PACKAGES

    for name, problem in _TELLING.items():
        if name in given:
            return problem
    if "requirements" in given or (given.get("scenarios") == "exact" and "risk" in given):
        if given.get("scenarios") == "exact":
            del given["scenarios"]
        return "min-cost-reliable"
    if "risk" in given:
        sampled = {"scenarios", "scenario_file", "failure_model", "seed"} & {*given, *opened.draft.fields}
        return "chance-constrained" if sampled else "min-cost-reliable"
    if opened.how["format"] == "instance":
        raise InputError(f"the key 'problem' is missing. Set it, or --problem, to one of: {', '.join(PACKAGES)}.")
    raise InputError(
        "this is a network, and no problem is posed on it. Give a target such as --availability 99.99%, --risk 0.01,"
        f" --paths 2 or --budget 100, or --problem with one of: {', '.join(PACKAGES)}."
    )


def _suits_exact(problem: str, fields: dict[str, Any], network: "Network", method: str) -> bool:
    """Whether a sampled problem that the flags suggest can give way to its exact form."""
    from relinet.cli.exactness import SAMPLING_FIELDS, can_be_exact

    risk = fields.get("risk", 0.5)
    has_exact_form = problem in ("chance-constrained", "max-reliability") and isinstance(risk, float) and 0 < risk < 1
    return has_exact_form and method == "auto" and not SAMPLING_FIELDS & fields.keys() and can_be_exact(network, fields)


def _with_defaults(fields: dict[str, Any], known: dict[str, Any], network: "Network") -> dict[str, Any]:
    unlimited = max(len(network.nodes) - 1, 1)
    defaults = {"paths": PATHS, "hops": fields.get("backup_hops", unlimited), "backup_hops": unlimited}
    if "scenario_file" not in fields:
        defaults["scenarios"] = SCENARIOS
    fields = fields | {name: value for name, value in defaults.items() if name in known and name not in fields}
    for name, field in known.items():
        is_required = field.is_required() or (name == "risk" and "requirements" not in fields)
        if is_required and name in _FLAGS and name not in fields and name != "scenarios":
            raise InputError(f"the problem needs {_flag(name)}. Add it: {_FLAGS[name].help}")
    return fields


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
