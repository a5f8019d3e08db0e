PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: lab test lint

lab: .venv/.kit .venv/.kernels
	$(BIN)/fjsp-teach lab $(ARGS)

test: .venv/.dev .venv/.kernels
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadgroup $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno lint fjsp_teach

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv .venv

.venv/.kit: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv. The first time, this takes a minute or two."
	$(PIP) -e .
	@$(BIN)/jupyter trust notebooks/*.ipynb > /dev/null 2>&1 || true
	@touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) -e '.[dev]'
	@touch $@

# Numba notices a change to a kernel's own file, but not to a kernel that it calls in another.
.venv/.kernels: $(shell find fjsp_teach/coding fjsp_teach/solvers -name '*.py') | $(BIN)/python
	@find fjsp_teach -name '*.nb[ic]' -delete
	@touch $@
