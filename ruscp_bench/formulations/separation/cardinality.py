"""Cardinality cuts: a column covers a row alone, or it is one of at least k that do so together."""

import numpy as np

from ruscp_bench.formulations.compiled import compiled
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.model import Rows
from ruscp_bench.problem.arrays import Floats

_DEMAND = 1 - 1e-9


def cardinality_cuts(form: LogForm, k: Floats) -> Rows:
    """``k y(columns that cover alone) + y(the others) >= k`` for each row, with k from `fewest_together`."""
    row = form.row
    alone = form.nominal - form.deviation * (form.gamma[row] > 0) >= _DEMAND
    # Where the others never suffice, k is 0 and they drop out.
    return Rows.from_entries(
        row, form.column, np.where(alone, np.maximum(k[row], 1), k[row] > 0), np.maximum(k, 1)
    )


@compiled
def fewest_together(form: LogForm) -> Floats:
    """For each row, the fewest columns that cover it with none doing so alone; 0 if they cannot.

    Each row must be sorted by falling deviation.
    """
    fewest = np.zeros(len(form.gamma))
    for i in range(len(form.gamma)):
        # best[n] is the largest activity that n of the nonzeros so far give.
        best = np.full(form.indptr[i + 1] - form.indptr[i] + 1, -np.inf)
        best[0] = 0.0
        largest = 0
        for k in range(form.indptr[i], form.indptr[i + 1]):
            if form.nominal[k] - (form.deviation[k] if form.gamma[i] > 0 else 0.0) >= _DEMAND:
                continue
            if fewest[i] == 0:
                largest += 1
            for n in range(largest, 0, -1):
                best[n] = max(
                    best[n],
                    best[n - 1] + form.nominal[k] - (form.deviation[k] if n <= form.gamma[i] else 0.0),
                )
                if best[n] >= _DEMAND:
                    fewest[i] = largest = n
    return fewest
