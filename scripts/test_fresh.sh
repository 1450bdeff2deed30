#!/usr/bin/env bash
# Runs the README's first commands on the committed tree in a new, minimal Debian root, so that a missing install step shows.
#
#   scripts/test_fresh.sh [SUITE]    the default is this machine's release
#
# The root gets make, the Rust toolchain, and this machine's settings for apt, cargo and pip. It is removed afterwards.
set -euo pipefail

# mmdebstrap calls this script again with these words, once the root is made and mounted.
run_inside() {
    local root=$1 given=$2 settings=(HOME=/root PATH=/opt/rust/bin:/usr/sbin:/usr/bin:/sbin:/bin CI=true) name
    cp -R "$given"/. "$root"
    if [ -e "$given/root/.cargo/certificates" ]; then settings+=({CARGO_HTTP_CAINFO,PIP_CERT}"=/root/.cargo/certificates"); fi
    for name in $(compgen -e | grep -iE '^(https?|no)_proxy$|^CARGO_HTTP_PROXY$|^PIP_(INDEX_URL|PROXY|TRUSTED_HOST)$'); do settings+=("$name=${!name}"); done
    env -i "${settings[@]}" chroot "$root" sh -c 'cd /root/nfgb && make run && make test' </dev/null
}

# Lays out what the root is given, under the paths that it will have there.
gather() {
    local given=$1 sysroot certificates file
    sysroot=$(rustc --print sysroot)
    mkdir -p "$given"/{root/nfgb,root/.cargo,opt/rust/bin,opt/rust/lib,etc/apt/apt.conf.d}
    git archive HEAD | tar -x -C "$given/root/nfgb"
    cp -L "$sysroot"/bin/{cargo,rustc,rustdoc} "$given/opt/rust/bin"
    cp -RL "$sysroot"/lib/{rustlib,librustc_driver*,libLLVM*} "$given/opt/rust/lib"
    for file in "${CARGO_HOME:-$HOME/.cargo}"/config{,.toml}; do
        if [ -e "$file" ]; then cp "$file" "$given/root/.cargo"; fi
    done
    certificates=${CARGO_HTTP_CAINFO:-${SSL_CERT_FILE:-/etc/ssl/certs/ca-certificates.crt}}
    if [ -e "$certificates" ]; then cp -L "$certificates" "$given/root/.cargo/certificates"; fi
    for file in /etc/pip.conf "${XDG_CONFIG_HOME:-$HOME/.config}/pip/pip.conf"; do
        if [ -e "$file" ]; then cp "$file" "$given/etc/pip.conf"; fi
    done
    # Debian's installer writes this file, and no package does. Singular's workers look up localhost.
    printf '127.0.0.1 localhost\n127.0.1.1 %s\n' "$(uname -n)" >"$given/etc/hosts"
    # Only how to reach the mirror: apt's hooks would call programs that the root lacks.
    apt-config dump | { grep -E '^Acquire::(https?::|Check-|Retries)' || true; } >"$given/etc/apt/apt.conf.d/90host"
}

if [ "${1-}" = --inside ]; then
    run_inside "$2" "$3"
    exit
fi

cd "$(dirname "$0")/.."
# shellcheck disable=SC1091 # it belongs to the system
suite=${1:-$(. /etc/os-release && echo "$VERSION_CODENAME")}
mirror=$(scripts/mirror.sh)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
gather "$scratch/given"
cp scripts/test_fresh.sh "$scratch"
# Without root, mmdebstrap works as another user.
chmod -R a+rX "$scratch"

mmdebstrap --variant=minbase --include=make --format=null \
    --aptopt="$scratch/given/etc/apt/apt.conf.d/90host" \
    --customize-hook="'$scratch/test_fresh.sh' --inside \"\$1\" '$scratch/given'" \
    "$suite" /dev/null "$mirror" 2>&1 | tee "$scratch/log"
if grep 'SKIPPED' "$scratch/log"; then
    echo "FAILED: a fresh machine must skip nothing." >&2
    exit 1
fi
echo "ok: make run and make test pass on a fresh Debian $suite, in $((SECONDS / 60)) minutes"
