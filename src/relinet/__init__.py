"""Design the cheapest network that stays connected when links fail.

>>> import relinet
>>> links = [relinet.Link("a", "s", "t", cost=2), relinet.Link("b", "s", "t", cost=3)]
>>> instance = relinet.pose(relinet.Network(links), "edge-connected", paths=1)
>>> relinet.solve(instance).links
('a',)
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Names are imported on first use, so that `relinet --help` loads no solver.
_EXPORTS = {
    "analysis.data.reference": ["reference_runs"],
    "analysis.data.runs": ["load_runs"],
    "errors": ["InputError", "Unsupported"],
    "evaluation.availability": ["Availability", "Connection", "availability"],
    "evaluation.reliability": ["Evaluation", "reliability"],
    "evaluation.weak_spots": ["Cut", "Importance", "WeakSpots"],
    "formats.reading": ["read_network"],
    "instance": ["Draft", "Instance"],
    "network": ["Link", "Network"],
    "problems.min_cost_reliable.frontier": ["Frontier", "Point", "frontier"],
    "problems.posing": ["load", "pose"],
    "problems.problem": ["Problem"],
    "problems.solving": ["check", "solve"],
    "result": ["Event", "Result", "Status", "Verdict"],
    "search": ["Outcome", "Search"],
    "validation": ["Schema"],
}

if TYPE_CHECKING:
    from relinet.analysis.data.reference import reference_runs as reference_runs
    from relinet.analysis.data.runs import load_runs as load_runs
    from relinet.errors import InputError as InputError
    from relinet.errors import Unsupported as Unsupported
    from relinet.evaluation.availability import Availability as Availability
    from relinet.evaluation.availability import Connection as Connection
    from relinet.evaluation.availability import availability as availability
    from relinet.evaluation.reliability import Evaluation as Evaluation
    from relinet.evaluation.reliability import reliability as reliability
    from relinet.evaluation.weak_spots import Cut as Cut
    from relinet.evaluation.weak_spots import Importance as Importance
    from relinet.evaluation.weak_spots import WeakSpots as WeakSpots
    from relinet.formats.reading import read_network as read_network
    from relinet.instance import Draft as Draft
    from relinet.instance import Instance as Instance
    from relinet.network import Link as Link
    from relinet.network import Network as Network
    from relinet.problems.min_cost_reliable.frontier import Frontier as Frontier
    from relinet.problems.min_cost_reliable.frontier import Point as Point
    from relinet.problems.min_cost_reliable.frontier import frontier as frontier
    from relinet.problems.posing import load as load
    from relinet.problems.posing import pose as pose
    from relinet.problems.problem import Problem as Problem
    from relinet.problems.solving import check as check
    from relinet.problems.solving import solve as solve
    from relinet.result import Event as Event
    from relinet.result import Result as Result
    from relinet.result import Status as Status
    from relinet.result import Verdict as Verdict
    from relinet.search import Outcome as Outcome
    from relinet.search import Search as Search
    from relinet.validation import Schema as Schema
else:
    _HOMES = {name: home for home, names in _EXPORTS.items() for name in names}
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'relinet' has no attribute {name!r}")
        return getattr(import_module(f"relinet.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
