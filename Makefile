PYTHON ?= python3
BIN := .venv/bin
# pip compiles nothing here, so without cached bytecode every process would compile NumPy and Numba anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-slow test-exhaustive lint check-wheel check-floors schema

run: .venv/.run
	$(BIN)/floatfuzz run $(ARGS)

test: .venv/.dev
	$(BIN)/pytest -n auto --dist worksteal -m 'not slow and not exhaustive' $(ARGS)

test-slow: .venv/.dev
	$(BIN)/pytest -n auto --dist worksteal -m 'slow and not exhaustive' $(ARGS)

test-exhaustive: .venv/.dev
	$(BIN)/pytest -n auto -m exhaustive $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check-wheel: .venv/.dev
	rm -rf dist
	$(BIN)/hatchling build --target wheel
	.ci/check-install $(PYTHON) dist/*.whl

check-floors: .venv/.dev
	.ci/check-floors $(BIN)/python

schema: .venv/.run
	$(BIN)/python -m floatfuzz.report.model > reports/report.schema.json

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "floatfuzz needs Python 3.11 or later; try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --no-compile --editable .
	@touch $@

.venv/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --no-compile --editable '.[dev]'
	@touch $@ .venv/.run
