# Sets $root to the checkout, and $HCSPINS to the program. That is built from the checkout unless HCSPINS already names one.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
if [ -z "${HCSPINS:-}" ]; then
  dotnet build "$root/src/HardcoreSpins.Cli" --verbosity quiet --nologo >&2
  HCSPINS=$root/src/HardcoreSpins.Cli/bin/Debug/net10.0/hcspins
fi
export HCSPINS
