"""The cheapest design that carries a demand in every failure scenario (Anisi and Salehi Fathabadi, 2015)."""

from relinet.problems.problem import Problem
from relinet.problems.survivable_flow.definition import Fields, SurvivableFlow, build

PROBLEM = Problem(
    name=SurvivableFlow.problem,
    summary="the cheapest design that carries a demand between two terminals in every scenario",
    fields=Fields,
    build=build,
    methods={
        "auto": "auto.method:auto",
        "compact": "paper.compact:compact",
        "benders": "paper.benders:benders",
        "benders-fmin": "paper.benders:benders_fmin",
    },
)
