#!/usr/bin/env python3
"""Runs one sweep on five nodes in network namespaces through random faults, and compares every node's results.csv with that
of an undisturbed run. It needs Linux, root, iproute2 and nftables, and touches no network but its own.

    sudo HCSPINS=path/to/hcspins scripts/cluster/soak.py [--faults 100] [--seed 1]

The sweep has no end while the faults last. Afterwards it is edited on one node to end a little beyond the bins made so far.
"""
import argparse
import collections
import contextlib
import filecmp
import json
import os
import random
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from nodes import check, hcspins, megabytes

NODES = 5
PATIENCE = 180
SWEEP = """
name = soak
sizes = [8, 24, 40, 136]
models = [{ delta = [0.5pi, 0.56pi] }, { N = 16, p-prime = 9 }, { N = 5, p-prime = 2 }]
thermalization = 200
bin-size = 20
replicas = 2
bins = 1e7
"""


def sh(command, text=None):
    subprocess.run(shlex.split(command), input=text, text=True, check=True)


class Node:
    """A process in a namespace of its own, wired to a bridge in the hub's namespace."""

    def __init__(self, number, hub, work, timeout):
        self.namespace, self.ip = f"{hub}-{number}", f"192.0.2.{number + 1}"
        self.hub, self.number, self.directory, self.log = hub, number, work / f"node{number}", work / f"node{number}.log"
        self.options = ["--listen", f"{self.ip}:7700", "--key", work / "key", "--out", self.directory,
                        "--workers", "1", "--failure-timeout", f"{timeout}s"]
        self.command = ["run", work / "soak.conf"] if number == 0 else ["join", "192.0.2.1:7700"]
        self.process = None

    def wire(self):
        sh(f"ip netns add {self.namespace}")
        sh(f"ip -n {self.hub} link add port{self.number} type veth peer name eth0 netns {self.namespace}")
        sh(f"ip -n {self.hub} link set port{self.number} master bridge0 up")
        sh(f"ip -n {self.namespace} address add {self.ip}/24 dev eth0")
        sh(f"ip -n {self.namespace} link set eth0 up")
        sh(f"ip -n {self.namespace} link set lo up")

    def start(self, command=None):
        with open(self.log, "a") as log:
            arguments = ["ip", "netns", "exec", self.namespace, hcspins(), *(command or self.command), *self.options]
            self.process = subprocess.Popen(arguments, stdout=log, stderr=log)

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def deafen(self, others):
        """Drops all packets from these nodes, and none from any other."""
        rules = "".join(f"ip saddr {other.ip} drop; " for other in others)
        sh(f"ip netns exec {self.namespace} nft -f -",
           f"flush ruleset; table ip soak {{ chain input {{ type filter hook input priority 0; {rules} }}; }}\n")

    def status(self):
        answer = subprocess.run([hcspins(), "status", self.directory, "--json"], capture_output=True, text=True)
        return json.loads(answer.stdout) if answer.returncode == 0 else {}


def inflict(kind, victims, nodes, seconds):
    """Holds one fault for a while and lifts it."""
    others = [node for node in nodes if node not in victims]
    for victim in victims:
        if kind == "kill":
            victim.kill()
        elif kind == "freeze":
            victim.process.send_signal(signal.SIGSTOP)
        else:
            victim.deafen(others)
    for other in others if kind == "partition" else []:
        other.deafen(victims)
    time.sleep(seconds)
    for node in nodes:
        node.deafen([])
    for victim in victims:
        if kind == "kill":
            victim.start()
        elif kind == "freeze":
            victim.process.send_signal(signal.SIGCONT)


def keep_workers_nice(nodes):
    """Five nodes share this machine, so their compute threads yield to the threads that keep the cluster together."""
    while True:
        for node in nodes:
            with contextlib.suppress(OSError):
                for thread in Path(f"/proc/{node.process.pid}/task").iterdir():
                    if (thread / "comm").read_text().startswith("worker "):
                        os.setpriority(os.PRIO_PROCESS, int(thread.name), 12)
        time.sleep(1)


