#!/usr/bin/env bash
# Tests the installed wheel from outside the checkout.
#
#   bindings/python/test.sh [PYTEST_OPTION...]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
environment=$here/../../build/python

"$here/install.sh"
[ -e "$environment/installed" ] || exit 0
cd /
env -u NFGB_LIBRARY "$environment/bin/python" -B -m pytest --quiet -p no:cacheprovider --import-mode importlib "$here/tests" "$@"
