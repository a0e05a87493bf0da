"""The cheapest design whose disconnected scenarios weigh at most the risk (Song and Luedtke, 2013)."""

from relinet.problems.chance_constrained.definition import ChanceConstrained, Fields, build
from relinet.problems.problem import Problem

PROBLEM = Problem(
    name=ChanceConstrained.problem,
    summary="the cheapest design whose disconnected scenarios weigh at most the risk",
    fields=Fields,
    build=build,
    methods={
        "auto": "auto.method:auto",
        "extended": "paper.extended:extended",
        "benders": "paper.benders:benders",
        "benders-plus": "paper.benders:benders_plus",
        "prob-cut": "paper.prob_cut:prob_cut",
    },
    assess="assess:assess",
)
