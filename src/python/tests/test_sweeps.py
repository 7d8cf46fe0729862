import contextlib
import io
import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ENDLESS, PROGRAM, ROOT, TINY, program, wait_until

import hcspins


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_dict_and_a_file_give_the_same_run_and_it_can_be_extended(monkeypatch):
    Path("tiny.json").write_text(json.dumps({**TINY, "sizes": [4, 6]}))
    from_file = hcspins.run("tiny.json", overrides={"bins": np.int64(50)}, progress=False)
    assert from_file.directory == Path("runs/tiny").absolute()

    before = hcspins.run({**TINY, "sizes": np.array([4])}, out="my scan", progress=False)
    point = before.point()
    assert len(point.bins) == 40
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(sys, "stderr", Terminal())
    from_dict = hcspins.run({**TINY, "sizes": range(4, 8, 2), "bins": 50}, out="my scan")

    pd.testing.assert_frame_equal(from_dict.results, hcspins.open("tiny").results)
    assert from_dict.results["bins"].tolist() == [50, 50]
    assert len(point.bins) == 50
    assert len(before.points) == 2
    assert "Resuming my scan" in sys.stderr.getvalue()
    assert "\r[" + "#" * 24 + "] 100%, 100 of 100 bins" in sys.stderr.getvalue()


def test_tables_are_exact_and_need_no_files(scan, tmp_path):
    shutil.copy(scan.directory / "run.db", tmp_path)
    bare = hcspins.open(tmp_path)

    pd.testing.assert_frame_equal(bare.results, scan.results, check_exact=True)
    assert sorted(scan.results["chi"]) == sorted(point["chi"] for point in scan.status()["points"])
    assert "eta" in scan.exponents
    assert "value" in scan.fits
    assert "delta_c_over_pi" in scan.transitions
    with pytest.raises(hcspins.BadInputError, match="no table 'clusters', only correlation, exponents"):
        scan.table("clusters")


def test_a_point_is_chosen_by_any_columns(scan):
    assert scan.point(delta_over_pi=0.1 + 0.2, N=None).key == "xy/inclusion/0.3/6x6"
    assert scan.point(bins=5).parameters["delta_over_pi"] == 0.45
    with pytest.raises(hcspins.BadInputError, match=r"(?s)2 points fit delta_over_pi=0\.5.*/8x8.*") as several:
        scan.point(delta_over_pi=0.5)
    assert "0.55" not in str(several.value)
    with pytest.raises(hcspins.BadInputError, match=r"(?s)no point fits L=7.*kagome"):
        scan.point(L=7)
    with pytest.raises(hcspins.BadInputError, match="no column 'size'"):
        scan.point(size=8)


def test_the_programs_errors_and_warnings_arrive_in_its_own_words():
    with pytest.raises(hcspins.BadInputError, match=r"^unknown key 'thermalisation': did you mean 'thermalization'\?$"):
        hcspins.run({"sizes": [4], "models": [{"delta": "0.5pi"}], "thermalisation": 5}, out="run")
    with pytest.raises(hcspins.BadInputError, match="nowhere holds no run"):
        hcspins.open("nowhere")
    with pytest.warns(hcspins.HcspinsWarning, match="Stopped at the time limit"):
        unfinished = hcspins.run(ENDLESS, out="run", time_limit="1s", progress=False)
    assert unfinished.status()["state"] == "stopped"


def test_a_run_of_an_unknown_format_is_refused(scan, tmp_path):
    with contextlib.closing(sqlite3.connect(shutil.copy(scan.directory / "run.db", tmp_path))) as store:
        store.execute("PRAGMA user_version = 99")
    with pytest.raises(hcspins.HcspinsError, match=r"has format 99.*use a newer hcspins"):
        hcspins.open(tmp_path)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "which is not a program that can be run"),
        ("echo hello", "is not hcspins"),
        ("echo 'You must install .NET' >&2; exit 131", "does not start: You must install"),
        ("echo 2.0.7+abc", r"has version 2\.0\.7\+abc, which the Python package 1\.1\.\d+ cannot use"),
        ('[ "$1" = --version ] || exit 2; echo 1.1.182+d5940e0', "the program is too old"),
        ("""[ "$1" = --version ] && echo 1.1.900 || echo '{"protocol": 99}'""", "the package is too old"),
    ],
)
def test_another_program_is_refused(monkeypatch, tmp_path, script, message):
    other = tmp_path / "other"
    if script is not None:
        other.write_text(f"#!/bin/sh\n{script}\n")
        other.chmod(0o755)
    monkeypatch.setenv("HCSPINS", str(other))
    with pytest.raises(hcspins.ProgramError, match=message):
        hcspins.run(TINY)


def test_a_missing_program_is_reported(monkeypatch, tmp_path):
    monkeypatch.delenv("HCSPINS")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(hcspins.ProgramError, match=r"not found.*PATH or set \$HCSPINS"):
        hcspins.open("run")


@pytest.mark.filterwarnings("ignore:.*is flagged")
def test_a_run_can_be_read_while_it_goes_and_an_interrupt_saves_it():
    # A shell ignores SIGINT for its background jobs, and Python would then do so too.
    script = (
        "import hcspins, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"hcspins.run({ENDLESS}, out='endless', workers=1)"
    )
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "src/python")}
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True, env=environment) as python:
        try:
            assert any(line.startswith("Starting endless") for line in python.stderr)
            run = hcspins.open("endless")
            point = run.point()
            while_going = list(point.configurations(2))
            wait_until(lambda: run.status()["bins_done"] > 0, "a bin")
            assert run.status()["state"] == "running"
        finally:
            python.send_signal(signal.SIGINT)
        assert python.stderr.read().rstrip().endswith("KeyboardInterrupt")

    assert run.status()["state"] == "stopped"
    assert (run.directory / "report.html").is_file()
    assert len(point.bins) == run.results["bins"][0] > 0
    np.testing.assert_array_equal(list(point.configurations(2)), while_going)


def test_a_sweep_is_submitted_to_a_pool():
    with pytest.raises(hcspins.BadInputError, match='give this one a "name"'):
        hcspins.submit(TINY, "pool")

    command = [PROGRAM, "serve", "--out", "pool", "--workers", "1"]
    with subprocess.Popen(command) as node:
        try:
            wait_until(lambda: node.poll() is not None or '"running"' in program("status", "pool", "--json").stdout, "the pool")
            run = hcspins.submit({**TINY, "name": "a/b"}, "pool", wait=True, priority=-3)
            assert run.results["bins"].tolist() == [40]
            assert json.loads(program("status", "pool", "--json").stdout)["sweeps"][0]["priority"] == -3
        finally:
            node.kill()
