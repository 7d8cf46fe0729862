#!/usr/bin/env bash
# Installs the last commit in every way that docs/installing.md describes, in a temporary directory, and runs the quick start
# with each. All must give the same results. It also checks an upgrade, the versions and the library example. It is for Linux.
#
#   scripts/check-install.sh                  everything
#   scripts/check-install.sh --time PROGRAM   only how long a trivial run takes. Use a quiet machine
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
limit_ms=600
case "$#:${1:-}" in
  0:) ;;
  2:--time) timed=$(realpath -e -- "$2") ;;
  *) echo "usage: scripts/check-install.sh [--time PROGRAM]" >&2; exit 2 ;;
esac
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

expect() { [ "$2" = "$3" ] || { echo "error: $1 is '$2', and should be '$3'" >&2; exit 1; }; }
median() { sort -n | awk '{ value[NR] = $1 } END { printf "%d", 1000 * value[int((NR + 1) / 2)] }'; }

# Fails if the median of eleven runs is over the limit.
time_trivial_run() {
  echo 'sizes = [8], models = [{ delta = 0.5pi }], thermalization = 10, bins = 10, bin-size = 10' > trivial.conf
  local TIMEFORMAT='%R %U %S' LC_ALL=C wall cpu
  for run in {1..11}; do
    { time "$1" run trivial.conf --out "trivial/$run" > trivial.log 2>&1; } 2>> times || { cat trivial.log; exit 1; }
  done
  wall=$(cut -d' ' -f1 times | median) cpu=$(awk '{ print $2 + $3 }' times | median)
  echo "A trivial run takes $wall ms, and $cpu ms of CPU time. The limit is $limit_ms ms." \
    "The load is $(cut -d' ' -f1 /proc/loadavg) on $(nproc) cores."
  [ "$wall" -lt $limit_ms ]
}
if [ -n "${timed:-}" ]; then
  time_trivial_run "$timed"
  exit
fi

# The build has the analyzers in scripts/test.sh. Here they would only take time.
export RunAnalyzers=false
version_in() { dotnet msbuild "$1/src/HardcoreSpins.Sweeps" -target:DeriveVersion -getProperty:ProductVersion; }
install_tool() {
  dotnet pack clone/src/HardcoreSpins.Cli --output packages --verbosity quiet
  dotnet tool install HardcoreSpins.Cli --source packages --tool-path tool
}
counted() { echo "1.1.$(git -C clone rev-list --count HEAD)+$(git -C clone rev-parse HEAD | cut -c1-7)"; }

echo "== From a clone"
git clone --quiet "file://$checkout" clone
cp clone/hocon/quickstart.conf .
first=$(counted)
(cd clone && dotnet run --project src/HardcoreSpins.Cli -- run hocon/quickstart.conf --out "$scratch/from-clone")
awk -F, 'NR > 1 && $6 != "" && $7 != "" { fitted++ } END { exit !(NR > 1 && fitted == NR - 1) }' from-clone/exponents.csv

echo "== The library example"
(cd clone && dotnet run docs/examples/library.cs)

echo "== Without git's history"
git clone --quiet --depth 1 "file://$checkout" shallow
expect "a shallow clone's version" "$(version_in shallow)" "1.1.0+${first#*+}.uncounted"
# Inside another repository, whose commits are not its own.
git -C clone archive --prefix=archive/ HEAD | tar -x -C shallow
expect "an archive's version" "$(version_in shallow/archive)" "1.1.0+${first#*+}.uncounted"
rm -rf shallow/.git
expect "a plain copy's version" "$(version_in shallow)" "1.1.0+unknown.uncounted"

echo "== As a tool, which is then upgraded"
install_tool
expect "the tool's version" "$(tool/hcspins --version)" "$first"
tool/hcspins run quickstart.conf --set bins=100 --out from-tool > /dev/null
touch clone/src/new
expect "an edited clone's version" "$(version_in clone)" "$first.modified"
git -C clone add src/new
git -C clone -c user.name=check -c user.email=check@localhost -c commit.gpgsign=false commit --quiet --message "A later commit"
install_tool
expect "the upgraded tool's version" "$(tool/hcspins --version)" "$(counted)"
tool/hcspins run quickstart.conf --out from-tool > /dev/null
grep -qF "worked on the run: $first, $(counted)" from-tool/report.html
cmp from-clone/results.csv from-tool/results.csv

echo "== As one file"
case $(uname -m) in
  aarch64) clone/scripts/package.sh linux-arm64 one-file ;;
  *) clone/scripts/package.sh linux-x64 one-file ;;
esac
expect "the package's content" "$(ls -A one-file)" hcspins
expect "the package's version" "$(one-file/hcspins --version)" "$(counted)"
rm -rf clone tool

# Two start at once, with no home or temporary directory. Where the system allows it, the installed .NET is hidden as well.
bare=(env -i HOME=/proc/none TMPDIR=/proc/none one-file/hcspins run quickstart.conf)
dotnet_root=$(dirname "$(realpath "$(command -v dotnet)")")
hide=(unshare --map-root-user --mount sh -c 'mount -t tmpfs none "$0/shared" && mount -t tmpfs none "$0/host" && exec "$@"')
if "${hide[@]}" "$dotnet_root" true 2> /dev/null; then
  bare=("${hide[@]}" "$dotnet_root" "${bare[@]}")
else
  echo "NOTE: unshare is not allowed here, so .NET is off the path but not hidden." >&2
fi
"${bare[@]}" --out from-twin --set bins=10 > /dev/null &
"${bare[@]}" --out from-file > /dev/null
wait $!
test -s from-file/report.html
cmp from-clone/results.csv from-file/results.csv
time_trivial_run one-file/hcspins || echo "NOTE: that is too slow, unless the machine is busy." >&2

echo "The clone, the tool and the $(du -h one-file/hcspins | cut -f1) file gave the same results, with eta for every model."
