#!/usr/bin/env bash
# Runs fuzz targets one after the other, and stops at the first finding.
#
#   scripts/fuzz.sh SECONDS TARGET...
#
# The corpus grows under fuzz/corpus/, and a finding is saved under fuzz/artifacts/.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=$1
shift

# The library is fuzzed with the versions of its dependencies that it ships with.
cp Cargo.lock fuzz/
for target; do
    mkdir -p "fuzz/corpus/$target"
    options=(-max_total_time="$seconds" -timeout=20 -max_len=600 -print_final_stats=1)
    if [ "$target" = parser ]; then
        cp fuzz/seeds/* problems/{tricky,refused}/*.sing fuzz/corpus/parser/
        options+=(-dict=fuzz/parser.dict)
    else
        options+=(-len_control=0)
    fi
    # Sanitizers need a nightly compiler.
    cargo fuzz run --dev --sanitizer none "$target" -- "${options[@]}"
done
