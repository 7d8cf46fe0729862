#!/usr/bin/env bash
# Runs the quick start as a new user would, in a temporary directory: from a clone of the last commit,
# and from the packed tool installed outside any checkout. Both must give the same results. The library example runs too.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

echo "== From a clone"
git clone --quiet "file://$checkout" clone
(cd clone && dotnet run --project src/HardcoreSpins.Cli --disable-build-servers -- \
  run hocon/quickstart.conf --out "$scratch/from-clone")

echo "== The library example"
(cd clone && dotnet run docs/examples/library.cs --disable-build-servers)

echo "== From the installed tool"
dotnet pack clone/src/HardcoreSpins.Cli --output packages --disable-build-servers --verbosity quiet
dotnet tool install HardcoreSpins.Cli --source "$scratch/packages" --tool-path tool
cp clone/hocon/quickstart.conf .
rm -rf clone
tool/hcspins run quickstart.conf
test -s runs/quickstart/report.html

cmp from-clone/results.csv runs/quickstart/results.csv
awk -F, 'NR > 1 && $6 != "" && $7 != "" { fitted++ } END { exit !(NR > 1 && fitted == NR - 1) }' runs/quickstart/exponents.csv
echo "The clone and the $(du -h packages/*.nupkg | cut -f1) tool package gave the same results, with eta for every model."
