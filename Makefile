PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
# Two notebooks run at a time, and BLAS threads would only compete with them.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: book test lab notebooks bench verify lint

book: verify
	rm -rf _build
	$(BIN)/jupyter-book build . --warningiserror --keep-going

test: lint book
	$(BIN)/pytest -n 2 --dist loadscope

# The message size lets the planner take uploads as large as read_counts does.
lab: $(READY)
	$(BIN)/jupyter lab notebooks \
		--ServerApp.tornado_settings="{'websocket_max_message_size': 220000000}"

notebooks: $(READY)
	$(BIN)/python book/_tools/refresh.py $(ONLY)

bench: book
	$(BIN)/python -m tests.benchmarks $(if $(COUNTS),--counts "$(COUNTS)")

verify: $(READY)
	$(BIN)/pytest -q tests/book/test_pairs.py
	$(BIN)/pytest -q -n 2 --dist loadscope --nbval --nbval-current-env \
		--nbval-sanitize-with tests/nbval.cfg notebooks/$(or $(ONLY),*).ipynb

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Matplotlib may announce its first font scan, which nbval would take for a changed output.
$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	$(BIN)/python -c "import matplotlib.font_manager"
	touch $@
