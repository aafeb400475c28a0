PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

# The test install leaves byte-compiling to the first import, so that must be allowed to keep its work.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test ready pytest lint reference kernels

demo: $(VENV)/installed
	mkdir -p out
	$(BIN)/mocut solve examples/jobs/paper_machine.json --report out/front.html
	$(BIN)/mocut solve examples/jobs/paper_machine.json --method nsga2 --time-limit 3 --report out/ga.html
	$(BIN)/mocut compare examples/jobs/paper_2.json --methods paper,nsga2:operators=paper,nsga2,lp,hybrid \
		--seeds 3 --time-limit 1 --threads 1 --report out/comparison.html

# The kernels compile while the tools install, and the linters run beside whatever is left.
test:
	$(MAKE) --no-print-directory -j3 pytest lint reference

ready: kernels $(VENV)/installed-dev

pytest: ready
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist worksteal

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

reference: $(VENV)/installed-dev
	$(BIN)/python docs/reference.py out/reference

# Compiled once, so that each test process does not do it for itself.
kernels: $(VENV)/installed-lean
	$(BIN)/python -m mocut.runtime.precompile

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/installed-lean: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --no-compile --editable .
	touch $@

# The tools alone, since installing ".[dev]" would take mocut away for a moment from the compiling beside it.
$(VENV)/installed-dev: $(VENV)/installed-lean
	$(BIN)/python -c "import tomllib; project = tomllib.load(open('pyproject.toml', 'rb'))['project']; \
		print(*project['dependencies'], *project['optional-dependencies']['dev'], sep='\n')" > $(VENV)/dev.txt
	$(BIN)/pip install --quiet --no-compile --requirement $(VENV)/dev.txt
	touch $@
