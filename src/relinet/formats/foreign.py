"""Well-known formats that are not read. Each is refused by its name, with a way to convert it."""

import re
from pathlib import Path
from typing import NamedTuple

from relinet.errors import InputError
from relinet.formats.limits import MAX_LINKS, MAX_NODES
from relinet.formats.syntax.text import numbered_lines


class Foreign(NamedTuple):
    name: str
    signature: str
    """A pattern that is found near the start of such a file."""
    remedy: str

    def refusal(self) -> InputError:
        return InputError(f"this is {self.name}, which is not read. {self.remedy}.")


def _by_networkx(graph: str) -> str:
    return f"Convert it in Python: networkx.write_graphml({graph}, 'network.graphml')"


_BY_GDAL = "Convert it with: ogr2ogr -t_srs EPSG:4326 network.geojson FILE"
_BY_GEPHI = "Open it in Gephi, and export it as GraphML"
_AS_CSV = "Save its links as CSV, with a header such as from,to,cost"
_NOTES = r"\A(?:\s*+(?:[%#;]|//).*\n)*+\s*+"

_BINARY = (
    Foreign("an OpenDocument file", r"\APK\x03\x04.{0,100}opendocument", "Save it as xlsx or CSV"),
    Foreign("a shapefile", r"\A\x00\x00\x27\x0a", _BY_GDAL),
    Foreign("a GeoPackage or another SQLite database", r"\ASQLite format 3", _BY_GDAL),
    Foreign("Parquet", r"\APAR1.{0,20}\x00", "In Python, pass pandas.read_parquet(FILE) as the network"),
    Foreign("HDF5 or netCDF", r"\A(\x89HDF|CDF[\x01\x02])", f"{_AS_CSV}; PyPSA does so by export_to_csv_folder"),
    Foreign("a MATLAB file", r"\AMATLAB \d\.\d MAT-file", _AS_CSV),
    Foreign(
        "a Python pickle", r"\A\x80[\x02-\x05]", "Load it yourself, and pass the graph or the frame as the network"
    ),
    Foreign("a PDF", r"\A%PDF-", _AS_CSV),
    Foreign("a bzip2 or xz archive", r"\A(BZh\d1AY|\xfd7zXZ)", "Unpack it"),
)
_TEXT = (
    Foreign(
        "Pajek",
        _NOTES + r"(?:\*network\b.*\n\s*+)?\*vertices\s+\d",
        _by_networkx("networkx.read_pajek(FILE)"),
    ),
    Foreign(
        "Matrix Market",
        r"\A\s*%+ ?MatrixMarket\b",
        _by_networkx("networkx.from_scipy_sparse_array(scipy.io.mmread(FILE))"),
    ),
    Foreign(
        "an EPANET or SWMM model",
        _NOTES + r"\[(?:title|junctions|options|pipes|reservoirs|tanks)\]",
        "Save the rows of [PIPES], [PUMPS] and [VALVES] as CSV, with a header such as id,from,to,length (m)",
    ),
    Foreign(
        "a MATPOWER case",
        r"^function\s+mpc\s*=|^mpc\.(?:bus|branch|baseMVA)\s*=",
        "Save the first two columns of mpc.branch as CSV, with the header from,to",
    ),
    Foreign("GEXF", r"\A\s*<(?s:.{0,1000}?)(?<=<)gexf\b", _BY_GEPHI),
    Foreign("KML", r"\A\s*<(?s:.{0,1000}?)(?<=<)kml\b", _BY_GDAL),
    Foreign("OpenStreetMap XML", r"\A\s*<(?s:.{0,1000}?)(?<=<)osm\b", "Load it with OSMnx, and call its save_graphml"),
    Foreign("a draw.io diagram", r"\A\s*<(?s:.{0,1000}?)(?<=<)(?:mxfile|mxGraphModel)\b", _AS_CSV),
    Foreign("TopoJSON", r'\A\s*\{\s*"type"\s*:\s*"Topology"', _BY_GDAL),
    Foreign("a pandapower network", r'\A\s*\{\s*"_module"\s*:\s*"pandapower', "Save net.line and net.trafo as one CSV"),
    Foreign(
        "Graphviz DOT",
        _NOTES + r'(?:strict\s+)?(?:di)?graph\s*(?:"[^"\n]*"|\w+)?\s*\{',
        _by_networkx("networkx.nx_pydot.read_dot(FILE)"),
    ),
    Foreign("a LEDA graph", _NOTES + r"LEDA\.GRAPH\b", _by_networkx("networkx.read_leda(FILE)")),
    Foreign("an adjacency list of networkx", r"\A#.*\n# GMT .*\n# ", _by_networkx("networkx.read_adjlist(FILE)")),
    Foreign("GDF", r"\Anodedef>", _BY_GEPHI),
    Foreign("UCINET DL", r"\Adl\s+n\s*=", _BY_GEPHI),
    Foreign("a LEMON graph", _NOTES + r"@nodes\b", _AS_CSV),
    Foreign(
        "TSPLIB",
        r"^(?:EDGE_WEIGHT_TYPE *:|NODE_COORD_SECTION\b)",
        "Save its coordinates as CSV with the header node,x,y, and give --candidates-nearest; or save its matrix alone",
    ),
)
_TGF = Foreign("the Trivial Graph Format (TGF)", "", "Open it in yEd, and save it as GraphML")
_METIS = Foreign(
    "a METIS graph",
    "",
    "Convert it with NetworKit's readGraph and writeGraph; or, if each line is in truth a link, give --format csv",
)


