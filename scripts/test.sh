#!/usr/bin/env bash
# Builds everything, with the analyzers and nullable checks as errors, then checks the formatting and runs all tests.
set -euo pipefail
cd "$(dirname "$0")/.."

lacks() { echo "NOTE: $1 was not found, so the tests of $2 are skipped. On Debian: apt-get install $3" >&2; }
has_python() { "$1" -c 'import pandas, h5py' 2> /dev/null; }

dotnet build --verbosity quiet --nologo
dotnet format --verify-no-changes --no-restore
dotnet test --no-build --nologo -maxcpucount:1
# The kernels once more, with the assertions that would slow an ordinary build.
dotnet run --project tests/HardcoreSpins.Tests -p:CheckKernels=true -- -noColor -namespace HardcoreSpins.Tests.Kernels
# The tests' copy of the program starts sooner, since its libraries are compiled ahead.
HCSPINS=$PWD/tests/HardcoreSpins.Cli.Tests/bin/Debug/net10.0/hcspins scripts/test-python.sh

# With CI=true these tests fail instead.
[ -n "${HCSPINS_CHROMIUM:-}" ] || [ -n "$(type -P chromium chromium-browser google-chrome)" ] ||
  lacks Chromium "the dashboard and the report in a browser" chromium
has_python python3 || has_python /usr/bin/python3 ||
  lacks "Python with pandas and h5py" "reading the exports" "python3-pandas python3-h5py"
command -v h5repack > /dev/null || lacks h5repack "repacking the HDF5 exports" hdf5-tools
command -v cc > /dev/null || lacks "A C compiler" "faulty disks" "gcc libc6-dev"
