"""Submodular cuts: each column is charged only what it adds to the sum of the gamma largest deviations."""

import numpy as np

from ruscp_bench.formulations.compiled import compiled
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.model import Rows
from ruscp_bench.problem.arrays import Floats, Ints


def submodular_cuts(form: LogForm, y: Floats, rows: Ints) -> Rows:
    """``sum (a - charge) y >= 1`` for each of `rows`, with the charges that are worst for `y`."""
    own = form.take(rows)
    row, values = own.row, own.nominal.copy()
    # Any order gives a valid cut, so one rounded key will do for the row and the falling y.
    order = np.argsort(2 * row - y[own.column], kind="stable")
    _charge(own.indptr, own.gamma, own.deviation, order, values, np.empty(own.gamma.max(initial=0)))
    return Rows.from_entries(row, own.column, values, np.ones(len(rows)))


@compiled
def _charge(indptr: Ints, gamma: Ints, d: Floats, order: Ints, values: Floats, largest: Floats) -> None:
    for i in range(len(gamma)):
        for q in range(gamma[i]):
            largest[q] = 0.0
        least = 0
        for position in range(indptr[i], indptr[i + 1]):
            k = order[position]
            if gamma[i] > 0 and d[k] > largest[least]:
                values[k] -= d[k] - largest[least]
                largest[least] = d[k]
                for q in range(gamma[i]):
                    if largest[q] < largest[least]:
                        least = q
