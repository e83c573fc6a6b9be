PYTHON ?= python3
PIP_FLAGS ?=
BIN := .venv/bin
INSTALLED := .venv/.installed

# The tests start many processes, which should not each compile the package anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: docs reference messages site test test-analysis lint benchmark replay lowest

site: $(INSTALLED)
	$(BIN)/reportgen build
	$(BIN)/reportgen screen sites/made-up-island.yml --box -0.4,66.8,0.45,67.3 -o _output/atlas

test: $(INSTALLED)-dev
	$(BIN)/pytest -n auto --dist loadgroup

test-analysis: $(INSTALLED)-dev
	$(BIN)/pytest -n auto tests/analysis

lint: $(INSTALLED)-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

messages: $(INSTALLED)
	$(BIN)/python -m reportgen.tasks.catalogue

reference: $(INSTALLED)
	$(BIN)/python tools/make_reference.py

# The manual as a website in _manual, with the example reports beside it. This needs Quarto.
docs: $(INSTALLED)
	@$(BIN)/python tools/make_docs.py --find-quarto
	$(BIN)/reportgen build
	$(BIN)/python tools/make_docs.py

benchmark: $(INSTALLED) .venv-baseline/.installed
	$(BIN)/python benchmarks/run.py .venv-baseline/bin/python
	$(BIN)/python benchmarks/screening.py .venv-baseline/bin/python

# RECORDS names site files or wave files, and any options. Without it, only simulations are scored.
replay: $(INSTALLED)
	$(BIN)/python -m benchmarks.replay $(RECORDS)

# Build an example on the lowest versions that pyproject.toml allows.
lowest: .venv-lowest/.installed
	.venv-lowest/bin/reportgen build sites/portland-maine.yml --format html,pdf,json --force -o .venv-lowest/output

.venv-lowest/.installed: pyproject.toml
	$(PYTHON) -m venv --clear .venv-lowest
	.venv-lowest/bin/python -m pip install --quiet $(PIP_FLAGS) uv
	.venv-lowest/bin/uv pip install --quiet --python .venv-lowest --resolution lowest-direct -e .
	touch $@

.venv-baseline/.installed: benchmarks/requirements.txt
	$(PYTHON) -m venv .venv-baseline
	.venv-baseline/bin/python -m pip install --quiet -r $<
	touch $@

# An installation under the former name shares files with this one, so it must go first.
$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip uninstall -qq --yes reportgen
	$(BIN)/python -m pip install --quiet $(PIP_FLAGS) -c constraints.txt -e .
	touch $@

$(INSTALLED)-dev: $(INSTALLED)
	$(BIN)/python -m pip install --quiet $(PIP_FLAGS) -c constraints.txt -e ".[dev]"
	touch $@
