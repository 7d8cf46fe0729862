#!/usr/bin/env python3
"""Measures how well a `serve` node on all cores leaves a workstation to its owner, and what a long queue costs. It needs Linux
and a quiet machine, and fails if a figure misses its target.

    scripts/cluster/measure_pool.py [MEASUREMENT...]      Set HCSPINS to a program to use it instead of building this checkout.
"""
import argparse
import json
import os
import statistics
import struct
import subprocess
import sys
import time

from nodes import Bench, check, free_address, hcspins, wait_until

CORES = len(os.sched_getaffinity(0))
PAPER = "sizes = [80], models = [{ delta = 0.56pi }]"
PAUSED = {
    "XY at L = 80": PAPER,
    "XY at L = 4,096": "sizes = [4096], models = [{ delta = 0.5pi }]",
    "XY at L = 8,192": "sizes = [8192], models = [{ delta = 0.5pi }]",
    "XY at L = 8,192 in the first step of a paramagnet": "sizes = [8192], models = [{ delta = 0.9pi }]",
    "Three components at 256 x 256 x 256": "sizes = [256], models = [{ lattice = cubic, components = 3, delta = 0.6pi }]",
}

# Prints its share of a core and its rounds a second.
BUSY = """
import sys, time
began, used, rounds = time.monotonic(), time.process_time(), 0
while time.monotonic() < began + float(sys.argv[1]):
    rounds += 1
    sum(range(10000))
print((time.process_time() - used) / (time.monotonic() - began), rounds / (time.monotonic() - began))
"""


def status(node):
    answer = subprocess.run([hcspins(), "status", node.directory, "--json"], capture_output=True, text=True)
    return json.loads(answer.stdout) if answer.returncode == 0 else {"nodes": []}


def set_to_work(bench, node, points):
    wait_until(lambda: "Serving" in node.log())
    sweep = bench.sweep(f"{points}, replicas = {CORES}, bins = 1e8")
    subprocess.run([hcspins(), "submit", sweep, "--pool", node.directory], capture_output=True, check=True)
    wait_until(lambda: any(len(seen["running"]) == CORES for seen in status(node)["nodes"]), pause=1)
    time.sleep(3)
    return node


def cores_used(node, seconds):
    before = sum(node.cpu_seconds())
    time.sleep(seconds)
    return (sum(node.cpu_seconds()) - before) / seconds


def busy(count, seconds):
    """The least share of a core and the least speed among so many processes. Like the owner's, they are in another session."""
    line = ["sh", "-c", f'for i in $(seq {count}); do "$@" & done; wait', "sh", sys.executable, "-c", BUSY, str(seconds)]
    printed = subprocess.run(line, start_new_session=True, capture_output=True, text=True, check=True).stdout
    return [min(column) for column in zip(*(map(float, row.split()) for row in printed.splitlines()))]


def pause(bench):
    """The seconds from the start of `pause` until the node uses under a fifth of a core for good, and until it returns."""
    slowest = 0
    for name, points in PAUSED.items():
        node = set_to_work(bench, bench.start("serve"), points)
        before, began, freed, returned = cores_used(node, 0.5), time.monotonic(), 0, None
        check(before > 0.4 * CORES, f"the node had only {before:.1f} cores before the pause: the machine is not quiet")
        command = subprocess.Popen([hcspins(), "pause", node.directory], stderr=subprocess.DEVNULL)
        while returned is None or time.monotonic() - began < max(freed, returned) + 2:
            if cores_used(node, 0.25) > 0.2:
                freed = time.monotonic() - began
            if returned is None and command.poll() is not None:
                returned = time.monotonic() - began
            check(time.monotonic() - began < 60, f"{name} still computes after a minute")
        check(command.returncode == 0, "pause failed")
        print(f"  {name}: {before:.1f} cores free after {freed:.1f} s; pause returned after {returned:.1f} s")
        slowest = max(slowest, freed)
        node.kill()
    check(slowest <= 5, "the target is 5 s")


def nice(bench, seconds=10):
    """What busy processes keep of their share of a core, and of their speed, against the same with the node paused."""
    least = 1
    for options in [[], ["--nice", "0"]]:
        node = set_to_work(bench, bench.start("serve", *options), PAPER)
        print(f"  {' '.join(['serve', *options])} takes {cores_used(node, 2):.2f} cores by itself")
        beside = {}
        for count in [CORES] if options else [1, CORES]:
            before = sum(node.cpu_seconds())
            beside[count] = *busy(count, seconds / 2 if options else seconds), sum(node.cpu_seconds()) - before
            time.sleep(1)
        node.command("pause")
        for count, (share, speed, used) in beside.items():
            own_share, own_speed = busy(count, 3)
            check(own_share > 0.95, f"with the node paused a process gets {own_share:.0%} of a core: the machine is not quiet")
            print(f"    {count} busy: {share / own_share:.1%} of the share and {speed / own_speed:.1%} of the speed; "
                  f"the node took {used / (seconds / 2 if options else seconds):.2f} cores")
            least = least if options else min(least, share / own_share)
        node.kill()
    check(least >= 0.95, "the target is 95%")


