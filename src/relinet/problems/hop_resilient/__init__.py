"""The cheapest design with short paths before and after any likely failure (Arslan and Laporte, 2023)."""

from relinet.problems.hop_resilient.definition import Fields, HopResilient, build
from relinet.problems.problem import Problem

PROBLEM = Problem(
    name=HopResilient.problem,
    summary="the cheapest design in which each demand has a short path, and a short backup after any likely failure",
    fields=Fields,
    build=build,
    methods={
        "auto": "auto.method:auto",
        "arc-flow": "paper.arc_flow:arc_flow",
        "lbcut": "paper.lbcut:lbcut",
        "resilient-cut": "paper.resilient_cut:resilient_cut",
    },
    assess="assess:assess",
)
