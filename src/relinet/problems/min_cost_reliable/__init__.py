"""The cheapest design whose exact unreliability is at most a risk (Rudakov)."""

from relinet.problems.min_cost_reliable.definition import Fields, MinCostReliable, build
from relinet.problems.problem import Problem

PROBLEM = Problem(
    name=MinCostReliable.problem,
    summary="the cheapest design whose exact unreliability is at most a risk",
    fields=Fields,
    build=build,
    methods={
        "auto": "auto.method:auto",
        "price-basic": "paper.branch_and_price:price_basic",
        "price-improved": "paper.branch_and_price:price_improved",
    },
    assess="assess:assess",
)
