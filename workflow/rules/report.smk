rule write_report:
    """Write the tables, the plots and the report from runs.parquet alone."""
    input:
        rules.collect_runs.output.runs,
    output:
        findings=FINDINGS,
        report=f"{execution.folder}/report.html",
        tables=directory(f"{execution.folder}/tables"),
        plots=directory(f"{execution.folder}/plots"),
    log:
        f"{execution.folder}/logs/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step:q} report {input:q} {output.findings:q} 2>&1 | tee {log:q} >&2"


rule verify_study:
    """Fail if a design failed its check or two runs contradict each other. The report stays, to show which."""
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
        "tee {log:q} <{input:q} >&2; test ! -s {input:q}"
