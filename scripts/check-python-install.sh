#!/usr/bin/env bash
# Installs the Python package from a built wheel, and from the git URL of the last commit. Each goes into an environment of its
# own, where a script outside the checkout uses it. Nothing is downloaded, so python3 must have NumPy, pandas, pip, setuptools
# and build. scripts/test-python.sh calls this with a python3 that has.
set -euo pipefail
source "$(dirname "$0")/common.sh"
HCSPINS=$(realpath "$(command -v "$HCSPINS")")
unset PYTHONPATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cat > use.py << 'END'
import sys
from pathlib import Path

import hcspins

package = Path(hcspins.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists(), package
run = hcspins.run({"sizes": [8], "models": [{"delta": "0.5pi"}], "bins": 100}, out=f"{sys.prefix}/run", progress=False)
chi, error = run.point(L=8).measure(lambda spins: (spins.sum(0) ** 2).sum() / len(spins), count=1000)
assert abs(chi - run.results.chi[0]) < 4 * error < 0.05 * chi
print(f"From {sys.argv[1]}: hcspins {hcspins.__version__} gives chi = {chi:.2f} +- {error:.2f}")
END

install_and_use() {
  local name=$1 source=$2
  python3 -m venv --system-site-packages --without-pip "$name"
  "$name/bin/python" -m pip install --quiet --no-index --no-build-isolation --disable-pip-version-check "$source"
  "$name/bin/python" use.py "$name"
}

# From a copy, since building leaves files beside the sources.
mkdir source
cp -r "$root"/src/python/{pyproject.toml,README.md,hcspins} source
python3 -m build --no-isolation --outdir dist source > build.log 2>&1 || { cat build.log; exit 1; }
install_and_use wheel dist/*.whl

if [ -e "$root/.git" ]; then
  install_and_use git "git+file://$root@$(git -C "$root" rev-parse HEAD)#subdirectory=src/python"
else
  echo "NOTE: $root is not a clone, so its git URL was not tried." >&2
fi
