"""The tests drive the real program: the one in $HCSPINS, or else the copy in the checkout's own tests."""

import os
import subprocess
import time
from pathlib import Path

import pytest

import hcspins

ROOT = Path(__file__).parents[3]
PROGRAM = os.environ.setdefault("HCSPINS", str(ROOT / "tests/HardcoreSpins.Cli.Tests/bin/Debug/net10.0/hcspins"))

TINY = {"sizes": [4], "models": [{"delta": "0.5pi"}], "thermalization": 10, "bins": 40, "bin-size": 5}
ENDLESS = {**TINY, "bins": 10**8, "bin-size": 1000}


def wait_until(condition, what):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)


def program(*arguments):
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True, check=False)


@pytest.fixture(autouse=True)
def _in_a_directory_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def scan(tmp_path_factory):
    """Every kind of spin and both senses, with series of many lengths and correlations."""
    models = [
        {"delta": "0.5pi", "sizes": [8, "6x10"], "measure": ["correlation"]},
        {"delta": "0.55pi", "sense": "exclusion", "replicas": 3, "bins": 333},
        {"N": 8, "p-prime": 5, "sense": "inclusion", "lattice": "triangular"},
        {"N": 7, "p-prime": 4, "lattice": "honeycomb", "sizes": [4], "replicas": 20, "bins": 37},
        {"delta": "0.6pi", "components": 3, "lattice": "kagome", "sizes": [4]},
        {"delta": "0.7pi", "components": 4, "sense": "exclusion", "lattice": "cubic", "sizes": [4]},
        {"delta": "0.85pi", "sense": "exclusion", "lattice": "triangular"},
        {"delta": "0.3pi", "target-error": {"chi": "0.1%"}, "replicas": 2},
        {"delta": "0.62pi", "sizes": [16], "update": "reflect", "moves-per-step": 1, "bin-size": 1, "bins": 3001},
        {"delta": "0.4pi", "bins": 1},
        {"delta": "0.45pi", "bins": 5},
    ]
    sweep = {"seed": 5, "sizes": [6], "thermalization": 500, "bins": 700, "bin-size": 20, "models": models}
    return hcspins.run(sweep, tmp_path_factory.mktemp("runs") / "scan", workers=1, progress=False)


@pytest.fixture(scope="session")
def point(scan):
    return scan.point(delta_over_pi=0.5, L=8)
