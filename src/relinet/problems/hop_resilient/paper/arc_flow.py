"""The paper's model M1 (Sect. 3): one path variable for each arc, demand and failure set."""

from typing import Annotated

import numpy as np
import psutil
from pydantic import Field

from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation
from relinet.mip.model import Model
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.failure_sets import count_failure_sets, list_failure_sets
from relinet.problems.hop_resilient.paper.arcs import Arcs, arcs_of
from relinet.problems.hop_resilient.preprocessing import start
from relinet.problems.hop_resilient.requirements import Candidates, Requirement
from relinet.search import Outcome, Search

_BYTES_A_COLUMN = 1500
"""About what a column and its rows take once HiGHS has presolved them. The search needs more."""

Memory = Annotated[int | None, Field(ge=1, description="the memory for the model; by default, what is free")]


def arc_flow(instance: HopResilient, search: Search, *, memory_mb: Memory = None) -> Outcome:
    """Model M1 on HiGHS: a flow for every demand and failure set."""

    def solve(candidates: Candidates, requirements: list[Requirement]) -> Outcome:
        graphs = [arcs_of(candidates, requirement) for requirement in requirements]
        memory = psutil.virtual_memory().available if memory_mb is None else memory_mb * 2**20
        search.details["columns"] = len(candidates.links) + _count_columns(graphs, memory)
        model = Model()
        model.add_columns(candidates.costs)
        for arcs in graphs:
            if search.expired:
                return Outcome.STOPPED
            _add_paths(model, arcs)
        return branch_and_cut(Formulation(model, links=candidates.links), search, "highs")

    return start(instance, search, solve)


def _count_columns(graphs: list[Arcs], memory: int) -> int:
    """Count the flow columns without listing a failure set, and raise a ``MemoryError`` if they cannot fit."""
    columns, room = 0, memory // _BYTES_A_COLUMN
    for arcs in graphs:
        counts = count_failure_sets(arcs.weights, arcs.budget, room // len(arcs.owners))
        if counts is None or (columns := columns + (1 + sum(counts)) * len(arcs.owners)) > room:
            raise MemoryError(
                f"the failure sets need more than the {room:,} columns that fit in {memory // 2**20:,} MB. "
                "Use 'auto', which lists none."
            )
    return columns


def _add_paths(model: Model, arcs: Arcs) -> None:
    """Add rows (3)-(8) for one requirement: the same block for each failure set, its failed arcs held at zero."""
    graph, (source, sink, hops) = arcs.graph, arcs.requirement.route
    failure_sets = list(list_failure_sets(arcs.weights, arcs.budget))
    works = np.ones((len(failure_sets), len(arcs.columns)))
    for at, failed in enumerate(failure_sets):
        works[at, failed] = 0.0
    upper = works[:, arcs.owners].ravel()
    flows = model.add_columns(np.zeros(len(upper)), upper=upper)
    blocks, links = works.shape
    block = np.repeat(np.arange(blocks), len(arcs.owners))

    supply = np.zeros((blocks, graph.size))
    supply[:, source], supply[:, sink] = 1, -1
    rows = np.concatenate([block * graph.size + np.tile(ends, blocks) for ends in (graph.tails, graph.heads)])
    signs = np.repeat([1, -1], len(flows))
    model.add_entries(supply.size, rows, np.tile(flows, 2), signs, lower=supply.ravel(), upper=supply.ravel())

    model.add_entries(blocks, block, flows, 1, lower=-np.inf, upper=hops)

    rows = np.concatenate([block * links + np.tile(arcs.owners, blocks), np.arange(works.size)])
    columns = np.concatenate([flows, np.tile(arcs.columns, blocks)])
    signs = np.repeat([1, -1], [len(flows), works.size])
    model.add_entries(works.size, rows, columns, signs, lower=-np.inf, upper=0)
