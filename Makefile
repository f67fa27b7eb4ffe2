# Each target creates .venv and installs what it needs. `make help` lists them.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
export PATH := $(if $(filter /%,$(VENV)),,$(CURDIR)/)$(BIN):$(PATH)

# The costly cells to run (slow, dask, browser), and the notebooks for `make test` and `make outputs` (default: all).
FLAGS ?= $(GFPCA_FLAGS)
NOTEBOOKS ?=
# An installed handout of `make course`, from which `make test` runs the lessons (default: they run in place).
HANDOUT ?=
# The arguments of `make accuracy` (the names of tables, --fetch, --redo-peers) or of `make course` (a folder).
OPTIONS ?=
override GFPCA_FLAGS := $(FLAGS)
# The folder of real data sets. Each cell that needs one looks for its own files there.
GFPCA_DATA ?= ../shared/data
override GFPCA_DATA := $(shell cd "$(GFPCA_DATA)" 2>/dev/null && pwd || echo "$(GFPCA_DATA)")
export GFPCA_FLAGS GFPCA_DATA

.PHONY: help demo lab test lint export outputs readme quarto docs pdf course bench accuracy study bytecode

help:
	@sed -n 's/^\([a-z]*\):.*## /\1	/p' Makefile | expand -t 10

demo: $(VENV)/examples.installed ## fit Auckland's footfall counts and write the results to gfpca-demo/
	$(BIN)/gfpca demo pedestrians

lab: $(VENV)/lab.installed ## open the tour in JupyterLab
	$(BIN)/jupyter-lab --ServerApp.root_dir=. --LabApp.default_url=/lab/tree/nbs/index.ipynb $(LAB_OPTIONS)

test: bytecode ## run every notebook from top to bottom
	$(BIN)/pytest $(if $(HANDOUT),--handout=$(HANDOUT)) $(NOTEBOOKS)

lint: $(VENV)/dev.installed ## check style, types, layers and layout, and that the modules and README.md match the notebooks
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m tools.check_layout
	$(BIN)/python -m tools.check_generated

export: $(VENV)/dev.installed ## write the modules from the notebooks
	$(BIN)/nbdev_export

outputs: export ## run the notebooks and store their outputs
	$(BIN)/python -m tools.store_outputs $(NOTEBOOKS)

readme: $(VENV)/dev.installed ## write README.md from nbs/index.ipynb
	$(BIN)/python -m tools.readme

docs: quarto $(VENV)/dev.installed ## build the site in _site/ from the stored outputs, and check its links (needs Quarto)
	$(BIN)/nbdev_docs
	$(BIN)/python -m tools.check_links

pdf: quarto $(VENV)/dev.installed ## print the book to gfpca-book.pdf (needs Quarto)
	$(BIN)/python -m tools.pdf

course: quarto $(VENV)/dev.installed ## write the slides, the assignments and the book for students to gfpca-course/ (needs Quarto)
	$(BIN)/python -m tools.course $(OPTIONS)

bench: bytecode ## time the fits and the solvers, and write their tables in nbs/results/
	$(BIN)/python -m tools.bench
	$(BIN)/python -m tools.bench_everyday

accuracy: $(VENV)/dev.installed ## score gf.fit on real and simulated networks, and write nbs/results/accuracy_*.csv
	$(BIN)/python -m tools.store_accuracy $(OPTIONS)

study: $(VENV)/dev.installed ## run or resume the whole simulation study, and write nbs/results/study_*.csv
	$(BIN)/python -m tools.store_study

# As an install does. Where Python may not store bytecode, each new process would compile the package again.
bytecode: $(VENV)/dev.installed
	@$(BIN)/python -m compileall -q gfpca_nb

# Without this check, nbdev would start to install Quarto with sudo.
quarto:
	@quarto --version >/dev/null 2>&1 || { \
	  echo "This needs Quarto 1.9 or newer on the PATH. Install it from https://quarto.org/docs/get-started/, or run"; \
	  echo "    micromamba create -y -p ./.quarto-env -c conda-forge quarto=1.9"; \
	  echo "    micromamba run -p ./.quarto-env make $(MAKECMDGOALS)"; exit 1; }

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or newer is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/%.installed: settings.ini setup.py | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
