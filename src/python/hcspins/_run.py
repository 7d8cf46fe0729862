"""A run directory: its tables, and the way to its points."""

from __future__ import annotations

import io
import math
import numbers
import os
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import pandas as pd

from ._cache import RunCache
from ._errors import BadInputError
from ._point import Point
from ._process import ask, query

# The tables that every run has.
_STANDARD_TABLES = ("results", "exponents", "fits", "transitions")

# The columns whose empty cells are empty text, so that `results["flags"]` and the like can be searched without a look for NaN.
_WORD_LISTS = ("flags", "rare", "note", "bias")

# A run may round Δ/π to 12 decimals, and 1/3 must find 0.333333333333.
_TOLERANCE = 1e-11

_MOST_CANDIDATES = 30


class Run:
    """A run directory, which ``run``, ``open`` and ``submit`` return.

    Each table is read when it is asked for, so it follows a run that is still going.

    Attributes:
        directory: The run directory, as an absolute path.
    """

    def __init__(self, directory: str | os.PathLike[str]) -> None:
        self.directory = Path(directory).absolute()
        self._points: RunCache[dict[str, Any]] = RunCache(self.directory)

    def __repr__(self) -> str:
        return f"<hcspins.Run in {self.directory}>"

    @property
    def results(self) -> pd.DataFrame:
        """A row for each point."""
        return self.table("results")

    @property
    def exponents(self) -> pd.DataFrame:
        """A row for each model, from a fit across its sizes."""
        return self.table("exponents")

    @property
    def fits(self) -> pd.DataFrame:
        """A row for each fit across models."""
        return self.table("fits")

    @property
    def transitions(self) -> pd.DataFrame:
        """The best estimate of each transition."""
        return self.table("transitions")

    @property
    def rounds(self) -> pd.DataFrame:
        """The rounds of a search for a transition."""
        return self.table("rounds")

    @property
    def correlation(self) -> pd.DataFrame:
        """The curves of the measurement ``correlation``."""
        return self.table("correlation")

    @property
    def clusters(self) -> pd.DataFrame:
        """The curves of the measurement ``clusters``."""
        return self.table("clusters")

    @property
    def heights(self) -> pd.DataFrame:
        """The curves of the measurement ``heights``."""
        return self.table("heights")

    @property
    def gradients(self) -> pd.DataFrame:
        """The curves of the measurement ``gradients``."""
        return self.table("gradients")

    def table(self, name: str) -> pd.DataFrame:
        """The table ``NAME.csv``, with every number exactly as the program has it.

        Raises:
            BadInputError: The run has no such table.
        """
        file = self.directory / f"{name}.csv"
        if file.is_file():
            return _read_table(file)

        # A run that has just begun, or a bare copy of a store, has no files yet.
        has_files = all((self.directory / f"{table}.csv").is_file() for table in _STANDARD_TABLES)
        texts = {} if has_files else query("tables", str(self.directory))
        if name in texts:
            return _read_table(io.StringIO(texts[name]))
        names = sorted(texts or (path.stem for path in self.directory.glob("*.csv")))
        raise BadInputError(
            f"{self.directory} has no table {name!r}, only {', '.join(names)}. A curve needs its name in the sweep's 'measure'"
        )

    def status(self) -> dict[str, Any]:
        """What ``hcspins status --json`` gives: the ``state``, the ``fraction`` that is done, and much more."""
        with ask("status", "--json", str(self.directory)) as answer:
            return answer.document()

    @property
    def points(self) -> list[Point]:
        """All points, in the order of the sweep."""
        answer = self._points.get(lambda: query("run", str(self.directory)))
        return [
            Point(
                self.directory,
                key=point["key"],
                title=point["title"],
                parameters=dict(zip(answer["columns"], point["cells"], strict=True)),
                has_disorder=point["has_disorder"],
            )
            for point in answer["points"]
        ]

    def point(self, key: str | None = None, **columns: Any) -> Point:
        """The one point that has these values, as in ``run.point(L=32, delta_over_pi=0.5)``.

        Args:
            key: The point's key, as ``hcspins sample`` takes it.
            columns: Any columns of ``results``, or of a point's schedule. None stands for an empty cell.

        Raises:
            BadInputError: No point fits, or several do. The message lists the candidates.
        """
        points = self.points
        rows = [{"key": point.key, **point.parameters} for point in points]
        wanted = columns if key is None else {"key": key, **columns}
        if any(name not in row for row in rows[:1] for name in wanted):
            rows = self._with_results(rows, wanted)

        fitting = [index for index, row in enumerate(rows) if all(_fits(row[name], wanted[name]) for name in wanted)]
        if len(fitting) == 1:
            return points[fitting[0]]
        asked = ", ".join(f"{name}={value!r}" for name, value in wanted.items())
        if fitting:
            problem = f"{len(fitting)} points fit {asked}" if asked else f"the run has {len(fitting)} points"
            raise BadInputError(f"{problem}. Add a column that tells them apart:\n{_listing([rows[i] for i in fitting], wanted)}")
        raise BadInputError(f"no point fits {asked}. The run has:\n{_listing(rows, wanted)}")

    def _with_results(self, rows: list[dict[str, Any]], wanted: dict[str, Any]) -> list[dict[str, Any]]:
        """Adds the wanted columns of the results to each point's parameters. They are empty for a point without results."""
        results = self.results
        measured = [name for name in wanted if name not in rows[0]]
        unknown = [name for name in measured if name not in results]
        if unknown:
            raise BadInputError(
                f"there is no column {unknown[0]!r}. Choose by {', '.join(rows[0])}, or any column of the results"
            )

        shared = [name for name in rows[0] if name in results]
        by_parameters = {_identity(result, shared): result for result in results.to_dict("records")}
        return [row | {name: by_parameters.get(_identity(row, shared), {}).get(name) for name in measured} for row in rows]


