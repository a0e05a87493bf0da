"""The compiled loops of that search."""
