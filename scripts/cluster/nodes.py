"""Starts and observes hcspins processes on loopback, for measure.py and soak.py."""
import contextlib
import csv
import itertools
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))
from checkout import program as hcspins

PATIENCE = 900
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
# A killed process would leave its diagnostic socket behind.
os.environ["DOTNET_EnableDiagnostics"] = "0"
sys.stdout.reconfigure(line_buffering=True)


def check(condition, complaint):
    if not condition:
        sys.exit(f"FAILED: {complaint}")


def wait_until(condition, pause=0.25):
    began = time.monotonic()
    while not condition():
        check(time.monotonic() - began < PATIENCE, "waited too long")
        time.sleep(pause)


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return f"127.0.0.1:{server.getsockname()[1]}"


def megabytes(pid, field):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) // 1024


class History(list):
    """Samples of (time, {replica: steps}) of the chains that a node was running."""

    @property
    def last_replica(self):
        return next(replica for _, running in reversed(self) for replica in running)

    def time_of(self, replica, steps):
        """When the node last showed less progress than this. It shows a step up to two seconds late, which is taken off."""
        return max((seen for seen, running in self if running.get(replica, steps) < steps), default=self[0][0]) - 2

    def longest_standstill(self):
        changes = [next(same)[0] for _, same in itertools.groupby(self, key=lambda sample: sample[1])] + [self[-1][0]]
        return max(later - earlier for earlier, later in itertools.pairwise(changes))


class Node:
    """One hcspins process. If it is watched, it serves a dashboard, from which live() reads its status."""

    def __init__(self, arguments, directory, log, watched, environment):
        self.directory = directory
        self.log_file = log
        self.began = time.monotonic()
        self.dashboard = free_address()
        arguments = [hcspins(), *arguments, "--out", directory, *(["--dashboard", self.dashboard] if watched else [])]
        with open(log, "w") as errors:
            self.process = subprocess.Popen([str(argument) for argument in arguments], stdout=subprocess.DEVNULL, stderr=errors,
                                            env={**os.environ, **environment})

    def finish(self):
        """Waits for a complete run, and returns the seconds since its start."""
        _, status, usage = os.wait4(self.process.pid, 0)
        self.process.returncode = os.waitstatus_to_exitcode(status)
        self.peak_megabytes = usage.ru_maxrss // 1024
        check(self.process.returncode == 0, self.log())
        return time.monotonic() - self.began

    def kill(self):
        killed = time.monotonic()
        self.process.kill()
        self.process.wait()
        return killed

    def log(self):
        return self.log_file.read_text()

    def losses(self):
        """How often it has reported another node as lost."""
        return self.log().count("was lost")

    def results(self):
        return (self.directory / "results.csv").read_text()

    def stored_bins(self, replica):
        """Of a sweep of one point. With one step a bin, these are the steps of the chain's checkpoint."""
        table = self.directory / "bins.csv"
        subprocess.run([hcspins(), "export", self.directory, "--format", "bins", "--out", table], capture_output=True, check=True)
        with open(table) as rows:
            return sum(row["replica"] == str(replica) for row in csv.DictReader(rows))

    def live(self):
        check(self.process.poll() is None, self.log())
        try:
            with DIRECT.open(f"http://{self.dashboard}/api/status") as answer:
                return {"nodes": [], **(json.load(answer) or {})}
        except OSError:
            return {"nodes": []}

    def itself(self):
        return next((node for node in self.live()["nodes"] if node["self"]), {"running": []})

    def steps(self):
        return {chain["replica"]: chain["steps"] for chain in self.itself()["running"] if chain["steps"] > 0}

    def follow(self, seconds=PATIENCE, until=lambda status: False):
        history = History()
        end = time.monotonic() + seconds
        while time.monotonic() < end and not until(self.live()):
            history.append((time.monotonic(), self.steps()))
            time.sleep(0.2)
        return history

    def megabytes(self):
        return megabytes(self.process.pid, "VmRSS")

    def command(self, name, *arguments):
        subprocess.run([hcspins(), name, self.directory, *arguments], capture_output=True, check=True)

    def written_bytes(self):
        lines = Path(f"/proc/{self.process.pid}/io").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith("write_bytes"))

    def cpu_seconds(self):
        """Those of the compute threads, and of all others."""
        def seconds(task):
            # The thread's name stands in parentheses, and may hold spaces.
            after_name = (task / "stat").read_text().rpartition(")")[2].split()
            user_ticks, system_ticks = after_name[11:13]
            return (int(user_ticks) + int(system_ticks)) / os.sysconf("SC_CLK_TCK")

        process = Path(f"/proc/{self.process.pid}")
        workers = 0
        for thread in (process / "task").iterdir():
            with contextlib.suppress(OSError):
                if (thread / "comm").read_text().startswith("worker "):
                    workers += seconds(thread)
        return workers, seconds(process) - workers


class Bench:
    """A scratch directory, and the processes that work in it."""

    def __enter__(self):
        self.work = Path(tempfile.mkdtemp(prefix="hcspins-measure-"))
        self.nodes = []
        subprocess.run([hcspins(), "key", self.work / "key"], capture_output=True, check=True)
        return self

    def __exit__(self, *_):
        self.kill_all()
        shutil.rmtree(self.work)

    def sweep(self, text):
        (self.work / "sweep.conf").write_text(text)
        return self.work / "sweep.conf"

    def start(self, *arguments, directory=None, watched=False, environment=None):
        name = self.work / f"node{len(self.nodes)}"
        self.nodes.append(Node(arguments, directory or name, name.with_suffix(".log"), watched, environment or {}))
        return self.nodes[-1]

    def node(self, address, *arguments, **options):
        return self.start(*arguments, "--listen", address, "--key", self.work / "key", **options)

    def cluster(self, sweep, workers, watched=False):
        """Two nodes: the first runs the sweep and the second joins."""
        first = free_address()
        return [self.node(first, "run", sweep, "--workers", workers[0], watched=watched),
                self.node(free_address(), "join", first, "--workers", workers[1], watched=watched)]

    def kill_all(self):
        for node in self.nodes:
            node.kill()
