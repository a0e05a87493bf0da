# Run a study: `snakemake --cores 4 --config study=NAME`. config/README.md lists the studies and settings.

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        execution.shard_files,
        rules.collect_runs.output,
        rules.write_report.output,
        rules.verify_study.output,
    localrule: True
