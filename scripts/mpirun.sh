#!/usr/bin/env bash
# Open MPI's mpirun on this machine alone, for tests and benchmarks: mpirun.sh RANKS PROGRAM [ARGUMENT...]
set -euo pipefail

launch=(mpirun --oversubscribe --bind-to none --mca pml ob1 --mca btl "self,vader"
    --mca oob_tcp_if_include lo --mca plm isolated --mca odls_base_sigkill_timeout 0)

# The launcher listens on every address, so it gets a network with only loopback where that can be had.
for isolation in --net "--net --map-root-user"; do
    read -ra flags <<<"$isolation"
    if unshare "${flags[@]}" ip link set lo up 2>/dev/null; then
        exec unshare "${flags[@]}" sh -c 'ip link set lo up && exec "$@"' sh \
            "${launch[@]}" --allow-run-as-root -n "$@"
    fi
done
if [ "$(id -u)" = 0 ]; then launch+=(--allow-run-as-root); fi
exec "${launch[@]}" -n "$@"
