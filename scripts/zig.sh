#!/usr/bin/env bash
# Runs a command so that cargo compiles C, and links, with Zig for another system than this one.
#
#   scripts/zig.sh linux COMMAND...    for glibc 2.28 on this processor
#   scripts/zig.sh macos COMMAND...    for macOS 11 on Apple's processors
#
# The command also gets CC and CXX. Its cargo builds under build/cross.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

case ${1-} in
    linux) target=$(uname -m)-unknown-linux-gnu zig_target=$(uname -m)-linux-gnu.2.28 ;;
    macos) target=aarch64-apple-darwin zig_target=aarch64-macos.11.0 ;;
    *)
        echo "usage: $0 linux|macos COMMAND..." >&2
        exit 2
        ;;
esac
tools=$root/build/cross/$1
shift
zig=$(echo "$root"/build/zig/lib/python*/site-packages/ziglang/zig)
mkdir -p "$tools"
for tool in cc c++; do
    # Zig brings its own unwinder, and nothing calls iconv.
    cat >"$tools/$tool" <<END
#!/usr/bin/env bash
kept=()
for argument; do
    case \$argument in -lgcc_eh | -lgcc_s) kept+=(-lunwind) ;; -liconv) ;; *) kept+=("\$argument") ;; esac
done
exec "$zig" $tool -target $zig_target -fno-sanitize=undefined "\${kept[@]}"
END
done
for tool in ar ranlib; do printf '#!/bin/sh\nexec "%s" %s "$@"\n' "$zig" $tool >"$tools/$tool"; done
chmod +x "$tools"/*

linker=CARGO_TARGET_$(tr a-z- A-Z_ <<<"$target")_LINKER
exec env CARGO_BUILD_TARGET="$target" CARGO_TARGET_DIR="$root/build/cross" "$linker=$tools/cc" \
    CC="$tools/cc" CXX="$tools/c++" AR="$tools/ar" RANLIB="$tools/ranlib" "$@"
