"""The topologies that come with the topohub package. Their cost is their length."""

from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from relinet.errors import unknown
from relinet.formats.geometry import look_geographic
from relinet.formats.options import ReadOptions
from relinet.formats.readers.node_link import from_node_link
from relinet.formats.syntax.json_text import parse_json
from relinet.formats.tables.listing import Listing, Table, TableRow

PREFIX = "topohub:"


def read_topology(name: str, options: ReadOptions) -> Listing:
    """Read a topology such as ``sndlib/geant``, in any letter case."""
    folder = Path(str(files("topohub"))) / "data"
    paths = {path.relative_to(folder).with_suffix("").as_posix(): path for path in sorted(folder.rglob("*.json"))}
    found = [path for key, path in paths.items() if key.lower() == name.lower()]
    if not found:
        namesakes = [key for key in paths if key.lower().endswith(f"/{name.lower()}")]
        group = [key for key in paths if key.startswith(name.partition("/")[0] + "/")]
        raise unknown("topology", name, namesakes or group or [key for key in paths if key.startswith("sndlib/")])
    listing = from_node_link(parse_json(found[0].read_text(encoding="utf-8")), options)
    points = [(row.cells["x"], row.cells["y"]) for row in listing.nodes.rows if "x" in row.cells]
    synthetic = name.lower().startswith("gabriel/")
    geographic = not synthetic and look_geographic(points)
    # topohub takes pixels for degrees, so its lengths mean nothing there and are measured anew.
    kept = ("source", "target", "dist") if geographic or synthetic else ("source", "target")
    rows = [TableRow(place, {key: cells[key] for key in kept}) for place, cells in listing.links.rows]
    return replace(listing, links=Table.of(rows, listing.links.roles), geographic=geographic)
