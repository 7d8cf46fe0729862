#!/usr/bin/env bash
# Usage: scripts/record-api.sh [PROJECT]
# Brings PublicAPI.Unshipped.txt up to date in PROJECT and the libraries that it uses (default: all of them).
# It never edits PublicAPI.Shipped.txt, so a break of the released API remains an error.
set -euo pipefail
export LC_ALL=C DOTNET_CLI_UI_LANGUAGE=en
root=$(cd "$(dirname "$0")/.." && pwd)
log=$(mktemp)
trap 'rm -f "$log"' EXIT

# The analyzer checks nothing else while a line is there twice, as it can be after a merge.
tidy() { echo '#nullable enable'; { grep -v -e '^#' -e '^$' || true; } | sort -u; }
for file in "$root"/src/*/PublicAPI.Unshipped.txt; do
  tidied=$(tidy < "$file")
  [ "$tidied" = "$(cat "$file")" ] || echo "$tidied" > "$file"
done

# As warnings, unlisted (RS0016) and vanished (RS0017) members do not keep the next project from being built.
status=0
dotnet build "${1:-$root/src/HardcoreSpins.Reports}" --nologo --verbosity quiet --tl:off \
  -p:WarningsNotAsErrors='"RS0016;RS0017;NU1900;NU1901;NU1902;NU1903;NU1904;NU1905"' > "$log" || status=1
grep ': error ' "$log" | sort -u >&2 || [ $status = 0 ] || cat "$log" >&2

symbols() { sed -n "s|.*: warning $1: Symbol '\(.*\)' is .*[/\\\\]$2\.csproj\]\r*\$|\1|p" "$log" | sort -u; }
for file in "$root"/src/*/PublicAPI.Unshipped.txt; do
  project=$(basename "$(dirname "$file")")
  added=$(symbols RS0016 "$project")
  gone=$(symbols RS0017 "$project")
  [ -n "$added$gone" ] || continue

  # Writing the file also makes the next build check this project again.
  listed=$({ grep -vxFf <(echo "$gone") "$file"; echo "$added"; } | tidy)
  diff "$file" <(echo "$listed") | sed -n "s/^>/$project: +/p; s/^</$project: -/p" || true
  echo "$listed" > "$file"
  if grep -xFf <(echo "$gone") "${file/Unshipped/Shipped}" | sed 's/^/error: a released member is gone: /' | grep . >&2; then
    status=1
  fi
done
exit $status
