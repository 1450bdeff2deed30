# What differs between Linux and macOS, for all the Makefiles. SYSTEM may be set to cross-compile.

SYSTEM ?= $(shell uname -s)
ifeq ($(SYSTEM),Darwin)
LINK_NAME := libnfgb.dylib
SONAME := libnfgb.0.dylib
ORIGIN := @loader_path
MODULE_FLAGS := -dynamiclib -undefined dynamic_lookup
else
LINK_NAME := libnfgb.so
SONAME := libnfgb.so.0
ORIGIN := $$ORIGIN
MODULE_FLAGS := -shared -Wl,--version-script=exports.map
endif