def check_alive(nodes):
    for node in nodes:
        check(node.process.poll() is None, f"node {node.number} ended by itself; see {node.log}")


def await_whole(nodes, asked):
    """Waits until a node sees all five, and returns how long that took."""
    began = time.monotonic()
    while sum(node["state"] == "up" for node in asked.status().get("nodes", [])) < NODES:
        check_alive(nodes)
        check(time.monotonic() - began < PATIENCE, f"the cluster is not whole after {PATIENCE} s; see {asked.log}")
        time.sleep(2)
    return time.monotonic() - began


def disturb(nodes, options):
    chance, counts, healings = random.Random(options.seed), collections.Counter(), []
    await_whole(nodes, nodes[0])
    for fault in range(1, options.faults + 1):
        kind = chance.choice(["kill", "freeze", "partition", "one-way partition"])
        victims = chance.sample(nodes, chance.choice([1, 1, 1, 2, 2, 3]))
        seconds = chance.uniform(0.3, 2) * options.timeout
        print(f"{time.strftime('%T')} fault {fault}: {kind} of {sorted(node.number for node in victims)} for {seconds:.1f} s")
        inflict(kind, victims, nodes, seconds)
        counts[kind] += 1
        # Most faults strike a cluster that is still healing from the last.
        time.sleep(chance.uniform(0, options.timeout))
        check_alive(nodes)
        if fault % 10 == 0 or fault == options.faults:
            healings.append(await_whole(nodes, chance.choice(nodes)))
            print(f"whole again after {healings[-1]:.0f} s")
    print(f"Faults: {dict(counts)}. Longest wait for a whole cluster: {max(healings):.0f} s. "
          f"Largest process: {max(megabytes(node.process.pid, 'VmHWM') for node in nodes)} MB.")


def finish(nodes, work):
    """Gives the sweep an end, lets the cluster reach it, and compares. Every bin that was made under faults counts."""
    bins = max(point["bins"] for point in nodes[0].status()["points"]) // 2 + 20
    run = ["run", work / "soak.conf", "--set", f"bins={bins}"]
    nodes[-1].kill()
    nodes[-1].start(run)
    for node in nodes:
        check(node.process.wait(timeout=3600) == 0, f"node {node.number} failed; see {node.log}")
    print(f"{time.strftime('%T')} all nodes ended at {bins} bins a chain; making the same bins undisturbed")
    subprocess.run([hcspins(), *run, "--out", work / "alone"], capture_output=True, check=True)
    for node in nodes:
        same = filecmp.cmp(node.directory / "results.csv", work / "alone" / "results.csv", shallow=False)
        check(same and "MISMATCH" not in node.log.read_text(), f"node {node.number} has other results or a mismatch; see {work}")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--faults", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--timeout", type=int, default=4, help="the nodes' failure timeout in seconds")
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped"))

    began, work, hub = time.monotonic(), Path(tempfile.mkdtemp(prefix="hcspins-soak-")), f"hcspins-soak-{os.getpid()}"
    (work / "soak.conf").write_text(SWEEP)
    subprocess.run([hcspins(), "key", work / "key"], capture_output=True, check=True)
    print(f"Directories and logs are in {work}")
    nodes = [Node(number, hub, work, options.timeout) for number in range(NODES)]
    try:
        sh(f"ip netns add {hub}")
        sh(f"ip -n {hub} link add bridge0 up type bridge")
        for node in nodes:
            node.wire()
            node.start()
        threading.Thread(target=keep_workers_nice, args=[nodes], daemon=True).start()
        disturb(nodes, options)
        finish(nodes, work)
    finally:
        for node in nodes:
            node.kill()
        for namespace in [hub, *(node.namespace for node in nodes)]:
            subprocess.run(["ip", "netns", "delete", namespace], capture_output=True)
    shutil.rmtree(work)
    minutes = (time.monotonic() - began) / 60
    print(f"PASSED: {options.faults} faults in {minutes:.0f} minutes; all five results.csv equal the undisturbed one.")


if __name__ == "__main__":
    main()
