#!/usr/bin/env bash
# How much does an open dashboard slow a run? Times whole runs on all cores, alternately without a dashboard and with
# its page open in a Chromium on the same machine, for a sweep of 20 points and one of 5,000.
# Usage: scripts/benchmark-dashboard.sh [ROUNDS=3] [BINS=1000]
set -euo pipefail
rounds=${1:-3} bins=${2:-1000} port=${PORT:-18731}
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
browser=
trap '[ -z "$browser" ] || { kill "$browser"; wait "$browser" || true; sleep 1; }; rm -rf "$scratch"' EXIT
if [ -z "${HCSPINS:-}" ]; then
  dotnet build "$checkout/src/HardcoreSpins.Cli" --configuration Release --verbosity quiet --nologo >&2
  HCSPINS=$checkout/src/HardcoreSpins.Cli/bin/Release/net10.0/hcspins
fi
cd "$scratch"
url=http://127.0.0.1:$port

cat > 20-points.conf <<'END'
sizes = [24, 40, 60, 80], thermalization = 1000, bin-size = 200
models = [{ delta = { from = 0.42pi, to = 0.58pi, step = 0.04pi } }]
END
cat > 5000-points.conf <<'END'
sizes = [6, 8, 12, 16], thermalization = 200, bin-size = 8, fit.min-size = 6
models = [{ delta = { from = 0.1004pi, to = 0.6pi, step = 0.0004pi } }]
END

open_page() {
  local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update
    --disable-sync "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1" --remote-debugging-port=0
    "--user-data-dir=$scratch/profile" "--window-size=1440,1200")
  [ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
  "${HCSPINS_CHROMIUM:-chromium}" "${flags[@]}" "$url" > browser.log 2>&1 &
  browser=$!
}

# An untimed run, on which the page is loaded and the routes are timed. The page then follows each later run by itself.
warm_up() {
  rm -rf run
  "$HCSPINS" run "$1" --out run --set bins=1e6 --dashboard "$port" --time-limit 20s > /dev/null 2> warm-up.log &
  local run=$!
  curl --silent --noproxy '*' --retry 30 --retry-connrefused --retry-delay 1 --output /dev/null "$url/"
  [ -n "$browser" ] || open_page
  sleep 12
  for route in status points exponents figures; do
    curl --silent --fail --noproxy '*' --output /dev/null --write-out "  /api/$route: %{size_download} bytes in %{time_total} s\n" "$url/api/$route"
  done
  wait "$run" || [ $? = 3 ]
}

milliseconds() {
  rm -rf run
  local start
  start=$(date +%s%3N)
  "$HCSPINS" run "$@" --out run --set "bins=$bins" > /dev/null 2> run.log || { cat run.log >&2; return 1; }
  echo $(($(date +%s%3N) - start))
}

median() { printf '%s\n' "$@" | sort -n | sed -n "$((($# + 1) / 2))p"; }

for sweep in 20-points.conf 5000-points.conf; do
  echo "${sweep%.conf}, $(nproc) workers:"
  warm_up "$sweep"
  closed=() open=()
  for _ in $(seq "$rounds"); do
    closed+=("$(milliseconds "$sweep")")
    open+=("$(milliseconds "$sweep" --dashboard "$port")")
  done
  kill -0 "$browser"
  echo "  no dashboard: ${closed[*]} ms; page open: ${open[*]} ms"
  awk -v closed="$(median "${closed[@]}")" -v open="$(median "${open[@]}")" 'BEGIN { printf "  slowdown of the median: %.1f%%\n", 100 * (open / closed - 1) }'
done
