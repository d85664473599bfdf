PYTHON ?= python3
BIN := .venv/bin
LOWEST := build/lowest
EXAMPLE := worked_examples/indeterminate_beams/cantilever_on_spring.toml

.PHONY: demo test test-print test-lowest site test-site lint bench book pictures clean

demo: .venv/.core
	mkdir -p build
	$(BIN)/energymethods solve $(EXAMPLE)
	$(BIN)/energymethods derive $(EXAMPLE) --find "uy(B)" --method castigliano2 -o build/demo.tex
	$(BIN)/energymethods derive $(EXAMPLE) --find "uy(B)" --method castigliano2 -o build/demo.html

test: .venv/.test
	$(BIN)/pytest -q -n auto --dist worksteal -m "not print"

test-print: .venv/.test
	$(BIN)/pytest -q -n auto -m print

# A broad slice of the tests, with each dependency at the lowest version that pyproject.toml allows.
# The warnings are hidden because an old Matplotlib gives hundreds with a new pyparsing.
test-lowest: $(LOWEST)/.installed
	$(LOWEST)/bin/pytest -q -n auto --dist worksteal -m "not print" --disable-warnings \
		energymethods tests/acceptance/test_manual.py tests/acceptance/test_worked_examples.py \
		tests/acceptance/test_second_format.py tests/algebra tests/model tests/fem tests/plotting \
		tests/report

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

$(LOWEST)/.installed: pyproject.toml .ci/lowest_versions.py
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python .ci/lowest_versions.py > $(LOWEST)/requirements.txt
	$(LOWEST)/bin/pip install --quiet --requirement $(LOWEST)/requirements.txt --editable ".[test]"
	touch $@

web/node_modules: web/package-lock.json
	@command -v npm >/dev/null || { echo "The site needs Node.js 20 or later, with npm."; exit 1; }
	cd web && npm ci --no-audit --no-fund --ignore-scripts --loglevel=error
	touch $@
