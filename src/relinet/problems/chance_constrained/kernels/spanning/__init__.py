"""Connecting many terminals in enough scenarios."""
