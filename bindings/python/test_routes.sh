#!/usr/bin/env bash
# Has pip install the wheel, the source archive and a git URL, each into a new environment with no host.
#
#   bindings/python/test_routes.sh FOLDER    where `make wheel` has put the first two
set -euo pipefail
made=$(cd "$1" && pwd)
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset NFGB_LIBRARY MAKEFLAGS

# The repository holds the working tree, so that uncommitted changes are tested too.
git init --quiet --initial-branch=main repository
snapshot=(git --git-dir="$scratch/repository/.git" --work-tree="$checkout" -c user.name=test -c user.email=test@invalid)
"${snapshot[@]}" add --all
"${snapshot[@]}" commit --quiet --no-gpg-sign --message=snapshot

wheels=("$made"/*manylinux_2_{17..28}_*.whl "$made"/*macosx*.whl)
wheel=$(ls "${wheels[@]}" 2>/dev/null || true)
[ -n "$wheel" ] || { echo "FAILED: $made has no wheel for glibc 2.28." >&2 && exit 1; }

export CARGO_TARGET_DIR=$scratch/target
for source in "$wheel" "$made"/*.tar.gz "git+file://$scratch/repository"; do
    python3 -m venv --clear environment
    environment/bin/python -m pip install --quiet --disable-pip-version-check --no-cache-dir --no-index "$source"
    printf '%s\n' 'y^2+(I)*x+(I)*y' 'x*y+(I)*x+1' 'x^2+(I)*y' >expected
    environment/bin/python -c 'import nfgb; print(*nfgb.groebner(["x^2+I*y", "I*x*y-x+I"]), sep="\n")' | diff expected -
    environment/bin/nfgb - <<<'ring R = 0, (x,y), dp; ideal J = x^2+I*y, I*x*y-x+I;' | diff expected -
    echo "ok: pip install $source"
done
