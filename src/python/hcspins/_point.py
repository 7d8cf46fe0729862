"""One point of a run: its bins, its lattice and its configurations."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Generator, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._cache import RunCache
from ._errors import BadInputError, warn
from ._process import Answer, ask
from ._statistics import Blocks, Estimate, Floats, analyse, analyse_samples


class _Lattice(NamedTuple):
    positions: Floats
    periods: Floats
    bonds: NDArray[np.intp]


class _Bins(NamedTuple):
    """A point's bins at one moment.

    Attributes:
        by_replica: A bins × slots array for each replica that has begun.
        xi_factor: ξ/L over √(χ/F − 1). NaN for a lattice that has no ξ/L.
    """

    slots: list[str]
    by_replica: dict[int, Floats]
    xi_factor: float


class _Chain(NamedTuple):
    """One replica's part of a stream. Its configurations must be read to their end before the next chain is asked for.

    Attributes:
        bonds: Empty, unless they were asked for.
    """

    length: int
    bonds: NDArray[np.intp]
    configurations: Iterator[Floats]


class Point:
    """One model at one size, which ``Run.point`` returns.

    Attributes:
        key: The point's name for ``hcspins sample --point``.
        parameters: The columns that say what is simulated and how, such as ``L``, ``delta_over_pi`` and ``replicas``.
        has_disorder: Whether each replica has a lattice of its own, as with dilution or a random graph.
    """

    def __init__(
        self, directory: Path, key: str, title: str, parameters: Mapping[str, Any], has_disorder: bool, replica: int | None = None
    ) -> None:
        self.key = key
        self.parameters = parameters
        self.has_disorder = has_disorder
        self._directory = directory
        self._title = title
        self._replica = replica
        self._bins: RunCache[_Bins] = RunCache(directory)

    def __repr__(self) -> str:
        part = "" if self._replica is None else f", replica {self._replica}"
        return f"<hcspins.Point {self._title}{part}>"

    def replica(self, index: int) -> Point:
        """The same point with only one of its replicas, counted from 0. With disorder, that is one sample."""
        replicas = self.parameters["replicas"]
        if index not in range(replicas):
            raise BadInputError(f"{self._title} has no replica {index!r}: its replicas go from 0 to {replicas - 1}")
        return Point(self._directory, self.key, self._title, self.parameters, self.has_disorder, int(index))

    @property
    def bins(self) -> pd.DataFrame:
        """The bins behind the results so far: the columns ``replica`` and ``bin``, and then each slot by its name."""
        bins = self._bins.get(self._read_bins)
        arrays = bins.by_replica.values()
        table = pd.DataFrame(np.concatenate([np.empty((0, len(bins.slots))), *arrays]), columns=bins.slots)
        table.insert(0, "replica", np.repeat(list(bins.by_replica), [len(array) for array in arrays]).astype(int))
        table.insert(1, "bin", table.groupby("replica").cumcount())
        return table

    def estimate(self, observable: Callable[[Any], Any] | str) -> Estimate:
        """A function of the bins' means, with the error that the program would give it.

        Args:
            observable: Takes a pandas Series with the mean of each slot, and with ``binder`` and ``xi_over_L``, and returns a
                number, an array or a Series. One of those names will do in place of a function.

        Example:
            >>> value, error = point.estimate(lambda mean: mean.cluster_size / mean.chi)
        """
        bins = self._bins.get(self._read_bins)
        if not bins.by_replica:
            raise BadInputError(f"{self._title} has no bins yet")
        names = pd.Index([*bins.slots, "binder", "xi_over_L"])
        if isinstance(observable, str) and observable not in names:
            raise BadInputError(f"{self._title} has no {observable!r}. It has {', '.join(names)}")
        chi, f, m2, m4 = (bins.slots.index(name) for name in ("chi", "F", "m2", "m4"))

        def of_means(means: Floats) -> Any:
            binder = 1 - means[m4] / (3 * means[m2] * means[m2])
            xi_over_length = np.sqrt(means[chi] / means[f] - 1) * bins.xi_factor
            named = pd.Series(np.append(means, [binder, xi_over_length]), index=names)
            if "sample_has_bonds" in names:
                # A diluted sample without any bond has no correlation to add.
                named["neighbour_correlation"] /= named["sample_has_bonds"]
            return named[observable] if isinstance(observable, str) else observable(named)

        if "entropy" in bins.slots and _depends_on(of_means, bins.slots.index("entropy"), bins):
            warn("this error holds only the entropy's noise. entropy_err in the results adds the quadrature and any hysteresis")
        replicas = self.parameters["replicas"] if self._replica is None else 1
        return self._analyse([Blocks.of(series, replicas) for series in bins.by_replica.values()], of_means, warns=False)

    @property
    def positions(self) -> Floats:
        """Each site's Cartesian position, as sites × dimensions."""
        return self._lattice.positions

    @property
    def periods(self) -> Floats:
        """The vectors by which the lattice repeats, one a row."""
        return self._lattice.periods

    @property
    def bonds(self) -> NDArray[np.intp]:
        """The two sites of each bond, as bonds × 2.

        Raises:
            BadInputError: The point has several samples of disorder, whose bonds differ.
        """
        if self._is_average_over_samples and self.parameters["replicas"] > 1:
            raise BadInputError(
                f"each replica of {self._title} has bonds of its own. Use point.replica(0).bonds for one of them, "
                "or give measure a function of (spins, bonds)"
            )
        return self._lattice.bonds

    def configurations(self, count: int, every: int = 1, *, seed: int = 0, fresh: bool = False) -> Generator[Floats, None, None]:
        """Equilibrium configurations, which the program makes as they are read. Nothing is written to disk.

        Each is a new array of sites × components, which holds the true spins as unit vectors. They come from one chain, or with
        disorder from each sample in turn. Closing or dropping the generator ends the program.

        Args:
            count: The number of configurations.
            every: The steps from one to the next.
            seed: The same call gives the same configurations, and another seed gives others.
            fresh: Whether to thermalize anew, also where the run's last checkpoint would do.
        """
        with ask(*self._sample_command(count, every, seed, fresh)) as answer:
            for chain in _chains(answer, count):
                yield from chain.configurations

    def measure(
        self,
        observable: Callable[..., Any],
        count: int = 1000,
        every: int = 1,
        *,
        then: Callable[[Any], Any] | None = None,
        seed: int = 0,
        fresh: bool = False,
    ) -> Estimate:
        """The mean of a function over ``configurations``, with an error by the program's rules.

        Args:
            observable: Takes the spins, and returns a number or an array. If it requires a second argument, that is the bonds.
            count: The number of configurations.
            every: The steps from one to the next. The error allows for their correlation in any case.
            then: A function of the mean, such as a ratio of its elements, whose value and error are wanted in its place.
            seed: The same call gives the same result, and another seed gives another.
            fresh: Whether to thermalize anew, also where the run's last checkpoint would do.

        Example:
            >>> chi, error = point.measure(lambda spins: (spins.sum(0) ** 2).sum() / len(spins), count=1000)
        """
        if not callable(observable):
            raise BadInputError(f"measure takes a function of the spins, not {observable!r}. For a stored slot, use estimate")
        takes_bonds = _requires_two_arguments(observable)
        shape = None
        series = []
        with ask(*self._sample_command(count, every, seed, fresh), *(["--bonds"] if takes_bonds else [])) as answer:
            for chain in _chains(answer, count):
                extra = [chain.bonds] if takes_bonds else []
                blocks = Blocks(chain.length, replicas=1)
                for spins in chain.configurations:
                    entry = _as_floats(observable(spins, *extra))
                    shape = entry.shape if shape is None else shape
                    if entry.shape != shape:
                        raise BadInputError(f"the observable returned the shape {shape} at first, and then {entry.shape}")
                    blocks.add(entry)
                series.append(blocks)
        return self._analyse(series, then or (lambda mean: mean), warns=True)

    @property
    def _is_average_over_samples(self) -> bool:
        return self.has_disorder and self._replica is None

    @property
    def _address(self) -> list[str]:
        replica = [] if self._replica is None else ["--replica", str(self._replica)]
        return [str(self._directory), "--point", self.key, *replica]

    @functools.cached_property
    def _lattice(self) -> _Lattice:
        with ask("query", "lattice", *self._address) as answer:
            shapes = answer.header()
            lattice = _Lattice(
                answer.array(shapes["positions"], np.float64),
                answer.array(shapes["periods"], np.float64),
                answer.array(shapes["bonds"], np.int32).astype(np.intp),
            )
        # They are kept, so a change by one caller would reach all later ones.
        for array in lattice:
            array.flags.writeable = False
        return lattice

    def _read_bins(self) -> _Bins:
        with ask("query", "bins", *self._address) as answer:
            header = answer.header()
            slots = header["slots"]
            arrays = [answer.array((bins, len(slots)), np.float64) for bins in header["bins"]]
        wanted = {replica: array for replica, array in enumerate(arrays) if len(array) > 0 and self._replica in (None, replica)}
        return _Bins(slots, wanted, np.nan if header["xi_factor"] is None else header["xi_factor"])

    def _sample_command(self, count: int, every: int, seed: int, fresh: bool) -> list[str]:
        numbers = [f"--count={count}", f"--every={every}", f"--seed={seed}"]
        return ["sample", *self._address, *numbers, *(["--fresh"] if fresh else []), "--out", "-"]

    def _analyse(self, series: list[Blocks], observable: Callable[[Any], Any], *, warns: bool) -> Estimate:
        """The estimate in the form that the observable returns: a number, an array or a Series."""
        labels = None

        def as_floats(means: Floats) -> Floats:
            nonlocal labels
            result = observable(means)
            labels = result.index if isinstance(result, pd.Series) else None
            return _as_floats(result)

        rule = analyse_samples if self._is_average_over_samples else analyse
        value, error, has_converged = rule(series, as_floats)
        if self._is_average_over_samples and len(series) == 1:
            warn("one sample of disorder gives no error. Add replicas, or use point.replica(0) for the error within that sample")
        if warns and not has_converged:
            warn(
                "the configurations are correlated over much of their series, so the error may be too small: raise count or every"
            )
        if labels is not None:
            return Estimate(pd.Series(value, index=labels), pd.Series(error, index=labels))
        return Estimate(float(value), float(error)) if value.ndim == 0 else Estimate(value, error)


