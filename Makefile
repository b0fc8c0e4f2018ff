PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# The tests and benchmarks of the bytecode cache need Python to write bytecode.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint golden bench

demo: $(VENV)/installed
	$(BIN)/transpile golden/tengo/collatz.tengo
	$(BIN)/transpile run golden/tengo/collatz.tengo

test: lint
	$(BIN)/pytest -q -n auto

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/black --check --quiet .
	$(BIN)/mypy

golden: $(VENV)/installed
	$(BIN)/transpile test golden --update

bench: $(VENV)/installed
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/installed
