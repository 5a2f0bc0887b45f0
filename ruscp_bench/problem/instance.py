"""The data of a covering problem: sparse miss probabilities and column costs."""

from __future__ import annotations

import difflib
import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ruscp_bench.problem.arrays import Bools, Floats, Ints, entry_rows, row_pointers
from ruscp_bench.problem.errors import InputError

#: How far p + deviation may pass 1 through the rounding of typed decimals.
ROUNDING = 1e-12
#: Solvers read 1e20 as infinity, and sums of larger costs than this are no longer exact.
MAX_COST = 1e12


@dataclass(frozen=True, eq=False)
class Instance:
    """Places (rows), stations (columns) and the listed pairs, in compressed sparse rows.

    Row i owns the pairs ``indptr[i]:indptr[i + 1]``, in rising order of column. A pair that is not
    listed always misses. Build one with `from_pairs` or `from_matrices`.

    Attributes
    ----------
    name, rows, columns
        The instance's name and labels, as the user typed them.
    cost, indptr
        Each column's cost, and where each row's pairs start.
    column, p, deviation
        For each pair: its column's index, its nominal miss probability, and how far that may rise.
    alpha, gamma
        For each row: its own requirement, or NaN where it has none.
    required
        For each column: whether every plan must hold it, like a station that exists already.
    weight
        For each row: what covering it is worth, such as its population. It matters only with a budget.
    """

    name: str
    rows: tuple[str, ...] = field(repr=False)
    columns: tuple[str, ...] = field(repr=False)
    cost: Floats = field(repr=False)
    indptr: Ints = field(repr=False)
    column: Ints = field(repr=False)
    p: Floats = field(repr=False)
    deviation: Floats = field(repr=False)
    alpha: Floats = field(repr=False)
    gamma: Floats = field(repr=False)
    required: Bools = field(default_factory=lambda: np.zeros(0, dtype=np.bool_), repr=False)
    weight: Floats = field(default_factory=lambda: np.zeros(0), repr=False)

    def __post_init__(self) -> None:
        if not self.required.any():
            object.__setattr__(self, "required", np.zeros(len(self.columns), dtype=np.bool_))
        if not len(self.weight):
            object.__setattr__(self, "weight", np.ones(len(self.rows)))
        self._check_shapes()
        self._check_values()

    @property
    def n_rows(self) -> int:
        return len(self.rows)

    @property
    def n_columns(self) -> int:
        return len(self.columns)

    @property
    def n_pairs(self) -> int:
        return len(self.column)

    @cached_property
    def row(self) -> Ints:
        """The row index of each pair."""
        return entry_rows(self.indptr)

    @cached_property
    def upper(self) -> Floats:
        """The highest miss probability of each pair."""
        return np.minimum(self.p + self.deviation, 1.0)

    @cached_property
    def matrix_hash(self) -> str:
        """A digest of the costs and the pattern of pairs, whatever the probabilities, labels and order.

        A column is known by its cost and its number of pairs, and a row by its columns. Two patterns can
        agree in all that if both are very regular; counting them as one only makes a test more cautious.
        """
        traits = np.column_stack([self.cost, np.bincount(self.column, minlength=self.n_columns)])
        kinds, kind = np.unique(traits, axis=0, return_inverse=True)
        kind = kind.ravel()  # NumPy 2.0.0 gives it a second axis
        digest = hashlib.shake_128(kinds.astype("<f8").tobytes() + np.bincount(kind).astype("<i8").tobytes())
        # A sum of random marks does not depend on their order, so the pairs need no sorting.
        marks, sums = np.frombuffer(digest.digest(8 * len(kinds)), "<u8"), np.zeros(self.n_rows, "<u8")
        np.add.at(sums, self.row, marks[kind][self.column])
        digest.update(np.sort(sums).tobytes())
        return digest.hexdigest(16)

    @classmethod
    def from_pairs(
        cls,
        row: ArrayLike,
        column: ArrayLike,
        p: ArrayLike,
        deviation: ArrayLike = 0.0,
        *,
        cost: ArrayLike = 1.0,
        alpha: ArrayLike = np.nan,
        gamma: ArrayLike = np.nan,
        rows: Iterable[object] | None = None,
        columns: Iterable[object] | None = None,
        name: str = "instance",
        required: ArrayLike = False,
        weight: ArrayLike = 1.0,
    ) -> Instance:
        """Build an instance from pairs in any order.

        Parameters
        ----------
        row, column
            Each pair's indices, from 0.
        p, deviation
            One value for each pair, or one for all.
        cost, required
            One value for each column, or one for all.
        alpha, gamma, weight
            One value for each row, or one for all. An alpha or gamma of NaN leaves it to the run's settings.
        rows, columns
            Labels. The default counts from "1" up to the largest index.
        """
        i, j = _indices(name, "row", row), _indices(name, "column", column)
        if len(i) != len(j):
            raise InputError(f"{name}: there are {len(i)} row indices but {len(j)} column indices")
        row_labels, column_labels = _labels(name, "row", rows, i), _labels(name, "column", columns, j)
        order = np.argsort(i * len(column_labels) + j, kind="stable")
        return cls(
            name=name,
            rows=row_labels,
            columns=column_labels,
            cost=_numbers(name, "cost", cost, len(column_labels)),
            indptr=row_pointers(i, len(row_labels)),
            column=j[order],
            p=_numbers(name, "p", p, len(i))[order],
            deviation=_numbers(name, "deviation", deviation, len(i))[order],
            alpha=_numbers(name, "alpha", alpha, len(row_labels)),
            gamma=_numbers(name, "gamma", gamma, len(row_labels)),
            required=_flags(name, "required", required, len(column_labels)),
            weight=_numbers(name, "weight", weight, len(row_labels)),
        )

    @classmethod
    def from_matrices(
        cls,
        p: ArrayLike,
        deviation: ArrayLike = 0.0,
        *,
        cost: ArrayLike = 1.0,
        name: str = "instance",
        weight: ArrayLike = 1.0,
    ) -> Instance:
        """Build an instance from dense rows x columns matrices, in which p = 1 means no pair."""
        try:
            nominal = np.asarray(p, dtype=np.float64)
            spread = np.broadcast_to(np.asarray(deviation, dtype=np.float64), nominal.shape)
            n_rows, n_columns = nominal.shape
        except (TypeError, ValueError):
            raise InputError(f"{name}: p and deviation must be matrices of numbers, of one shape") from None
        i, j = np.nonzero(nominal != 1)
        rows, columns = range(1, n_rows + 1), range(1, n_columns + 1)
        return cls.from_pairs(
            i, j, nominal[i, j], spread[i, j], cost=cost, rows=rows, columns=columns, name=name, weight=weight
        )

    def marked_columns(self, key: str, labels: Iterable[str]) -> Bools:
        """Whether each column is among `labels`. An unknown one is an `InputError` that names `key`."""
        wanted, known = dict.fromkeys(labels), set(self.columns)
        for label in wanted:
            if label not in known:
                close = difflib.get_close_matches(label, self.columns[:10_000], n=1)
                hint = f"Did you mean {close[0]!r}?" if close else f"Its first is {self.columns[0]!r}"
                raise InputError(f"{key}: {self.name} has no column {label!r}. {hint}")
        return np.array([label in wanted for label in self.columns], dtype=np.bool_)

    def _check_shapes(self) -> None:
        if not self.rows or not self.columns:
            raise InputError(f"{self.name}: an instance needs at least one row and one column")
        for kind, labels in (("row", self.rows), ("column", self.columns)):
            if len(set(labels)) < len(labels):
                repeated = Counter(labels).most_common(1)[0][0]
                raise InputError(f"{self.name}: the {kind} label {repeated!r} is used more than once")
        fits = (
            len(self.indptr) - 1 == len(self.alpha) == len(self.gamma) == len(self.weight) == self.n_rows
            and len(self.cost) == len(self.required) == self.n_columns
            and self.indptr[-1] == len(self.p) == len(self.deviation) == self.n_pairs
            and np.all((self.column >= 0) & (self.column < self.n_columns))
        )
        if not fits:
            raise InputError(f"{self.name}: the arrays do not fit the numbers of rows, columns and pairs")
        rising = np.diff(self.row * self.n_columns + self.column, prepend=-1) > 0
        self._require_of_pairs(rising, "the pair is listed twice, or out of order")

    def _check_values(self) -> None:
        self._require_of_pairs((self.p >= 0) & (self.p <= 1), "p must lie in [0, 1]")
        self._require_of_pairs(self.deviation >= 0, "deviation must be a number from 0 up")
        self._require_of_pairs(self.p + self.deviation <= 1 + ROUNDING, "p + deviation must not exceed 1")
        cost, alpha, gamma, weight = self.cost, self.alpha, self.gamma, self.weight
        integer = np.isfinite(gamma) & (gamma >= 0) & (gamma == np.floor(gamma))
        share = (alpha > 0) & (alpha <= 1)
        for kind, labels, values, valid, rule in (
            ("column", self.columns, cost, (cost >= 0) & (cost <= MAX_COST), "cost must lie in [0, 1e12]"),
            ("row", self.rows, alpha, np.isnan(alpha) | share, "alpha must lie in (0, 1]"),
            ("row", self.rows, gamma, np.isnan(gamma) | integer, "gamma must be an integer from 0 up"),
            ("row", self.rows, weight, (weight >= 0) & (weight <= MAX_COST), "weight must lie in [0, 1e12]"),
        ):
            if not valid.all():
                k = int(np.argmin(valid))
                raise InputError(f"{self.name}, {kind} {labels[k]!r}: {rule}, not {values[k]:g}")

    def _require_of_pairs(self, valid: Bools, rule: str) -> None:
        if not valid.all():
            k = int(np.argmin(valid))
            raise InputError(
                f"{self.name}, row {self.rows[self.row[k]]!r}, column {self.columns[self.column[k]]!r}: "
                f"{rule} (p = {self.p[k]:g}, deviation = {self.deviation[k]:g})"
            )


