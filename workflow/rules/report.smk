rule write_report:
    """Write the tables, the plots and the report from runs.parquet alone."""
    input:
        rules.collect_runs.output.runs,
    output:
        findings=FINDINGS,
        report=report(f"{execution.folder}/report.html", caption="../report/runs.rst", category="Report"),
        tables=report(
            directory(f"{execution.folder}/tables"),
            patterns=["{name}.{format}"],
            caption="../report/table.rst",
            category="Tables",
            labels={"table": "{name}", "format": "{format}"},
        ),
        plots=report(
            directory(f"{execution.folder}/plots"),
            patterns=["{name}.{format}"],
            caption="../report/plot.rst",
            category="Plots",
            labels={"plot": "{name}", "format": "{format}"},
        ),
    log:
        f"{execution.folder}/logs/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step:q} report {input:q} {output.findings:q} >{log:q} 2>&1"


rule write_product:
    """Write one table or plot, when that file is the target."""
    input:
        execution.runs_file,
    output:
        "results/{study}/{kind}/{file}",
    log:
        "results/{study}/logs/product-{kind}-{file}.log",
    wildcard_constraints:
        study="[^/]+",
        kind="tables|plots",
        file="[^/]+",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step:q} product {input:q} {output:q} >{log:q} 2>&1"


rule verify_study:
    """Fail on a design that failed its check, on runs that contradict each other, or on a method with only errors."""
    input:
        rules.write_report.output.findings,
    output:
        touch(f"{execution.work}/verified"),
    log:
        f"{execution.folder}/logs/verify.log",
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        "cat {input:q} >{log:q}; test ! -s {input:q}"
