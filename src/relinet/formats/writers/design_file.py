"""A design as a file. Each form is a network again, so that every command can read it."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from relinet.formats.instance_file import to_document
from relinet.formats.link_records import COLUMNS, link_records
from relinet.formats.syntax.csv_text import safe_name
from relinet.formats.writers.geojson import to_geojson
from relinet.formats.writers.graphml import to_graphml
from relinet.instance import Draft


def design_of(instance: Draft, links: Iterable[str], result: Mapping[str, Any]) -> Draft:
    """Keep all nodes, the links with these ids, and the terminals."""
    terminals = {key: value for key, value in instance.fields.items() if key == "terminals" and value}
    return Draft(instance.network.keeping(links), fields={**terminals, "result": result})


def to_json(design: Draft) -> str:
    return json.dumps(to_document(design), indent=1, ensure_ascii=False, default=str) + "\n"


def to_csv(design: Draft) -> str:
    """Write a row for each link, with the columns that some link has."""
    records = link_records(design.network)
    kept = [name for at, name in enumerate(COLUMNS) if at < 4 or any(name in record for record in records)]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(kept)
    for record in records:
        writer.writerow(safe_name(cell) if isinstance(cell := record.get(name), str) else cell for name in kept)
    return text.getvalue()


WRITERS: dict[str, Callable[[Draft], str]] = {
    ".json": to_json,
    ".csv": to_csv,
    ".graphml": lambda design: to_graphml(design.network),
    ".geojson": to_geojson,
}
