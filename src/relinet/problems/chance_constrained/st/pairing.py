"""From a preprocessed instance to what the kernels take."""

from relinet.kernels.st.pair import Pair, Risk
from relinet.problems.chance_constrained.preprocessing import Core


def pair_of(core: Core) -> Pair:
    scenarios, (source, sink) = core.scenarios, core.terminals.tolist()
    risk = Risk(scenarios.weights, float(scenarios.weights.min()), float(scenarios.weights.max()), core.allowance)
    return Pair(core.graph, core.costs, source, sink, scenarios.alive, scenarios.everything, risk)
