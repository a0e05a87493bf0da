"""What relinet asks SLURM itself, for shards and Dask workers alike: its limits, its queue and its refusals."""
