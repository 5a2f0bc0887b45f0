"""Sparse inequalities."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

#: With multiples of this as coefficients, a set meets a row or misses it by far more than a solver's
#: tolerance of 1e-6. The solver then cannot take a near miss for a solution, and discard the optimum for it.
GRID = 2.0**-16


@dataclass(frozen=True, eq=False)
class Rows:
    """Inequalities ``values . x[indices] >= rhs``, in compressed sparse rows. See also `from_entries`.

    Attributes
    ----------
    indptr, indices, values, rhs
        Row i has the entries from ``indptr[i]`` up to ``indptr[i + 1]``, and the right-hand side ``rhs[i]``.
    """

    indptr: NDArray[np.int64]
    indices: NDArray[np.int64]
    values: NDArray[np.float64]
    rhs: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.rhs)

    def __iter__(self) -> Iterator[tuple[list[int], list[float], float]]:
        """Each row's indices, values and right-hand side, as plain Python numbers."""
        starts = self.indptr.tolist()
        for start, end, rhs in zip(starts, starts[1:], self.rhs.tolist(), strict=False):
            yield self.indices[start:end].tolist(), self.values[start:end].tolist(), rhs

    @cached_property
    def row(self) -> NDArray[np.int64]:
        """The row of each entry."""
        return np.repeat(np.arange(len(self), dtype=np.int64), np.diff(self.indptr))

    @classmethod
    def from_entries(cls, row: ArrayLike, index: ArrayLike, value: ArrayLike, rhs: ArrayLike) -> Rows:
        """Build rows from (row, variable, coefficient) entries in any order, each at most once."""
        rows, sides = np.asarray(row, dtype=np.int64), np.asarray(rhs, dtype=np.float64)
        values = np.asarray(value, dtype=np.float64)
        order = np.argsort(rows, kind="stable")
        order = order[values[order] != 0]
        lengths = np.bincount(rows[order], minlength=len(sides))
        return cls(_starts(lengths), np.asarray(index, dtype=np.int64)[order], values[order], sides)

    @classmethod
    def empty(cls) -> Rows:
        return cls(np.zeros(1, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros(0), np.zeros(0))

    @classmethod
    def stack(cls, blocks: Sequence[Rows]) -> Rows:
        """The rows of all the blocks, in order."""
        blocks = blocks or [cls.empty()]
        return cls(
            _starts(np.concatenate([np.diff(block.indptr) for block in blocks])),
            np.concatenate([block.indices for block in blocks]),
            np.concatenate([block.values for block in blocks]),
            np.concatenate([block.rhs for block in blocks]),
        )

    def take(self, rows: NDArray[np.int64]) -> Rows:
        """The rows with the given indices, in that order."""
        lengths = self.indptr[rows + 1] - self.indptr[rows]
        indptr = _starts(lengths)
        entries = np.repeat(self.indptr[rows] - indptr[:-1], lengths) + np.arange(indptr[-1])
        return Rows(indptr, self.indices[entries], self.values[entries], self.rhs[rows])

    def restricted(self, keep: NDArray[np.bool_]) -> Rows:
        """The rows with the other variables at 0, and those marked in `keep` numbered from 0 again."""
        entries = keep[self.indices]
        indptr = _starts(np.bincount(self.row[entries], minlength=len(self)))
        return Rows(indptr, (np.cumsum(keep) - 1)[self.indices[entries]], self.values[entries], self.rhs)

    def without(self, known: Rows) -> Rows:
        """Less the rows that repeat a `known` one, up to a factor. Rarely another goes too."""
        x = np.random.default_rng(0).random(max(rows.indices.max(initial=0) for rows in (self, known)) + 1)
        own, others = (rows.slack(x) / np.maximum(rows.rhs, 1) for rows in (self, known))
        return self.take(np.flatnonzero(~np.isin(own, others)))

    def relaxed(self) -> Rows:
        """The rows with each coefficient rounded up to a multiple of 2^-16, which leaves no near ties.

        They keep every solution and admit a few near misses, which a guard or a separator must cut off.
        """
        return replace(self, values=rounded_up(self.values))

    def slack(self, x: NDArray[np.float64]) -> NDArray[np.float64]:
        """By how much `x` exceeds each right-hand side: negative where it breaks the row."""
        return np.bincount(self.row, self.values * x[self.indices], minlength=len(self)) - self.rhs


def rounded_up(values: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.ceil(values / GRID) * GRID


def _starts(lengths: NDArray[np.int64]) -> NDArray[np.int64]:
    starts = np.zeros(len(lengths) + 1, dtype=np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts
