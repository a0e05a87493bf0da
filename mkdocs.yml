site_name: relinet
site_dir: build/site
use_directory_urls: false
strict: true
hooks: [tools/site_pages.py]
theme: {name: readthedocs, highlightjs: false}
markdown_extensions: [{toc: {permalink: true}}]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options: {heading_level: 3, show_root_heading: true, show_root_full_path: false, show_source: false}
nav:
  - index.md
  - Design and evaluate: [planning.md, commands.md, formats.md, instance-files.md, reliability.md, availability.md, failure-models.md, evaluation-methods.md]
  - Problems:
      - problems/chance-constrained.md
      - problems/chance-constrained-all.md
      - problems/min-cost-reliable.md
      - problems/max-reliability.md
      - problems/hop-resilient.md
      - problems/survivable-flow.md
      - problems/edge-connected.md
  - Studies: [tutorial.md, studies.md, configuration.md, tables.md, report.md, clusters.md, results.md, reference-runs.md, benchmarks.md]
  - Programming: [python.md, extending.md, own-program.md, api.md, architecture.md, contributing.md, glossary.md]
