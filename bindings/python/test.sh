#!/usr/bin/env bash
# Builds the wheel, installs it beside the real SymPy and Sage, and runs the tests from outside the checkout.
#
#   bindings/python/test.sh [PYTEST_OPTION...]
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

# In CI this fails if the hosts cannot be had; elsewhere it says that the tests are skipped.
"$root/scripts/setup.sh" host python
[ -e "$root/build/python/installed" ] || exit 0

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
python=$root/build/python/bin/python
pip=("$python" -m pip --quiet --disable-pip-version-check)
"${pip[@]}" wheel --no-index --wheel-dir . "$root/bindings/python"
"${pip[@]}" install --no-index --force-reinstall ./*.whl
env -u NFGB_LIBRARY "$python" -B -m pytest --quiet -p no:cacheprovider --import-mode importlib "$root/bindings/python/tests" "$@"
