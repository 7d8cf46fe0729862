"""Runs, opens and submits sweeps."""

from __future__ import annotations

import contextlib
import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import BadInputError, StoppedError, warn
from ._process import Work, query
from ._progress import Progress, progress_for_user
from ._run import Run

PathName = str | os.PathLike[str]
Sweep = Mapping[str, Any] | PathName


def run(
    sweep: Sweep,
    out: PathName | None = None,
    *,
    workers: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    time_limit: str | None = None,
    progress: bool = True,
    options: Iterable[str] = (),
) -> Run:
    """Starts, resumes or extends a sweep, and returns when it is complete.

    An interrupt saves the work before it is passed on, and the same call then goes on from there.

    Args:
        sweep: The keys of a sweep file as a dict, the path of such a file, or a run directory to go on with.
        out: The run directory. The default is ``runs/NAME``.
        workers: The cores to use. The default is all.
        overrides: Settings that replace the sweep's, as in ``{"bins": 5000, "fit.min-size": 32}``.
        time_limit: A time such as ``"90m"``, after which the unfinished run is returned with a warning.
        progress: Whether to show the progress.
        options: Further arguments of ``hcspins run``, as in ``["--dashboard", "8080"]``.

    Raises:
        BadInputError: The sweep was refused.
        StoppedError: Something else than the time limit or an interrupt stopped the run.
        HcspinsError: The run failed.
    """
    if isinstance(options, str):
        raise BadInputError(f"options takes a list of arguments, such as {options.split()}")
    name = "sweep" if out is None else Path(out).absolute().name
    with _arguments_for(sweep, overrides, name) as arguments:
        directory = query("directory", *arguments)["directory"] if out is None else os.fspath(out)
        flags = _flags({"--out": directory, "--workers": workers, "--time-limit": time_limit})
        try:
            _work(["run", *flags, *options, *arguments], progress)
        except StoppedError as stop:
            if time_limit is None or "at the time limit" not in str(stop):
                raise
            warn(str(stop))
    return Run(directory)


def open(directory: PathName) -> Run:
    """Opens a run, also one that is still going.

    Args:
        directory: The run directory, or the name or sweep file of a run in ``runs/``.

    Raises:
        BadInputError: There is no run.
        HcspinsError: The run is damaged, or has a format that the program does not know.
    """
    return Run(query("run", "--", os.fspath(directory))["directory"])


def submit(
    sweep: Sweep,
    pool: PathName,
    *,
    wait: bool = False,
    priority: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    force: bool = False,
    progress: bool = True,
) -> Run:
    """Queues a sweep in a pool, or edits the pool's sweep of that name.

    Args:
        sweep: The keys of a sweep file as a dict, which must have a ``name``, or the path of such a file.
        pool: The directory of this machine's ``hcspins serve``.
        wait: Whether to return only when the sweep is complete. After an interrupt it stays in the queue.
        priority: Higher goes first.
        overrides: Settings that replace the sweep's.
        force: Whether to replace a sweep of this name that has no point in common with this one.
        progress: Whether to show the progress.

    Returns:
        The sweep's run in the pool. It can be read as soon as the pool has begun with it.
    """
    if isinstance(sweep, Mapping) and "name" not in {str(key).lower() for key in [*sweep, *(overrides or {})]}:
        raise BadInputError('a pool tells its sweeps apart by name, so give this one a "name"')
    with _arguments_for(sweep, overrides, "sweep") as arguments:
        place = _flags({"--pool": os.fspath(pool)})
        switches = [switch for switch, is_on in {"--wait": wait, "--force": force}.items() if is_on]
        _work(["submit", *place, *_flags({"--priority": priority}), *switches, *arguments], progress)
        return Run(query("directory", *place, *arguments)["directory"])


def _work(arguments: list[str], shows_progress: bool) -> None:
    with contextlib.closing(Work(arguments)) as work:
        progress = progress_for_user() if shows_progress else Progress()
        try:
            work.follow(progress)
        finally:
            progress.clear()


def _flags(values: Mapping[str, object]) -> list[str]:
    return [word for flag, value in values.items() if value is not None for word in (flag, str(value))]


@contextlib.contextmanager
def _arguments_for(sweep: Sweep, overrides: Mapping[str, Any] | None, name: str) -> Iterator[list[str]]:
    """The last arguments of a command that takes a sweep. A dict is put into a file that lasts as long as the ``with`` block.

    Args:
        name: The name of a dict that has none of its own.
    """
    settings = [word for key, value in (overrides or {}).items() for word in ("--set", f"{key}={_as_json(value, key)}")]
    if not isinstance(sweep, Mapping):
        yield [*settings, "--", os.fspath(sweep)]
        return

    with tempfile.TemporaryDirectory(prefix="hcspins-") as folder:
        file = Path(folder, f"{name}.json")
        file.write_text(_as_json(sweep), encoding="utf-8")
        try:
            yield [*settings, "--", str(file)]
        except BadInputError as refusal:
            # The user has never seen this file, so its name and line would only confuse.
            raise BadInputError(re.sub(re.escape(str(file)) + r"(:\d+)?: ", "", str(refusal))) from None


def _as_json(value: Any, key: str = "") -> str:
    return json.dumps(_plain(value, key), ensure_ascii=False)


def _plain(value: Any, key: str) -> Any:
    """The value in the types that JSON has, also where it was given as an array, a range, a path or a graph's edges."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str | os.PathLike):
        # The program looks for an edge file beside the sweep file, but the user means the working directory.
        return str(Path(value).absolute()) if key.split(".")[-1] == "edges" else os.fspath(value)
    if value is None or isinstance(value, bool | int | float):
        return value
    # NetworkX's view of a graph's edges is a mapping too, from the pairs to their attributes.
    if isinstance(value, Mapping) and all(isinstance(name, str) for name in value):
        return {name: _plain(item, name) for name, item in value.items()}
    if isinstance(value, Iterable):
        return [_plain(item, "") for item in value]
    raise BadInputError(f"a sweep cannot hold {value!r}: use numbers, text, lists and dicts")
