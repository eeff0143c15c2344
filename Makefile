# Each target sets up .venv by itself.
PYTHON ?= python3
BIN := .venv/bin
# On an old system the newest numpy and python-sat have no wheel, and older ones do.
INSTALL := $(BIN)/pip install --prefer-binary --quiet --disable-pip-version-check -e
# Start-up is much slower without byte code, which an editable install does not write.
COMPILE := $(BIN)/python -m compileall -q msolreconf base graphs msol checker compiler solvers

.PHONY: demo test test-half test-other-half lint clean

demo: .venv/installed
	cd examples/dissociation && ../../$(BIN)/msolreconf check problem.msol graph.col sets.dat --rule tj
	$(BIN)/python examples/distance-2-domination/florence.py

# The whole suite runs as two halves, side by side. pytest-xdist would not do: its threads keep engines from forking.
HALF := tests/batch tests/benchmarks tests/certificates tests/cli tests/oracle tests/processes tests/project

test: .venv/installed-dev
ifdef ARGS
	$(BIN)/pytest $(ARGS)
else
	@$(MAKE) --no-print-directory -k -j2 test-half test-other-half
endif

test-half:
	$(BIN)/pytest -q $(HALF)

test-other-half:
	$(BIN)/pytest -q $(addprefix --ignore=,$(HALF))

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

clean:
	rm -rf .venv build dist *.egg-info

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml setup.py | $(BIN)/pip
	$(INSTALL) .
	@$(COMPILE)
	@touch $@

.venv/installed-dev: pyproject.toml setup.py | $(BIN)/pip
	$(INSTALL) '.[dev]'
	@$(COMPILE)
	@touch $@ .venv/installed
