#!/usr/bin/env bash
# Compares the command with Singular on random ideals and on every operation: test_against_singular.sh NFGB
set -euo pipefail
nfgb=$(realpath "$1")
cd "$(dirname "$0")/.."

if on_path=$(command -v Singular); then
    python3 -m scripts.random_campaign --nfgb "$nfgb" --count 300
    python3 -m scripts.check_operations --nfgb "$nfgb"
    python3 -m scripts.check_local --nfgb "$nfgb" --count 100
    python3 -m scripts.check_parameters --nfgb "$nfgb" --count 150
    if [ -x build/msolve/bin/msolve ]; then
        python3 -m scripts.check_solving --nfgb "$nfgb"
    else
        scripts/skip.sh "the real points of random ideals, for want of msolve"
        python3 -m scripts.check_solving --nfgb "$nfgb" --no-msolve
    fi
else
    scripts/skip.sh "the random ideals and operations, for want of Singular"
fi

# A few cases show that the checkers mean the same in the other versions.
for version in $(scripts/singular.sh versions); do
    if ! singular=$(scripts/singular.sh path "$version"); then
        scripts/skip.sh "the checkers in Singular $version, which is missing"
    elif [ "$singular" != "$on_path" ]; then
        echo "Comparing with Singular $version"
        PATH=$(dirname "$singular"):$PATH python3 -m scripts.random_campaign --nfgb "$nfgb" --count 40
        PATH=$(dirname "$singular"):$PATH python3 -m scripts.check_operations --nfgb "$nfgb" --count 45 --no-paper
    fi
done
