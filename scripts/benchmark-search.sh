#!/usr/bin/env bash
# The figures of docs/search.md. Each runs on one thread, in one process, and counts CPU time.
#
#   coverage kt|continuous [FIRST-SEED LAST-SEED]   how often the error of a cheap search covers the known value; seeds 1 to 100
#   grid kt|continuous [FROM TO [FACTOR]]           a search against an even grid of 20 angles, by default over the search's range.
#                                                   The grid is given up at FACTOR times the search's CPU time; by default 3
#
# FROM and TO are in units of π.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
project=$root/tests/HardcoreSpins.Benchmarks
cases=$project/Searching

case "${1:-} ${2:-}" in
  "coverage kt") arguments=(search-coverage "$cases/cheap-kt.conf" 0.45324 "${3:-1}" "${4:-100}") ;;
  "coverage continuous") arguments=(search-coverage "$cases/cheap-continuous.conf" 0.800756 "${3:-1}" "${4:-100}") ;;
  "grid kt") arguments=(search-grid "$root/hocon/find-transition.conf" "${3:-0.35}" "${4:-0.9}" "${5:-3}") ;;
  "grid continuous") arguments=(search-grid "$cases/cubic.conf" "${3:-0.6}" "${4:-0.95}" "${5:-3}") ;;
  *)
    sed -n '2,8s/^# \{0,1\}//p' "$0" >&2
    exit 2
    ;;
esac
dotnet build "$project" --verbosity quiet --nologo >&2
exec "$project/bin/Debug/net10.0/HardcoreSpins.Benchmarks" "${arguments[@]}"
