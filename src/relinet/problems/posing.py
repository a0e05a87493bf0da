"""Making an instance from a network and a problem's fields."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Unpack

from relinet.errors import InputError, located
from relinet.failures.model import FailureModel
from relinet.formats.instance_file import from_document, read_instance_file
from relinet.formats.options import ReadKeywords
from relinet.formats.reading import ReadOptions, read_with_model
from relinet.instance import Draft, Instance
from relinet.problems.registry import PACKAGES, find_problem
from relinet.validation import validate


class PoseKeywords(ReadKeywords, total=False):
    """The fields of all problems, and the reading options, for type checkers."""

    terminals: Sequence[Any] | None
    risk: float
    requirements: Sequence[Mapping[str, Any]]
    budget: float
    scenarios: int | Literal["exact"] | Sequence[Mapping[str, Any]]
    scenario_file: str | None
    failure_model: Mapping[str, Any] | FailureModel | None
    assume_independent: bool
    seed: int
    fresh_samples: int
    demands: Sequence[Mapping[str, Any]] | None
    hops: int | None
    backup_hops: int | None
    resilience: float | None
    max_failures: int | None
    demand: float
    remaining: float
    paths: int


def pose(network: Any, problem: str | None = None, **keywords: Unpack[PoseKeywords]) -> Instance:
    """Ask a problem of a network.

    Args:
        network: Anything that ``read_network`` reads. It may bring fields of its own. If it was written for no problem
            or for another one, only those that this problem knows are used.
        problem: A name such as ``"min-cost-reliable"``. By default, the one that the network's file names.
        **keywords: The problem's fields as in an instance file, which override the network's own, and any options of
            ``read_network``.

    >>> pose("topohub:sndlib/geant", "min-cost-reliable", failure=0.01, risk=0.01).network
    <Network: 22 nodes, 36 edges>
    """
    fields: dict[str, Any] = dict(keywords)
    reading = set() if isinstance(network, Draft) else ReadOptions.model_fields.keys() & fields
    options = {option: fields.pop(option) for option in reading}
    draft = read_with_model(network, fields.get("failure_model"), **options)
    if fields.get("failure_model") is not None:
        fields["failure_model"] = draft.fields["failure_model"]
    if isinstance(terminals := fields.get("terminals"), list | tuple) and hasattr(network, "is_directed"):
        fields["terminals"] = list(map(str, terminals))  # As a graph's nodes, which may be any objects, are named.
    if hasattr(network, "is_directed") and isinstance(requirements := fields.get("requirements"), list | tuple):
        fields["requirements"] = [_with_names(entry) for entry in requirements]
    name = problem or draft.problem
    if name is None:
        raise InputError(f"the key 'problem' is missing. Set it to one of: {', '.join(PACKAGES)}.")
    with located("problem"):
        found = find_problem(name)
    brought = {k: v for k, v in draft.fields.items() if draft.problem == name or k in found.fields.model_fields}
    if "requirements" in fields:
        brought = {key: value for key, value in brought.items() if key not in ("terminals", "risk")}
    return found.build(draft.network, validate(found.fields, {**brought, **fields}))


def _with_names(entry: Any) -> Any:
    has_nodes = isinstance(entry, Mapping) and isinstance(entry.get("terminals"), list | tuple)
    return {**entry, "terminals": list(map(str, entry["terminals"]))} if has_nodes else entry


def load(source: str | PathLike[str] | Mapping[str, Any]) -> Instance:
    """Read an instance file.

    Args:
        source: The file's path, or its parsed content.

    >>> link = {"id": "a", "from": "s", "to": "t", "cost": 1}
    >>> load({"problem": "edge-connected", "format": 1, "paths": 1, "links": [link]}).network
    <Network: 2 nodes, 1 edges>
    """
    if isinstance(source, Mapping):
        return pose(from_document(source))
    with located(Path(source)):
        return pose(read_instance_file(Path(source)))
