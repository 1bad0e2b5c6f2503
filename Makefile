PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install -qq --disable-pip-version-check -c constraints.txt
PYTEST := pytest -n auto --maxprocesses 4 --dist loadfile

.PHONY: books test test-oldest lint benchmark samples constraints clean

# Without Pango, the editions that need none are still made.
books: .venv/base
	@if sh scripts/pango.sh $(BIN)/python; then $(BIN)/tablegen build; \
	else $(BIN)/tablegen build --format html,csv; exit 1; fi

test: .venv/dev
	@sh scripts/pango.sh $(BIN)/python
	@$(BIN)/python -m compileall -q tablegen
	$(BIN)/python -m $(PYTEST) $(TESTS)

# With each dependency at its lower bound. TESTS=tests/publish runs only some.
test-oldest: .venv-oldest/dev
	@sh scripts/pango.sh .venv-oldest/bin/python
	.venv-oldest/bin/python -m $(PYTEST) $(TESTS)

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/dev
	$(INSTALL) -e '.[benchmark]'
	$(BIN)/python -m benchmarks.build --plain --tenfold

samples: .venv/dev
	$(BIN)/python -m scripts.samples

# Pins what is newest today.
constraints:
	rm -rf .venv
	: > constraints.txt
	$(MAKE) .venv/dev
	$(INSTALL) -e '.[benchmark]'
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

clean:
	rm -rf .venv .venv-oldest dist
	[ ! -d output ] || find output -mindepth 1 -maxdepth 1 ! -name samples -exec rm -rf {} +

.venv/base: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "tablegen needs Python 3.11 or later; name one, as in: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(INSTALL) -e .
	@touch $@

.venv/dev: .venv/base
	$(INSTALL) -e '.[scan,dev]'
	@touch $@

.venv-oldest/dev: pyproject.toml scripts/oldest.py
	$(PYTHON) -m venv --clear .venv-oldest
	$(PYTHON) scripts/oldest.py > .venv-oldest/bounds.txt
	.venv-oldest/bin/python -m pip install -qq --disable-pip-version-check \
		-c .venv-oldest/bounds.txt -e '.[scan,dev]'
	@touch $@
