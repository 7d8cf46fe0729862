"""Three hosts on this machine, for check-launchers.py. Each has its own network, name, processes, accounts and /run."""
import contextlib
import os
import shlex
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from nodes import check, wait_until

NAMES = ["alpha", "beta", "gamma"]
ADDRESSES = {name: f"192.0.2.{number + 1}" for number, name in enumerate(NAMES)}
USER, UID = "physicist", 47700
ENVIRONMENT = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "LANG": "C.UTF-8", "DOTNET_EnableDiagnostics": "0"}

# As the first process, it also collects orphans. Its end is a power cut: the kernel kills all that the host runs.
BOOT = """
set -e
hostname "$1"
mount -t tmpfs -o mode=755 run /run
for file in "$2"/*; do mount --bind "$file" "/etc/${file##*/}"; done
touch /run/booted
while :; do sleep infinity & wait; done
"""


def sh(command):
    subprocess.run(shlex.split(command), check=True)


class Host:
    def __init__(self, lab, name, home, shell):
        self.lab, self.name, self.address, self.home = lab, name, ADDRESSES[name], lab.work / home
        self.namespace, self.etc, self.init, self.daemons = f"{lab.hub}-{name}", lab.work / f"etc-{name}", None, []
        self.etc.mkdir()
        lab.own(self.home)
        (self.etc / "passwd").write_text(Path("/etc/passwd").read_text() + f"{USER}:*:{UID}:{UID}::{self.home}:{shell}\n")
        (self.etc / "group").write_text(Path("/etc/group").read_text() + f"{USER}:x:{UID}:\n")
        (self.etc / "hosts").write_text("127.0.0.1 localhost\n" + "".join(f"{ip} {one}\n" for one, ip in ADDRESSES.items()))
        (self.etc / "nsswitch.conf").write_text("passwd: files\ngroup: files\nhosts: files\n")

    def wire(self):
        sh(f"ip netns add {self.namespace}")
        sh(f"ip -n {self.lab.hub} link add {self.name} type veth peer name eth0 netns {self.namespace}")
        sh(f"ip -n {self.lab.hub} link set {self.name} master bridge0")
        sh(f"ip -n {self.namespace} address add {self.address}/24 dev eth0")
        sh(f"ip -n {self.namespace} link set eth0 up")
        sh(f"ip -n {self.namespace} link set lo up")

    def boot(self):
        sh(f"ip -n {self.lab.hub} link set {self.name} up")
        self.unshare = subprocess.Popen(
            ["nsenter", f"--net=/run/netns/{self.namespace}", "unshare", "--uts", "--ipc", "--mount", "--pid", "--fork",
             "--kill-child", "--mount-proc", "bash", "-c", BOOT, "init", self.name, self.etc],
            env=ENVIRONMENT, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

        def is_up():
            check(self.unshare.poll() is None, f"{self.name} does not boot")
            self.init = Path(f"/proc/{self.unshare.pid}/task/{self.unshare.pid}/children").read_text().strip()
            return self.init and Path(f"/proc/{self.init}/root/run/booted").exists()

        wait_until(is_up, pause=0.05)

    def cut_power(self):
        """The cable goes first, so that no peer hears a connection close."""
        if self.init:
            sh(f"ip -n {self.lab.hub} link set {self.name} down")
            os.kill(int(self.init), 9)
            for process in [*self.daemons, self.unshare]:
                process.wait()
            self.init, self.daemons = None, []

    def line(self, command, user, environment):
        become = ["setpriv", f"--reuid={UID}", f"--regid={UID}", "--clear-groups"] if user else []
        settings = {**ENVIRONMENT, "HOME": self.home if user else "/root", **self.lab.environment, **environment}
        return ["nsenter", f"--target={self.init}", "--net", "--uts", "--ipc", "--mount", "--pid", *become,
                "env", "-i", f"--chdir={self.home}", *(f"{name}={value}" for name, value in settings.items()), *map(str, command)]

    def run(self, *command, code=0, user=True, **environment):
        """Returns all that it printed. It must end with that exit code, unless that is None."""
        ended = subprocess.run(self.line(command, user, environment), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                               stderr=subprocess.STDOUT, text=True, timeout=600)
        check(code in (None, ended.returncode),
              f"on {self.name}, {shlex.join(map(str, command))} ended with {ended.returncode}, not {code}:\n{ended.stdout}")
        return ended.stdout

    def daemon(self, name, *command, user=False, **environment):
        with open(self.lab.work / f"{name}-{self.name}.log", "a") as log:
            self.daemons.append(subprocess.Popen(
                self.line(command, user, environment), stdin=subprocess.DEVNULL, stdout=log, stderr=log))


class Lab:
    """alpha and beta share a home directory. On beta and gamma the account's shell is tcsh."""

    def __enter__(self):
        self.work, self.hub = Path(tempfile.mkdtemp(prefix="hcspins-launchers-")), f"hcspins-launchers-{os.getpid()}"
        self.work.chmod(0o755)
        self.environment, self.tidy = {}, contextlib.ExitStack()
        self.hosts = [Host(self, "alpha", "home", "/bin/bash"), Host(self, "beta", "home", "/bin/tcsh"),
                      Host(self, "gamma", "other home", "/bin/tcsh")]
        return self

    def start(self):
        sh(f"ip netns add {self.hub}")
        sh(f"ip -n {self.hub} link add bridge0 up type bridge")
        for host in self.hosts:
            host.wire()
            host.boot()

    def __exit__(self, failure, *_):
        for host in self.hosts:
            host.cut_power()
        for namespace in [self.hub, *(host.namespace for host in self.hosts)]:
            subprocess.run(["ip", "netns", "delete", namespace], capture_output=True)
        self.tidy.close()
        if failure:
            print(f"The directories and logs are in {self.work}")
        else:
            shutil.rmtree(self.work)

    def own(self, directory):
        directory.mkdir(exist_ok=True)
        os.chown(directory, UID, UID)
        return directory

    def say(self, text):
        print(f"{time.strftime('%T')}  {text}")
