# Each target sets up what it needs. PYTHON must be 3.11 or newer.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
ATHERIS_VERSION := 3.0.0
ATHERIS := .venv/atheris-$(ATHERIS_VERSION)
OLDEST_QT := .venv/oldest-qt
export PYTHONPATH := $(CURDIR)
# The tests start many programs, and each would compile every module again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-long screens branches mutants fuzz lint bench package check-packages old-systems qt lock conformance translations yard

run: qt
	$(BIN)/python main.py $(ARGS)

test: qt
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal $(or $(ARGS),tests -m "not long" --conformance=check)

test-long:
	$(MAKE) test ARGS="tests -m long"

screens:
	$(MAKE) test ARGS=tests/ui/every_screen.py

branches: $(READY)
	$(BIN)/python -m pytest --quiet tests/supervision/parts --cov=app/supervision --cov-branch \
		--cov-fail-under=100 --cov-report=term-missing:skip-covered

mutants: $(READY)
	rm -rf mutants
	PYTHONPATH= $(BIN)/mutmut run
	$(BIN)/mutmut results

fuzz: $(READY) $(ATHERIS)/.ready
	PYTHONPATH="$(CURDIR):$(abspath $(ATHERIS))" $(BIN)/python -m tests.fuzz $(ARGS)

# It has wheels for few platforms, so it is kept out of the lock and of every other target.
$(ATHERIS)/.ready: | $(READY)
	$(BIN)/python -m pip install --quiet --upgrade --target $(ATHERIS) atheris==$(ATHERIS_VERSION) || \
		{ echo "atheris needs Python 3.11 to 3.13, and Clang with libFuzzer where it has no wheel" >&2; exit 1; }
	@touch $@

lint: qt
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: qt
	$(BIN)/python -m tests.benchmarks $(ARGS)

package: qt
	$(BIN)/python packaging/package.py

check-packages: package
	sh packaging/check_packages.sh

# ARM64 gets an older Qt than this machine, so the windows are also opened on that one.
old-systems: qt
	$(BIN)/python packaging/old_systems.py
	$(BIN)/python -m pip install --quiet --upgrade --target $(OLDEST_QT) pyside6-essentials==6.8.0.2
	PYTHONPATH="$(CURDIR):$(abspath $(OLDEST_QT))" $(BIN)/python -m pytest --quiet --numprocesses auto tests/ui \
		--ignore tests/ui/test_whole_plan.py

qt: $(READY)
	@$(BIN)/python packaging/qt_libraries.py

$(READY): requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: set PYTHON")'
	@$(PYTHON) -m venv .venv || { echo "On Debian or Ubuntu: sudo apt-get install python3-venv" >&2; exit 1; }
	$(BIN)/python -m pip install --quiet --requirement requirements.lock
	@touch $@

# For maintainers.
lock: $(READY)
	$(BIN)/uv pip compile --quiet pyproject.toml --extra dev --universal --python-version 3.11 \
		--constraint packaging/lock-constraints.txt --no-annotate --custom-compile-command "make lock" --output-file requirements.lock

conformance:
	$(MAKE) test ARGS="tests --conformance=write"

translations: qt
	$(BIN)/python packaging/translations.py

yard: $(READY)
	$(BIN)/python packaging/make_yard.py
	$(BIN)/python packaging/make_hump_yard.py
	$(BIN)/python packaging/make_port_yard.py
