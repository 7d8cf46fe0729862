#!/usr/bin/env python3
"""Tests the simulator: plants one bug at a time in a copy of the deciders, and expects the faults of the CI test to expose it.

    scripts/plant-bugs.py
"""
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from checkout import ROOT

SIMULATOR = "tests/HardcoreSpins.Simulator"
CAMPAIGN = ["faults", "10000", "0", "12"]

# For each: what goes wrong, the file in src/HardcoreSpins.Actors, its right text, and the wrong text that replaces that.
BUGS = json.loads((ROOT / "scripts/planted-bugs.json").read_text())


def complaint_about(copy):
    """The simulator's first line if it fails, and None if it passes."""
    subprocess.run(["dotnet", "build", copy / SIMULATOR, "-p:RunAnalyzers=false", "-v", "quiet", "--nologo", "-clp:NoSummary"],
                   check=True)
    run = subprocess.run([copy / SIMULATOR / "bin/Debug/net10.0/HardcoreSpins.Simulator", *CAMPAIGN],
                         capture_output=True, text=True, timeout=600)
    return run.stderr.splitlines()[0] if run.stderr.startswith("FAILED") else None


def main():
    missed = 0
    with tempfile.TemporaryDirectory(prefix="hcspins-bugs-") as folder:
        copy = Path(folder) / "checkout"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", "bin", "obj", "runs", "artifacts"))
        if complaint := complaint_about(copy):
            sys.exit(f"The simulator fails with no bug planted. {complaint}")
        for bug in BUGS:
            fault, name, right, wrong = bug["fault"], bug["file"], bug["right"], bug["wrong"]
            file = copy / "src/HardcoreSpins.Actors" / name
            text = file.read_text()
            if text.count(right) != 1:
                sys.exit(f"{name} has changed: it should contain this once: {right}")
            file.write_text(text.replace(right, wrong))
            complaint = complaint_about(copy)
            file.write_text(text)
            missed += complaint is None
            print(f"{fault}\n  {(complaint or 'MISSED')[:160]}", flush=True)
    sys.exit(f"FAILED: {missed} of {len(BUGS)} bugs were missed" if missed else 0)


if __name__ == "__main__":
    main()
