"""The tolerances that several methods share. ``costs.py`` has those that decide what is optimal."""

INTEGRALITY = 1e-6
"""An LP value this close to 0 or 1 is taken for it, as the solvers do."""
LAZY_VIOLATION = 1e-4
"""By how much a lazy constraint must be violated: above the solvers' noise, and below what an integral point misses."""
LOG_ERROR = 1e-12
"""More than the relative error of a sum of logarithms: a cutset that meets the risk exactly outweighs the budget."""
TINY = 1e-300
"""Keeps logarithms and quotients finite."""
