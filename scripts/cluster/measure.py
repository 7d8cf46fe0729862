#!/usr/bin/env python3
"""Measures the runner, the store and the cluster with real processes on loopback, at default settings. It needs Linux.

    scripts/cluster/measure.py MEASUREMENT...      Set HCSPINS to a program to use it instead of building this checkout.
"""
import argparse
import glob
import statistics
import time

from nodes import Bench, check, free_address, wait_until

PAPER = "sizes = [24, 40, 60, 80], models = [{ delta = [0.5pi, 0.53pi, 0.56pi] }], thermalization = 1000"
ENDLESS = "models = [{ delta = 0.56pi }], thermalization = 0, bins = 1e8"


def bins_per_second(bench, scale, *runs):
    """The summed rate of runs that go on side by side, once they have started. Each is a list of nodes."""

    def next_reading(node):
        before = node.live()["bins_done"]
        wait_until(lambda: node.live()["bins_done"] != before, pause=0.05)
        return time.monotonic(), node.live()["bins_done"]

    wait_until(lambda: all(node.steps() for nodes in runs for node in nodes))
    time.sleep(8 * scale)
    starts = [next_reading(nodes[0]) for nodes in runs]
    time.sleep(18 * scale)
    ends = [next_reading(nodes[0]) for nodes in runs]
    bench.kill_all()
    return sum((after - before) / (ended - began) for (began, before), (ended, after) in zip(starts, ends))


def workers(bench, scale):
    """The bins a second of two workers against one, and against two separate processes."""
    sweep = bench.sweep(f"{ENDLESS}, sizes = [80], replicas = 12")
    gains = []
    shares = []

    def measured(*counts):
        return bins_per_second(bench, scale, *([bench.start("run", sweep, "--workers", n, watched=True)] for n in counts))

    for _ in range(3):
        one = measured(1)
        two = measured(2)
        separate = measured(1, 1)
        gains.append(two / one)
        shares.append(two / separate)
        print(f"  one worker {one:.0f} bins/s, two workers {two:.0f} bins/s, two processes {separate:.0f} bins/s")
    print(f"  two workers reach {statistics.median(gains):.2f} times one (target: 1.8), "
          f"and {statistics.median(shares):.0%} of two processes")


def rate(bench, scale):
    """The bins a second of two one-worker nodes against one two-worker process, once they have started."""
    sweep = bench.sweep(f"{ENDLESS}, sizes = [80], replicas = 12")
    ratios = []
    for _ in range(3):
        alone = bins_per_second(bench, scale, [bench.start("run", sweep, "--workers", 2, watched=True)])
        together = bins_per_second(bench, scale, bench.cluster(sweep, workers=[1, 1], watched=True))
        ratios.append(together / alone)
        print(f"  one process {alone:.0f} bins/s, two nodes {together:.0f} bins/s")
    print(f"  two nodes reach {statistics.median(ratios):.0%} of the rate of one process (target: 90%)")


def whole(bench, scale):
    """The same for a whole run of about a minute, with its start, its last chains and its report."""
    sweep = bench.sweep(f"{PAPER}, bins = {int(14000 * scale)}")
    alone = bench.start("run", sweep, "--workers", 2)
    seconds_alone = alone.finish()
    nodes = bench.cluster(sweep, workers=[1, 1])
    seconds_together = max(node.finish() for node in nodes)
    check(all(node.results() == alone.results() for node in nodes), "the results differ")
    print(f"  one process {seconds_alone:.1f} s, two nodes {seconds_together:.1f} s: {seconds_alone / seconds_together:.0%}")


def overhead(bench, scale):
    """The share of a running process's CPU time that goes to actors, analysis and commits."""
    sweep = bench.sweep(f"{PAPER}, bins = 1e8")
    for label, start in [("alone", lambda: [bench.start("run", sweep, "--workers", 2)]),
                         ("as one of two nodes", lambda: bench.cluster(sweep, workers=[1, 1]))]:
        nodes = start()
        time.sleep(30 * scale)
        before = nodes[0].cpu_seconds()
        time.sleep(30 * scale)
        computing, rest = (now - then for now, then in zip(nodes[0].cpu_seconds(), before))
        print(f"  {label}: {rest / (30 * scale):.1%} of one core, and {rest / (computing + rest):.1%} of its CPU time")
        bench.kill_all()


