#!/usr/bin/env bash
# Runs the cluster's deciders in the simulator. See docs/architecture.md.
#   simulate.sh faults COUNT [AFTER-SEED [MOST-NODES]]    Clusters of 2 to 200 nodes, until so many faults have struck.
#   simulate.sh failures FIRST-SEED LAST-SEED MOST-NODES  A line for each cluster that fails.
#   simulate.sh replay SEED MOST-NODES                    Prints every event of one cluster.
#   simulate.sh scale NODES WORKERS L MINUTES             How busy the workers stay, with a node failing every ten minutes.
set -euo pipefail
project=$(dirname "$0")/../tests/HardcoreSpins.Simulator
dotnet build "$project" --verbosity quiet --nologo >&2
exec dotnet run --no-build --project "$project" -- "$@"
