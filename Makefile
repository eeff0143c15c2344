# Each target sets up .venv by itself.
PYTHON ?= python3
BIN := .venv/bin
# On an old system the newest numpy and python-sat have no wheel, and older ones do.
INSTALL := $(BIN)/pip install --prefer-binary --quiet --disable-pip-version-check -e
# Start-up is much slower without byte code, which an editable install does not write.
COMPILE := $(BIN)/python -m compileall -q msolreconf $(wildcard msolreconf/*/)

.PHONY: demo test lint clean

demo: .venv/installed
	cd examples/dissociation && ../../$(BIN)/msolreconf check problem.msol graph.col sets.dat --rule tj
	$(BIN)/python examples/distance-2-domination/florence.py

test: .venv/installed-dev
	$(BIN)/pytest $(ARGS)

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
