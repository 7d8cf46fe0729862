# Shared by the cluster scripts. Set HCSPINS to a command to use it instead of building this checkout.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
if [ -z "${HCSPINS:-}" ]; then
  dotnet build "$root/src/HardcoreSpins.Cli" -c Release -v q >&2
  HCSPINS=$root/src/HardcoreSpins.Cli/bin/Release/net10.0/hcspins
fi
export HCSPINS
# A killed process would leave its diagnostic socket behind.
export DOTNET_EnableDiagnostics=0
