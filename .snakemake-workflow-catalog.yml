usage:
  mandatory-flags:
    desc: >-
      Install relinet first, which brings Snakemake and the solvers with it (see the README).
      Choose a study with `--config study=NAME`; the default is `quick`.
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
