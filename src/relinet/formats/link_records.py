"""A network's links as the rows of a table, under the names by which they are read again."""

from typing import Any

from relinet.network import Link, Network

COLUMNS = ("id", "from", "to", *Link._fields[3:], "repair_hours", "status", "choice")
GEOJSON_FORMAT = 1
"""The version of the member ``relinet`` in the GeoJSON that is written."""


def link_records(network: Network) -> list[dict[str, Any]]:
    """List each link's values that are known. Where some links exist, the status of the others is "added"."""
    records = []
    for link in network.links:
        status = "existing" if link.id in network.existing else "added" if network.existing else None
        values = (*link, network.repair_hours.get(link.id), status, network.choices.get(link.id))
        records.append({name: value for name, value in zip(COLUMNS, values, strict=True) if value is not None})
    return records
