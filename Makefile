PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install -qq --disable-pip-version-check -c constraints.txt

.PHONY: books test lint benchmark samples constraints clean

# Without Pango, the editions that need none are still made.
books: .venv/base
	@if sh scripts/pango.sh $(BIN)/python; then $(BIN)/tablegen build; \
	else $(BIN)/tablegen build --format html,csv; exit 1; fi

test: .venv/dev
	@sh scripts/pango.sh $(BIN)/python
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/dev
	$(INSTALL) -e '.[benchmark]'
	$(BIN)/python -m benchmarks.build --tenfold

samples: .venv/dev
	$(BIN)/python scripts/samples.py

# Pins what is newest today.
constraints:
	rm -rf .venv
	: > constraints.txt
	$(MAKE) .venv/dev
	$(INSTALL) -e '.[benchmark]'
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

clean:
	rm -rf .venv dist
	[ ! -d output ] || find output -mindepth 1 -maxdepth 1 ! -name samples -exec rm -rf {} +

.venv/base: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "tablegen needs Python 3.11 or later; name one, as in: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(INSTALL) -e .
	@touch $@

.venv/dev: .venv/base
	$(INSTALL) -e '.[scan,dev]'
	@touch $@
