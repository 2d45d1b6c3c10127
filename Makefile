# Each target sets up what it needs in .venv. `make PYTHON=python3.12 ...` chooses the Python.
PYTHON ?= $(shell cat .venv/.python 2>/dev/null || echo python3)
BIN := .venv/bin
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal
NEEDED := doobcodes needs Python 3.11 to 3.14
# Prints the interpreter's own path if its version is one of those.
FIT_PYTHON := import os, sys; \
	(3, 11) <= sys.version_info[:2] <= (3, 14) or sys.exit("This is Python " + sys.version.split()[0] + "."); \
	print(os.path.realpath(sys._base_executable))

.PHONY: crosscheck docs test test-slow lint mutants proofs test-proofs refutations benchmark results always
.PRECIOUS: .venv/.python .venv/.%

crosscheck: .venv/.run
	$(BIN)/doob crosscheck

# Open site/index.html. A broken link or anchor fails the build.
docs: .venv/.docs
	rm -rf site build/doctrees
	$(BIN)/python -m sphinx --quiet --fail-on-warning -c docs/site -d build/doctrees . site

test: .venv/.test
	$(PYTEST) --ignore tests/proofs -m "not slow"

test-slow: .venv/.test
	$(PYTEST) --ignore tests/proofs -m slow

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# `make mutants ONLY=standalone` takes only the files whose path holds that text.
mutants: .venv/.test
	OPENBLAS_NUM_THREADS=1 $(BIN)/python tests/mutants.py --only "$(ONLY)"

proofs:
	$(MAKE) -C proofs

test-proofs: .venv/.test
	$(PYTEST) tests/proofs

refutations: .venv/.run
	$(BIN)/python tests/coq_refutations.py

benchmark: .venv/.benchmark
	$(BIN)/python benchmarks/run.py

results: .venv/.results
	$(BIN)/doob crosscheck --out results/crosscheck
	for script in results/scripts/*.py; do $(BIN)/python $$script || exit; done
	find results -name 'earlier-*' -prune -exec rm -r {} + # Git has the earlier results.

# This names the Python that made .venv. Another one makes it anew.
.venv/.python: always
	@python=$$("$(PYTHON)" -c '$(FIT_PYTHON)') || \
		{ echo "$(NEEDED). Name one, as in: make PYTHON=python3.12" >&2; exit 2; }; \
	if [ "$$python" != "$$(cat $@ 2>/dev/null)" ]; then \
		"$$python" -m venv --clear .venv && echo "$$python" > $@; \
	fi

.venv/.run: .venv/.python pyproject.toml
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/.%: .venv/.run
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
