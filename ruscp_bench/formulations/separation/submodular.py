"""Submodular cuts: each column is charged only what it adds to the sum of the gamma largest deviations."""

import numpy as np

from ruscp_bench.formulations.compiled import compiled
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.model import Rows
from ruscp_bench.problem.arrays import Floats, Ints


def submodular_cuts(form: LogForm, y: Floats, rows: Ints) -> Rows:
    """``sum (a - charge) y >= 1`` for each of `rows`, with the charges that are worst for `y`."""
    own = form.nominal_rows().take(rows)
    return Rows.from_entries(
        own.row, own.indices, own.values - _charges(form, y, rows, len(own.values)), own.rhs
    )


@compiled
def _charges(form: LogForm, y: Floats, rows: Ints, size: int) -> Floats:
    charges = np.zeros(size)
    start = 0
    for i in rows:
        first, last = form.indptr[i], form.indptr[i + 1]
        if form.gamma[i] > 0:
            largest, least = np.zeros(form.gamma[i]), 0
            for k in np.argsort(-y[form.column[first:last]], kind="mergesort"):
                if form.deviation[first + k] > largest[least]:
                    charges[start + k] = form.deviation[first + k] - largest[least]
                    largest[least] = form.deviation[first + k]
                    least = int(np.argmin(largest))
        start += last - first
    return charges
