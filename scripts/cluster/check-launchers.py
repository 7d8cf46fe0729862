#!/usr/bin/env python3
"""Runs launch-ssh.sh against real sshd, hcspins.service under a real systemd, and slurm.sh under a real SLURM, and compares
every results.csv with that of a plain run. Its three hosts are namespaces that it makes and removes, on a network of their own.
It needs root on Debian, installs nothing, and names the packages that it lacks.

    scripts/package.sh linux-x64 packages
    sudo scripts/cluster/check-launchers.py packages/hcspins [ssh] [systemd] [slurm] [strict-slurm]

The hosts have no logind. So `loginctl enable-linger` is a stand-in that leaves a mark, and a host that boots with that mark
starts the user's systemd, as logind would.
"""
import argparse
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import nodes
from hosts import ENVIRONMENT, NAMES, UID, USER, Lab
from nodes import check, wait_until

PACKAGES = {"ip": "iproute2", "ps": "procps", "sshd": "openssh-server", "ssh": "openssh-client", "tcsh": "tcsh",
            "systemctl": "systemd", "munged": "munge", "slurmctld": "slurmctld", "slurmd": "slurmd", "sbatch": "slurm-client"}
SWEEP = "sizes = [16, 20], models = [{ delta = 0.56pi }, { N = 5, p-prime = 2 }], bin-size = 500, bins = %s\n"
ENDLESS, CHAINS = SWEEP % "1e8", 4
# All week, with and without spaces that must survive the quoting.
ALWAYS, ALWAYS_IN_ONE_WORD = "Mon-Fri 0:00 - 24:00,Sat-Sun", "Mon-Fri@0-24,Sat-Sun"
OPTIONS = f"--workers 1 --failure-timeout 8s --hours '{ALWAYS}'"
nodes.PATIENCE = 300


