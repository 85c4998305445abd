PYTHON ?= python3
BIN := .venv/bin
KERNELS := $(shell find solver -name '*.pxd')
KERNELS += $(wildcard $(KERNELS:.pxd=.py))

.PHONY: run test lint sanitize benchmark setup clean

run: setup
	$(BIN)/plantmodel solve steel --sites 8 --periods 12

test: setup
	$(BIN)/python -m pytest -q -n 2

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/oxlint plantmodel
	$(BIN)/oxfmt --check 'plantmodel/**/*.js'
	$(BIN)/python -m mypy
	PYTHONPATH=solver $(BIN)/lint-imports --no-cache --no-logo

sanitize: setup
	bash .ci/sanitize $(BIN)/python

benchmark: setup
	$(BIN)/python benchmarks/compare.py

setup: .venv/compiled

.venv/installed: pyproject.toml setup.py
	@echo "Installing into .venv and compiling the solver: a few minutes, once."
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	@touch $@ .venv/compiled

.venv/compiled: $(KERNELS) | .venv/installed
	@test -z "$$(find $(KERNELS) -newer $@ 2>&1)" || $(BIN)/python setup.py --quiet build_ext --inplace
	@touch $@

clean:
	rm -rf .venv build dist
	find solver -name '*.so' -delete
