"""Rows that one linear constraint describes exactly, and that so need no oracle and no dual block."""

import numpy as np

from ruscp_bench.formulations.compiled import compiled
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.separation.cardinality import DEMAND, fewest_together
from ruscp_bench.model.rows import GRID, rounded_up
from ruscp_bench.problem.arrays import Bools, Floats, Ints

#: A sum of this much reaches 1 in whatever order it is added.
_SURELY = 1 + 1e-12


def linear_where_exact(form: LogForm) -> LogForm:
    """The same covers, with gamma 0 in each row that is a cardinality constraint or a knapsack in disguise.

    Each row must be sorted by falling deviation, and stays so.
    """
    row, deviated, k = form.row, form.nominal - form.deviation, fewest_together(form)
    alone = deviated >= 1
    counted = _always_cover(form, alone, k.astype(np.int64)) & (k * k * GRID <= 1)
    # A column that falls short alone by a hair is left out of k, so its row must stay as it is.
    counted[row[~alone & (deviated >= DEMAND)]] = False
    knapsack = form._replace(nominal=deviated, gamma=np.zeros_like(form.gamma))
    linear = counted | _always_cover(knapsack, alone, form.gamma + 1)
    if not linear.any():
        return form
    share = rounded_up((k > 0) / np.maximum(k, 1))[row]
    a = np.where(counted[row], np.where(alone, 1.0, share), np.where(linear[row], deviated, form.nominal))
    kept = np.flatnonzero((a > 0) | ~linear[row])
    d = np.where(linear[row], 0.0, form.deviation)
    indptr = np.searchsorted(kept, form.indptr)
    return LogForm(indptr, form.column[kept], a[kept], d[kept], np.where(linear, 0, form.gamma))


def _always_cover(form: LogForm, alone: Bools, count: Ints) -> Bools:
    """For each row, whether any `count` of the columns that are not marked `alone` cover it; True for 0."""
    result = np.ones(form.n_rows, dtype=np.bool_)
    _test_weakest(form, alone, count, result, np.empty(count.max(initial=0) + 1))
    return result


@compiled
def _test_weakest(form: LogForm, alone: Bools, count: Ints, result: Bools, least: Floats) -> None:
    for i in range(len(count)):
        # least[n] is the smallest activity that n of the nonzeros so far give.
        for n in range(count[i] + 1):
            least[n] = np.inf if n else 0.0
        for k in range(form.indptr[i], form.indptr[i + 1]):
            if alone[k] or count[i] == 0:
                continue
            a, d = form.nominal[k], form.deviation[k]
            for n in range(count[i], 0, -1):
                least[n] = min(least[n], least[n - 1] + (a - d if n <= form.gamma[i] else a))
            if least[count[i]] < _SURELY:
                result[i] = False
                break
