# make             install everything in .venv and run the quick study
# make test        install everything and run every check
# make test-slurm  the tests that need a real SLURM (Debian or Ubuntu, as root)
# make test-newest PYTHON=python3.13  the tests on another Python, with the newest dependencies
# make test-oldest the tests at the lower bounds of pyproject.toml
# make docs        the manual as a site, in build/site
# make benchmark   the measurements behind docs/benchmarks.md; DATA=folder avoids the downloads

PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
INSTALLED := .venv/.installed
REQUIREMENTS := --constraint envs/requirements.txt --editable '.[test]'

.PHONY: quick install test lint test-slurm test-newest test-oldest docs benchmark

quick: $(INSTALLED)
	$(BIN)/snakemake --cores $(CORES) --config study=quick
	@echo "The tables are in results/quick/tables, and the report is results/quick/report.html"

install: $(INSTALLED)

# uv is several times faster, but only pip reads pip's configuration. Snakemake starts slowly without bytecode.
$(INSTALLED): pyproject.toml envs/requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "relinet needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	($(BIN)/pip install --quiet uv && $(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode $(REQUIREMENTS)) \
		|| $(BIN)/pip install --quiet $(REQUIREMENTS)
	$(BIN)/python -m compileall -q src
	touch $@

test: lint
	$(BIN)/pytest --quiet --numprocesses auto --maxprocesses 4 --dist worksteal

lint: $(INSTALLED)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

test-slurm: $(INSTALLED)
	tools/with-slurm --install $(BIN)/pytest --quiet -m slurm tests/study

test-newest: RESOLUTION := highest
test-oldest: RESOLUTION := lowest-direct
test-newest test-oldest: $(INSTALLED)
	$(BIN)/uv venv --quiet --clear --python $(PYTHON) build/$@
	$(BIN)/uv pip install --quiet --python build/$@ --resolution $(RESOLUTION) --compile-bytecode --editable .
	$(BIN)/uv pip install --quiet --python build/$@ --editable '.[test]'
	build/$@/bin/pytest --quiet --numprocesses auto --maxprocesses 4 --dist worksteal $(TESTS)

docs: $(INSTALLED)
	$(BIN)/pip install --quiet --constraint envs/requirements.txt --editable '.[docs]'
	$(BIN)/mkdocs build --quiet

benchmark: $(INSTALLED)
	set -e; for study in benchmarks/*.yaml; do \
		$(BIN)/relinet run $$study --cores 1 --rerun-stale $(if $(DATA),--data '$(DATA)'); \
	done
	$(BIN)/python benchmarks/availability.py exact
	$(BIN)/python benchmarks/availability.py rare
	$(BIN)/python benchmarks/exact_reliability.py
	$(BIN)/python benchmarks/report.py
	$(BIN)/python benchmarks/time_limits.py
	$(BIN)/python benchmarks/workflow.py
