#!/usr/bin/env bash
# The figures of docs/performance.md. Needs Linux and g++. With no argument it runs the first seven, in about 20 minutes.
#
#   scripts/benchmark.sh [--avx2] [BENCHMARK]      With --avx2, neither program uses AVX-512
#
#   run [POINT…]                 a whole one-worker run against the C++ baseline
#   lattices [POINT…]            the same on other lattices and spins, against the baseline for those
#   own [POINT…]                 the same for XY spins on users' lattices, against the baseline on lists of neighbours
#   error [POINT…]               the price of an error bar against the baseline
#   hybrid [POINT…]              the same against our own reflect update
#   parts [POINT…]               the time of a move, a sweep and a measurement
#   update [L…]                  the reflect update alone against the baseline, at six angles. L = 4096 takes half an hour
#   plans POINT SECONDS PLAN…    the price of an error bar with other steps, against the first
#   measure NAME POINT…          what an optional measurement adds to a default step
#   paramagnet LATTICE           the angles in a lattice's table that steer the default step
#
# A POINT is 0.56:64 (Δ/π and L) or 16,9:64 (N, p′ and L), and may go on with :cubic, :3 (components) or :exclusion.
# :diluted takes away a tenth of the bonds, and :random is a random graph of degree 3.
# A PLAN is reflect, hybrid or MOVES,AIMED,SWEEPS[,c].
set -euo pipefail
options=(-O3 -march=native)
if [ "${1:-}" = --avx2 ]; then
  shift
  export DOTNET_EnableAVX512=0
  options+=(-mno-avx512f)
fi
source "$(dirname "$0")/common.sh"
project=$root/tests/HardcoreSpins.Benchmarks
dotnet build "$project" --verbosity quiet --nologo >&2
export BASELINE=$project/bin/reflect_baseline GRAPH_BASELINE=$project/bin/graph_baseline EDGE_BASELINE=$project/bin/edge_baseline
g++ "${options[@]}" -o "$EDGE_BASELINE" "$project/baseline/edge_baseline.cpp"
g++ "${options[@]}" -o "$GRAPH_BASELINE" "$project/baseline/graph_baseline.cpp"
g++ "${options[@]}" -o "$BASELINE" "$project/baseline/reflect_baseline.cpp"

declare -A defaults=(
  [run]="0.56:16 0.56:64 0.56:80 0.56:256 0.66:64 16,9:64"
  [lattices]="0.68:64:triangular 0.45:64:honeycomb 0.51:64:kagome 0.8:32:cubic 0.4:64:3"
  [own]="0.5:64:dice 0.5:64:diluted 0.66:16:diamond 0.55:4096:random"
  [error]="0.56:64 0.05:64"
  [hybrid]="$(echo {0.05,0.3,0.56,0.62,0.66,0.8}:{8,32,64,256} 3,2:64 16,9:64)"
  [parts]="0.56:16 0.56:32 0.56:64 0.56:80 0.56:256 0.56:640 16,9:64 0.05:64"
  [update]="8 16 64 256"
)

measure() {
  local name=$1 core
  shift
  [ $# -gt 0 ] || read -ra words <<< "${defaults[$name]:-}"
  [ $# -gt 0 ] || set -- "${words[@]}"
  # Both sides take turns on the same core.
  core=$(taskset --cpu-list --pid $$ | grep -oE '[0-9]+$')
  taskset --cpu-list "$core" "$project/bin/Debug/net10.0/HardcoreSpins.Benchmarks" "$name" "$@"
}

if [ $# -gt 0 ]; then
  measure "$@"
else
  for name in run lattices own error hybrid parts update; do
    printf '\n%s\n' "$name"
    measure "$name"
  done
fi
