"""Plots and drawings of designs."""
