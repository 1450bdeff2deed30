#!/usr/bin/env bash
# Tests the Julia package with the real Julia: test.sh LIBDIR, where LIBDIR holds libnfgb.so and nfgb.
set -euo pipefail

if [ $# != 1 ] || [ ! -e "$1/libnfgb.so" ] || [ ! -x "$1/nfgb" ]; then
    echo "usage: $0 LIBDIR, where LIBDIR holds libnfgb.so and nfgb" >&2
    exit 2
fi
NFGB_LIBRARY=$(realpath "$1/libnfgb.so")
cd "$(dirname "$0")/../.."

# In CI this fails if Julia cannot be had; elsewhere it says that the tests are skipped.
scripts/setup.sh host julia
julia=$(scripts/julia.sh path) || exit 0

# A depot of its own keeps ~/.julia clean. With an empty registry Pkg downloads nothing.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/registries/Empty"
cat >"$work/registries/Empty/Registry.toml" <<END
name = "Empty"
uuid = "00000000-0000-0000-0000-000000000001"
repo = "$work/registries/Empty"
[packages]
END
export NFGB_LIBRARY JULIA_DEPOT_PATH=$work: JULIA_PKG_OFFLINE=true
# The tests run optimised, as users do: only then do faults in the lifetimes of objects show.
"$julia" --startup-file=no -e 'using Pkg; Pkg.develop(PackageSpec(path = "bindings/julia")); Pkg.test("NFGB")'
