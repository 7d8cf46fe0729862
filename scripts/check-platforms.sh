#!/usr/bin/env bash
# Checks that the packages for ARM64 Linux (under qemu-user) and Windows (under wine) give the same results.csv as that for x64.
# It is written for Debian on x86-64, and needs no root once the packages that it names are installed.
#
#   scripts/check-platforms.sh [DIR]
#
# DIR keeps the packages and wine's files for another time. With REUSE_PACKAGES=1, packages that are there are not built again.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
arm_root=/usr/aarch64-linux-gnu

missing=()
command -v qemu-aarch64 > /dev/null || missing+=(qemu-user)
[ -e $arm_root/lib/libc.so.6 ] || missing+=(libc6-arm64-cross)
[ -e $arm_root/lib/libstdc++.so.6 ] || missing+=(libstdc++6-arm64-cross)
command -v wine > /dev/null || missing+=(wine wine64)
if [ ${#missing[@]} -gt 0 ]; then
  echo "error: this check needs more packages. As root: apt-get install --no-install-recommends ${missing[*]}" >&2
  exit 2
fi

scratch=$(mktemp -d)
mkdir -p -- "${1:-$scratch}"
keep=$(cd -- "${1:-$scratch}" && pwd)
export WINEPREFIX=$keep/wine WINEDEBUG=-all
# Wine's server outlives its programs by a few seconds, and writes its files as it ends.
trap '[ ! -d "$WINEPREFIX" ] || wineserver --wait; rm -rf "$scratch"' EXIT
cd "$scratch"

cat > sweep.conf <<'END'
# The square lattice has its own kernel, with a route for small lattices and one for wide ones. All else uses the general one.
seed = 5, thermalization = 20, bins = 24, bin-size = 5, fit { min-size = 4 }
models = [
  { delta = 0.56pi, sizes = [8, 70x6], measure = [correlation, clusters, bonds, vortices, gradients] }
  { delta = 0.56pi, sizes = [8, 70x6], sense = exclusion, update = reflect, start = disordered }
  { N = 3, p-prime = 2, sizes = [8], measure = [heights] }
  { N = 16, p-prime = 9, sizes = [12], update = reflect, measure = [percolation] }
  { lattice = triangular, delta = 0.7pi, sizes = [9] }
  { lattice = honeycomb, N = 5, p-prime = 3, sizes = [6], update = reflect }
  { lattice = kagome, components = 3, delta = 0.6pi, sizes = [4], update = reflect }
  { lattice = cubic, components = [3, 4], delta = 0.7pi, sizes = [4] }
]
END

# .NET hashes with OpenSSL, which Debian has no cross package of. This fetches the ARM one without touching the system's apt.
fetch_arm_openssl() {
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State::lists="$scratch/lists"
    -o Dir::State::status=/dev/null -o Dir::Cache="$scratch/cache" -o APT::Sandbox::User="$(id -un)")
  mkdir -p lists/partial cache
  "${apt[@]}" update
  "${apt[@]}" download libssl3 2> /dev/null || "${apt[@]}" download libssl3t64
  dpkg-deb --extract libssl3*.deb "$keep/arm-openssl"
}
[ -d "$keep/arm-openssl" ] || fetch_arm_openssl

check() {
  local platform=$1 program=$keep/$1/$2
  shift 2
  [[ -n ${REUSE_PACKAGES:-} && -f $program ]] || "$root/scripts/package.sh" "$platform" "$keep/$platform"
  "$@" "$program" run sweep.conf --out "$platform" < /dev/null > "$platform.log" 2>&1 || { cat "$platform.log"; exit 1; }
  cmp linux-x64/results.csv "$platform/results.csv"
  echo "$platform: $(($(wc -l < "$platform/results.csv") - 1)) points, $(sha256sum < "$platform/results.csv" | cut -c1-16)"
}

check linux-x64 hcspins env
# qemu does not notice code that is written through a second mapping of its memory.
check linux-arm64 hcspins env DOTNET_EnableWriteXorExecute=0 \
  qemu-aarch64 -L $arm_root -E LD_LIBRARY_PATH="$keep/arm-openssl/usr/lib/aarch64-linux-gnu"
check win-x64 hcspins.exe wine
echo "ARM64 and Windows gave the same results.csv as x64."
