"""A design as a file. Each form is a network again, so that every command can read it."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from relinet.formats.instance_file import to_document
from relinet.formats.syntax.csv_text import safe_name
from relinet.formats.writers.graphml import to_graphml
from relinet.instance import Draft
from relinet.network import Link


def design_of(instance: Draft, links: Iterable[str], result: Mapping[str, Any]) -> Draft:
    """Keep all nodes, the links with these ids, and the terminals."""
    network = instance.network
    built = [network.links[at] for at in network.find_links(links).tolist()]
    terminals = {key: value for key, value in instance.fields.items() if key == "terminals" and value}
    return Draft(replace(network, links=built), fields={**terminals, "result": result})


def to_json(design: Draft) -> str:
    return json.dumps(to_document(design), indent=1, ensure_ascii=False, default=str) + "\n"


def to_csv(design: Draft) -> str:
    """Write a row for each link, with the columns that some link has."""
    links, names = design.network.links, ("id", "from", "to", *Link._fields[3:])
    kept = [at for at in range(len(names)) if at < 4 or any(link[at] is not None for link in links)]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(names[at] for at in kept)
    for link in links:
        writer.writerow(safe_name(cell) if isinstance(cell := link[at], str) else cell for at in kept)
    return text.getvalue()


WRITERS: dict[str, Callable[[Draft], str]] = {
    ".json": to_json,
    ".csv": to_csv,
    ".graphml": lambda design: to_graphml(design.network),
}
