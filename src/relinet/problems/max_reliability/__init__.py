"""The design within a budget that is connected in the most scenarios (Barrera, Cancela and Moreno, 2015)."""

from relinet.problems.max_reliability.definition import Fields, MaxReliability, build
from relinet.problems.problem import Problem

PROBLEM = Problem(
    name=MaxReliability.problem,
    summary="the design within a budget that is connected in the largest share of scenarios",
    fields=Fields,
    build=build,
    methods={"auto": "auto.method:auto", "saa-cut": "paper.saa_cut:saa_cut"},
    assess="assess:assess",
    maximise=True,
)
