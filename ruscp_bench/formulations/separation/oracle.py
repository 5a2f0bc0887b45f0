"""The sorted-deviation oracle: the worst set U of deviating columns, for every row at once."""

from dataclasses import dataclass

import numpy as np

from ruscp_bench.formulations.compiled import compiled
from ruscp_bench.formulations.log_form import LogForm, near_miss_cuts
from ruscp_bench.formulations.violations import violations
from ruscp_bench.model import Effects, Rows
from ruscp_bench.model.model import Where
from ruscp_bench.problem.arrays import Bools, Floats, Ints

#: A solver is sure to notice a violation of this size; its own tolerance is near 1e-6.
_CLEAR_VIOLATION = 1e-4


def oracle(form: LogForm, y: Floats, min_violation: float = 0.0, max_cuts: int | None = None) -> Rows:
    """For the rows that `y` breaks by more than `min_violation`, the inequality of their worst U."""
    return worst_case_cuts(form, y, most_violated(violations(form, y), min_violation, max_cuts))


def most_violated(violation: Floats, min_violation: float, max_cuts: int | None) -> Ints:
    """The indices of at most `max_cuts` violations above `min_violation`, the largest ones."""
    rows = np.flatnonzero(violation > min_violation)
    if max_cuts is None or len(rows) <= max_cuts:
        return rows
    return rows[np.argsort(-violation[rows], kind="stable")[:max_cuts]]


def worst_case_cuts(form: LogForm, y: Floats, rows: Ints) -> Rows:
    """``sum a y - sum over U of d y >= 1`` for each of `rows`, with the U that is worst for `y`."""
    lengths = form.indptr[rows + 1] - form.indptr[rows]
    indptr = np.concatenate(([0], np.cumsum(lengths)))
    indices, values = np.empty(indptr[-1], np.int64), np.empty(indptr[-1])
    _fill_worst_cases(form, y, rows, indices, values, np.zeros(indptr[-1], np.bool_))
    return Rows(indptr, indices, values, np.ones(len(rows)))


@compiled
def _fill_worst_cases(
    form: LogForm, y: Floats, rows: Ints, indices: Ints, values: Floats, in_u: Bools
) -> None:
    end = 0
    for i in rows:
        first, shift = end, form.indptr[i] - end
        end = form.indptr[i + 1] - shift
        for q in range(first, end):
            indices[q], values[q] = form.column[q + shift], form.nominal[q + shift]
        for _ in range(form.gamma[i]):
            # Among equal d y the larger d wins, so a short U fills up with the largest remaining deviations.
            worst, worst_dy, worst_d = -1, 0.0, 0.0
            for q in range(first, end):
                d = form.deviation[q + shift]
                dy = d * y[indices[q]] if y[indices[q]] > 0 else 0.0
                if not in_u[q] and (dy > worst_dy or (dy == worst_dy and d > worst_d)):
                    worst, worst_dy, worst_d = q, dy, d
            if worst < 0:
                break
            in_u[worst] = True
            values[worst] -= worst_d


@dataclass(frozen=True, eq=False)
class OracleSeparator:
    """Separates with the sorted-deviation oracle alone."""

    form: LogForm
    effects: Effects
    where: Where
    max_cuts: int | None
    min_violation: float

    def accepts(self, y: Floats) -> bool:
        return not np.any(violations(self.form, np.rint(y)) > 0)

    def reject(self, y: Floats) -> Rows:
        rounded = np.rint(y)
        short = most_violated(violations(self.form, rounded), 0.0, self.max_cuts)
        if len(short) == 0:
            return Rows.empty()
        cuts = worst_case_cuts(self.form, rounded, short).relaxed()
        clear = cuts.slack(y) < -_CLEAR_VIOLATION
        self.effects.add("cuts_oracle", int(clear.sum()))
        if clear.all():
            return cuts
        self.effects.add("cuts_near_miss", int((~clear).sum()))
        near_misses = near_miss_cuts(self.form, short[~clear], y > 0.5)
        return Rows.stack([cuts.take(np.flatnonzero(clear)), near_misses])

    def tighten(self, y: Floats) -> Rows:
        cuts = oracle(self.form, y, self.min_violation, self.max_cuts).relaxed()
        if cuts:  # One that the rounding has satisfied would be found again and again.
            cuts = cuts.take(np.flatnonzero(cuts.slack(y) < -self.min_violation))
        self.effects.add("cuts_oracle", len(cuts))
        return cuts

    def violated(self, y: Floats) -> Rows:
        """Every robust row that a fractional point breaks."""
        return oracle(self.form, y, 1e-7)

    def propose(self) -> Floats | None:
        return None
