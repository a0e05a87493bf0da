"""Compiled loops for paths of at most so many links, and for the cuts that meet them all."""
