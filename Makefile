PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

# The test install leaves byte-compiling to the first import, so that must be allowed to keep its work.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint kernels

demo: $(VENV)/installed
	mkdir -p out
	$(BIN)/mocut solve examples/jobs/paper_machine.json --report out/front.html
	$(BIN)/mocut compare examples/jobs/paper_2.json --seeds 3 --report out/comparison.html

test: $(VENV)/installed-dev
	$(MAKE) --no-print-directory -j2 lint kernels
	$(BIN)/pytest -q -n 2 --dist worksteal

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Compiled once, beside the linters, so that each test process does not do it for itself.
kernels: $(VENV)/installed-dev
	$(BIN)/python -m mocut.runtime.precompile

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --no-compile --editable ".[dev]"
	touch $@