def _indices(name: str, kind: str, values: ArrayLike) -> Ints:
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and (array.dtype.kind not in "iu" or array.min() < 0)):
        raise InputError(f"{name}: {kind} must be a list of integer indices from 0 up; labels go in {kind}s=")
    return array.astype(np.int64)


def _labels(name: str, kind: str, labels: Iterable[object] | None, indices: Ints) -> tuple[str, ...]:
    needed = int(indices.max(initial=-1)) + 1
    texts = tuple(map(str, range(1, needed + 1) if labels is None else labels))
    if len(texts) < needed:
        raise InputError(f"{name}: {kind} index {needed - 1} has no label; there are only {len(texts)}")
    return texts


def _flags(name: str, key: str, values: ArrayLike, size: int) -> Bools:
    numbers = _numbers(name, key, values, size)
    if not np.isin(numbers, (0, 1)).all():
        raise InputError(f"{name}: {key} must be true or false for each column")
    return numbers.astype(np.bool_)


def _numbers(name: str, key: str, values: ArrayLike, size: int) -> Floats:
    try:
        # Adding 0 copies, and turns -0.0 into the 0.0 that content hashes expect.
        return np.broadcast_to(np.asarray(values, dtype=np.float64), (size,)) + 0.0
    except (TypeError, ValueError):
        raise InputError(f"{name}: {key} must be one number or {size} numbers") from None
