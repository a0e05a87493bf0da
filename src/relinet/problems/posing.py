"""Making an instance from a network and a problem's fields."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from relinet.errors import InputError, located
from relinet.formats.instance_file import from_document, read_instance_file
from relinet.formats.reading import ReadOptions, read_network
from relinet.instance import Draft, Instance
from relinet.problems.registry import PACKAGES, find_problem
from relinet.validation import validate


def pose(network: Any, problem: str | None = None, **fields: Any) -> Instance:
    """Ask a problem of a network, or of anything else that ``read_network`` reads.

    The fields are those of the instance file, and options of ``read_network`` may stand among them.
    A draft brings fields of its own, which ``fields`` override. If it was written for no problem or for
    another one, only those that this problem knows are used.

    >>> pose("topohub:sndlib/geant", "min-cost-reliable", failure=0.01, risk=0.01).network
    <Network: 22 nodes, 36 edges>
    """
    reading = set() if isinstance(network, Draft) else ReadOptions.model_fields.keys() & fields
    draft = read_network(network, **{option: fields.pop(option) for option in reading})
    if isinstance(terminals := fields.get("terminals"), list | tuple) and hasattr(network, "is_directed"):
        fields["terminals"] = list(map(str, terminals))  # As a graph's nodes, which may be any objects, are named.
    name = problem or draft.problem
    if name is None:
        raise InputError(f"the key 'problem' is missing. Set it to one of: {', '.join(PACKAGES)}.")
    with located("problem"):
        found = find_problem(name)
    brought = {k: v for k, v in draft.fields.items() if draft.problem == name or k in found.fields.model_fields}
    return found.build(draft.network, validate(found.fields, {**brought, **fields}))


def load(source: str | PathLike[str] | Mapping[str, Any]) -> Instance:
    """Read an instance file, or its parsed content."""
    if isinstance(source, Mapping):
        return pose(from_document(source))
    with located(Path(source)):
        return pose(read_instance_file(Path(source)))
