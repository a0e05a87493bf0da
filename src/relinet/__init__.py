"""Design the cheapest network that stays connected when links fail.

>>> import relinet
>>> links = [relinet.Link("a", "s", "t", cost=2), relinet.Link("b", "s", "t", cost=3)]
>>> instance = relinet.pose(relinet.Network(links), "edge-connected", paths=1)
>>> relinet.solve(instance).links
('a',)
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Names are imported on first use, so that `relinet --help` loads no solver.
_HOMES = {
    "InputError": "errors",
    "Instance": "instance",
    "Link": "network",
    "Network": "network",
    "Outcome": "search",
    "Result": "result",
    "Search": "search",
    "Unsupported": "errors",
    "Verdict": "result",
    "check": "problems.solving",
    "frontier": "problems.min_cost_reliable.frontier",
    "load": "problems.posing",
    "load_runs": "analysis.runs",
    "pose": "problems.posing",
    "read_network": "formats.reading",
    "reliability": "evaluation.reliability",
    "solve": "problems.solving",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'relinet' has no attribute {name!r}")
    return getattr(import_module(f"relinet.{_HOMES[name]}"), name)
