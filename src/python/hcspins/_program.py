"""Finds the program, and makes sure that the package understands it."""

from __future__ import annotations

import functools
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

from ._errors import ProgramError
from ._version import VERSION

# The same number is in the program's QueryCommand.cs, which says when it rises.
PROTOCOL = 1

_SAME_CHECKOUT = "Install the program and the package from the same commit"


def find_program() -> str:
    """The path of a program that the package works with."""
    named = os.environ.get("HCSPINS")
    found = shutil.which(str(Path(named).expanduser()) if named else "hcspins")
    if found is None and named:
        raise ProgramError(f"$HCSPINS is {named}, which is not a program that can be run. Set it to the path of hcspins")
    if found is None:
        raise ProgramError(
            "the program hcspins was not found. Install it as docs/installing.md describes, and then put its directory on the "
            "PATH or set $HCSPINS to its path"
        )
    program = Path(found).absolute()
    _check(program, program.stat().st_mtime_ns)
    return str(program)


@functools.cache
def _check(program: Path, _modified: int) -> None:
    """Refuses a program of another version. The time of its file is in the cache's key, so that an upgrade is noticed."""
    answer = _ask(program, "--version")
    version = answer.stdout.strip()
    if answer.returncode != 0:
        raise ProgramError(f"{program} does not start: {answer.stderr.strip() or f'its exit code is {answer.returncode}'}")
    if not re.fullmatch(r"\d+\.\d+\.\d+\S*", version):
        raise ProgramError(f"{program} is not hcspins: it gives its version as {version[:80]!r}")

    mismatch = f"{program} has version {version}, which the Python package {VERSION} cannot use"
    if version.split(".")[:2] != VERSION.split(".")[:2]:
        raise ProgramError(f"{mismatch}. {_SAME_CHECKOUT}")
    protocol = _protocol_of(program)
    if protocol != PROTOCOL:
        older = "program" if protocol < PROTOCOL else "package"
        raise ProgramError(f"{mismatch}: the {older} is too old. {_SAME_CHECKOUT}")


def _protocol_of(program: Path) -> int:
    """0 for a program from before the package."""
    answer = _ask(program, "query", "protocol")
    if answer.returncode == 1:
        raise ProgramError(f"{program} does not work: {answer.stderr.strip()}")
    try:
        return int(json.loads(answer.stdout)["protocol"])
    except (ValueError, KeyError, TypeError):
        return 0


def _ask(program: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            [program, *arguments], stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace", check=False
        )
    except OSError as failure:
        raise ProgramError(f"{program} does not start: {failure.strerror}") from None
