PYTHON ?= python3
BIN := .venv/bin
REQUIREMENTS := $(BIN)/python tools/requirements.py
# Python byte-compiles a module when it is first imported, and most never are.
unexport PYTHONDONTWRITEBYTECODE
PIP := $(BIN)/pip install --quiet --disable-pip-version-check --no-compile
PYTEST := $(BIN)/pytest --numprocesses logical --maxprocesses 8 --dist loadgroup
IS_COMPILED := $(wildcard routerd/_cython.*.so)

.PHONY: install tools demo test soak lint lowest bench papers campaign planted fuzz base-image clean

# This compiles only the modules whose content has changed, so every target can afford it.
install: .venv/.has-build .venv/.imported
	@$(BIN)/python setup.py --quiet build_ext --inplace
	@$(BIN)/python -m compileall -q routerd

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "routerd needs Python 3.11 or later: try make PYTHON=python3.11")'
	@echo "Creating .venv"
	@$(PYTHON) -m venv .venv

# The whole of routerd, as plain Python.
.venv/.routerd: pyproject.toml setup.py | $(BIN)/pip
	@echo "Installing routerd's libraries"
	@$(REQUIREMENTS) build run | grep -v ^Cython | $(PIP) --requirement /dev/stdin
	@echo "Installing routerd"
	@ROUTERD_BUILD=pure $(PIP) --no-build-isolation --no-deps --editable .
	@touch $@

# So that routerd starts quickly even in a shell where Python may write no byte-code.
.venv/.imported: .venv/.routerd
	@$(BIN)/python -c 'import jinja2, matplotlib.figure, msgpack, msgspec, rich.progress, typer, uvloop, yaml'
	@touch $@

# One group of the packages in pyproject.toml.
.venv/.has-%: .venv/.routerd
	@echo "Installing the $* packages"
	@$(REQUIREMENTS) $* | $(PIP) --requirement /dev/stdin
	@touch $@

# pyNTM is a peer. It pins a NetworkX that is older than ours, but runs on ours.
.venv/.pyntm: .venv/.routerd
	@echo "Installing pyNTM"
	@$(PIP) --no-deps pyNTM==5.0.0
	@touch $@

# All that the checks need, so that they can then run side by side.
tools: .venv/.has-build .venv/.has-test .venv/.has-lint .venv/.pyntm .venv/.imported

# The demo is light enough for plain Python, so it does not wait for a first compilation.
demo: $(if $(IS_COMPILED),install,.venv/.routerd)
	@echo "Playing the demo, which takes 10 seconds"
	@out=runs/demo-$$(date +%Y%m%d-%H%M%S)-$$$$; \
	$(BIN)/routerd run demo --out $$out; status=$$?; \
	report=$$($(BIN)/routerd report $$out) && echo "Open the report in a browser: $$report" && exit $$status
	@$(if $(IS_COMPILED),,echo "routerd is in .venv, as plain Python. For large runs, compile it with: make install")

test: install .venv/.has-test
	$(PYTEST) -m "not soak"

soak: install .venv/.has-test .venv/.pyntm
	$(PYTEST) -m soak

# mypy reads the types of the optional libraries, which come with the test packages.
lint: .venv/.has-test .venv/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

lowest:
	PYTHON=$(PYTHON) .ci/lowest

bench: install .venv/.has-bench .venv/.pyntm
	$(BIN)/python -m tools.benchmarks $(ONLY)

papers: install
	$(BIN)/python -m tools.papers $(if $(CLOSE),--close)

CAMPAIGN = $(BIN)/python -m tools.campaign $(if $(SEEDS),--seeds $(SEEDS)) $(if $(FIRST),--first $(FIRST))

campaign: install
	$(CAMPAIGN) $(if $(JOBS),--jobs $(JOBS)) $(if $(OUT),--out '$(OUT)')

planted: install
	$(CAMPAIGN) --planted

fuzz: install .venv/.has-fuzz
	$(BIN)/python -m tools.fuzz datagrams -max_total_time=$(or $(SECONDS),60)
	$(BIN)/python -m tools.fuzz messages -max_total_time=$(or $(SECONDS),60)
	$(BIN)/python -m tools.fuzz packets -max_total_time=$(or $(SECONDS),60)

base-image:
	PYTHON=$(PYTHON) tools/base-image.sh

docker-compose.yml: routerd/runtime/containers/compose_file.py topologies/mci.yaml routerd/version.py | install
	$(BIN)/routerd compose demo --out build/compose
	cp build/compose/$@ $@

clean:
	rm -rf .venv build dist *.egg-info
	find routerd \( -name '*.so' -o -name '*.so.sources' \) -delete
