"""Compiled loops of the search for the most reliable design within a budget."""
