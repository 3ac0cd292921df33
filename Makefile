PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# The folder of real networks for `make bench` and `make replication`;
# docs/replication.md says what it holds.
DATA ?= ../shared/data

.PHONY: demo test lower-bounds lint docs bench replication ctm5 clean

demo: $(READY)
	@mkdir -p out
	$(BIN)/python examples/les_miserables.py --save out/les-miserables.graphml
	$(BIN)/aid report out/les-miserables.graphml --title 'Les Misérables' --output out/les-miserables.html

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

$(READY): pyproject.toml $(shell find estimators plugins -name '*.pyx' -o -name '*.pxd')
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
