"""Keeps an answer of the program's, whose start takes tenths of a second, for as long as the run stays the same."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

Value = TypeVar("Value")

# The header of an SQLite file counts its commits, so it tells of those that a coarse clock would hide.
_HEADER_BYTES = 100


class RunCache(Generic[Value]):
    """One value that is read from a run directory."""

    def __init__(self, directory: Path) -> None:
        self._store = directory / "run.db"
        # The state of the store just before the value was read, and that value.
        self._kept: tuple[object, Value] | None = None

    def get(self, read: Callable[[], Value]) -> Value:
        """The kept value, or else a new one."""
        try:
            with self._store.open("rb") as store:
                state = (self._store.stat().st_mtime_ns, store.read(_HEADER_BYTES))
        except OSError:
            # The program says best what is wrong.
            return read()
        if self._kept is None or self._kept[0] != state:
            self._kept = (state, read())
        return self._kept[1]
