# Applies to every execution. Snakemake finds it through the link `profiles` beside the Snakefile.

# The ILP scheduler is slow and gains nothing on jobs that are all alike.
scheduler: greedy

# One failed shard does not stop the others.
keep-going: true

# relinet holds a lock of its own on each study, which a killed process cannot leave behind,
# and repeating a job solves nothing twice.
nolock: true
rerun-incomplete: true

# A finished study has no shards, and that change of inputs is no reason to collect it again.
rerun-triggers: [mtime, params, code]
