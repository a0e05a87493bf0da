# Submit each shard as a SLURM job:
#   snakemake --profile workflow/profiles/slurm --config study=NAME
#   relinet run NAME --executor slurm
# Memory and wall time come from the runs' limits. Set partition, account, wall_minutes and max_jobs in
# config/config.yaml, where Dask on SLURM finds them too. docs/clusters.md is the guide.

executor: slurm

# The most jobs in the queue at a time. `relinet run` replaces it by the setting max_jobs.
jobs: 100

# The login node only plans, compiles, collects and draws.
local-cores: 1

# squeue works on every cluster. sacct needs accounting, and without that the plugin waits for ever.
slurm-status-command: squeue

# How often the queue is polled. Raise both if your administrators ask you to.
slurm-init-seconds-before-status-checks: 10
seconds-between-status-checks: 10

# How long to wait for a file that a job has written to appear on the login node.
latency-wait: 60

# If your site has no accounts and rejects the one that the plugin guesses:
# slurm-no-account: true

# A quality of service, a reservation, and further flags for sbatch:
# slurm-qos: normal
# slurm-reservation: benchmarks
# set-resources:
#   solve_shard:
#     constraint: "'epyc'"  # Times compare only on one kind of processor.