def traffic(bench, scale):
    """The bytes a second that one node with one worker sends to one other."""
    for label, settings in [("idle", "sizes = [8]"), ("L = 24", "sizes = [24]"), ("L = 80", "sizes = [80]"),
                            ("L = 640", "sizes = [640]")]:
        sweep = bench.sweep(f"{ENDLESS}, {settings}")
        sender, _ = bench.cluster(sweep, workers=[0 if label == "idle" else 1, 0], watched=True)
        wait_until(lambda: len(sender.live()["nodes"]) == 2)
        time.sleep(8)
        before = sender.itself()
        time.sleep(60 * scale)
        after = sender.itself()
        sent = (after["bytes_sent"] - before["bytes_sent"]) / (60 * scale)
        print(f"  {label}: {sent / 1000:.1f} kB/s at {after['bins_per_second']:.1f} bins/s")
        bench.kill_all()


def kill(bench, scale):
    """The work that kill -9 loses at L = 80 and 640."""
    for size in [80, 640]:
        losses = []
        for trial in range(max(1, int(5 * scale))):
            sweep = bench.sweep(f"{ENDLESS}, sizes = [{size}], bin-size = 1, moves-per-step = 50")
            node = bench.start("run", sweep, "--workers", 1, watched=True)
            wait_until(lambda: node.steps())
            history = node.follow(seconds=10 + 0.9 * trial)
            killed = node.kill()
            losses.append(killed - history.time_of(0, node.stored_bins(0)))
        print(f"  L = {size}: at most {max(losses):.1f} s in {len(losses)} kills (target: 10 s)")


def takeover(bench, scale):
    """After the supervisor's death: when its chain is free again, how much of it is repeated, and whether the survivor pauses."""
    for size, trial in [(size, trial) for size in [80, 640] for trial in range(max(1, int(2 * scale)))]:
        sweep = bench.sweep(f"{ENDLESS}, sizes = [{size}], bin-size = 1, replicas = 2, moves-per-step = 50")
        nodes = bench.cluster(sweep, workers=[1, 1], watched=True)
        wait_until(lambda: all(node.steps() and len(node.live()["nodes"]) == 2 for node in nodes))
        victim, survivor = sorted(nodes, key=lambda node: not node.itself()["supervisor"])
        history = victim.follow(seconds=25 + 5 * trial)
        killed = victim.kill()
        replica = history.last_replica
        after = survivor.follow(until=lambda status: any(node["state"] == "lost" for node in status["nodes"]))
        freed = time.monotonic() - killed
        survivor.kill()
        repeated = killed - history.time_of(replica, survivor.stored_bins(replica))
        print(f"  L = {size}: free after {freed:.1f} s (target: 45 s), {repeated:.1f} s repeated (target: 30 s), "
              f"survivor's progress seen at least every {after.longest_standstill():.1f} s (it reports every 1 s)")


def mass(bench, scale):
    """Of ten idle nodes, nine or eight are killed at once: how soon the survivors have given up all of them."""
    for surviving in [1, 2]:
        first = free_address()
        nodes = [bench.node(first, "run", bench.sweep(f"{ENDLESS}, sizes = [8]"), "--workers", 0)]
        nodes += [bench.node(free_address(), "join", first, "--workers", 0) for _ in range(9)]
        victims = nodes[:-surviving]
        survivors = nodes[-surviving:]
        wait_until(lambda: all(node.log().count(" joined") >= len(nodes) - 1 for node in nodes), pause=1)
        time.sleep(15 * scale)
        check(not any(node.losses() for node in nodes), "a node was lost before any was killed")

        killed = min(victim.kill() for victim in victims)
        wait_until(lambda: all(node.losses() >= len(victims) for node in survivors))
        print(f"  {len(victims)} killed: all given up after {time.monotonic() - killed:.0f} s (target: 30 s)")

        restarted = bench.node(first, "run", bench.work / "sweep.conf", "--workers", 0, directory=victims[0].directory)
        wait_until(lambda: restarted.log().count(" joined") >= surviving)
        check(all(node.losses() == len(victims) for node in survivors), "a survivor was lost")
        bench.kill_all()


