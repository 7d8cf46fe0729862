#!/usr/bin/env bash
# How much does an open dashboard slow a run? A sweep runs on all cores, and Chromium shows its page on the same machine.
# The figure is the CPU time that the compute threads get with the page open, against the time before and after.
# Needs Linux, Chromium and curl. Usage: scripts/benchmark-dashboard.sh [SECONDS=30], the length of the open spell.
set -euo pipefail
spell=${1:-30}
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
run= browser=
stop() { [ -z "$1" ] || { kill "$1" && wait "$1"; } || true; }
trap 'stop "$browser"; stop "$run"; rm -rf "$scratch"' EXIT
if [ -z "${HCSPINS:-}" ]; then
  dotnet build "$checkout/src/HardcoreSpins.Cli" --configuration Release --verbosity quiet --nologo >&2
  HCSPINS=$checkout/src/HardcoreSpins.Cli/bin/Release/net10.0/hcspins
fi
cd "$scratch"

cat > 20-points.conf <<'END'
sizes = [24, 40, 60, 80], thermalization = 1000, bins = 1e6
models = [{ delta = { from = 0.42pi, to = 0.58pi, step = 0.04pi } }]
END
cat > 5000-points.conf <<'END'
sizes = [6, 8, 12, 16], thermalization = 200, bins = 1e6, fit.min-size = 6
models = [{ delta = { from = 0.1004pi, to = 0.6pi, step = 0.0004pi } }]
END

open_page() {
  local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update
    --disable-sync "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1" --remote-debugging-port=0
    "--user-data-dir=$scratch/profile" "--window-size=1440,1400")
  [ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
  setsid "${HCSPINS_CHROMIUM:-chromium}" "${flags[@]}" "$1" > browser.log 2>&1 &
  browser=$!
}

# Clock ticks so far: of the compute threads, of the whole run, and of the browser's session.
ticks() {
  { cat /proc/"$run"/task/*/stat 2> /dev/null || true; } |
    awk '/\(worker [0-9]+\)/ { sub(/.*\) /, ""); sum += $12 + $13 } END { printf "%d ", sum }'
  { cat /proc/[0-9]*/stat 2> /dev/null || true; } | awk -v run="$run" -v browser="${browser:--1}" '
    { id = $1; sub(/.*\) /, "") } id == run { own = $12 + $13 } $4 == browser { page += $12 + $13 } END { print own, page + 0 }'
}

# Over some seconds, the cores taken by: the compute threads, the rest of the run, and the browser.
cores() {
  local before
  before="$(date +%s.%N) $(ticks)"
  sleep "$1"
  echo "$before $(date +%s.%N) $(ticks)" |
    awk -v hz="$(getconf CLK_TCK)" '{ t = hz * ($5 - $1); print ($6 - $2) / t, ($7 - $3 - $6 + $2) / t, ($8 - $4) / t }'
}

for sweep in 20-points 5000-points; do
  echo "$sweep, $(nproc) workers:"
  "$HCSPINS" run "$sweep.conf" --dashboard 0 > /dev/null 2> "$sweep.log" &
  run=$!
  until grep -qs '^Starting' "$sweep.log"; do kill -0 "$run"; sleep 0.2; done
  url=$(sed -n 's/^Dashboard: //p' "$sweep.log")

  # Compiling and loading the page happen once, so neither is timed.
  sleep $((spell / 3))
  before=$(cores $((spell / 2)))
  open_page "$url"
  sleep $((spell / 2))
  open=$(cores "$spell")
  for route in status points exponents figures; do
    curl --silent --fail --noproxy '*' --output /dev/null \
      --write-out "  /api/$route: %{size_download} bytes in %{time_total} s\n" "${url}api/$route"
  done
  kill -0 "$browser"
  stop "$browser"; browser=
  sleep 1
  after=$(cores $((spell / 2)))
  stop "$run"; run=

  echo "$before $open $after" | awk '{
    printf "  closed: %.3f cores simulate, %.3f for the rest of the run\n", ($1 + $7) / 2, ($2 + $8) / 2
    printf "  open:   %.3f cores simulate, %.3f for the rest of the run, %.3f for the browser\n", $4, $5, $6
    printf "  slowdown: %.1f%% (target: under 3%%)\n", 100 * (1 - 2 * $4 / ($1 + $7)) }'
done
