# Each target installs what it needs, or prints the command that will.
#
#   make run          build, and have a C program compute a basis through libnfgb.so
#   make test         every test; those whose host cannot be had are skipped and listed, except in CI
#   make test-fresh   `make run` and `make test` on the committed tree, in a new minimal Debian root (SUITE)
#   make install      install under PREFIX (/usr/local), and DESTDIR if that is set
#   make dist         pack the same files into a relocatable archive under build/
#   make wheel        the Python wheel, for glibc 2.28, and its source archive, under build/wheels
#   make test-wheel   pip installs that wheel, the source archive and a git URL, outside the checkout
#   make check-macos  cross-compile the library, the command, the wheel and the Singular module for macOS
#   make test-install use the archive and a git URL from outside the checkout
#   make test-neon    the NEON kernel against its portable twin, under qemu-user
#   make random       20,000 random ideals against Singular; RANDOM_IDEALS=--help lists the options
#   make random-parameters  5,000 random ideals and modules with parameters, likewise
#   make fuzz         fuzz the parser and the binary route, for FUZZ_SECONDS (1200) each
#   make lint         rustfmt, clippy, shellcheck, ruff and mypy
#   make bench        race Singular on the paper's nine problems; BENCH=--help lists the options
#   make bench-quick  the same on three of them
#   make bench-kernel the vector kernels alone, against the multiply peak of this CPU
#   make bench-prime  one full F4 run against msolve and grobx modulo one prime
#   make bench-reading  how long it takes to read a large text
#   make bench-mpi    two MPI ranks against one, and the cost of a checkpoint
#   make bench-docs   put the results into docs/benchmarks.md and docs/benchmarks.svg
#   make bench-latency  how soon each phase can be cancelled, and how well the memory limit holds

include platform.mk

CARGO ?= cargo
RELEASE := $(abspath $(or $(CARGO_TARGET_DIR),target))/release
# Singular and msolve are the references of the tests; any other host is needed once it has a binding.
HOSTS = singular msolve $(addprefix singular-,$(shell scripts/singular.sh versions)) $(notdir $(wildcard bindings/julia bindings/mpi bindings/python))
LINTERS := build/linters/bin
# The optional folders of problems, and options for the benchmark.
RESEARCH ?= $(wildcard ../shared/problems/research)
REPORTS ?= $(wildcard ../shared/problems/reports)
SYMBOLICDATA ?= $(wildcard ../shared/problems/symbolicdata)
PARAMETERS ?= $(wildcard ../shared/problems/parameters)
SYMBOLICDATA_PARAMETERS ?= $(wildcard ../shared/problems/symbolicdata-parameters)
BENCH ?=
RACE = python3 -m benches.race --nfgb $(RELEASE)/nfgb $(if $(RESEARCH),--research $(RESEARCH)) \
    $(if $(REPORTS),--reports $(REPORTS)) $(if $(SYMBOLICDATA),--symbolicdata $(SYMBOLICDATA)) \
    $(if $(PARAMETERS),--parameters $(PARAMETERS)) \
    $(if $(SYMBOLICDATA_PARAMETERS),--symbolicdata-parameters $(SYMBOLICDATA_PARAMETERS))
CAMPAIGN = python3 -m scripts.random_campaign --nfgb $(RELEASE)/nfgb
RANDOM_IDEALS ?=
SUITE ?=
FUZZ_SECONDS ?= 1200
FUZZ_TARGETS ?= parser binary
LATENCY_PROBLEMS ?= paper/I4 rational/noon8 large/katsura8-d2

PREFIX ?= /usr/local
# Make's own abspath would split a path at its spaces.
absolute = $(if $(filter-out /% ~/%,$(firstword $(1))),$(CURDIR)/)$(patsubst ~/%,$(HOME)/%,$(1))
ROOT = $(call absolute,$(DESTDIR))$(call absolute,$(PREFIX))
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST := nfgb-$(VERSION)-$(if $(filter Darwin,$(SYSTEM)),macos,linux)-$(shell uname -m)
LINK = $(CC) -Wall -Wextra -Werror -Iinclude $(1) -o $(2) -L$(RELEASE) -lnfgb -Wl,-rpath,$(RELEASE)

.PHONY: wheel test-wheel check-macos
.PHONY: install install-library install-built dist test-install test-fresh bench-latency
.PHONY: build run test lint bench bench-quick bench-docs clean
.PHONY: test-neon bench-kernel bench-prime bench-reading bench-mpi random random-parameters fuzz
.NOTPARALLEL:

build:
	@scripts/setup.sh build
	$(CARGO) build --release --locked

run: build
	@mkdir -p build
	$(call LINK,examples/basis.c,build/basis)
	build/basis

install: build install-built

install-library:
	install -d $(foreach folder,bin include lib/cmake/nfgb lib/pkgconfig share/doc/nfgb,"$(ROOT)/$(folder)")
	install -m 755 $(RELEASE)/nfgb "$(ROOT)/bin/nfgb"
	install -m 755 $(RELEASE)/$(LINK_NAME) "$(ROOT)/lib/$(SONAME)"
	ln -sf $(SONAME) "$(ROOT)/lib/$(LINK_NAME)"
	install -m 644 include/nfgb.h include/nfgb.hpp "$(ROOT)/include"
	install -m 644 COPYING COPYING.LESSER "$(ROOT)/share/doc/nfgb"
	install -m 644 cmake/nfgbConfig.cmake "$(ROOT)/lib/cmake/nfgb"
	sed 's/@VERSION@/$(VERSION)/' cmake/nfgbConfigVersion.cmake.in >"$(ROOT)/lib/cmake/nfgb/nfgbConfigVersion.cmake"
	sed 's/@VERSION@/$(VERSION)/' cmake/nfgb.pc.in >"$(ROOT)/lib/pkgconfig/nfgb.pc"
	chmod 644 "$(ROOT)/lib/cmake/nfgb/nfgbConfigVersion.cmake" "$(ROOT)/lib/pkgconfig/nfgb.pc"