def _depends_on(function: Callable[[Floats], Any], slot: int, bins: _Bins) -> bool:
    """Whether a function of the means changes when one of them does."""
    means = np.concatenate(list(bins.by_replica.values())).mean(axis=0)
    moved = means.copy()
    moved[slot] += 1e-3
    with np.errstate(all="ignore"):
        return not np.array_equal(_as_floats(function(means)), _as_floats(function(moved)), equal_nan=True)


def _chains(answer: Answer, count: int) -> Iterator[_Chain]:
    """The parts of the stream of ``hcspins sample``."""
    # The first header is read whatever the count, so that the program may refuse it in its own words.
    sent = 0
    while sent == 0 or sent < count:
        header = answer.header()
        bonds = answer.array((header["bonds"], 2), np.int32).astype(np.intp)
        yield _Chain(header["count"], bonds, _arrays(answer, header))
        sent += header["count"]


def _arrays(answer: Answer, header: dict[str, Any]) -> Iterator[Floats]:
    shape = (header["sites"], header["components"])
    for _ in range(header["count"]):
        yield answer.array(shape, np.float64)


def _as_floats(result: Any) -> Floats:
    numbers = np.asarray(result)
    if numbers.dtype.kind == "c":
        raise BadInputError("the observable is complex: return its real and imaginary parts as an array, or its modulus")
    if numbers.dtype.kind not in "biuf":
        raise BadInputError(f"the observable must return a number or an array of numbers, not {type(result).__name__}")
    return numbers.astype(np.float64, copy=False)


def _requires_two_arguments(function: Callable[..., Any]) -> bool:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        # Some built-in functions have no signature.
        return False
    positional = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
    return sum(parameter.kind in positional and parameter.default is parameter.empty for parameter in parameters) == 2
