"""From ``runs.parquet`` to statistics, tables, plots and the report."""
