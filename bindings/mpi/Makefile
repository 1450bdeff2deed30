# The MPI program.
#
#   make all       build it against NFGB_LIBDIR, the folder of libnfgb.so.0
#   make test      compare it with the nfgb in that folder; without MPI this is skipped, except in CI
#   make install   put it into $(DESTDIR)$(PREFIX)/bin, from where it finds ../lib/libnfgb.so.0

ROOT := $(abspath ../..)
include $(ROOT)/platform.mk
NFGB_LIBDIR ?= $(ROOT)/target/release
PREFIX ?= /usr/local
OUT := $(ROOT)/build/mpi
MPICC ?= mpicc
CFLAGS ?= -O2

SOURCES := $(filter-out test_%,$(wildcard *.c))
HEADERS := $(wildcard *.h) $(ROOT)/include/nfgb.h
BUILD = $(MPICC) -std=c11 -D_GNU_SOURCE -Wall -Wextra -Werror -I$(ROOT)/include $(CFLAGS) $(LDFLAGS) \
    $(filter %.c,$^) -o $@ "$(NFGB_LIBDIR)/$(SONAME)" -Wl,-rpath,'$(ORIGIN)/../lib'
WRAPPED := nf_images_new nf_images_to_bytes nf_lift_add nf_lift_finish

.PHONY: all test install

# The build folder has the layout of an installation, so one rpath serves both.
all: $(OUT)/bin/nfgb-mpi
	@mkdir -p $(OUT)/lib
	ln -sf "$(abspath $(NFGB_LIBDIR))/$(SONAME)" $(OUT)/lib/

$(OUT)/bin/nfgb-mpi: $(SOURCES) $(HEADERS)
	@mkdir -p $(@D)
	$(BUILD)

$(OUT)/bin/faulty: $(SOURCES) test_faults.c $(HEADERS)
	@mkdir -p $(@D)
	$(BUILD) -DLONGEST_MESSAGE=1000 $(WRAPPED:%=-Wl,--wrap=%)

$(OUT)/bin/cpus: cpus.c job.c timeout.c test_cpus.c $(HEADERS)
	@mkdir -p $(@D)
	$(BUILD) -DSYSTEM_ROOT='"."' -Wl,--wrap=sched_getaffinity

test:
	@$(ROOT)/scripts/setup.sh host mpi
	@if command -v mpirun >/dev/null && command -v $(MPICC) >/dev/null; then \
	    $(MAKE) all $(OUT)/bin/faulty $(OUT)/bin/cpus && cd $(ROOT) && \
	    NFGB="$(abspath $(NFGB_LIBDIR))/nfgb" python3 -m unittest bindings.mpi.test_mpi; \
	fi

install: all
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 $(OUT)/bin/nfgb-mpi "$(DESTDIR)$(PREFIX)/bin/nfgb-mpi"
