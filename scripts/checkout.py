"""What the Python scripts share."""
import functools
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@functools.cache
def program():
    """The program that HCSPINS names, or else this checkout's, freshly built."""
    if named := os.environ.get("HCSPINS"):
        return named
    project = ROOT / "src" / "HardcoreSpins.Cli"
    subprocess.run(["dotnet", "build", project, "--verbosity", "quiet", "--nologo"], check=True, stdout=sys.stderr)
    return str(project / "bin" / "Debug" / "net10.0" / "hcspins")
