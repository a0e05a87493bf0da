"""Exact K-terminal reliability."""
