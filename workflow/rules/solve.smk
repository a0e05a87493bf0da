rule prepare_networks:
    """Get or generate the networks, try the instances, and compile the kernels."""
    output:
        "results/{study}/.work/{token}.prepared",
    log:
        "results/{study}/logs/prepare-{token}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step=STEP,
        order=subpath(output[0], parent=True),
    shell:
        "{params.step:q} prepare {params.order:q}/plan.order {output:q} >{log:q} 2>&1"


rule solve_shard:
    """Solve and check the runs of one shard. On Dask there is one shard, and this job is the client."""
    input:
        "results/{study}/.work/{token}.prepared",
    output:
        "results/{study}/.work/{token}-{number}-{minutes}min-{memory}mb.parquet",
    log:
        "results/{study}/logs/solve-{token}-{number}-{minutes}min-{memory}mb.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: int(wildcards.memory),
        runtime=lambda wildcards: int(wildcards.minutes) or None,
        slurm_partition=lambda wildcards: execution.settings.partition,
        slurm_account=lambda wildcards: execution.settings.account,
    params:
        step=STEP,
        order=subpath(output[0], strip_suffix=".parquet"),
    shell:
        "{params.step:q} solve {params.order:q}.order {output:q} >{log:q} 2>&1"


rule collect_runs:
    """Compact the store, and assemble the study's rows from it."""
    input:
        execution.shard_files,
    output:
        runs=f"{execution.folder}/runs.parquet",
        collected=touch(execution.collected),
    log:
        f"{execution.folder}/logs/collect.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step=STEP,
        order=subpath(output.collected, parent=True),
    shell:
        "{params.step:q} collect {params.order:q}/plan.order {output.runs:q} >{log:q} 2>&1"
