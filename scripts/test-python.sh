#!/usr/bin/env bash
# Checks the Python package in src/python: ruff, mypy, its tests with the notebook, and its installation.
#
#   scripts/test-python.sh             everything. Further arguments go to pytest
#   scripts/test-python.sh --install   only gets the tools
#
# The tools come from conda-forge into artifacts/python, by micromamba, mamba or conda. Without one of those, python3 must have
# them: pip install -e 'src/python[dev]'
set -euo pipefail
cd "$(dirname "$0")/.."
tools=$PWD/artifacts/python
wanted=src/python/conda-requirements.txt

conda=$(type -P micromamba mamba conda | head -1) || true
if [ -n "$conda" ] && ! cmp -s $wanted "$tools/installed.txt"; then
  echo "Installing the tools for Python into $tools" >&2
  rm -rf "$tools"
  "$conda" create --yes --quiet --prefix "$tools" --override-channels --channel conda-forge --file $wanted > /dev/null
  cp $wanted "$tools/installed.txt"
fi
[ ! -f "$tools/installed.txt" ] || PATH=$tools/bin:$PATH

modules='build h5py ipykernel matplotlib mypy nbclient pandas pytest ruff xdist'
if ! python3 -c "from importlib.util import find_spec; assert all(map(find_spec, '$modules'.split()))" 2> /dev/null; then
  echo "NOTE: the Python package is not checked, since its tools are missing. Install micromamba, or run:" \
    "pip install -e 'src/python[dev]'" >&2
  [ "${CI:-}" != true ]
  exit
fi
[ "${1:-}" != --install ] || exit 0

source scripts/common.sh
cd src/python
python3 -m ruff check .
python3 -m ruff format --check .
python3 -m mypy
# The tests share the cores already, so further threads of NumPy's would only spin.
OMP_NUM_THREADS=1 python3 -m pytest --quiet --numprocesses 2 --dist loadfile "$@"
"$root/scripts/check-python-install.sh"
