"""Solving runs in isolation, and collecting their results."""
