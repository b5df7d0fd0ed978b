# Each target builds the virtual environment that it needs, from pinned versions.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
PIP = $(BIN)/python -m pip install --quiet --disable-pip-version-check
VERSION_FILE = client/ripplecut/client/__init__.py

.PHONY: demo serve quick test lint docs pictures bench lock check-image

demo: $(VENV)/.runtime
	$(BIN)/ripplecut demo $(ARGS)

serve: $(VENV)/.runtime
	$(BIN)/ripplecut serve $(ARGS)

# The rules, replay, the certificate, whole cells and the wire, with no browser, database server or broker.
QUICK = tests/sessions tests/test_docs.py tests/division/cells tests/division/test_c*.py \
	tests/files/test_polls.py tests/files/test_tables.py \
	tests/server/test_sealed.py tests/server/test_timeouts.py tests/server/test_websocket.py

quick: $(VENV)/.dev
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal $(QUICK) $(ARGS)

test: $(VENV)/.dev
	$(BIN)/python -m pytest --numprocesses 3 --dist worksteal $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

# The reference pages that come from the code.
docs: $(VENV)/.runtime
	$(BIN)/python docs/generate.py

# Retakes the pictures of the guides and the README. Needs Chromium.
pictures: $(VENV)/.dev
	$(BIN)/python -m tests.web.pictures

bench: $(VENV)/.dev $(if $(filter otree,$(ARGS)),$(if $(filter --otree%,$(ARGS)),,$(VENV)/otree/bin/otree))
	$(BIN)/python -m benchmarks.load $(ARGS)

# oTree needs older libraries than Ripplecut's, so it gets an environment of its own.
$(VENV)/otree/bin/otree: | $(VENV)/.runtime
	$(PYTHON) -m venv $(VENV)/otree
	$(VENV)/otree/bin/python -m pip install --quiet --disable-pip-version-check otree==6.0.15

# Minutes of work as root, so it is not in CI: see docs/how-to/deploy.md.
check-image:
	sh deploy/check-image.sh

# After a change to the dependencies in pyproject.toml. Needs uv.
lock:
	uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 pyproject.toml -o requirements.txt
	uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 pyproject.toml --extra dev \
		--constraint requirements.txt -o requirements-dev.txt

$(VENV)/.runtime: requirements.txt pyproject.toml $(VERSION_FILE)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Ripplecut needs Python 3.11 or later: make PYTHON=python3.12")'
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(PIP) --no-deps --requirement requirements.txt
	$(PIP) --no-deps --editable .
	touch $@

$(VENV)/.dev: $(VENV)/.runtime requirements-dev.txt
	$(PIP) --no-deps --requirement requirements-dev.txt
	touch $@
