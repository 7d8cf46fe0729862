#!/usr/bin/env bash
# Checks the formula for the helicity modulus on the Villain model, whose own is known exactly. It takes about four minutes.
set -euo pipefail
cd "$(dirname "$0")/.."

HCSPINS_LONG_CHECKS=1 dotnet run --project tests/HardcoreSpins.Tests -- -class '*.VillainTests' -showLiveOutput -noColor |
  sed 's/.*\[OUTPUT\] //'
