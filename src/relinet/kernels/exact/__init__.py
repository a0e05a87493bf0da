"""Exact reliability when links fail independently."""
