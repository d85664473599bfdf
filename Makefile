PYTHON ?= python3
BIN := .venv/bin
EXAMPLE := worked_examples/beams/cantilever_on_spring.toml

.PHONY: demo test test-print site test-site lint bench book pictures clean

demo: .venv/.core
	mkdir -p build
	$(BIN)/energymethods solve $(EXAMPLE)
	$(BIN)/energymethods derive $(EXAMPLE) --find "uy(B)" --method castigliano2 -o build/demo.tex
	$(BIN)/energymethods derive $(EXAMPLE) --find "uy(B)" --method castigliano2 -o build/demo.html

test: .venv/.test
	$(BIN)/pytest -q -n auto --dist worksteal -m "not print"

test-print: .venv/.test
	$(BIN)/pytest -q -n auto -m print

site: .venv/.site web/node_modules
	$(BIN)/python web/build.py build/site

test-site: site
	$(BIN)/pytest -q web/tests

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python benchmarks/run.py
	OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/cliffs.py

book: .venv/.core
	mkdir -p build
	$(BIN)/python worked_examples/book.py build/worked_examples.tex

pictures: .venv/.core
	$(BIN)/python docs/pictures/draw.py

clean:
	rm -rf .venv build dist *.egg-info web/node_modules

.venv/.core: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.test .venv/.lint .venv/.bench .venv/.site: .venv/.%: .venv/.core
	$(BIN)/pip install --quiet --editable ".[$*]"
	touch $@

web/node_modules: web/package-lock.json
	@command -v npm >/dev/null || { echo "The site needs Node.js 20 or later, with npm."; exit 1; }
	cd web && npm ci --no-audit --no-fund --ignore-scripts --loglevel=error
	touch $@
