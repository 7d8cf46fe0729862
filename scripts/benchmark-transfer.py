#!/usr/bin/env python3
"""Times `hcspins transfer` at its headline widths, and checks p' = 2 against the exact values.

Usage: scripts/benchmark-transfer.py [WIDEST_AT_P2 WIDEST_AT_P3]    (default: 22 14)
"""
import json
import math
import os
import subprocess
import sys
import time

from checkout import program

MAX_SECONDS, MAX_GB = 180, 4


def transfer(n, p_prime, widest):
    """Prints one command's cost. Returns its fits, and whether it kept within the limits."""
    arguments = f"transfer --N {n} --p-prime {p_prime} --widths 4..{widest} --json"
    started = time.monotonic()
    with subprocess.Popen([program(), *arguments.split()], stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"hcspins {arguments} failed")
    seconds = time.monotonic() - started
    gigabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    print(f"hcspins {arguments}: {seconds:.1f} s, {usage.ru_utime + usage.ru_stime:.1f} s of CPU, {gigabytes:.2f} GB", flush=True)
    return json.loads(output)["fits"], seconds < MAX_SECONDS and gigabytes < MAX_GB


def compare(label, fit, factor, exact, tolerance):
    value = factor * fit["value"]
    print(f"  {label:8}{value:.12f} ± {factor * fit['err']:.1e}, exact {exact:.12f}", flush=True)
    return abs(value - exact) < tolerance


def main():
    widest_at_2, widest_at_3 = map(int, sys.argv[1:] or (22, 14))
    program()  # so that building is not timed
    fits, within_limits = transfer(3, 2, widest_at_2)
    checks = [
        within_limits,
        compare("ηN²", fits["eta"], 9, 3, 0.002),
        compare("c", fits["central_charge"], 1, 1, 0.002),
        compare("entropy", fits["entropy"], 1, 1.5 * math.log(4 / 3), 1e-5),
        transfer(5, 3, widest_at_3)[1],
    ]
    print(f"Targets: {MAX_SECONDS} s and {MAX_GB} GB a command; ηN² and c within 0.002, the entropy within 1e-5.")
    if not all(checks):
        sys.exit(f"A command took over {MAX_SECONDS} s or {MAX_GB} GB, or an extrapolation missed its exact value.")


main()