def heartbeats(bench, seconds=20):
    """Whether two nodes with a timeout of 4 s keep each other while ordinary processes want every core twice."""
    first, options = free_address(), ["--failure-timeout", "4s"]
    nodes = [bench.node(first, "serve", *options), bench.node(free_address(), "serve", first, *options)]
    wait_until(lambda: all("joined" in node.log() for node in nodes))
    set_to_work(bench, nodes[0], PAPER)
    busy(2 * CORES, seconds)
    lost = sum(node.log().count("was lost") for node in nodes)
    print(f"  {lost} nodes lost in {seconds} s")
    check(lost == 0 and all([seen["state"] for seen in status(node)["nodes"]] == ["up"] * 2 for node in nodes), "a node is gone")


def submit_many(node, names, text):
    """Posts to the node's mailbox what `submit` would, since starting the program a thousand times takes minutes."""
    def string(value):
        return b"\xdb" + struct.pack(">I", len(value.encode())) + value.encode()

    mailbox = node.directory / ".pool/.control"
    wait_until(mailbox.exists)
    for name in names:
        # In MessagePack: [no control, [file, text, no overrides, no priority, not an edit]].
        (mailbox / name).write_bytes(b"\x92\xc0\x95" + string(f"{name}.conf") + string(text) + b"\x90\xc0\xc2")
        (mailbox / name).rename(mailbox / f"{name}.request")
    wait_until(lambda: all((mailbox / f"{name}.reply").exists() for name in names), pause=1)
    for name in names:
        (mailbox / f"{name}.reply").unlink()
    wait_until(lambda: all((node.directory / name / "results.csv").exists() for name in names), pause=1)


def bytes_written_a_second(node, seconds):
    before = node.written_bytes()
    time.sleep(seconds)
    return (node.written_bytes() - before) / seconds


def long_queue(bench, seconds=30):
    """What a node writes and takes, and how soon it obeys, with 1,000 sweeps queued."""
    node = set_to_work(bench, bench.start("serve"), PAPER)
    alone = bytes_written_a_second(node, seconds)
    submit_many(node, [f"s{number}" for number in range(999)], f"{PAPER}, replicas = {CORES}, bins = 1e8")
    time.sleep(5)
    queued = bytes_written_a_second(node, seconds)
    print(f"  working, it writes {queued / 1e6:.3f} MB/s, against {alone / 1e6:.3f} for one sweep")

    delays = []
    pool = ["--pool", node.directory]
    for number in range(3):
        for command in [["resume", node.directory], ["priority", f"s{900 + number}", str(1 + number), *pool],
                        ["cancel", f"s{900 + number}", *pool], ["remove", f"s{900 + number}", *pool],
                        ["status", node.directory], ["pause", node.directory]]:
            began = time.monotonic()
            subprocess.run([hcspins(), *command], capture_output=True, check=True)
            delays.append(time.monotonic() - began)
    print(f"  commands return after {statistics.median(delays):.2f} s, and after {max(delays):.2f} s at worst")
    time.sleep(15)
    paused = cores_used(node, seconds)
    print(f"  paused, it takes {paused:.1%} of a core")
    check(queued < 2 * alone and max(delays) < 2 and paused < 0.03, "the targets are twice the writing, 2 s and 3%")


def finished_queue(bench):
    """The CPU time in which a new node, with workers, copies 1,000 finished sweeps of 20 bins."""
    def complete(node):
        return sum(sweep["state"] == "complete" for sweep in status(node).get("sweeps", []))

    first = free_address()
    old = bench.node(first, "serve", "--nice", "0")
    submit_many(old, [f"s{number}" for number in range(1000)], "sizes = [8], models = [{ delta = 0.5pi }], bins = 20")
    wait_until(lambda: complete(old) == 1000, pause=5)
    old_before = sum(old.cpu_seconds())
    new = bench.node(free_address(), "serve", first, "--nice", "0")
    wait_until(lambda: new.log().count("is complete") >= 1000, pause=0.5)
    computing, copying = new.cpu_seconds()
    print(f"  {computing + copying:.0f} CPU s, {computing:.1f} of them in its workers, "
          f"within {time.monotonic() - new.began:.0f} s; the old node took {sum(old.cpu_seconds()) - old_before:.0f} CPU s")
    tables = {(node.directory / f"s{number}/results.csv").read_text() for node in [old, new] for number in range(1000)}
    check(len(tables) == 1, "the copies differ")
    check(computing + copying < 60, "the target is a minute")


def main():
    known = {measurement.__name__: measurement for measurement in [nice, pause, heartbeats, long_queue, finished_queue]}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="MEASUREMENT", help=f"of {', '.join(known)}; all by default")
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"there is no measurement {unknown.pop()}")
    for name in names:
        print(f"{name}: {known[name].__doc__}")
        with Bench() as bench:
            known[name](bench)


if __name__ == "__main__":
    main()
