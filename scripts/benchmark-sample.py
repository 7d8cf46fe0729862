#!/usr/bin/env python3
"""Times the stream of configurations against the simulation and a bare copy, and shows that its memory is constant. For Linux.

usage: scripts/benchmark-sample.py [COUNT [ROUNDS]]

It needs the package hcspins and its program. The three take turns, and the median of each counts:
  simulation   COUNT steps of the same chain, with one configuration at their end
  bare copy    as many bytes of zeros from dd, through a pipe of the same size into one buffer
  stream       point.configurations(COUNT)
"""

import fcntl
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import hcspins

SIDE = 64
FRAME_BYTES = SIDE * SIDE * 2 * 8


def seconds(work):
    """The CPU time of this process and its children together, and the time on the clock."""
    cpu, clock = sum(os.times()[:4]), time.perf_counter()
    work()
    return sum(os.times()[:4]) - cpu, time.perf_counter() - clock


def bare_copy(count):
    frame = bytearray(FRAME_BYTES)
    command = ["dd", "if=/dev/zero", f"bs={FRAME_BYTES}", f"count={count}", "status=none"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as dd:
        fcntl.fcntl(dd.stdout, fcntl.F_SETPIPE_SZ, 1 << 20)
        while dd.stdout.readinto(frame):
            pass


def read_all(configurations):
    for _ in configurations:
        pass


def show_memory(point, count):
    """The most that each process has held, early in the stream and near its end, where the program is still there to be asked."""
    for index, _ in enumerate(point.configurations(count + 1000), start=1):
        if index in (count // 100, count):
            [child] = Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()
            status = dict(line.split(":", 1) for line in Path(f"/proc/{child}/status").read_text().splitlines())
            python = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
            print(f"after {index:>7}: program {int(status['VmHWM'].split()[0]) / 1024:.1f} MiB, Python {python / 1024:.1f} MiB")


def main(count=100_000, rounds=3):
    with tempfile.TemporaryDirectory() as directory:
        sweep = {"sizes": [SIDE], "models": [{"delta": "0.5pi"}], "thermalization": 1000, "bins": 50}
        point = hcspins.run(sweep, out=Path(directory, "run"), progress=False).point()
        works = {
            "simulation": lambda: read_all(point.configurations(1, every=count)),
            "bare copy": lambda: bare_copy(count),
            "stream": lambda: read_all(point.configurations(count)),
        }
        times = [{name: seconds(work) for name, work in works.items()} for _ in range(rounds)]
        for column, kind in enumerate(["CPU", "clock"]):
            median = {name: statistics.median(turn[name][column] for turn in times) for name in works}
            ratio = median["stream"] / (median["simulation"] + median["bare copy"])
            print(f"{kind:>5} time:", *(f"{name} {value:.2f} s," for name, value in median.items()), f"ratio {ratio:.2f}")
        show_memory(point, count)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
