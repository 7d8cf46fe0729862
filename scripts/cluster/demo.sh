#!/usr/bin/env bash
# Runs a sweep on three nodes on this machine, kills the supervisor on the way, and compares the result with a plain run's.
# Usage: scripts/cluster/demo.sh [SWEEP.conf]      It uses the loopback ports PORT (default 7700) to PORT + 2.
set -euo pipefail
source "$(dirname "$0")/common.sh"
port=${PORT:-7700} work=$(mktemp -d)
trap 'jobs -p | xargs -r kill 2> /dev/null; wait; rm -rf "$work"' EXIT
sweep=${1:-$work/demo.conf}
cat > "$work/demo.conf" <<'END'
sizes = [24, 40, 60, 80], models = [{ delta = [0.5pi, 0.56pi] }, { N = 16, p-prime = 9 }], bins = 6000
END

start() {
  local node=$1
  shift
  "$HCSPINS" "$@" --listen "127.0.0.1:$((port + node))" --key "$work/key" --out "$work/node$node" --workers 1 \
    --failure-timeout 5s > /dev/null 2> >(sed -u "s/^/[node $node] /" >&2) &
  pids[node]=$!
}

"$HCSPINS" key "$work/key" > /dev/null 2>&1
start 0 run "$sweep"
start 1 join "127.0.0.1:$port"
start 2 join "127.0.0.1:$port"

until "$HCSPINS" status "$work/node1" 2> /dev/null | grep 'running, .* 3 nodes'; do
  kill -0 "${pids[@]}" 2> /dev/null || { echo "A node ended before the cluster was whole." >&2; exit 1; }
  sleep 1
done
sleep 3
"$HCSPINS" status "$work/node1" | sed -n '/^model/q; p'

echo "Killing node 0 with kill -9, and deleting its directory."
kill -9 "${pids[0]}"
wait "${pids[0]}" 2> /dev/null || true
rm -rf "$work/node0"
wait "${pids[1]}"
wait "${pids[2]}"

echo "Running the same sweep without a cluster."
"$HCSPINS" run "$sweep" --out "$work/alone"
cmp "$work/alone/results.csv" "$work/node1/results.csv"
cmp "$work/alone/results.csv" "$work/node2/results.csv"
echo "The three results.csv are identical."
