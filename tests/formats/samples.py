"""Small networks in every format."""

import io
import json

import openpyxl

from relinet import Link

LINKS = (
    Link("e0", "Köln", "Bonn", 1250.5, 0.05),
    Link("e1", "Bonn", "NA", 980, 0.002),
    Link("e2", "NA", "Köln", 12000, 0.125),
)
CSV = "from,to,cost,failure\nKöln,Bonn,1250.5,0.05\nBonn,NA,980,0.002\nNA,Köln,12000,0.125\n"

GML = """Creator "someone"
graph [
  # Not announced as a multigraph.
  node [ id 0 label "K&#246;ln" Longitude 6.96 Latitude 50.94 ]
  node [ id 1 label "Bonn" Longitude 7.1 Latitude 50.73 ]
  node [ id 2 label "NA" ]
  edge [ source 0 target 1 cost 1250.5 failure 0.05 ]
  edge [ source 1 target 2 cost 980 failure 2.0E-3 ]
  edge [ source 2 target 0 cost 12000 failure 0.125 ]
]
"""
GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="node" attr.name="label"/>
  <key id="d1" for="edge" attr.name="cost"><default>980</default></key>
  <key id="d2" for="edge" attr.name="availability"/>
  <graph edgedefault="undirected">
    <node id="n0"><data key="d0">Köln</data></node>
    <node id="n1"><data key="d0">Bonn</data></node>
    <node id="n2"><data key="d0">NA</data></node>
    <edge source="n0" target="n1"><data key="d1">1250.5</data><data key="d2">0.95</data></edge>
    <edge source="n1" target="n2"><data key="d2">0.998</data></edge>
    <edge source="n2" target="n0"><data key="d1">12000</data><data key="d2">0.875</data></edge>
  </graph>
</graphml>
"""
NODE_LINK = json.dumps(
    {
        "directed": False,
        "nodes": [{"id": "Köln", "pos": [0, 3]}, {"id": "Bonn", "pos": [4, 0]}, {"id": "NA"}],
        "edges": [{"source": e.tail, "target": e.head, "weight": e.cost, "failure": e.failure} for e in LINKS],
    },
    indent=1,
    ensure_ascii=False,
)
INSTANCE = json.dumps(
    {
        "format": 1,
        "problem": "chance-constrained",
        "links": [{"from": e.tail, "to": e.head, "cost": e.cost, "failure": e.failure} for e in LINKS],
        "terminals": ["Köln", "NA"],
        "risk": 0.1,
        "scenarios": [{"weight": 2, "failed": ["e0"]}, {"failed": []}],
    },
    indent=1,
    ensure_ascii=False,
)
SNDLIB = """?SNDlib native format; type: network; version: 1.0
NODES (
  A ( 6.96 50.94 )
  B ( 7.10 50.73 )  # a remark
)
LINKS (
  L1 ( A B ) 0.00 0.00 1.50 7.00 ( 10.00 25.00 40.00 60.00 )
  L2 ( A B ) 0.00 0.00 1.50 7.00 ( )
)
"""
SNDLIB_XML = """<network xmlns="http://sndlib.zib.de/network"><networkStructure>
<nodes coordinatesType="geographical">
  <node id="A"><coordinates><x>6.96</x><y>50.94</y></coordinates></node>
  <node id="B"><coordinates><x>7.1</x><y>50.73</y></coordinates></node>
</nodes>
<links>
  <link id="L1"><source>A</source><target>B</target><additionalModules>
    <addModule><capacity>10</capacity><cost>25</cost></addModule>
    <addModule><capacity>40</capacity><cost>60</cost></addModule>
  </additionalModules></link>
  <link id="L2"><source>A</source><target>B</target><setupCost>7</setupCost></link>
