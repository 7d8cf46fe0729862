#!/usr/bin/env bash
# Checks that the packages for ARM64 Linux (under qemu-user) and Windows (under wine) give the same results.csv as that for x64,
# and that the one for x64 does so on glibc 2.28 too.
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

# Runs the sweep with the command after $1, into the directory $1.
compare() {
  local name=$1
  shift
  "$@" run sweep.conf --out "$name" < /dev/null > "$name.log" 2>&1 || { cat "$name.log"; exit 1; }
  cmp linux-x64/results.csv "$name/results.csv"
  echo "$name: $(($(wc -l < "$name/results.csv") - 1)) points, $(sha256sum < "$name/results.csv" | cut -c1-16)"
}

check() {
  local platform=$1 program=$keep/$1/$2
  shift 2
  [[ -n ${REUSE_PACKAGES:-} && -f $program ]] || "$root/scripts/package.sh" "$platform" "$keep/$platform"
  compare "$platform" "$@" "$program"
}

# The libraries of RHEL 8's time. Their loader takes the place of the system's, in a namespace that only this run sees.
check_old_glibc() {
  local old=$keep/glibc-2.28
  local sysroot=$old/x86_64-conda-linux-gnu/sysroot/lib64
  [ -d "$old" ] || micromamba create --quiet --yes --prefix "$old" --channel conda-forge \
    sysroot_linux-64=2.28 openssl=1.1.1 libstdcxx-ng
  compare glibc-2.28 unshare --map-root-user --mount \
    sh -c 'mount --bind "$0/ld-2.28.so" /lib64/ld-linux-x86-64.so.2 && export LD_LIBRARY_PATH=$0:$1 && shift && exec "$@"' \
    "$sysroot" "$old/lib" "$keep/linux-x64/hcspins"
}

check linux-x64 hcspins env
if command -v micromamba > /dev/null; then
  check_old_glibc
else
  echo "NOTE: glibc 2.28 is not checked, since that needs micromamba." >&2
fi
# qemu does not notice code that is written through a second mapping of its memory.
check linux-arm64 hcspins env DOTNET_EnableWriteXorExecute=0 \
  qemu-aarch64 -L $arm_root -E LD_LIBRARY_PATH="$keep/arm-openssl/usr/lib/aarch64-linux-gnu"
check win-x64 hcspins.exe wine
echo "ARM64 and Windows gave the same results.csv as x64."