def large(bench, scale):
    """A point at L = 4,096: its memory, and its move to another node."""
    bins = int(60 * scale)
    sweep = bench.sweep(f"{ENDLESS}, sizes = [4096], bin-size = 1, moves-per-step = 4, bins = {bins}")
    alone = bench.start("run", sweep, "--workers", 1)
    alone.finish()
    begun = bench.start("run", sweep, "--workers", 1, "--set", f"bins={bins // 2}")
    begun.finish()
    address = free_address()
    giver = bench.node(address, "run", sweep, "--workers", 0, directory=begun.directory, watched=True)
    wait_until(lambda: giver.live()["nodes"])
    taker = bench.node(free_address(), "join", address, "--workers", 1, watched=True)
    wait_until(taker.steps)
    check(taker.steps()[0] >= bins // 2, "the chain was begun again")
    for node in giver, taker:
        node.finish()
        check(node.results() == alone.results(), "the results differ")
        check("lost" not in node.log(), "a node was downed")
    print(f"  alone: {alone.peak_megabytes} MB (target: 600 MB); moving, with dashboards: {giver.peak_megabytes} MB on the "
          f"sender and {taker.peak_megabytes} MB on the receiver; identical results, and no node downed")


def many(bench, scale):
    """The memory of a sweep of 100,000 small points, report included, and when it is extended."""
    models = int(25_000 * scale)
    sweep = bench.sweep("sizes = [4, 6, 8, 10], thermalization = 20, bin-size = 1, bins = 30, fit.min-size = 4\n"
                        f"models = [{{ delta = {{ from = 0.10002pi, to = {0.1 + 0.00002 * models:.5f}pi, step = 0.00002pi }} }}]")
    first = bench.start("run", sweep, "--workers", 2)
    seconds = first.finish()
    print(f"  {first.peak_megabytes} MB in {seconds:.0f} s (target: 500 MB)")
    # Extending it makes the aggregators hold every point's blocks, which is the worst case.
    second = bench.start("run", sweep, "--workers", 2, "--set", "bins=60", directory=first.directory)
    seconds = second.finish()
    check(second.results().count("\n") == 4 * models + 1, "some points are missing")
    print(f"  extended: {second.peak_megabytes} MB in {seconds:.0f} s")


def pile(bench, scale):
    """Memory and CPU time outside the worker, as millions of the cheapest bins pile up."""
    node = bench.start("run", bench.sweep(f"{ENDLESS}, sizes = [4], bin-size = 1"), "--workers", 1, watched=True)
    marks = [int(millions * 1e6 * scale) for millions in (2, 6, 10, 14)]
    seen = 0
    spent = 0
    for mark in marks:
        wait_until(lambda: node.steps().get(0, 0) >= mark, pause=1)
        bins = node.steps()[0]
        _, cpu = node.cpu_seconds()
        print(f"  up to {bins:>10,} bins: {1e6 * (cpu - spent) / (bins - seen):.2f} µs a bin, {node.megabytes()} MB")
        seen = bins
        spent = cpu


def crowd(bench, scale):
    """24 nodes that start at once, each with a busy worker: how soon they are one cluster, and what each costs when idle."""
    sweep = bench.sweep(f"{ENDLESS}, sizes = [40], replicas = 48")
    first = free_address()
    began = time.monotonic()
    nodes = [bench.node(first, "run", sweep, "--workers", 1)]
    nodes += [bench.node(free_address(), "join", first, "--workers", 1) for _ in range(23)]
    wait_until(lambda: all(node.log().count(" joined") >= 23 for node in nodes), pause=1)
    print(f"  every node sees all others after {time.monotonic() - began:.0f} s (target: 120 s)")
    nodes[0].command("pause", "--all")
    # Compiling goes on for a while, and the rates that the status shows take half a minute to reach zero.
    time.sleep(75)
    before = [(sum(node.cpu_seconds()), node.written_bytes()) for node in nodes]
    seconds = 300 * scale
    time.sleep(seconds)
    shares = [(sum(node.cpu_seconds()) - cpu) / seconds for node, (cpu, _) in zip(nodes, before)]
    daily = max(node.written_bytes() - written for node, (_, written) in zip(nodes, before)) * 86400 / seconds
    print(f"  idle: {statistics.median(shares):.2%} of a core, and at most {max(shares):.2%} (target: 1.5%); "
          f"at most {daily / 1e6:.0f} MB written a day (target: 50 MB); at most {max(node.megabytes() for node in nodes)} MB")
    warnings = [line for node in nodes for line in node.log().splitlines() if "warning" in line]
    check(not warnings, "\n".join(["there were false warnings", *warnings]))


def copy(bench, scale):
    """How long an empty node takes to copy 5 million bins."""
    sweep = bench.sweep(f"{ENDLESS}, sizes = [4], bin-size = 1, replicas = 4")
    bins_per_replica = int(1_250_000 * scale)
    bins = 4 * bins_per_replica
    begun = bench.start("run", sweep, "--set", f"bins={bins_per_replica}")
    begun.finish()
    address = free_address()
    giver = bench.node(address, "run", sweep, "--workers", 0, directory=begun.directory, watched=True)
    wait_until(lambda: giver.live().get("points_total") and giver.live()["nodes"])
    time.sleep(5)
    for _ in range(3):
        taker = bench.node(free_address(), "join", address, "--workers", 0, watched=True)
        wait_until(lambda: taker.live().get("bins_done", 0) >= bins, pause=0.1)
        print(f"  {time.monotonic() - taker.began:.1f} s from its start, with {sum(taker.cpu_seconds()):.1f} s of its CPU time")
        taker.process.terminate()
        taker.process.wait()


def clock(bench, scale):
    """Whether a node stays in its cluster when its clock jumps by an hour, either way. It needs Debian's libfaketime."""
    offset = bench.work / "offset"
    first = free_address()
    offset.write_text("+0")
    faked = {"LD_PRELOAD": glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0], "FAKETIME_TIMESTAMP_FILE": str(offset),
             "FAKETIME_CACHE_DURATION": "1", "FAKETIME_DONT_FAKE_MONOTONIC": "1", "FAKETIME_FORCE_MONOTONIC_FIX": "0"}
    nodes = [bench.node(first, "run", bench.sweep(f"{ENDLESS}, sizes = [8]"), "--workers", 0),
             bench.node(free_address(), "join", first, "--workers", 0, environment=faked)]
    wait_until(lambda: all("joined" in node.log() for node in nodes))
    for jump in ["+1h", "-1h"]:
        offset.write_text(jump)
        time.sleep(45 * scale)
    events = [line for node in nodes for line in node.log().splitlines() if " node " in line and "nodes" not in line]
    check(len(events) == 2, "\n".join(["the cluster was disturbed", *events]))
    print(f"  it stayed. Its last line, an hour behind: {nodes[1].log().splitlines()[-1]}")


def main():
    functions = [workers, rate, whole, overhead, traffic, kill, takeover, mass, large, many, pile, crowd, copy, clock]
    measurements = {measure.__name__: measure for measure in functions}
    listing = "\n".join(f"  {name:9} {measure.__doc__}" for name, measure in measurements.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=listing, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="+", choices=measurements, metavar="MEASUREMENT")
    parser.add_argument("--scale", type=float, default=1, help="makes a measurement longer or shorter")
    options = parser.parse_args()
    for name in options.names:
        print(f"{name}: {measurements[name].__doc__}")
        with Bench() as bench:
            measurements[name](bench, options.scale)


if __name__ == "__main__":
    main()
