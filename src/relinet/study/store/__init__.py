"""Finished runs on disk: the store, and ``runs.parquet``."""
