"""Shows how far a sweep has come: in a notebook, in a terminal, or in a log."""

from __future__ import annotations

import html
import importlib
import shutil
import sys
import time
from typing import Any


class Progress:
    """Shows nothing."""

    def update(self, fraction: float, text: str) -> None:
        """Shows the share of the work that is done, and the same in words."""

    def say(self, text: str) -> None:
        """Shows a message of the program's."""

    def clear(self) -> None:
        """Makes room for other output."""


class LogProgress(Progress):
    """Plain lines at growing intervals, so that the log of a long run stays short."""

    _SHORTEST_PAUSE = 5.0
    _LONGEST_PAUSE = 1800.0
    _PAUSE_SHARE = 0.25

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._next = self._start + self._SHORTEST_PAUSE

    def update(self, fraction: float, text: str) -> None:
        now = time.monotonic()
        if now >= self._next:
            pause = self._PAUSE_SHARE * (now - self._start)
            self._next = now + min(max(pause, self._SHORTEST_PAUSE), self._LONGEST_PAUSE)
            self.say(text)

    def say(self, text: str) -> None:
        print(text, file=sys.stderr, flush=True)


class TerminalProgress(Progress):
    """A bar on a line that is written over."""

    _BAR_WIDTH = 24

    def __init__(self) -> None:
        # The characters that the bar's line has on the screen.
        self._shown = 0

    def update(self, fraction: float, text: str) -> None:
        bar = "#" * round(fraction * self._BAR_WIDTH)
        # A line that wrapped could not be written over.
        line = f"[{bar:-<{self._BAR_WIDTH}}] {text}"[: shutil.get_terminal_size().columns - 1]
        print("\r" + line.ljust(self._shown), end="", file=sys.stderr, flush=True)
        self._shown = len(line)

    def say(self, text: str) -> None:
        self.clear()
        print(text, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown > 0:
            print("\r" + " " * self._shown + "\r", end="", file=sys.stderr, flush=True)
        self._shown = 0


class NotebookProgress(Progress):
    """A bar and the last message, in one output of the cell. It needs no widgets."""

    def __init__(self) -> None:
        self._bar = ""
        self._message = ""
        self._output: Any = importlib.import_module("IPython.display").DisplayHandle()
        self._output.display({"text/plain": ""}, raw=True)
        self._text = ""

    def update(self, fraction: float, text: str) -> None:
        self._bar = f'<progress value="{fraction}" max="1"></progress> '
        self._text = text
        self._draw()

    def say(self, text: str) -> None:
        self._message = text
        self._draw()

    def _draw(self) -> None:
        markup = f"{self._bar}{html.escape(self._text)}<br>{html.escape(self._message)}"
        self._output.update({"text/html": markup, "text/plain": f"{self._text}\n{self._message}"}, raw=True)


def progress_for_user() -> Progress:
    """The display that suits where Python runs."""
    # Whoever runs in a notebook has imported IPython already.
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return NotebookProgress()
    return TerminalProgress() if sys.stderr is not None and sys.stderr.isatty() else LogProgress()