# Runs no cargo, so root can do it.
install-built: install-library
	@if pkg-config --exists Singular 2>/dev/null; then \
	    $(MAKE) -C bindings/singular install NFGB_LIBDIR=$(RELEASE) PREFIX="$(call absolute,$(PREFIX))" \
	        DESTDIR="$(call absolute,$(DESTDIR))"; \
	else echo "Singular's headers were not found, so its module is not installed."; fi
	@if command -v mpicc >/dev/null; then \
	    $(MAKE) -C bindings/mpi install NFGB_LIBDIR=$(RELEASE) PREFIX="$(call absolute,$(PREFIX))" \
	        DESTDIR="$(call absolute,$(DESTDIR))"; \
	else echo "mpicc was not found, so nfgb-mpi is not installed."; fi

dist: build
	rm -rf build/dist
	$(MAKE) install-built DESTDIR=$(CURDIR)/build/dist PREFIX=/$(DIST)
	tar -czf build/$(DIST).tar.gz $(if $(filter Darwin,$(SYSTEM)),--uid 0 --gid 0,--owner=0 --group=0) -C build/dist $(DIST)

wheel:
ifeq ($(SYSTEM),Darwin)
	python3 bindings/python/backend.py build/wheels
else
	@scripts/setup.sh zig
	scripts/zig.sh linux python3 bindings/python/backend.py build/wheels
endif

test-wheel: wheel
	@scripts/setup.sh test-install
	bindings/python/test_routes.sh build/wheels

check-macos:
	@scripts/setup.sh check-macos
	scripts/check_macos.sh

test-install: build
	@scripts/setup.sh test-install
	@for host in singular-module mpi; do scripts/setup.sh host $$host || exit; done
	$(MAKE) dist
	CARGO=$(CARGO) scripts/test_install.sh build/$(DIST).tar.gz $(RELEASE)

test: export NFGB_SKIPS := $(CURDIR)/build/skipped
test: build
	@mkdir -p build && : >"$$NFGB_SKIPS"
	@scripts/setup.sh test
	@for host in $(HOSTS); do scripts/setup.sh host $$host || exit; done
	python3 -m unittest benches.test_race
	$(CARGO) test --locked
	scripts/test_against_singular.sh $(RELEASE)/nfgb
	$(MAKE) -C bindings/singular test NFGB_LIBDIR=$(RELEASE)
	bindings/julia/test.sh $(RELEASE)
	CARGO=$(CARGO) bindings/python/test.sh
	$(MAKE) -C bindings/mpi test NFGB_LIBDIR=$(RELEASE)
	@sort -u "$$NFGB_SKIPS"

test-fresh:
	@scripts/setup.sh test-fresh
	scripts/test_fresh.sh $(SUITE)

test-neon:
	@scripts/setup.sh host aarch64
	scripts/neon.sh test

random: build
	@scripts/setup.sh random
	$(CAMPAIGN) $(RANDOM_IDEALS)

random-parameters: build
	@scripts/setup.sh random
	python3 -m scripts.check_parameters --nfgb $(RELEASE)/nfgb $(RANDOM_IDEALS)

fuzz:
	@scripts/setup.sh fuzz
	scripts/fuzz.sh $(FUZZ_SECONDS) $(FUZZ_TARGETS)

lint:
	@scripts/setup.sh lint
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	rustfmt --edition 2024 --check benches/kernel/bench.rs fuzz/targets/parser.rs fuzz/targets/binary/main.rs
	clippy-driver --edition 2024 -D warnings -D clippy::undocumented_unsafe_blocks --emit metadata \
	    --out-dir build benches/kernel/bench.rs
	find .ci/run scripts $(wildcard bindings) -type f \( -name '*.sh' -o -path .ci/run \) -exec shellcheck {} +
	$(LINTERS)/ruff format --check scripts benches bindings
	$(LINTERS)/ruff check scripts benches bindings
	$(LINTERS)/mypy scripts benches bindings/singular bindings/mpi
	$(LINTERS)/mypy bindings/python/backend.py bindings/python/nfgb

bench: build
	@scripts/setup.sh bench
	$(RACE) $(BENCH)

bench-quick: BENCH += --quick
bench-quick: bench

bench-latency: build
	@mkdir -p build
	$(call LINK,benches/latency.c,build/latency)
	@scripts/setup.sh bench
	python3 -m benches.time_latency build/latency $(LATENCY_PROBLEMS) $(BENCH)

bench-kernel:
	@scripts/setup.sh bench-kernel
	@mkdir -p build
	rustc --edition 2024 -C opt-level=3 benches/kernel/bench.rs -o build/bench-kernel
	python3 -m benches.time_kernel build/bench-kernel $(BENCH)

bench-prime: build
	@scripts/setup.sh bench
	python3 -m benches.time_prime $(RELEASE)/nfgb $(BENCH)

bench-reading: build
	@scripts/setup.sh bench
	python3 -m benches.time_reading $(RELEASE)/nfgb $(BENCH)

bench-mpi: build
	@scripts/setup.sh bench
	@scripts/setup.sh host mpi
	$(MAKE) -C bindings/mpi all NFGB_LIBDIR=$(RELEASE)
	python3 -m benches.time_mpi $(RELEASE)/nfgb $(BENCH)

bench-docs:
	python3 -m benches.report --docs $(BENCH)

clean:
	$(CARGO) clean
	rm -rf build
