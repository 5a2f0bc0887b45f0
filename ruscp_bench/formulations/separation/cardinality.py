"""Cardinality cuts: a column covers a row alone, or it is one of at least k that do so together."""

import numpy as np

from ruscp_bench.formulations.compiled import compiled
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.model import Rows
from ruscp_bench.problem.arrays import Floats

#: Sets this close to a cover count as covers, which only weakens a cut; so rounding cannot make one invalid.
DEMAND = 1 - 1e-9


def cardinality_cuts(form: LogForm, k: Floats) -> Rows:
    """``k y(columns that cover alone) + y(the others) >= k`` for each row, with k from `fewest_together`."""
    row = form.row
    alone = form.nominal - form.deviation * (form.gamma[row] > 0) >= DEMAND
    # Where the others never suffice, k is 0 and they drop out.
    return Rows.from_entries(
        row, form.column, np.where(alone, np.maximum(k[row], 1), k[row] > 0), np.maximum(k, 1)
    )


def fewest_together(form: LogForm) -> Floats:
    """For each row, the fewest columns that cover it with none doing so alone; 0 if they cannot.

    Each row must be sorted by falling deviation.
    """
    fewest = np.zeros(form.n_rows)
    _count(form, fewest, np.empty(np.diff(form.indptr).max(initial=0) + 1))
    return fewest


@compiled
def _count(form: LogForm, fewest: Floats, best: Floats) -> None:
    for i in range(len(fewest)):
        # best[n] is the largest activity that n of the nonzeros so far give.
        best[0], largest, gamma = 0.0, 0, form.gamma[i]
        for k in range(form.indptr[i], form.indptr[i + 1]):
            a, d = form.nominal[k], form.deviation[k]
            if (a - d if gamma > 0 else a) >= DEMAND:
                continue
            if fewest[i] == 0:
                largest += 1
                best[largest] = -np.inf
            for n in range(largest, 0, -1):
                activity = best[n - 1] + (a - d if n <= gamma else a)
                if activity > best[n]:
                    best[n] = activity
                if activity >= DEMAND:
                    fewest[i] = largest = n
