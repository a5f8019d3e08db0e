PYTHON ?= python3
BIN := .venv/bin
PINNED := --quiet -c constraints.txt --only-binary :all:
PIP := $(BIN)/python -m pip install --disable-pip-version-check $(PINNED)
# uv is minutes quicker, but ignores pip's settings, such as a mirror. So pip gets a second try.
install = $(BIN)/uv pip install --python $(BIN)/python $(PINNED) -e $(1) || $(PIP) -e $(1)

.PHONY: lab test lint site matrix colab

lab: .venv/.kit
	$(BIN)/fjsp-teach lab $(ARGS)

test: .venv/.dev
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadgroup $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno lint fjsp_teach tools

site: .venv/.site
	$(BIN)/python -m tools.site

matrix: .venv/.dev
	$(BIN)/python -m tools.matrix $(ARGS)

colab: .venv/.dev
	$(BIN)/python -m tools.colab $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.13 ...")'
	$(PYTHON) -m venv .venv

# An environment that `uv run` made has no pip.
$(BIN)/uv: | $(BIN)/python
	@$(BIN)/python -c 'import pip' 2> /dev/null || $(BIN)/python -m ensurepip > /dev/null
	$(PIP) uv

.venv/.kit: pyproject.toml constraints.txt | $(BIN)/uv
	@echo "Installing into .venv."
	$(call install,.)
	@$(BIN)/jupyter trust notebooks/*.ipynb > /dev/null 2>&1 || true
	@touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/uv
	$(call install,'.[dev]')
	@touch $@

.venv/.site: pyproject.toml constraints.txt | $(BIN)/uv
	$(call install,'.[site]')
	@touch $@
