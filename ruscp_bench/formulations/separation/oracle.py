"""The sorted-deviation oracle: the worst set U of deviating columns, for every row at once."""

from dataclasses import dataclass

import numpy as np

from ruscp_bench.formulations.compiled import compiled, compiled_leaf
from ruscp_bench.formulations.log_form import LogForm, near_miss_cuts
from ruscp_bench.model import Effects, Rows
from ruscp_bench.model.model import Where
from ruscp_bench.problem.arrays import Floats, Ints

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
    return Rows(*_worst_case_entries(form, y, rows), np.ones(len(rows)))


@compiled
def violations(form: LogForm, y: Floats) -> Floats:
    """By how much each row falls short of 1 when its gamma largest ``d y`` are lost."""
    result = np.empty(len(form.gamma))
    nonzeros, deviations = np.empty(len(y), np.int64), np.empty(len(y))
    for i in range(len(form.gamma)):
        result[i] = 1 - _worst_activity(form, y, i, nonzeros, deviations)
    return result


@compiled_leaf
def _worst_activity(form: LogForm, y: Floats, i: int, nonzeros: Ints, deviations: Floats) -> float:
    count = 0
    for k in range(form.indptr[i], form.indptr[i + 1]):
        if y[form.column[k]] > 0:
            nonzeros[count], deviations[count] = k, form.deviation[k] * y[form.column[k]]
            count += 1
    # Only terms from 0 up are added: (1 + 0.3) - 0.3 can round below 1, and would reject a true cover.
    total = 0.0
    for left in range(form.gamma[i], 0, -1):
        if count == 0:
            break
        worst = count - 1
        if left < count:
            for q in range(count - 1):
                if deviations[q] > deviations[worst]:
                    worst = q
        k = nonzeros[worst]
        total += (form.nominal[k] - form.deviation[k]) * y[form.column[k]]
        count -= 1
        nonzeros[worst], deviations[worst] = nonzeros[count], deviations[count]
    for q in range(count):
        total += form.nominal[nonzeros[q]] * y[form.column[nonzeros[q]]]
    return total


@compiled
def _worst_case_entries(form: LogForm, y: Floats, rows: Ints) -> tuple[Ints, Ints, Floats]:
    indptr = np.zeros(len(rows) + 1, np.int64)
    for r, i in enumerate(rows):
        indptr[r + 1] = indptr[r] + form.indptr[i + 1] - form.indptr[i]
    indices, values = np.empty(indptr[-1], np.int64), np.empty(indptr[-1])
    deviates = np.zeros(indptr[-1], np.bool_)
    for r, i in enumerate(rows):
        shift = form.indptr[i] - indptr[r]
        for q in range(indptr[r], indptr[r + 1]):
            indices[q], values[q] = form.column[q + shift], form.nominal[q + shift]
        for _ in range(form.gamma[i]):
            # Among equal d y the larger d wins, so a short U fills up with the largest remaining deviations.
            worst, worst_key = -1, (0.0, 0.0)
            for q in range(indptr[r], indptr[r + 1]):
                key = (form.deviation[q + shift] * max(y[indices[q]], 0.0), form.deviation[q + shift])
                if not deviates[q] and key > worst_key:
                    worst, worst_key = q, key
            if worst < 0:
                break
            deviates[worst] = True
            values[worst] -= form.deviation[worst + shift]
    return indptr, indices, values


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
        cuts = worst_case_cuts(self.form, rounded, short)
        clear = cuts.slack(y) < -_CLEAR_VIOLATION
        self.effects.add("cuts_oracle", int(clear.sum()))
        if clear.all():
            return cuts
        self.effects.add("cuts_near_miss", int((~clear).sum()))
        near_misses = near_miss_cuts(self.form, short[~clear], y > 0.5)
        return Rows.stack([cuts.take(np.flatnonzero(clear)), near_misses])

    def tighten(self, y: Floats) -> Rows:
        cuts = oracle(self.form, y, self.min_violation, self.max_cuts)
        self.effects.add("cuts_oracle", len(cuts))
        return cuts

    def propose(self) -> Floats | None:
        return None
