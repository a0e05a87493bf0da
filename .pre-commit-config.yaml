# The tools are those that `make install` puts in .venv, so that a commit and CI see the same versions.
repos:
  - repo: local
    hooks:
      - {id: ruff, name: ruff check, entry: .venv/bin/ruff check --fix, language: system, types: [python]}
      - {id: format, name: ruff format, entry: .venv/bin/ruff format, language: system, types: [python]}
      - {id: snakefmt, name: snakefmt, entry: .venv/bin/snakefmt, language: system, files: '(Snakefile|\.smk)$'}
      - {id: mypy, name: mypy, entry: .venv/bin/mypy, language: system, files: ^src/, pass_filenames: false}
      - {id: layers, name: imports, entry: .venv/bin/lint-imports, language: system, files: ^src/, pass_filenames: false}