def _read_table(source: Path | io.StringIO) -> pd.DataFrame:
    # A lattice may be called "NA" or "12", and pandas' quick reader of numbers can miss the last digit.
    text_columns: dict[Hashable, type[str]] = dict.fromkeys(("lattice", *_WORD_LISTS), str)
    table = pd.read_csv(source, dtype=text_columns, keep_default_na=False, na_values=[""], float_precision="round_trip")
    return table.fillna({name: "" for name in _WORD_LISTS if name in table})


def _is_empty(cell: Any) -> bool:
    return cell is None or cell == "" or (isinstance(cell, float) and math.isnan(cell))


def _identity(row: dict[Any, Any], columns: list[str]) -> tuple[Any, ...]:
    return tuple(None if _is_empty(row[name]) else row[name] for name in columns)


def _fits(cell: Any, wanted: Any) -> bool:
    if _is_empty(cell) or _is_empty(wanted):
        return _is_empty(cell) and _is_empty(wanted)
    if isinstance(cell, numbers.Real) and isinstance(wanted, numbers.Real):
        return math.isclose(cell, wanted, rel_tol=0, abs_tol=_TOLERANCE)
    return bool(cell == wanted)


def _listing(rows: list[dict[str, Any]], wanted: dict[str, Any]) -> str:
    """The candidates, by their key, the columns that were asked for, and the parameters in which they differ."""
    table = pd.DataFrame([{name: "" if _is_empty(cell) else str(cell) for name, cell in row.items()} for row in rows])
    telling = (
        "lattice",
        "spins",
        "sense",
        "components",
        "N",
        "p_prime",
        "delta_over_pi",
        "L",
        "W",
        "H",
        "site_dilution",
        "bond_dilution",
    )
    shown = [name for name in table if name == "key" or name in wanted or (name in telling and table[name].nunique() > 1)]
    more = f"\nand {len(rows) - _MOST_CANDIDATES} more" if len(rows) > _MOST_CANDIDATES else ""
    return table.head(_MOST_CANDIDATES).to_string(columns=shown, index=False) + more
