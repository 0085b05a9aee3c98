# `make demo` and `make test` do all their own set-up on a fresh Debian machine, as root or with sudo.

PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

GMSH_PACKAGES := libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1
PICTURE_PACKAGES := libegl1 libgl1-mesa-dri libxrender1
TEST_PACKAGES := xvfb xauth chromium chromium-sandbox calculix-ccx
PYTHON_PACKAGES := $(shell $(PYTHON) -c 'import ensurepip' 2>/dev/null || echo python3 python3-venv)

# Gmsh has no wheel for ARM Linux, and Debian's is too old, so there the environment is one of conda-forge.
GMSH_FROM ?= $(if $(filter Linux-aarch64,$(shell uname -s)-$(shell uname -m)),conda-forge,wheel)
ifeq ($(GMSH_FROM),conda-forge)
CONDA := $(shell command -v micromamba || command -v mamba || command -v conda)
MAKE_ENVIRONMENT = $(or $(CONDA),$(error Gmsh comes from conda-forge here. Install micromamba or Miniforge: see docs/install.md)) \
	create --yes --quiet --prefix $(abspath $(VENV)) --override-channels --channel conda-forge 'python=3.12' 'python-gmsh>=4.13' pip
else
MAKE_ENVIRONMENT = $(PYTHON) -m venv $(VENV)
endif

# Installs whichever of the named Debian packages are missing.
define install_packages
	@command -v apt-get >/dev/null || { echo "Not Debian: see docs/install.md for the system libraries."; exit 0; }; \
	missing=$$(for p in $(1); do dpkg-query -Wf '$${Status}\n' $$p 2>/dev/null | grep -q 'ok installed' || echo $$p; done); \
	[ -z "$$missing" ] || { $(SUDO) apt-get update -qq && \
		$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $$missing; }
endef

.PHONY: demo test lint install install-dev system-packages reference clean

demo: install
	$(BIN)/fea run lee-yoo-g2
	$(BIN)/fea run gupta-two-point

test: lint
	$(call install_packages,$(TEST_PACKAGES))
	@# Compiled here once, the kernels are not compiled by each test worker.
	$(BIN)/python -c 'from fea.analysis.run import compile_all; compile_all()'
	$(BIN)/pytest -n 2

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Bytecode is written here because PYTHONDONTWRITEBYTECODE would otherwise make every start compile it again.
install: $(VENV)/installed
	@$(BIN)/python -m compileall -q fea

install-dev: install $(VENV)/installed-dev

system-packages:
	$(call install_packages,$(PYTHON_PACKAGES) $(GMSH_PACKAGES) $(PICTURE_PACKAGES))

$(VENV)/installed: pyproject.toml | system-packages
	test -x $(BIN)/pip || $(MAKE_ENVIRONMENT)
	$(BIN)/pip install --quiet --editable .
	@touch $@

$(VENV)/installed-dev: $(VENV)/installed
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@

# Rewrites what is generated from the source: the case's reference and schema, the codes' tables, and the theory's figures.
reference: install
	$(BIN)/fea schema > docs/case.schema.json
	$(BIN)/python docs/scripts/case_reference.py
	$(BIN)/python docs/scripts/coverage_table.py
	$(BIN)/python docs/scripts/theory_figures.py

clean:
	rm -rf $(VENV) build dist .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache
