"""The instance file: a network and a problem's fields in one JSON document."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, StrictBool

from relinet.errors import InputError, located
from relinet.formats.limits import MAX_LINKS, check_limit
from relinet.formats.scenario_file import inline_scenario_file
from relinet.formats.syntax.json_text import parse_json
from relinet.formats.syntax.text import decode, read_bytes
from relinet.instance import Draft
from relinet.network import Link, Network
from relinet.validation import NonNegative, Number, Positive, Probability, Schema, validate

FORMAT = 1


class _LinkEntry(Schema):
    id: str | None = None
    tail: str = Field(alias="from")
    head: str = Field(alias="to")
    cost: NonNegative
    failure: Probability | None = None
    capacity: Positive | None = None
    failure_cost: NonNegative | None = None
    existing: StrictBool = False
    choice: str | None = None
    repair_hours: Positive | None = None


class _Envelope(Schema):
    format: Literal[1]
    problem: str | None = None
    directed: StrictBool = False
    nodes: list[str] = []
    links: list[_LinkEntry]
    positions: dict[str, tuple[Number, Number]] = {}
    geographic: StrictBool = False
    facts: dict[str, int | float | str] = {}


def from_document(document: object) -> Draft:
    """Read a parsed instance file. The problem's own fields are passed on as they are."""
    if not isinstance(document, Mapping):
        raise InputError("an instance is a JSON object with 'format', 'problem' and 'links'. Write it so.")
    if isinstance(version := document.get("format"), int) and version > FORMAT:
        raise InputError(f"format: version {version} is newer than this relinet reads. Upgrade relinet.")
    if isinstance(entries := document.get("links"), list):
        check_limit(len(entries), MAX_LINKS, "links")
    known = _Envelope.model_fields
    envelope = validate(_Envelope, {key: value for key, value in document.items() if key in known})
    if ":" in (envelope.problem or ""):
        remedy = "Write the problem's name here, and give 'file.py:NAME' as --problem or in the study."
        raise InputError(f"problem: a file cannot name code to run. {remedy}")
    links = [
        Link(f"e{at}" if e.id is None else e.id, e.tail, e.head, e.cost, e.failure, e.capacity, e.failure_cost)
        for at, e in enumerate(envelope.links)
    ]
    by_id = {link.id: entry for link, entry in zip(links, envelope.links, strict=True)}
    with located("links"):
        network = Network(
            links,
            envelope.directed,
            envelope.nodes,
            envelope.positions,
            envelope.geographic,
            existing={name for name, entry in by_id.items() if entry.existing},
            choices={name: entry.choice for name, entry in by_id.items() if entry.choice is not None},
            repair_hours={name: entry.repair_hours for name, entry in by_id.items() if entry.repair_hours},
        )
    with located("positions"):
        network.find_nodes(envelope.positions)
    fields = {key: value for key, value in document.items() if key not in known}
    return Draft(network, envelope.problem, fields, envelope.facts)


def to_document(draft: Draft) -> dict[str, Any]:
    """Write a draft as the content of an instance file."""
    network = draft.network
    keys = ("id", "from", "to", *Link._fields[3:])
    links = [{k: v for k, v in zip(keys, link, strict=True) if v is not None} for link in network.links]
    marks: dict[str, Mapping[str, Any]] = {
        "existing": dict.fromkeys(network.existing, True),
        "choice": network.choices,
    }
    for key, values in {**marks, "repair_hours": network.repair_hours}.items():
        for name, value in values.items():
            links[network.link_index[name]][key] = value
    optional = {
        "problem": draft.problem,
        "positions": dict(network.positions),
        "geographic": network.geographic,
        "facts": dict(draft.facts),
    }
    return {
        "format": FORMAT,
        **{key: value for key, value in optional.items() if value},
        "directed": network.directed,
        "nodes": list(network.nodes),
        "links": links,
        **draft.fields,
    }


def read_instance_file(path: Path) -> Draft:
    """Read an instance file."""
    with located(path):
        return anchored(from_document(parse_json(decode(read_bytes(path)).text)), path.parent)


def anchored(draft: Draft, folder: Path) -> Draft:
    """Read the scenario file that a draft names, relative to the folder of the draft's own file."""
    return replace(draft, fields=inline_scenario_file(draft.fields, folder))
