# Each target installs what it needs, or prints the command that will.
#
#   make run          build, and have a C program compute a basis through libnfgb.so
#   make test         every test; without Singular those that need it are skipped, except in CI
#   make lint         rustfmt, clippy, shellcheck, ruff and mypy
#   make bench        race Singular on the paper's nine problems; BENCH=--help lists the options
#   make bench-quick  the same on three of them
#   make bench-docs   put the results into docs/benchmarks.md and docs/benchmarks.svg

CARGO ?= cargo
RELEASE := $(abspath $(or $(CARGO_TARGET_DIR),target))/release
# Singular is the reference of the tests; any other host is needed once it has a binding.
HOSTS := $(sort singular $(notdir $(wildcard bindings/julia bindings/mpi)))
LINTERS := build/linters/bin
# The optional folder of research problems, and options for the benchmark.
RESEARCH ?= $(wildcard ../shared/problems/research)
BENCH ?=
RACE = python3 -m benches.race --nfgb $(RELEASE)/nfgb $(if $(RESEARCH),--research $(RESEARCH))

.PHONY: build run test lint bench bench-quick bench-docs clean
.NOTPARALLEL:

build:
	@scripts/setup.sh build
	$(CARGO) build --release --locked

run: build
	@mkdir -p build
	$(CC) -Wall -Wextra -Werror -Iinclude examples/basis.c -o build/basis \
	    -L$(RELEASE) -lnfgb -Wl,-rpath,$(RELEASE)
	build/basis

test:
	@scripts/setup.sh test
	@for host in $(HOSTS); do scripts/setup.sh host $$host || exit; done
	python3 -m unittest benches.test_race
	$(CARGO) test --locked
	$(MAKE) build && $(MAKE) -C bindings/singular test NFGB_LIBDIR=$(RELEASE)
	$(MAKE) build && bindings/julia/test.sh $(RELEASE)

lint:
	@scripts/setup.sh lint
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	find .ci/run scripts $(wildcard bindings) -type f \( -name '*.sh' -o -path .ci/run \) -exec shellcheck {} +
	$(LINTERS)/ruff format --check scripts benches bindings/singular
	$(LINTERS)/ruff check scripts benches bindings/singular
	$(LINTERS)/mypy --strict --cache-dir build/mypy scripts benches bindings/singular

bench: build
	@scripts/setup.sh bench
	$(RACE) $(BENCH)

bench-quick: BENCH += --quick
bench-quick: bench

bench-docs:
	python3 -m benches.report --docs

clean:
	$(CARGO) clean
	rm -rf build
