# Each target sets up what it needs in .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: crosscheck test lint benchmark results

crosscheck: .venv/.run
	$(BIN)/doob crosscheck

test: .venv/.test
	$(BIN)/python -m pytest -n auto --maxprocesses 4

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.benchmark
	$(BIN)/python benchmarks/run.py

results: .venv/.run
	$(BIN)/doob crosscheck --out results/crosscheck
	$(BIN)/python results/scripts/findings.py
	$(BIN)/python results/scripts/existence.py
	$(BIN)/python results/scripts/prime_order.py

.venv/.run: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/.%: .venv/.run
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
