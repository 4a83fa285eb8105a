PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock
PYTEST := $(BIN)/pytest --numprocesses=2 --dist=loadfile

# The tests start hundreds of Python processes, and each would compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-servers test-stack lint messages

demo: .venv/installed
	$(BIN)/hikobae demo $(ARGS)

test: .venv/installed-dev
	$(PYTEST) -m "not servers" $(ARGS)

test-servers: .venv/installed-dev
	$(PYTEST) -m servers $(ARGS)

test-stack: .venv/installed-dev
	$(BIN)/python -m tests.stack $(PYTEST) $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

messages: .venv/installed-dev
	$(BIN)/python -m tools.update_messages $(IN)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.lock $(shell find shared we_system sc_system mi_hub_stub -name '*.po') | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable '.[dev]'
	touch $@
