"""Seeded instance families, one a file."""
