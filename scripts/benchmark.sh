#!/usr/bin/env bash
# The figures of docs/performance.md. Needs Linux and g++. With no argument it runs the first five, in about 15 minutes.
#
#   run [POINT…]                 a whole one-worker run against the C++ baseline
#   error [POINT…]               the price of an error bar against the baseline
#   hybrid [POINT…]              the same against our own reflect update
#   parts [POINT…]               the time of a move, a sweep and a measurement
#   update [L…]                  the reflect update alone against the baseline, at six angles. L = 4096 takes half an hour
#   plans POINT SECONDS PLAN…    the price of an error bar with other steps, against the first
#
# A POINT is 0.56:64 (Δ/π and L) or 16,9:64 (N, p′ and L). A PLAN is reflect, hybrid or MOVES,AIMED,SWEEPS[,c].
set -euo pipefail
source "$(dirname "$0")/common.sh"
project=$root/tests/HardcoreSpins.Benchmarks
dotnet build "$project" --verbosity quiet --nologo >&2
export BASELINE=$project/bin/reflect_baseline
g++ -O3 -march=native -o "$BASELINE" "$project/baseline/reflect_baseline.cpp"

declare -A defaults=(
  [run]="0.56:64 0.56:80 0.56:256 16,9:64 16,9:256"
  [error]="0.56:64 0.05:64"
  [hybrid]="$(echo {0.05,0.3,0.56,0.62,0.66,0.8}:{8,32,64,256} 3,2:64 16,9:64)"
  [parts]="0.56:16 0.56:32 0.56:64 0.56:80 0.56:256 0.56:640 16,9:64 0.05:64"
  [update]="8 16 32 64 256 1024"
)

measure() {
  local name=$1 core
  shift
  [ $# -gt 0 ] || read -ra words <<< "${defaults[$name]:-}"
  [ $# -gt 0 ] || set -- "${words[@]}"
  [ "$name" != run ] || set -- "$HCSPINS" "$@"
  # Both sides share one core, so that whatever slows it slows them alike.
  core=$(taskset --cpu-list --pid $$ | grep -oE '[0-9]+$')
  taskset --cpu-list "$core" "$project/bin/Debug/net10.0/HardcoreSpins.Benchmarks" "$name" "$@"
}

if [ $# -gt 0 ]; then
  measure "$@"
else
  for name in run error hybrid parts update; do
    printf '\n%s\n' "$name"
    measure "$name"
  done
fi
