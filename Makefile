# Needs only Python 3.11 or later. Options go in ARGS: make run ARGS="--scale 1000"
PYTHON ?= $(shell python3.11 -c '' 2>/dev/null && echo python3.11 || echo python3)
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run ui test lint clean

run: $(VENV)/installed
	$(BIN)/worksim run $(ARGS)

ui: $(VENV)/installed
	$(BIN)/worksim ui $(ARGS)

test: $(VENV)/installed-dev $(VENV)/oldest-duckdb
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf $(VENV) build *.egg-info

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "worksim needs Python 3.11 or later: make PYTHON=/path/to/python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/pip
	@echo "Installing worksim and its libraries in $(VENV): a few minutes, once."
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

# The oldest client that docs/warehouse.md promises. It has no wheel beyond Python 3.12.
$(VENV)/oldest-duckdb: | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --only-binary :all: --target $@ \
		"duckdb==1.0.0; python_version < '3.13'"

$(VENV)/installed-dev: pyproject.toml | $(BIN)/pip
	@echo "Installing worksim and its test tools in $(VENV): a few minutes, once."
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ $(VENV)/installed
