#!/usr/bin/env bash
# Compiles and links for macOS, with the project's own build files. Nothing that it makes is run.
#
# The Singular module is compiled against this machine's headers of Singular and GMP.
set -euo pipefail
cd "$(dirname "$0")/.."

if [ "${1-}" != --inside ]; then exec scripts/zig.sh macos "$0" --inside; fi
out=$PWD/build/macos
release=$CARGO_TARGET_DIR/$CARGO_BUILD_TARGET/release
rm -rf "$out"
mkdir -p "$out/include"

# GMP's configure would find these out with nm, which cannot read the objects of macOS.
export gmp_cv_asm_underscore=yes gmp_cv_asm_lsym_prefix=L gmp_cv_asm_w32=.long gmp_cv_asm_align_log=yes
# GMP's crate refuses to cross-compile without this feature.
CARGO_FEATURE_FORCE_CROSS=1 python3 bindings/python/backend.py "$out"
make install-library SYSTEM=Darwin RELEASE="$release" PREFIX="$out"
"$CC" -Wall -Wextra -Werror -I"$out/include" examples/basis.c -L"$out/lib" -lnfgb -o "$out/bin/basis"

# The system's whole folder would hide the headers of macOS.
cp "$(echo '#include <gmp.h>' | cc -M -x c - | grep -o '[^ ]*/gmp\.h')" "$out/include"
make -C bindings/singular install SYSTEM=Darwin OUT="$out/singular" NFGB_LIBDIR="$release" PREFIX="$out" \
    CXX="$CXX" CXXFLAGS="-O2 -isystem $out/include"

for made in bin/nfgb bin/basis lib/libnfgb.0.dylib lib/singular/nfgbmod.so; do
    file "$out/$made" | grep 'Mach-O 64-bit arm64'
done
ls "$out"/*macosx_11_0_arm64.whl
