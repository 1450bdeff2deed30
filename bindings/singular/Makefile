# The Singular module.
#
#   make all       build it against NFGB_LIBDIR, the folder of libnfgb.so.0, for the Singular that PKG_CONFIG knows
#   make test      run it in each supported version of Singular; one that cannot be had is skipped, except in CI
#   make install   put it into $(DESTDIR)$(LIBDIR)/singular, from where it finds ../libnfgb.so.0

ROOT := $(abspath ../..)
include $(ROOT)/platform.mk
NFGB_LIBDIR ?= $(ROOT)/target/release
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
OUT := $(ROOT)/build/singular
CXXFLAGS ?= -O2
PKG_CONFIG ?= pkg-config

OBJECTS := $(patsubst %.cc,$(OUT)/%.o,$(wildcard *.cc))
# As system headers, Singular's are exempt from our warnings.
SINGULAR_FLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags Singular)) -DDYNAMIC_VERSION
VERSIONS = $(shell $(ROOT)/scripts/singular.sh versions)

.PHONY: all test install always

# The build folder has the layout of an installation, so one rpath serves both.
all: $(OUT)/module/nfgbmod.so
	cp -R *.lib usenfgb $(OUT)/module/
	ln -sf "$(abspath $(NFGB_LIBDIR))/$(SONAME)" $(OUT)/

# It changes only when Singular does, so that an upgrade rebuilds the module.
$(OUT)/built-for: always
	@mkdir -p $(@D)
	@echo "$$($(PKG_CONFIG) --modversion Singular) $(SINGULAR_FLAGS)" >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(OUT)/%.o: %.cc $(wildcard *.h) $(ROOT)/include/nfgb.h $(OUT)/built-for
	$(CXX) -std=c++17 -fPIC -Wall -Wextra -Werror -I$(ROOT)/include $(SINGULAR_FLAGS) $(CXXFLAGS) -c $< -o $@

# Singular's symbols, and its GMP's, come from the process that loads the module.
$(OUT)/module/nfgbmod.so: $(OBJECTS) exports.map
	@mkdir -p $(@D)
	$(CXX) $(MODULE_FLAGS) $(LDFLAGS) $(OBJECTS) -o $@ "$(NFGB_LIBDIR)/$(SONAME)" -Wl,-rpath,'$(ORIGIN)/..'

test:
	@for version in $(VERSIONS); do $(ROOT)/scripts/setup.sh host singular-$$version || exit; done
	@for version in $(VERSIONS); do \
	    $(ROOT)/scripts/singular.sh pkg-config $$version >/dev/null || continue; \
	    echo "Testing the module in Singular $$version"; \
	    NFGB_LIBDIR="$(abspath $(NFGB_LIBDIR))" NFGB_SINGULAR=$$version python3 -m unittest $(TESTS) || exit; \
	done

install: all
	install -d "$(DESTDIR)$(LIBDIR)/singular/usenfgb"
	install -m 644 *.lib $(OUT)/module/nfgbmod.so "$(DESTDIR)$(LIBDIR)/singular/"
	install -m 644 usenfgb/*.lib "$(DESTDIR)$(LIBDIR)/singular/usenfgb/"
