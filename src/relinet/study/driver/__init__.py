"""What happens in the process of Snakemake itself: its start, its console and its SLURM executor."""
