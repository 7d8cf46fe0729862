#!/usr/bin/env bash
# Writes the self-contained program DIR/hcspins (hcspins.exe for Windows): one file, which needs neither root nor .NET.
# Any machine with the .NET SDK can build it for any platform.
set -euo pipefail
platforms="linux-x64 linux-arm64 osx-arm64 win-x64"
if [ $# -ne 2 ] || [ -z "$2" ] || [[ $1 == *" "* || " $platforms " != *" $1 "* ]]; then
  echo "usage: scripts/package.sh PLATFORM DIR, where PLATFORM is one of: $platforms" >&2
  exit 2
fi
platform=$1 directory=$2 program=hcspins
[ "$platform" != win-x64 ] || program=hcspins.exe
root=$(cd "$(dirname "$0")/.." && pwd)
command -v dotnet > /dev/null || { echo "error: building a package needs the .NET 10 SDK, and dotnet was not found" >&2; exit 1; }
mkdir -p -- "$directory"
[ ! -d "$directory/$program" ] || { echo "error: $directory/$program is a directory" >&2; exit 2; }

# Built under artifacts/, so that the ordinary build stays as it is. The analyzers are the business of that one.
published=$root/artifacts/published/$platform
dotnet publish "$root/src/HardcoreSpins.Cli" --runtime "$platform" --self-contained --output "$published" \
  --artifacts-path "$root/artifacts" -p:IsPackage=true -p:RunAnalyzers=false -p:DebugType=embedded --verbosity quiet --nologo >&2

# Renamed into place, which does not disturb a running copy and never leaves half a file.
draft=$directory/.$program.$$
trap 'rm -f -- "$draft"' EXIT
cp -- "$published/$program" "$draft"
chmod -- 755 "$draft"
mv -f -- "$draft" "$directory/$program"
echo "Wrote $directory/$program, version $(cat "$root"/artifacts/obj/HardcoreSpins.Sweeps/release/version.txt)"
