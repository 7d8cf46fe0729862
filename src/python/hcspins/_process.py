"""One call of the program: its messages, its exit code, and the arrays that it sends."""

from __future__ import annotations

import contextlib
import io
import json
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ._errors import BadInputError, HcspinsError, StoppedError, warn
from ._program import find_program
from ._progress import Progress

Number = TypeVar("Number", bound=np.generic)

_ERRORS: dict[int, type[HcspinsError]] = {2: BadInputError, 3: StoppedError}

# With the usual 64 kB, the program and Python would have to take turns for every configuration of 64 × 64 spins.
_PIPE_BYTES = 1 << 20


class _Process:
    """The running program. Whoever starts it must call ``close``, which ends it if it is still there."""

    def __init__(self, arguments: Sequence[str], stdout: int, *, is_detached: bool) -> None:
        self._process = subprocess.Popen(
            [find_program(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=subprocess.PIPE,
            env={**os.environ, "HCSPINS_PROGRESS": "piped"},
            start_new_session=is_detached,
        )
        # The lines of standard error that nobody has looked at, and None after the last one. A thread fills it, so that the
        # program never waits for a reader.
        self._lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

        # The first error and all that followed it, or else the last line: what explains an exit code other than 0.
        self._explanation: list[str] = []
        self._has_error = False

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        if self._process.stdout is not None:
            self._process.stdout.close()

    def _listen(self) -> None:
        with cast(io.BufferedReader, self._process.stderr) as lines:
            for line in lines:
                self._lines.put(line.decode("utf-8", errors="replace").rstrip())
        self._lines.put(None)

    def _note(self, line: str) -> None:
        if line.startswith("warning: "):
            warn(line.removeprefix("warning: "))
            return
        if not self._has_error:
            self._explanation.clear()
        self._has_error = self._has_error or line.startswith("error: ")
        self._explanation.append(line.removeprefix("error: "))

    def _raise_unless_complete(self) -> None:
        code = self._process.wait()
        if code == 0:
            return
        if code < 0:
            raise HcspinsError(f"hcspins was ended by signal {-code}")
        message = "\n".join(self._explanation) or f"hcspins ended with exit code {code}"
        raise _ERRORS.get(code, HcspinsError)(message)


class Work(_Process):
    """A command that may take long, and that has work to save when it is interrupted."""

    def __init__(self, arguments: Sequence[str]) -> None:
        super().__init__(arguments, subprocess.DEVNULL, is_detached=False)

    def follow(self, progress: Progress) -> None:
        """Shows the command until it ends. After an interrupt it may still save its work, but not after a second one."""
        try:
            self._show(progress)
        except BaseException:
            # Unlike a repeated SIGINT, this never cuts the saving short, so it does no harm if Ctrl-C reached the program too.
            self._process.terminate()
            progress.say("Saving and stopping. The same call goes on from here.")
            self._process.wait()
            raise
        self._raise_unless_complete()

    def _show(self, progress: Progress) -> None:
        for line in iter(self._next_line, None):
            if line.startswith("progress: "):
                _, fraction, text = line.split(" ", maxsplit=2)
                progress.update(float(fraction), text)
            elif line.startswith(("warning: ", "error: ")) or self._has_error:
                progress.clear()
                self._note(line)
            else:
                progress.say(line)
                self._note(line)

    def _next_line(self) -> str | None:
        # A wait without a limit can miss an interrupt that another thread received.
        while True:
            with contextlib.suppress(queue.Empty):
                return self._lines.get(timeout=0.2)


class Answer(_Process):
    """A command that only reads, and sends lines of JSON and raw arrays."""

    def __init__(self, arguments: Sequence[str]) -> None:
        # In a session of its own, a stream that is half read outlives a Ctrl-C that was meant for other code.
        super().__init__(arguments, subprocess.PIPE, is_detached=True)
        self._output = cast(io.BufferedReader, self._process.stdout)
        if sys.platform == "linux":
            import fcntl

            with contextlib.suppress(OSError):
                fcntl.fcntl(self._output, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def header(self) -> dict[str, Any]:
        """The next line of JSON."""
        line = self._output.readline()
        if not line.endswith(b"\n"):
            raise self._cut_short()
        self._note_lines()
        return cast(dict[str, Any], json.loads(line))

    def document(self) -> dict[str, Any]:
        """All the output, as one piece of JSON."""
        text = self._output.read()
        self.finish()
        return cast(dict[str, Any], json.loads(text))

    def array(self, shape: Sequence[int], kind: type[Number]) -> NDArray[Number]:
        """The next array."""
        numbers = np.empty(shape, kind)
        if numbers.size > 0 and self._output.readinto(numbers.data) < numbers.nbytes:
            raise self._cut_short()
        return numbers

    def finish(self) -> None:
        """Waits for the command's end, and raises its error if it has one."""
        self._listener.join()
        self._note_lines()
        self._raise_unless_complete()

    def _note_lines(self) -> None:
        while not self._lines.empty():
            line = self._lines.get()
            if line is not None:
                self._note(line)

    def _cut_short(self) -> HcspinsError:
        self.finish()
        return HcspinsError("hcspins ended before its answer was complete")


@contextlib.contextmanager
def ask(*arguments: str) -> Iterator[Answer]:
    """Starts a command whose whole answer the ``with`` block reads."""
    answer = Answer(arguments)
    try:
        yield answer
        answer.finish()
    finally:
        answer.close()


def query(*arguments: str) -> dict[str, Any]:
    """The answer to a question that has no arrays."""
    with ask("query", *arguments) as answer:
        return answer.header()
