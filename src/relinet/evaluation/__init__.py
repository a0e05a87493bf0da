"""Exact and Monte Carlo evaluation of a network's reliability."""
