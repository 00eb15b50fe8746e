PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
SEED ?= 1
COUNT ?= 100

.PHONY: reproduce test lint validate bench fuzz mutate record clean

validate bench fuzz: export WXPORT_REFERENCE ?= $(wildcard ../shared/reference)
validate bench fuzz: export WXPORT_WEATHER ?= $(abspath $(wildcard ../shared/weather))

reproduce: $(VENV)/.core
	@$(BIN)/wxport reproduce

test: $(VENV)/.test
	$(BIN)/pytest -q -n auto

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

validate: $(VENV)/.test
	@for script in bench/validate_*.py; do $(BIN)/python $$script || exit; done

bench: $(VENV)/.bench
	@failed=0; for script in bench/speed_*.py; do $(BIN)/python $$script || failed=1; done; exit $$failed

fuzz: $(VENV)/.test
	$(BIN)/python tests/fuzz.py

mutate: $(VENV)/.core
	$(BIN)/python tests/mutate.py --seed $(SEED) --count $(COUNT)

record: $(VENV)/.core
	$(BIN)/python tests/record.py

clean:
	rm -rf $(VENV) build *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: setup.cfg | $(BIN)/python
	$(BIN)/pip install -q -e .
	@$(BIN)/python -m compileall -q port
	@touch $@

$(VENV)/.test: setup.cfg | $(BIN)/python
	$(BIN)/pip install -q -e ".[test]"
	@$(BIN)/python -m compileall -q port
	@touch $@

$(VENV)/.bench: setup.cfg | $(BIN)/python
	$(BIN)/pip install -q -e ".[bench]"
	@$(BIN)/python -m compileall -q port
	@touch $@
