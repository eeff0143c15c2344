# Each target sets up .venv by itself.
PYTHON ?= python3
BIN := .venv/bin
SOURCES := msolreconf graphs msol compiler solvers
# mypy and editors can follow only the strict kind of editable install, which must be redone for a new file.
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --config-settings editable_mode=strict -e
# Start-up is much slower without byte code, which an editable install does not write.
COMPILE := $(BIN)/python -m compileall -q build/__editable__.msolreconf-*

.PHONY: demo test lint clean always

demo: .venv/installed
	cd examples/dissociation && ../../$(BIN)/msolreconf check problem.msol graph.col sets.dat --rule tj
	$(BIN)/python examples/distance-2-domination/florence.py

test: .venv/installed-dev
	$(BIN)/pytest $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	cd build/__editable__.msolreconf-* && ../../$(BIN)/mypy --config-file ../../pyproject.toml \
		--cache-dir ../mypy msolreconf ../../benchmarks ../../examples/*/*.py

clean:
	rm -rf .venv build dist *.egg-info

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/files: always | $(BIN)/pip
	@find $(SOURCES) -type f -not -name '*.pyc' | sort > $@.new
	@cmp -s $@.new $@ && test -d build && rm $@.new || mv $@.new $@

.venv/installed: pyproject.toml .venv/files
	$(INSTALL) .
	@$(COMPILE)
	@touch $@

.venv/installed-dev: pyproject.toml .venv/files
	$(INSTALL) '.[dev]'
	@$(COMPILE)
	@touch $@ .venv/installed
