# The Singular module.
#
#   make all       build it against NFGB_LIBDIR, the folder of libnfgb.so.0
#   make test      run it in Singular; without Singular's headers this is skipped, except in CI
#   make install   put it into $(DESTDIR)$(LIBDIR)/singular, from where it finds ../libnfgb.so.0

ROOT := $(abspath ../..)
NFGB_LIBDIR ?= $(ROOT)/target/release
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
OUT := $(ROOT)/build/singular
CXXFLAGS ?= -O2

OBJECTS := $(patsubst %.cc,$(OUT)/%.o,$(wildcard *.cc))
# As system headers, Singular's are exempt from our warnings.
SINGULAR_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags Singular)) -DDYNAMIC_VERSION

.PHONY: all test install

# The build folder has the layout of an installation, so one rpath serves both.
all: $(OUT)/module/nfgbmod.so
	cp nfgb.lib $(OUT)/module/
	ln -sf "$(abspath $(NFGB_LIBDIR))/libnfgb.so.0" $(OUT)/

$(OUT)/%.o: %.cc $(wildcard *.h) $(ROOT)/include/nfgb.h
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -fPIC -Wall -Wextra -Werror -I$(ROOT)/include $(SINGULAR_FLAGS) $(CXXFLAGS) -c $< -o $@

# Singular's symbols, and its GMP's, come from the process that loads the module.
$(OUT)/module/nfgbmod.so: $(OBJECTS) exports.map
	@mkdir -p $(@D)
	$(CXX) -shared $(LDFLAGS) $(OBJECTS) -o $@ -L"$(NFGB_LIBDIR)" -l:libnfgb.so.0 \
	    -Wl,--version-script=exports.map -Wl,-rpath,'$$ORIGIN/..'

test:
	@$(ROOT)/scripts/setup.sh host singular-module
	@if command -v Singular >/dev/null && pkg-config --exists Singular 2>/dev/null; then \
	    $(MAKE) all && python3 -m unittest; \
	fi

install: all
	install -d "$(DESTDIR)$(LIBDIR)/singular"
	install -m 644 nfgb.lib $(OUT)/module/nfgbmod.so "$(DESTDIR)$(LIBDIR)/singular/"
