PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
READY := .venv/.ready
KERNELS := $(shell find estimators plugins -name '*.pyx' -o -name '*.pxd' -o -name '*.h')
# The folder of real networks for `make bench` and `make replication`;
# docs/replication.md says what it holds.
DATA ?= ../shared/data

.PHONY: demo wheel test lower-bounds lint docs bench replication ctm5 clean

demo: $(INSTALLED)
	@mkdir -p out
	@echo 'Auditing the network of Les Misérables, and writing out/les-miserables.html.'
	$(BIN)/python examples/les_miserables.py --save out/les-miserables.graphml
	$(BIN)/aid report out/les-miserables.graphml --title 'Les Misérables' --output out/les-miserables.html
	@echo 'Inferring a model of a cell from noisy runs, and finding the genes to hold so that it dies.'
	$(BIN)/python examples/reprogram_from_data.py --save out
	$(BIN)/aid explain out/runs.csv --group run --save out/model.bnet
	$(BIN)/aid reprogram out/model.bnet --target Death=1 --avoid Death,Caspase --most 2 --top 2
	@echo 'Checking the first row on the true model.'
	$(BIN)/aid reprogram out/true.bnet --target Death=1 --given Damage=1,Arrest=1 --most 0

# auditwheel finds patchelf on the PATH.
wheel: $(BIN)/python
	@echo 'Building the source archive, and from it a wheel that needs no compiler, in dist/.'
	$(BIN)/python -m pip install --quiet auditwheel build patchelf
	rm -rf build/wheel
	$(BIN)/python -m build --outdir build/wheel
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair --strip --wheel-dir dist build/wheel/*.whl
	mv build/wheel/*.tar.gz dist

test: $(READY)
	$(BIN)/python -m pytest -q -n auto --dist worksteal

# The tests, with the oldest release of each library that pyproject.toml allows.
# TESTS="tests/aid_io" runs only those.
lower-bounds: $(READY)
	$(BIN)/python scripts/lower_bounds.py $(TESTS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The manual as a site, in out/docs/index.html. Any warning fails it.
docs: $(READY)
	$(BIN)/python -m sphinx --quiet --fresh-env --fail-on-warning docs out/docs

# TOPICS="bdm files" runs only those.
bench: $(READY)
	DATA=$(DATA) $(BIN)/python tests/benchmarks $(TOPICS)

replication: $(READY)
	$(BIN)/python examples/replicate.py --jobs 2 --data $(DATA) --output docs/replication.md

ctm5: $(READY)
	$(BIN)/python scripts/check_five_states.py

clean:
	rm -rf .venv build dist out *.egg-info
	find estimators plugins \( -name '_*.c' -o -name '*.so' \) -delete

$(BIN)/python:
	@echo 'Making a virtual environment in .venv.'
	$(PYTHON) -m venv .venv

$(INSTALLED): pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	@echo 'Installing aidcore and the libraries that it needs. Compiling takes about a minute.'
	$(BIN)/python -m pip install --editable .
	@touch $@

$(READY): pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	@echo "Installing aidcore with the developers' tools. This takes a few minutes."
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $(INSTALLED) $@