class Check:
    def __init__(self, lab, program):
        self.lab, (self.alpha, self.beta, self.gamma) = lab, lab.hosts
        # The account can read neither a checkout in root's home nor its program.
        self.scripts, self.program = lab.work / "scripts", lab.work / "hcspins"
        shutil.copytree(Path(__file__).parent, self.scripts)
        shutil.copy(program, self.program)
        subprocess.run(["chmod", "-R", "a+rX", self.scripts, self.program], check=True)
        self.alpha.run(self.program, "key", "cluster.key")

    def status(self, directory):
        """As the account, since a reader may leave files beside the store."""
        printed = self.alpha.run(self.program, "status", directory, "--json", code=None)
        return json.loads(printed) if printed.startswith("{") else {"state": None, "nodes": [], "sweeps": [], "bins_done": 0}

    def until(self, directory, condition):
        wait_until(lambda: Path(directory).exists() and condition(self.status(directory)), pause=2)

    def until_working(self, directory, count):
        self.until(directory, lambda status: sum(
            node["state"] == "up" and any(chain["bins_done"] for chain in node["running"]) for node in status["nodes"]) == count)

    def give_an_end(self, sweep, directory):
        """Beyond the mean of its chains, so that the bins which are compared span all that has happened."""
        sweep.write_text(SWEEP % (self.status(directory)["bins_done"] // CHAINS + 20))

    def compare(self, sweep, directories):
        plain = self.alpha.home / f"plain-{sweep.stem}"
        self.alpha.run(self.program, "run", sweep, "--out", plain)
        for directory in directories:
            check((directory / "results.csv").read_bytes() == (plain / "results.csv").read_bytes(), f"{directory} differs")
        self.lab.say(f"{len(directories)} results.csv equal that of a plain run")


class Ssh(Check):
    def __init__(self, lab, program):
        super().__init__(lab, program)
        work = lab.work
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", work / "host-key"], check=True)
        self.alpha.run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", "id")
        self.alpha.run("sh", "-c", "echo 'IdentityFile ~/id\nStrictHostKeyChecking no\nLogLevel error\nBatchMode yes' > ssh.conf")
        (work / "sshd.conf").write_text(
            f"HostKey {work}/host-key\nAuthorizedKeysFile {self.alpha.home}/id.pub\nStrictModes no\nUsePAM no\nPidFile none\n"
            f"SetEnv DOTNET_EnableDiagnostics=0 XDG_RUNTIME_DIR=/run/user/{UID} PATH={work}/bin:/usr/bin:/bin\n")
        for host in lab.hosts:
            self.start_sshd(host)

    def start_sshd(self, host):
        host.run("mkdir", "/run/sshd", user=False)
        host.daemon("sshd", "/usr/sbin/sshd", "-D", "-e", "-f", self.lab.work / "sshd.conf")
        wait_until(lambda: ":22 " in host.run("ss", "-ltn"))

    def launch(self, *arguments, code=0, **settings):
        return self.alpha.run(self.scripts / "launch-ssh.sh", *arguments, code=code, SSH="ssh -F ssh.conf", **settings)

    def expect(self, text, count, *arguments, **settings):
        printed = self.launch(*arguments, **settings)
        check(printed.count(text) == count, f"{arguments} did not print '{text}' {count} times:\n{printed}")

    def pool_of(self, host):
        return host.home / "hcspins" / f"pool-{host.name}"

    def finish_pool(self, sweep):
        self.give_an_end(sweep, self.pool_of(self.beta) / sweep.stem)
        self.beta.run(self.program, "submit", sweep, "--pool", self.pool_of(self.beta))
        for host in self.lab.hosts:
            self.until(self.pool_of(host), lambda status: [seen["state"] for seen in status["sweeps"]] == ["complete"])
        self.compare(sweep, [self.pool_of(host) / sweep.stem for host in self.lab.hosts])

    def start_endless(self, name):
        sweep = self.alpha.home / name
        sweep.write_text(ENDLESS)
        self.until(self.pool_of(self.gamma), lambda status: len(status["nodes"]) == 3)
        self.gamma.run(self.program, "submit", sweep, "--pool", self.pool_of(self.gamma))
        self.until_working(self.pool_of(self.gamma), 3)
        return sweep

    def run(self):
        self.expect("copy it with", 1, "start-pool", "cluster.key", "gamma", code=1)
        self.expect("installed", 2, "install", self.program, *NAMES)
        self.expect("does not run here", 1, "install", "cluster.key", "gamma", code=1)
        self.expect("already", 1, "install", self.program, f"{USER}@gamma")
        self.without_libssl()
        self.lab.say("ssh: the program is installed once for each home directory, and a wrong file does not replace it")
        self.one_sweep()
        self.pool()

    def without_libssl(self):
        """There the program still tells its version."""
        libssl = next(Path("/usr/lib").glob("*/libssl.so.3"))
        self.gamma.run("mount", "--bind", "/dev/null", libssl, user=False)
        self.expect("needs OpenSSL", 1, "install", self.program, "gamma", code=1)
        self.expect("needs OpenSSL", 1, "install", self.program, "gamma", REMOTE_HCSPINS="./second", code=1)
        self.gamma.run("umount", libssl, user=False)
        left = [*self.gamma.home.glob("second*"), *self.gamma.home.glob(".hcspins-trial*")]
        check(not left, f"a refused install left {left}")

    def one_sweep(self):
        sweep = self.alpha.home / "it's a scan!.conf"
        for action in ["status", "stop"]:
            self.expect("never started", 3, action, "missing.conf", *NAMES, code=1)
        sweep.write_text("sizes = [0]")
        self.expect("out of range", 1, "start", sweep, "cluster.key", "beta", code=1)
        self.launch("status", sweep, "beta", code=1)

        sweep.write_text(ENDLESS)
        runs = [host.home / "hcspins" / sweep.stem / host.name / "run" for host in self.lab.hosts]

        def start():
            """They begin together, or the first would be done before the last is there."""
            self.expect("started", 3, "start", sweep, "cluster.key", *NAMES, OPTIONS=f"--workers 0 --hours '{ALWAYS}'")
            self.until(runs[0], lambda status: [node["workers"] for node in status["nodes"]] == [0, 0, 0])
            self.alpha.run(self.program, "workers", runs[0], "1", "--all")

        start()
        self.until_working(runs[2], 3)
        self.alpha.run(self.program, "pause", runs[0], "--all")
        self.expect("running already", 1, "start", sweep, "cluster.key", "beta")
        self.expect("stopped", 3, "stop", sweep, *NAMES)
        self.expect(": stopped, ", 3, "status", sweep, *NAMES)
        self.give_an_end(sweep, runs[2])
        start()
        for run in runs:
            self.until(run, lambda status: status["state"] == "complete")
        self.lab.say("ssh: one sweep was started, queried, stopped, edited and finished")
        self.compare(sweep, runs)

    def pool(self):
        self.expect("no pool", 1, "status-pool", "gamma", code=1)
        self.expect("cannot listen", 1, "start-pool", "cluster.key", "beta", PORT=22, code=1)
        self.expect("started", 2, "start-pool", "cluster.key", "alpha", "beta", OPTIONS=OPTIONS + " --nice 0")
        self.expect("started", 1, "start-pool", "cluster.key", "gamma", OPTIONS=OPTIONS + " --nice 0", PEERS="beta:7700")
        self.finish_pool(self.start_endless("queued.conf"))
        self.expect("running already", 1, "start-pool", "cluster.key", "beta")
        self.expect(": running, ", 3, "status-pool", *NAMES)
        self.expect("stopped", 3, "stop-pool", *NAMES)
        self.expect(": stopped, ", 3, "status-pool", *NAMES)
        self.lab.say("ssh: a pool was started, joined by a third host, queried and stopped")


class Systemd(Ssh):
    # Each systemd gets a control group of its own, and sees no other.
    MANAGER = f"""
        set -e
        mkdir -p /run/systemd/system /run/user/{UID} && chown {UID} /run/user/{UID}
        echo $$ > "$1/cgroup.procs"
        exec unshare --cgroup --mount sh -c 'mount -t tmpfs none /sys/fs/cgroup && mount -t cgroup2 none /sys/fs/cgroup &&
            exec setpriv --reuid={UID} --regid={UID} --clear-groups /lib/systemd/systemd --user --log-target=console'
    """

    def start_manager(self, host):
        mounts = [line.split() for line in Path("/proc/mounts").read_text().splitlines()]
        own = next(line[3:] for line in Path("/proc/self/cgroup").read_text().splitlines() if line.startswith("0::"))
        group = Path(next(mount[1] for mount in mounts if mount[2] == "cgroup2") + own) / host.namespace
        self.remove(group)
        group.mkdir()
        self.lab.tidy.callback(self.remove, group)
        subprocess.run(["chown", "-R", str(UID), group], check=True)
        host.daemon("systemd", "sh", "-c", self.MANAGER, "sh", group, HOME=host.home, XDG_RUNTIME_DIR=f"/run/user/{UID}")
        wait_until(lambda: re.match("running|degraded", self.systemctl(host, "is-system-running")))

    @staticmethod
    def remove(group):
        for directory, _, _ in os.walk(group, topdown=False):
            os.rmdir(directory)

    def systemctl(self, host, *arguments):
        return host.run("systemctl", "--user", *arguments, code=None, XDG_RUNTIME_DIR=f"/run/user/{UID}")

    def reboot(self, *hosts):
        for host in hosts:
            host.cut_power()
        for host in hosts:
            host.boot()
            self.start_sshd(host)
            check((self.lab.work / "linger" / host.name).exists(), f"nobody asked {host.name} to start systemd at its boot")
            self.start_manager(host)

    def run(self):
        work, old_unit = self.lab.work, self.gamma.home / ".config/systemd/user/hcspins.service"
        (work / "bin").mkdir()
        (work / "bin/loginctl").write_text(
            f'#!/bin/sh\n[ "$*" = enable-linger ] && touch {self.lab.own(work / "linger")}/$(uname -n)\n')
        (work / "bin/loginctl").chmod(0o755)
        self.launch("install", self.program, *NAMES)
        self.expect("has no systemd", 1, "enable-pool", "cluster.key", "gamma", code=1)
        for host in self.lab.hosts:
            self.start_manager(host)
        old_unit.write_text("[Service]\nExecStart=hcspins join alpha:7700\n")
        self.expect("has its own command", 1, "enable-pool", "cluster.key", "gamma", code=1)
        old_unit.unlink()

        self.expect("is not a day of the week", 1, "enable-pool", "cluster.key", "gamma", OPTIONS="--hours Mo-Fr", code=1)
        self.expect("is not a day of the week", 0, "enable-pool", "cluster.key", "gamma", OPTIONS="--hours 8-8", code=1)
        self.lab.say("systemd: without a journal, a node that is refused says why, and not what an earlier one said")

        self.expect("started by systemd", 3, "enable-pool", "cluster.key", *NAMES, OPTIONS=OPTIONS + " --nice 0")
        self.launch("enable-pool", "cluster.key", "beta", OPTIONS="--workers 0")
        self.launch("enable-pool", "cluster.key", "beta")
        sweep = self.alpha.home / "queued.conf"
        sweep.write_text(ENDLESS)
        self.gamma.run(self.program, "submit", sweep, "--pool", self.pool_of(self.gamma))
        self.until_working(self.pool_of(self.beta), 2)
        self.reboot(*self.lab.hosts)
        self.until(self.pool_of(self.beta), lambda status: status["state"] == "running" and [
            (node["state"], node["workers"]) for node in status["nodes"]] == [("up", 1), ("up", 0), ("up", 1)])
        self.finish_pool(sweep)
        for host in self.lab.hosts:
            log = self.pool_of(host).with_suffix(".log").read_text()
            check(log.count("Serving the pool") >= 2, f"the log of {host.name} does not span its reboot:\n{log}")
        self.lab.say("systemd: after a power cut all three nodes came back, each with its own settings and directory")

        self.launch("disable-pool", "beta")
        self.reboot(self.beta)
        check(self.systemctl(self.beta, "is-active", "hcspins") == "inactive\n", "beta is back, though it was disabled")
        self.launch("stop-pool", "alpha", "gamma")
        self.expect("started by systemd", 1, "start-pool", "cluster.key", "alpha")
        self.lab.say("systemd: a disabled host stays off, and the other of its home directory goes on")

        settings = self.beta.home / ".config/hcspins/beta.env"
        settings.write_text(f"COMMAND=run {sweep.name}\nKEY=cluster.key\nOUT=runs/scan-beta\nOPTIONS=--set bins=20\n")
        self.reboot(self.beta)
        self.until(self.beta.home / "runs/scan-beta", lambda status: status["state"] == "complete")
        self.lab.say("systemd: a host's settings can run one sweep in place of the pool")


class Slurm(Check):
    SITE_SETTINGS = ""

    def __init__(self, lab, program):
        super().__init__(lab, program)
        work = lab.work
        (work / "munge.key").write_bytes(os.urandom(128))
        (work / "munge.key").chmod(0o600)
        (work / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\n")
        # No name service knows "n2", which is beta.
        (work / "slurm.conf").write_text(f"""
            ClusterName=check
            SlurmctldHost=alpha
            SlurmUser=root
            AuthInfo=socket=/run/munge.socket,cred_expire=30
            StateSaveLocation={work}/state
            SlurmdSpoolDir={work}/spool-%n
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            MailProg=/bin/true
            SlurmdTimeout=30
            ReturnToService=2
            SlurmdParameters=config_overrides
            JobCompType=jobcomp/filetxt
            JobCompLoc={work}/jobs.log
            {self.SITE_SETTINGS}
            NodeName=alpha CPUs=1
            NodeName=n2 NodeHostname=beta NodeAddr={self.beta.address} CPUs=1
            NodeName=n3 NodeHostname=gamma NodeAddr=gamma CPUs=1
            PartitionName=all Nodes=ALL Default=YES
        """)
        lab.environment["SLURM_CONF"] = work / "slurm.conf"
        for host in lab.hosts:
            self.start_node(host)
        wait_until(lambda: self.alpha.run("sinfo", "-h", "-N", "-o", "%t", code=None, user=False).split() == ["idle"] * 3,
                   pause=1)

    def start_node(self, host):
        host.daemon("munged", "munged", "--foreground", "--force", f"--key-file={self.lab.work}/munge.key",
                    "--socket=/run/munge.socket", "--pid-file=/run/munge.pid", "--seed-file=/run/munge.seed")
        wait_until(lambda: "munge.socket\n" in host.run("ls", "/run"))
        if host is self.alpha:
            host.daemon("slurmctld", "slurmctld", "-D")
        host.daemon("slurmd", "slurmd", "-D")

    def submit(self, sweep, count, program=None):
        return self.alpha.run(
            "sbatch", "--parsable", f"--nodes={count}", "--cpus-per-task=1", "--time=60", self.scripts / "slurm.sh", sweep,
            "cluster.key", f"runs/{sweep.stem}", HCSPINS=program or self.program,
            OPTIONS=f"--failure-timeout 8s --hours {ALWAYS_IN_ONE_WORD}").strip()

    def field(self, job, name):
        return re.search(rf"\b{name}=(\S+)", self.alpha.run("scontrol", "show", "job", job))[1]

    def expect_end(self, job, state, code, restarts):
        wait_until(lambda: self.field(job, "JobState") not in ("PENDING", "RUNNING", "COMPLETING"), pause=1)
        ended, log = [self.field(job, name) for name in ("JobState", "ExitCode", "Restarts")], self.log(job)
        check(ended == [state, f"{code}:0", str(restarts)], f"job {job} has the state, code and restarts {ended}:\n{log}")

    def log(self, job):
        return (self.alpha.home / f"slurm-{job}.out").read_text()

    def run(self):
        sweep = self.alpha.home / "short.conf"
        sweep.write_text("sizes = [0]")
        self.expect_end(self.submit(sweep, 3), "FAILED", 2, restarts=0)

        sweep.write_text(SWEEP % 20)
        late = self.lab.work / "late"
        late.write_text(f'#!/bin/sh\n[ "$1" != join ] || until [ -e runs/short/node-0/report.html ]; do sleep 1; done\n'
                        f'[ "$1" != join ] || sleep 3\nexec {self.program} "$@" $([ "$1" != join ] || echo --wait 1h)\n')
        late.chmod(0o755)
        job = self.submit(sweep, 2, late)
        self.expect_end(job, "COMPLETED", 0, restarts=0)
        check("before any node of the cluster had answered" in self.log(job), f"no task came too late:\n{self.log(job)}")
        self.lab.say("slurm: a bad sweep fails at once, and a task that comes too late does not hold the allocation")

        sweep = self.alpha.home / "scan.conf"
        sweep.write_text(ENDLESS)
        runs = [self.alpha.home / "runs/scan" / f"node-{rank}" for rank in range(3)]
        job = self.submit(sweep, 3)

        def work_a_while(count):
            self.until_working(runs[1], count)
            self.alpha.run(self.program, "pause", runs[1], "--all")

        def until_requeued(restarts, saved):
            wait_until(lambda: self.field(job, "JobState") not in ("RUNNING", "COMPLETING"), pause=1)
            check([self.field(job, "JobState"), self.field(job, "Restarts")] == ["PENDING", str(restarts)]
                  and self.log(job).count("stopped by a signal") == saved, f"the job did not save and requeue:\n{self.log(job)}")

        work_a_while(3)
        # The limit comes so near that SLURM sends the signal which the script asks for.
        minutes = int(self.field(job, "RunTime").split(":")[1]) + 3
        self.alpha.run("scontrol", "update", f"JobId={job}", f"TimeLimit={minutes}", user=False)
        until_requeued(restarts=1, saved=3)
        self.alpha.run("scontrol", "update", f"JobId={job}", "TimeLimit=60", user=False)
        work_a_while(3)
        self.lab.say("slurm: at its time limit the job saved, requeued itself and went on")

        self.gamma.cut_power()
        wait_until(lambda: "down" in self.alpha.run("sinfo", "-h", "-n", "n3", "-o", "%t"), pause=1)
        before = self.status(runs[1])["bins_done"]
        self.alpha.run(self.program, "resume", runs[0], "--all")
        work_a_while(2)
        check(self.status(runs[1])["bins_done"] > before and self.field(job, "Restarts") == "1", "the job did not go on")
        self.lab.say("slurm: two tasks go on after SLURM has given up the third node")

        # Without a database, SLURM 22.05 will not change the limit of a job that has lost a node. This is the same signal.
        self.give_an_end(sweep, runs[1])
        self.alpha.run("scancel", "--signal=TERM", job)
        until_requeued(restarts=2, saved=5)
        self.gamma.boot()
        self.start_node(self.gamma)
        self.expect_end(job, "COMPLETED", 0, restarts=2)
        self.lab.say("slurm: the job that had lost a node was requeued too, and completed on all three")
        self.compare(sweep, runs)


class StrictSlurm(Slurm):
    """A site that hides its nodes from users, and jobs that get none of the submitter's environment."""

    SITE_SETTINGS = "PrivateData=nodes"

    def run(self):
        check("NodeAddr" not in self.alpha.run("scontrol", "show", "node", "n2", code=None), "the nodes are not hidden")
        sweep = self.alpha.home / "scan.conf"
        sweep.write_text(ENDLESS)
        runs = [self.alpha.home / "runs/scan" / f"node-{rank}" for rank in range(3)]

        def submit(export, *settings):
            return self.alpha.run(
                "sbatch", "--parsable", f"--export={export}", "--nodes=3", "--cpus-per-task=1", "--time=60",
                self.scripts / "slurm.sh", sweep, "cluster.key", "runs/scan", *settings,
                "--failure-timeout", "8s", "--hours", ALWAYS).strip()

        self.expect_end(submit("NONE", "PROGRAM=hcspins"), "FAILED", 2, restarts=0)
        job = submit("NONE", f"HCSPINS={self.program}")
        self.until_working(runs[1], 3)
        self.alpha.run(self.program, "stop", runs[1], "--all")
        self.expect_end(job, "FAILED", 3, restarts=0)
        self.lab.say("slurm: with PrivateData=nodes and --export=NONE, all three tasks met and worked")

        # With a list of variables, the job has neither HOME nor PATH.
        (self.lab.own(self.lab.own(self.alpha.home / ".local") / "bin") / "hcspins").symlink_to(self.program)
        job = submit("REQUEUES=0")
        self.until(runs[1], lambda status: status["state"] == "running")
        self.until_working(runs[1], 3)
        self.alpha.run(self.program, "pause", runs[1], "--all")
        self.give_an_end(sweep, runs[1])
        self.alpha.run(self.program, "apply", runs[1], sweep)
        self.alpha.run(self.program, "resume", runs[1], "--all")
        self.expect_end(job, "COMPLETED", 0, restarts=0)
        self.lab.say("slurm: with --export=NAME=VALUE, the job found the program in its usual place and completed")
        self.compare(sweep, runs)


def main():
    parts = {"ssh": Ssh, "systemd": Systemd, "slurm": Slurm, "strict-slurm": StrictSlurm}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path, help="the file that scripts/package.sh writes")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}; all by default")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    if not options.program.is_file():
        parser.error(f"there is no file {options.program}")
    if missing := [package for tool, package in PACKAGES.items() if not shutil.which(tool, path=ENVIRONMENT["PATH"])]:
        parser.error(f"this check needs more packages: apt-get install --no-install-recommends {' '.join(missing)}")
    if os.geteuid() != 0:
        parser.error("making namespaces needs root")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped"))
    os.umask(0o022)
    for name in options.parts or parts:
        with Lab() as lab:
            lab.start()
            parts[name](lab, options.program).run()
        print(f"PASSED: {name}")


if __name__ == "__main__":
    main()
