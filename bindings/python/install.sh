#!/usr/bin/env bash
# Builds the wheel, and installs it under build/python, beside the real SymPy and Sage.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

# In CI this fails if the hosts cannot be had; elsewhere it says that they are skipped.
"$root/scripts/setup.sh" host python
[ -e "$root/build/python/installed" ] || exit 0

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
pip=("$root/build/python/bin/python" -m pip --quiet --disable-pip-version-check)
"${pip[@]}" wheel --no-index --wheel-dir "$work" "$root/bindings/python"
"${pip[@]}" install --no-index --force-reinstall "$work"/*.whl
