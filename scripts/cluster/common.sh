# Shared by the cluster scripts.
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"
# A killed process would leave its diagnostic socket behind.
export DOTNET_EnableDiagnostics=0