def refuse_foreign_bytes(content: bytes) -> None:
    start = content[:200].decode("latin-1")
    for foreign in _BINARY:
        if re.search(foreign.signature, start, re.DOTALL):
            raise foreign.refusal()
    if content.startswith(b"PK\x03\x04") and b"PK\x05\x06" in content and b"xl/" not in content:
        raise InputError("this is a zip archive, and no xlsx workbook. Unpack it.")


def refuse_foreign_text(text: str, path: Path) -> None:
    """Refuse a text by its signature, or by its shape if it has none and would pass for a list of links."""
    start = text[:20_000]
    for foreign in _TEXT:
        if re.search(foreign.signature, start, re.IGNORECASE | re.MULTILINE):
            raise foreign.refusal()
    if text.count("\n") <= MAX_NODES + MAX_LINKS and _is_tgf(text, path):
        raise _TGF.refusal()
    if _is_metis(text, path):
        raise _METIS.refusal()


def _is_tgf(text: str, path: Path) -> bool:
    """Nodes with their labels, a lone #, and links between those nodes."""
    parts = re.split(r"(?m)^#[ \t]*$", text, maxsplit=1)
    if len(parts) < 2 or path.suffix.lower() == ".tgf":
        return len(parts) == 2
    nodes, links = ([line.split() for _, line in numbered_lines(part)] for part in parts)
    ids = {words[0] for words in nodes}
    are_labelled = sum(len(words) > 1 and words[1] in ids for words in nodes) < len(nodes) / 2
    are_joined = all(len(words) > 1 and ids.issuperset(words[:2]) for words in links)
    return bool(links) and len(ids) == len(nodes) and are_labelled and are_joined


def _is_metis(text: str, path: Path) -> bool:
    """The counts n and m, then a line for each node with its neighbours, so that each link is there twice."""
    header = re.match(r"(?:\s*+%.*\n)*+\s*+(\d{1,9})[ \t]+(\d{1,9})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d))?)?[ \t]*\n", text)
    if not header:
        return False
    nodes, links, code = int(header[1]), int(header[2]), (header[3] or "").zfill(3)
    body = text[header.end() :].rstrip()
    if not 0 < links <= MAX_LINKS or body.count("\n") - body.count("%") >= min(nodes, MAX_NODES):
        return False
    lines = [line.split() for line in body.split("\n") if not line.startswith("%")]
    skipped = int(code[0]) + int(code[1]) * int(header[4] or 1)
    step = 1 + int(code[2])
    if sum(len(words[skipped::step]) for words in lines) != 2 * links:
        return False
    arcs = {(str(node), other) for node, words in enumerate(lines, 1) for other in words[skipped::step]}
    is_symmetric = all(tail != head and (head, tail) in arcs for tail, head in arcs)
    return is_symmetric or path.suffix.lower() in (".graph", ".metis")
