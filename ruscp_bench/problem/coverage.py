"""Coverage, computed on the probabilities themselves.

This validates every answer, so it shares no code with the formulations and does not use their log form.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ruscp_bench.problem.arrays import Bools, Floats, Ints, order_within_rows
from ruscp_bench.problem.instance import Instance


class Demands(Protocol):
    """What the check needs of a `Problem`, which itself asks the check which rows can be covered."""

    @property
    def instance(self) -> Instance: ...
    @property
    def alpha(self) -> Floats: ...
    @property
    def gamma(self) -> Ints: ...
    @property
    def allowed_miss(self) -> Floats: ...
    @property
    def skipped(self) -> Bools: ...


@dataclass(frozen=True, eq=False)
class Coverage:
    """How well a set of columns covers each row.

    Attributes
    ----------
    nominal, worst_case
        Each row's chance of being reached, with no deviation and with the worst gamma of them.
    covered
        Whether each row meets its alpha in the worst case.
    deviating
        The indices of the pairs that take their upper value in the worst case, row by row, worst first.
    """

    nominal: Floats
    worst_case: Floats
    covered: Bools
    deviating: Ints


@dataclass(frozen=True)
class Shortfall:
    """A row that is not covered.

    Attributes
    ----------
    row, alpha, coverage
        Its label, the coverage that it needs, and the worst-case coverage that it reaches.
    """

    row: str
    alpha: float
    coverage: float

    def __str__(self) -> str:
        return f"row {self.row!r} reaches {self.coverage:.10g} and needs {self.alpha:.10g}"


@dataclass(frozen=True)
class SkippedRow:
    """A row that no allowed plan covers, and that ``uncoverable="skip"`` left out.

    Attributes
    ----------
    row, alpha
        Its label, and the coverage that it needs.
    best, coverage
        Its worst-case coverage by every allowed column, and by the chosen ones; None without a plan.
    """

    row: str
    alpha: float
    best: float
    coverage: float | None

    def __str__(self) -> str:
        gets = "" if self.coverage is None else f", and gets {self.coverage:.6g}"
        return f"row {self.row!r} needs {self.alpha:.10g}, could get {self.best:.10g}{gets}"


def coverage(problem: Demands, chosen: Bools) -> Coverage:
    """The coverage of every row by the columns marked in `chosen`."""
    return coverage_by(problem, np.flatnonzero(chosen[problem.instance.column]))


def coverage_by(problem: Demands, pairs: Ints) -> Coverage:
    """The coverage of every row by the pairs with these rising indices."""
    instance = problem.instance
    p, upper = instance.p[pairs], instance.upper[pairs]
    # A deviation multiplies the miss by upper / p, so the smallest p / upper is the worst.
    order = order_within_rows(instance.row[pairs], np.divide(p, upper, out=np.ones_like(p), where=upper > 0))
    pairs, p, upper = pairs[order], p[order], upper[order]
    row = instance.row[pairs]
    rank = np.arange(len(row)) - np.searchsorted(row, row)
    deviates = (rank < problem.gamma[row]) & (upper > p)
    miss = _miss(row, np.where(deviates, upper, p), instance.n_rows)
    return Coverage(
        1 - _miss(row, p, instance.n_rows), 1 - miss, miss <= problem.allowed_miss, pairs[deviates]
    )


def shortfalls(problem: Demands, chosen: Bools) -> tuple[Shortfall, ...]:
    """The rows that `chosen` fails to cover, weakest first. Skipped rows do not count."""
    instance, used = problem.instance, chosen[problem.instance.column]
    # Most rows are covered by a wide margin even if every probability deviates, which takes no sorting.
    at_most = _miss(instance.row, np.where(used, instance.upper, 1.0), instance.n_rows)
    doubtful = (2 * at_most >= problem.allowed_miss) & ~problem.skipped
    result = coverage_by(problem, np.flatnonzero(used & doubtful[instance.row]))
    short = np.flatnonzero(doubtful & ~result.covered)
    short = short[np.argsort(result.worst_case[short], kind="stable")]
    return tuple(
        Shortfall(instance.rows[i], float(problem.alpha[i]), float(result.worst_case[i])) for i in short
    )


def _miss(row: Ints, probability: Floats, n_rows: int) -> Floats:
    product = np.ones(n_rows)
    np.multiply.at(product, row, probability)
    # A long product underflows to 0, which alpha = 1 would take for certainty.
    certain = np.bincount(row[probability == 0], minlength=n_rows) > 0
    return np.where(certain, 0.0, np.maximum(product, np.finfo(np.float64).tiny))
