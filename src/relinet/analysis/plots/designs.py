"""A study's designs, one to a panel."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relinet.analysis.data.runs import Runs
from relinet.analysis.plots.drawing import NOT_TO_SCALE, arranged
from relinet.analysis.plots.layout import place_nodes, spread_out
from relinet.analysis.plots.sketch import Demand, Sketch, add_key, settle
from relinet.arrays import Floats, Ints
from relinet.formats.instance_file import from_document
from relinet.instance import Draft


def draw_designs(runs: Runs, figure: Figure, frames: Sequence[Axes], panels: Sequence[Ints], *, spread: bool) -> None:
    """Draw in each frame the design that the panel's rows have most often."""
    layouts: dict[str, tuple[Floats, bool]] = {}
    sketches = []
    for frame, rows in zip(frames, panels, strict=True):
        finders = runs.frame.iloc[_commonest(runs, rows)]
        run = finders.iloc[0]
        draft = from_document(runs.about.networks[home := run["network_digest"]])
        if home not in layouts:
            layouts[home] = (spread_out(place_nodes(draft.network)), True) if spread else arranged(draft.network)
        sketch = Sketch(frame, draft.network, layouts[home][0], runs.design(finders.index[0]))
        sketch.draw_links()
        sketch.draw_nodes()
        sketch.draw_terminals(*_to_connect(run, draft))
        sketches.append(sketch)
        frame.set_title(f"{frame.get_title()}\n{_caption(finders, len(rows))}".strip())
    add_key(figure, sketches, NOT_TO_SCALE if any(moved for _, moved in layouts.values()) else "")
    settle(figure)
    for sketch in sketches:
        sketch.write_names()


def _commonest(runs: Runs, rows: Ints) -> list[int]:
    """Keep the runs with the design that occurs most often."""
    finders = defaultdict(list)
    for row, home in zip(rows.tolist(), runs.frame["network_digest"].iloc[rows], strict=True):
        finders[home, frozenset(runs.design(row))].append(row)
    return max(finders.values(), key=len)


def _to_connect(run: Any, draft: Draft) -> tuple[list[str], list[Demand]]:
    """Find a run's terminals and demands: among its parameters, or else in its network's file."""
    listed = run.get("parameters.terminals")
    names = listed.split(", ") if isinstance(listed, str) else map(str, draft.fields.get("terminals") or ())
    demands = [(str(demand.get("from")), str(demand.get("to"))) for demand in draft.fields.get("demands") or ()]
    known = draft.network.node_index
    return [name for name in names if name in known], [ends for ends in demands if all(end in known for end in ends)]


def _caption(finders: Any, among: int) -> str:
    objectives = {format(x, ",.5g" if abs(x) < 1e4 else ",.0f") for x in finders["objective"]}
    value = f"objective {objectives.pop()}" if len(objectives) == 1 else f"{finders['built'].iloc[0]:,.0f} links"
    return f"{value}, in {len(finders):,} of {among:,} runs" if among > 1 else value
