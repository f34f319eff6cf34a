PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
C_TYPES := $(shell find routerd -name '*.pxd')

.PHONY: bench install demo base-image test campaign planted fuzz papers lint clean

install: $(INSTALLED)

$(INSTALLED): pyproject.toml setup.py $(C_TYPES) $(C_TYPES:.pxd=.py)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "routerd needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[test]'
	@$(BIN)/routerd --version | grep -q compiled || test "$$ROUTERD_BUILD" = pure || echo "warning: nothing was compiled, so routerd gives the same results more slowly; ROUTERD_BUILD=compiled make -B install shows why" >&2
	@$(BIN)/python -m compileall -q routerd
	@touch $@

demo: install
	@out=runs/demo-$$(date +%Y%m%d-%H%M%S)-$$$$; \
	$(BIN)/routerd run demo --out $$out; status=$$?; \
	report=$$($(BIN)/routerd report $$out) && echo "Open the report in a browser: $$report" && exit $$status

papers: install
	$(BIN)/python -m tools.papers

base-image:
	PYTHON=$(PYTHON) tools/base-image.sh

docker-compose.yml: routerd/runtime/containers/compose_file.py topologies/mci.yaml routerd/version.py | install
	$(BIN)/routerd compose demo --out build/compose
	cp build/compose/$@ $@

test: install
	$(BIN)/pytest

CAMPAIGN = $(BIN)/python -m tools.campaign $(if $(SEEDS),--seeds $(SEEDS)) $(if $(FIRST),--first $(FIRST))

campaign: install
	$(CAMPAIGN) $(if $(JOBS),--jobs $(JOBS)) $(if $(OUT),--out '$(OUT)')

planted: install
	$(CAMPAIGN) --planted

fuzz: install
	$(BIN)/pip install --quiet atheris
	$(BIN)/python -m tools.fuzz datagrams -max_total_time=$(or $(SECONDS),60)
	$(BIN)/python -m tools.fuzz messages -max_total_time=$(or $(SECONDS),60)

bench: install
	$(BIN)/pip install --quiet igraph rustworkx simpy
	$(BIN)/python -m tools.benchmarks $(ONLY)

lint: install
	$(BIN)/pip install --quiet --editable '.[lint]'
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

clean:
	rm -rf .venv build dist *.egg-info
	find routerd -name '*.so' -delete
