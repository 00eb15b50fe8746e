PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
SEED ?= 1
COUNT ?= 100
NEWEST ?= python3.14

.PHONY: reproduce test test-slow test-all lint validate bench fuzz mutate record api pictures docs versions clean

validate bench fuzz versions: export WXPORT_REFERENCE ?= $(wildcard ../shared/reference)
validate bench fuzz versions: export WXPORT_WEATHER ?= $(abspath $(wildcard ../shared/weather))

reproduce: $(VENV)/.core
	@$(BIN)/wxport reproduce

test: $(VENV)/.test
	$(BIN)/pytest -q -n auto -m "not slow"

test-slow: $(VENV)/.test
	$(BIN)/pytest -q -n auto -m slow

test-all: test test-slow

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

api: $(VENV)/.test
	$(BIN)/python tools/api_page.py

pictures: $(VENV)/.test
	$(BIN)/python tools/pictures.py

docs: $(VENV)/.test
	$(BIN)/mkdocs build --strict

versions:
	mkdir -p build
	sed -n 's/^    \([A-Za-z0-9-]*\)[^>]*>=\([^,]*\).*/\1==\2/p' setup.cfg > build/lowest.txt
	$(PYTHON) -m venv --clear build/lowest
	build/lowest/bin/pip install -q -c build/lowest.txt -e ".[test]"
	build/lowest/bin/pytest -q -n auto
	$(NEWEST) -m venv --clear build/newest
	build/newest/bin/pip install -q -e ".[test]"
	build/newest/bin/pytest -q -n auto

clean:
	rm -rf $(VENV) build *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: setup.cfg constraints.txt | $(BIN)/python
	$(BIN)/pip install -q -c constraints.txt -e .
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
