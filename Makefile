PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock
PYTEST := $(BIN)/pytest --numprocesses=2 --dist=loadfile

# The tests start hundreds of Python processes, and each would compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-servers test-stack windows test-windows test-lowest test-newest lint messages

demo: .venv/installed
	$(BIN)/hikobae demo $(ARGS)

test: .venv/installed-dev
	$(PYTEST) -m "not servers" $(ARGS)

test-servers: .venv/installed-dev
	$(PYTEST) -m servers $(ARGS)

test-stack: .venv/installed-dev
	$(BIN)/python -m tests.stack $(PYTEST) $(ARGS)

# The tests that need no server, on the lowest versions that pyproject.toml allows.
test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	.venv-lowest/bin/python -m tools.lowest_versions > .venv-lowest/constraints.txt
	.venv-lowest/bin/pip install --quiet --constraint .venv-lowest/constraints.txt --editable '.[test]'
	.venv-lowest/bin/pytest -m "not servers" $(ARGS)

# The same on the newest versions. Name the newest Python too, as in PYTHON=python3.15.
test-newest:
	$(PYTHON) -m venv --clear .venv-newest
	.venv-newest/bin/pip install --quiet --editable '.[test]'
	.venv-newest/bin/pytest -m "not servers" $(ARGS)

windows: .venv/installed-dev
	$(BIN)/python -m tools.build_windows

test-windows: windows
	$(BIN)/pytest tests/windows/under_wine.py $(ARGS)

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
