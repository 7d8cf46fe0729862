"""The program's rules for errors: blocks, the jackknife, and bunches. docs/analysis.md describes them.

This follows src/HardcoreSpins.Analysis/Statistics, and the tests hold the two together. Unlike there, an observable may be an
array, each element of which gets its own error.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_BLOCKS_OF_A_POINT = 256
_FEWEST_BLOCKS_OF_A_REPLICA = 16
_FEWEST_BUNCHES = 8
_FEWEST_INDEPENDENT_BUNCHES = 24

# Neighbouring bunches count as correlated beyond so many standard errors, and as clearly so beyond the second number.
_CORRELATED = 2.5
_CLEARLY_CORRELATED = 3.5

# The program's sines and cosines are good to this, so no error is below this share of its value.
_ACCURACY = 5e-12


class Estimate(NamedTuple):
    """A value and its standard error. Both are numbers, or both are arrays of the observable's shape.

    An error is NaN where the data give none. Both are NaN where the observable is not finite on every jackknife sample.
    """

    value: Any
    error: Any


class Blocks:
    """One replica's series, averaged into blocks while it arrives. Its memory does not grow with the series.

    Attributes:
        lengths: The entries in each block. All but the last have the same power of two.
    """

    def __init__(self, count: int, replicas: int) -> None:
        capacity = max(_FEWEST_BLOCKS_OF_A_REPLICA, _BLOCKS_OF_A_POINT // replicas // 2 * 2)
        self._length = 1
        while self._length * capacity < count:
            self._length *= 2
        self.lengths = np.diff([*range(0, count, self._length), count]).astype(np.float64)
        self._added = 0

        # The first entry, and each block's sum of the differences from it. These keep the digits of a series that hardly varies.
        self._first: Floats = np.empty(0)
        self._sums: Floats = np.empty(0)

    @classmethod
    def of(cls, series: Floats, replicas: int) -> Blocks:
        """The blocks of a whole series, whose entries lie along the first axis."""
        blocks = cls(len(series), replicas)
        blocks._first = series[0]
        blocks._sums = np.add.reduceat(series - series[0], range(0, len(series), blocks._length))
        return blocks

    @property
    def means(self) -> Floats:
        """Each block's mean, along the first axis."""
        return self._first + self._sums / _along_first_axis(self.lengths, self._sums)

    def add(self, entry: Floats) -> None:
        """Takes the series' next entry."""
        if self._added == 0:
            self._first = entry.copy()
            self._sums = np.zeros((len(self.lengths), *entry.shape))
        self._sums[self._added // self._length] += entry - self._first
        self._added += 1


class Analysis(NamedTuple):
    """An observable's value and error.

    Attributes:
        has_converged: False if some element is correlated over so much of the series that its error may be too small.
    """

    value: Floats
    error: Floats
    has_converged: bool


def analyse(replicas: Sequence[Blocks], observable: Callable[[Floats], Floats]) -> Analysis:
    """A function of the means of all replicas, with its error widened where their blocks are correlated."""
    lengths = np.concatenate([blocks.lengths for blocks in replicas])
    with np.errstate(all="ignore"):
        value, deviations = _jackknife(np.concatenate([blocks.means for blocks in replicas]), lengths, observable)
        if len(lengths) == 1:
            return Analysis(value, np.full_like(value, np.nan), has_converged=True)
        error, has_converged = _bunched_error(deviations, lengths)
    is_rounding = error <= _ACCURACY * np.abs(value)
    return Analysis(value, _at_least_accuracy(value, error), bool(np.all(has_converged | is_rounding)))


def analyse_samples(samples: Sequence[Blocks], observable: Callable[[Floats], Floats]) -> Analysis:
    """A function of the means over samples of disorder. Each sample is one independent block, and all weigh the same."""
    means = np.array([_mean(blocks.means, blocks.lengths) for blocks in samples])
    weights = np.ones(len(samples))
    with np.errstate(all="ignore"):
        value, deviations = _jackknife(means, weights, observable)
        error = _level(_centred(deviations, weights), weights).error if len(samples) > 1 else np.full_like(value, np.nan)
    return Analysis(value, _at_least_accuracy(value, error), has_converged=True)


def _at_least_accuracy(value: Floats, error: Floats) -> Floats:
    # A constant series keeps its error of 0.
    raised = np.where(error > 0, np.maximum(error, _ACCURACY * np.abs(value)), error)
    return np.where(np.isnan(value), np.nan, raised)


def _mean(means: Floats, lengths: Floats) -> Floats:
    # Summing differences from the first block keeps the digits of a series that hardly varies.
    return np.asarray(means[0] + (_along_first_axis(lengths, means) * (means - means[0])).sum(axis=0) / lengths.sum())


def _centred(deviations: Floats, lengths: Floats) -> Floats:
    return np.asarray(deviations - deviations.sum(axis=0) * _along_first_axis(lengths, deviations) / lengths.sum())


def _jackknife(means: Floats, lengths: Floats, observable: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
    """The observable's value, and how far each block pulls it. For a plain mean, that is its entries' total distance from it."""
    total = lengths.sum()
    mean = _mean(means, lengths)
    value = observable(mean)
    deviations = np.zeros((len(lengths), *value.shape))
    if len(lengths) > 1:
        for block, length in enumerate(lengths):
            others = total - length
            without = observable(mean - length / others * (means[block] - mean))
            deviations[block] = others * (value - without)
    is_defined = np.isfinite(value) & np.isfinite(deviations).all(axis=0)
    return np.where(is_defined, value, np.nan), deviations


class _Level(NamedTuple):
    """The plain jackknife error with the blocks bunched to one length, and the correlation of neighbouring bunches."""

    bunches: int
    error: Floats
    correlation: Floats

    def is_correlated(self, sigmas: float) -> NDArray[np.bool_]:
        return np.asarray(self.correlation * np.sqrt(self.bunches) > sigmas)


def _bunched_error(deviations: Floats, lengths: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """The error at the first level from which on no correlation shows, or else at the last; and whether it has converged."""
    sums = _centred(deviations, lengths)
    levels = [_level(sums, lengths)]
    while len(lengths) >= 2 * _FEWEST_BUNCHES:
        pairs = range(0, len(lengths), 2)
        sums = np.add.reduceat(sums, pairs)
        lengths = np.add.reduceat(lengths, pairs)
        levels.append(_level(sums, lengths))

    chosen = np.zeros(deviations.shape[1:], dtype=int)
    for index, level in enumerate(levels):
        chosen = np.where(level.is_correlated(_CORRELATED), min(index + 1, len(levels) - 1), chosen)
    error = np.choose(chosen, [level.error * np.sqrt(1 + 2 * np.maximum(0, level.correlation)) for level in levels])

    shortest = levels[0]
    independent_bunches = shortest.bunches * (shortest.error / error) ** 2
    return error, ~shortest.is_correlated(_CLEARLY_CORRELATED) | (independent_bunches >= _FEWEST_INDEPENDENT_BUNCHES)


def _level(sums: Floats, lengths: Floats) -> _Level:
    total = lengths.sum()
    # Measuring from the overall mean takes the share length/total off a bunch's expected square.
    squares = (sums * sums * total / (total - _along_first_axis(lengths, sums))).sum(axis=0)
    neighbours = (sums[1:] * sums[:-1]).sum(axis=0)

    # For the same reason, independent bunches show a correlation of −1/count.
    count = len(lengths)
    correlation = np.where((squares > 0) & (count >= _FEWEST_BUNCHES), neighbours / squares + 1 / count, 0)
    return _Level(count, np.sqrt(squares) / total, correlation)


def _along_first_axis(numbers: Floats, like: Floats) -> Floats:
    return numbers.reshape((-1,) + (1,) * (like.ndim - 1))
