# Submit each shard as a SLURM job:
#   snakemake --profile workflow/profiles/slurm --config study=NAME
#   relinet run NAME --executor slurm
# Memory and wall time come from the runs' limits. Set partition, account, qos, wall_minutes and max_jobs in
# config/config.yaml, where Dask on SLURM finds them too. docs/clusters.md is the guide.

executor: slurm

# The most jobs in the queue at a time. `relinet run` replaces it by the setting max_jobs.
jobs: 100

# The login node only plans, compiles, collects and draws.
local-cores: 1

# How often the queue is polled. Raise it if your administrators ask you to.
seconds-between-status-checks: 10

# How long to wait for a file that a job has written to appear on the login node.
latency-wait: 60

# A reservation, and further flags for sbatch:
# slurm-reservation: benchmarks
# set-resources:
#   solve_shard:
#     constraint: "'epyc'"  # Times compare only on one kind of processor.
