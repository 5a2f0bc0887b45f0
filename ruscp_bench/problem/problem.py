"""An instance together with what each of its rows requires, and the side conditions on a plan."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from numbers import Real

import numpy as np

from ruscp_bench.problem.arrays import Bools, Floats, Ints
from ruscp_bench.problem.coverage import coverage
from ruscp_bench.problem.errors import InputError
from ruscp_bench.problem.instance import Instance
from ruscp_bench.problem.parameters import check_choice, check_number
from ruscp_bench.problem.spending import Spending

DEFAULT_ALPHA = 0.9
DEFAULT_GAMMA = 1
#: Typed data ties often, and ``1 - 0.9 < 0.1`` in floats, so the allowed miss has this much relative slack.
TIE_TOLERANCE = 1e-9
#: No row has more pairs than this, so a larger gamma means the same.
_LARGEST_GAMMA = 2**31


def check_requirement(alpha: object, gamma: object) -> None:
    """Raise `InputError` unless alpha lies in (0, 1] and gamma is an integer from 0 up."""
    if isinstance(alpha, bool) or not isinstance(alpha, Real) or not 0 < float(alpha) <= 1:
        raise InputError(f"alpha must be a number in (0, 1], not {alpha!r}")
    if isinstance(gamma, bool) or not isinstance(gamma, Real) or gamma < 0 or not float(gamma).is_integer():
        raise InputError(f"gamma must be an integer from 0 up, not {gamma!r}")


@dataclass(frozen=True, eq=False)
class Problem:
    """What a method solves. Build one with `of`.

    Attributes
    ----------
    instance
        The costs and probabilities.
    alpha, gamma
        For each row: the coverage required, and how many of its probabilities may deviate.
    require, forbid
        The labels of the columns that a plan must hold, beside the instance's own, and must not hold.
    uncoverable
        Whether a row that no allowed plan covers makes the problem "infeasible", or is to "skip".
    budget
        If given, a plan may cost at most this, and is to leave the least weight of rows uncovered.
    spending
        Only in the `reduced` form of a problem with a budget: that budget, as a constraint on its covers.
    """

    instance: Instance
    alpha: Floats
    gamma: Ints
    require: tuple[str, ...] = ()
    forbid: tuple[str, ...] = ()
    uncoverable: str = "infeasible"
    budget: float | None = None
    spending: Spending | None = None

    def __post_init__(self) -> None:
        if self.budget is not None:
            check_number("budget", self.budget, 0)
            object.__setattr__(self, "budget", float(self.budget) + 0.0)  # 4 and 4.0 must hash alike.
        check_choice("uncoverable", self.uncoverable, ("infeasible", "skip"))
        for j in np.flatnonzero(self.required & self.forbidden):
            source = "by the instance's file" if self.instance.required[j] else "by require"
            raise InputError(f"forbid: column {self.instance.columns[j]!r} is also required {source}")

    @classmethod
    def of(
        cls,
        instance: Instance,
        alpha: float = DEFAULT_ALPHA,
        gamma: int = DEFAULT_GAMMA,
        *,
        require: Iterable[object] = (),
        forbid: Iterable[object] = (),
        uncoverable: str = "infeasible",
        budget: float | None = None,
    ) -> Problem:
        """Apply `alpha` and `gamma` to the rows that have none of their own. Labels are compared as text."""
        check_requirement(alpha, gamma)
        gammas = np.where(np.isnan(instance.gamma), float(gamma), instance.gamma)
        return cls(
            instance,
            np.where(np.isnan(instance.alpha), float(alpha), instance.alpha),
            np.minimum(gammas, _LARGEST_GAMMA).astype(np.int64),
            _labels("require", require),
            _labels("forbid", forbid),
            uncoverable,
            budget,
        )

    @cached_property
    def required(self) -> Bools:
        """For each column, whether a plan must hold it."""
        return self.instance.required | self.instance.marked_columns("require", self.require)

    @cached_property
    def forbidden(self) -> Bools:
        return self.instance.marked_columns("forbid", self.forbid)

    @cached_property
    def skipped(self) -> Bools:
        """For each row, whether it is left out: even all allowed columns together fail it."""
        if self.uncoverable == "skip":
            return ~coverage(self, ~self.forbidden).covered
        return np.zeros(self.instance.n_rows, dtype=np.bool_)

    @property
    def has_side_conditions(self) -> bool:
        marked = self.required.any() or self.forbidden.any() or self.skipped.any()
        return bool(marked) or self.budget is not None

    @cached_property
    def reduced(self) -> Problem:
        """The covering problem with the same optimum and no side conditions, which is all that a method sees.

        Forbidden columns and skipped rows are gone, and each required column alone covers a new row. With a
        budget, the columns cost nothing but count in `spending`, and each row gets a column that excuses it.
        """
        if not self.has_side_conditions:
            return self
        if leaves_no_choice(self):
            raise InputError(f"{self.instance.name}: the settings leave nothing to solve")
        old, columns, rows = self.instance, ~self.forbidden, rows_that_matter(self)
        pairs, required = rows[old.row] & columns[old.column], np.flatnonzero(self.required)
        excused = np.flatnonzero(rows & (self.budget is not None))
        new_row, new_column = np.cumsum(rows) - 1, np.cumsum(columns) - 1
        certain = np.zeros(len(required) + len(excused))
        new = Instance.from_pairs(
            np.concatenate(
                (new_row[old.row[pairs]], rows.sum() + np.arange(len(required)), new_row[excused])
            ),
            np.append(new_column[np.append(old.column[pairs], required)], columns.sum() + new_row[excused]),
            np.append(old.p[pairs], certain),
            np.append(old.deviation[pairs], certain),
            cost=np.append(old.cost[columns] * (self.budget is None), old.weight[excused]),
            alpha=np.append(self.alpha[rows], np.full(len(required), DEFAULT_ALPHA)),
            gamma=np.append(self.gamma[rows], np.zeros(len(required))),
            rows=[*compress(old.rows, rows), *_new_labels("requires ", old.rows, old.columns, required)],
            columns=[
                *compress(old.columns, columns),
                *_new_labels("excuses ", old.columns, old.rows, excused),
            ],
            name=old.name,
        )
        if self.budget is None:
            return Problem.of(new)
        cost = np.pad(old.cost[columns], (0, len(excused)))
        return replace(
            Problem.of(new), spending=Spending(self.budget, cost, np.arange(len(cost)) >= columns.sum())
        )

    @property
    def allowed_miss(self) -> Floats:
        """The largest worst-case miss probability at which each row counts as covered."""
        return (1 - self.alpha) * (1 + TIE_TOLERANCE)

    @cached_property
    def content_hash(self) -> str:
        """A digest of labels and numbers, whatever the instance's name and the order of its lines."""
        ordered = self._reordered(_label_order(self.instance.rows), _label_order(self.instance.columns))
        data = ordered.instance
        digest = hashlib.sha256(json.dumps([data.rows, data.columns]).encode())
        for integers in (data.indptr, data.column, ordered.gamma):
            digest.update(integers.astype("<i8").tobytes())
        for floats in (data.cost, data.p, data.deviation, ordered.alpha):
            digest.update(floats.astype("<f8").tobytes())
        if self.budget is not None:  # A skipped row counts as uncovered, so skipping changes nothing.
            digest.update(np.concatenate((ordered.required, ordered.forbidden)).tobytes())
            digest.update(np.append(data.weight, self.budget).astype("<f8").tobytes())
        elif self.has_side_conditions:
            marked = (ordered.required, ordered.forbidden, ordered.skipped)
            digest.update(np.concatenate(marked).tobytes())
        return digest.hexdigest()[:32]

    def permuted(self, seed: int) -> Problem:
        """The same problem with rows and columns shuffled. Seed 0 leaves them as they are."""
        if seed == 0:
            return self
        rng = np.random.default_rng(seed)
        return self._reordered(
            rng.permutation(self.instance.n_rows), rng.permutation(self.instance.n_columns)
        )

    def _reordered(self, rows: Ints, columns: Ints) -> Problem:
        old = self.instance
        new = Instance.from_pairs(
            np.argsort(rows)[old.row],
            np.argsort(columns)[old.column],
            old.p,
            old.deviation,
            cost=old.cost[columns],
            alpha=old.alpha[rows],
            gamma=old.gamma[rows],
            rows=[old.rows[i] for i in rows.tolist()],
            columns=[old.columns[j] for j in columns.tolist()],
            name=old.name,
            required=old.required[columns],
            weight=old.weight[rows],
        )
        spending = self.spending and self.spending.take(columns)
        return replace(self, instance=new, alpha=self.alpha[rows], gamma=self.gamma[rows], spending=spending)


def rows_that_matter(problem: Problem) -> Bools:
    """The rows that a plan must cover or, with a budget, gains by covering."""
    return ~problem.skipped if problem.budget is None else problem.instance.weight > 0


def leaves_no_choice(problem: Problem) -> bool:
    """Whether there is no column to choose, or no reason to choose one."""
    return bool(problem.forbidden.all() or not (rows_that_matter(problem).any() or problem.required.any()))


def _new_labels(prefix: str, taken: tuple[str, ...], labels: tuple[str, ...], indices: Ints) -> list[str]:
    while any(label.startswith(prefix) for label in taken):
        prefix = f"_{prefix}"
    return [prefix + labels[k] for k in indices.tolist()]


def _labels(key: str, labels: Iterable[object]) -> tuple[str, ...]:
    if not isinstance(labels, Iterable) or isinstance(labels, Mapping):
        raise InputError(f"{key} must be a list of column labels, not {labels!r}")
    return (labels,) if isinstance(labels, str) else tuple(sorted(set(map(str, labels))))


def _label_order(labels: tuple[str, ...]) -> Ints:
    return np.array(sorted(range(len(labels)), key=labels.__getitem__), dtype=np.int64)