</links>
</networkStructure></network>
"""
RCSP = " 4 3 1\n 0\n 9\n 0\n 0\n 0\n 0\n 3 1 5 2\n 1 4 7 2\n 4 3 11 2\n"
STEINLIB = """33D32945 STP File, STP Format Version 1.0
SECTION Graph
Nodes 3
Arcs 2
A 3 1 5
A 1 2 7.5
END
SECTION Terminals
Terminals 2
Root 3
T 2
T 3
END
SECTION Coordinates
DD 1 10 20
END
EOF
"""
DIMACS = "c a flow\np min 3 2\nn 3 4\nn 2 -4\na 3 1 0 10 5\na 1 2 0 6 7\n"
GEOJSON = json.dumps(
    {
        "type": "FeatureCollection",
        "features": [
            {
                "type": "Feature",
                "properties": {"name": "Köln", "availability": 0.999},
                "geometry": {"type": "Point", "coordinates": [7, 51]},
            },
            {
                "type": "Feature",
                "properties": {"cost": 4, "failure": 0.01, "duct": ["a", "b"]},
                "geometry": {"type": "LineString", "coordinates": [[7.0001, 51], [7.5, 51], [8, 50]]},
            },
            {
                "type": "Feature",
                "properties": {"cost": 5, "status": "existing"},
                "geometry": {"type": "MultiLineString", "coordinates": [[[8, 50], [9, 50]], [[9, 51], [9, 50]]]},
            },
        ],
    },
    indent=1,
    ensure_ascii=False,
)
RECORDS = json.dumps([{"from": e.tail, "to": e.head, "cost": e.cost, "failure": e.failure} for e in LINKS], indent=1)
EDGE_LIST = "".join(f"{e.tail} {e.head} {{'weight': {e.cost}, 'failure': {e.failure}}}\n" for e in LINKS)
MATRIX = ",Köln,Bonn,NA\nKöln,0,1250.5,12000\nBonn,1250.5,0,980\nNA,12000,980,0\n"
PLAN = """id,from,to,km,MTBF (years),MTTR (h),duct,duct failure,status,choice,cost per km,capacity
old,A,B,40,2,12,north,1e-5,existing,,,10G
fibre,B,C,70,1,8,north south,,candidate,BC,3,100G
radio,B,C,50,0.5,2,,,candidate,BC,1,400M
spur,C,A,20,4,12,south,2e-5,candidate,,3,0
"""
YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d1" yfiles.type="nodegraphics"/><key for="edge" id="d2" yfiles.type="edgegraphics"/>
<graph edgedefault="directed">
<node id="n0" yfiles.foldertype="group"><data key="d1"><y:GroupNode><y:NodeLabel>West</y:NodeLabel></y:GroupNode></data>
<graph edgedefault="directed">
<node id="n0::n0"><data key="d1"><y:ShapeNode><y:NodeLabel>Ash</y:NodeLabel></y:ShapeNode></data></node>
<node id="n0::n1"><data key="d1"><y:ShapeNode><y:NodeLabel/><y:NodeLabel>Birch</y:NodeLabel></y:ShapeNode></data></node>
</graph></node>
<node id="n1"><data key="d1"><y:ShapeNode><y:NodeLabel>Cedar</y:NodeLabel></y:ShapeNode></data></node>
<edge source="n0::n0" target="n0::n1"><data key="d2">
<y:PolyLineEdge><y:Arrows source="none" target="none"/><y:EdgeLabel>4</y:EdgeLabel></y:PolyLineEdge></data></edge>
<edge source="n0::n1" target="n1"><data key="d2">
<y:PolyLineEdge><y:Arrows target="none" source="none"/><y:EdgeLabel>3</y:EdgeLabel></y:PolyLineEdge></data></edge>
</graph></graphml>
"""

TEXTS = {
    "geojson": GEOJSON,
    "records": RECORDS,
    "edge-list": EDGE_LIST,
    "matrix": MATRIX,
    "csv": CSV,
    "gml": GML,
    "graphml": GRAPHML,
    "node-link": NODE_LINK,
    "instance": INSTANCE,
    "sndlib": SNDLIB,
    "sndlib-xml": SNDLIB_XML,
    "rcsp": RCSP,
    "steinlib": STEINLIB,
    "dimacs": DIMACS,
}


def workbook(percent_column=None, **sheets):
    """The bytes of a workbook with these rows on these sheets."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in sheet[percent_column] if percent_column else ():
            cell.number_format = "0.0%"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
