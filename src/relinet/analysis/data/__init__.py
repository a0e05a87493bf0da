"""From ``runs.parquet`` to metrics and their statistics."""
