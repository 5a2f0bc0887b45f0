"""The cut pool: cuts found earlier, which are far cheaper to test than to derive again."""

import numpy as np

from ruscp_bench.formulations.compiled import compiled
from ruscp_bench.model import Rows
from ruscp_bench.problem.arrays import Bools, Floats, Ints

#: Every call scans the pool. Beyond this many nonzeros, the half that was used longest ago is dropped.
_MAX_NONZEROS = 200_000
#: A cut is passed over if its cosine with a better one of the same round exceeds this.
_MAX_PARALLELISM = 0.7


class CutPool:
    """Valid rows with positive coefficients, each with the `source` row that it was derived from."""

    def __init__(self) -> None:
        self.rows = Rows.empty()
        self.source: Ints = np.zeros(0, dtype=np.int64)
        self._used: Ints = np.zeros(0, dtype=np.int64)
        self._round = 0

    def add(self, cuts: Rows, source: Ints) -> None:
        if len(self.rows.values) > _MAX_NONZEROS:
            kept = np.sort(np.argsort(self._used, kind="stable")[len(self._used) // 2 :])
            self.rows, self.source, self._used = self.rows.take(kept), self.source[kept], self._used[kept]
        self.rows = Rows.stack([self.rows, cuts])
        self.source = np.concatenate((self.source, source))
        self._used = np.concatenate((self._used, np.full(len(cuts), self._round)))

    def violated(self, y: Floats, min_violation: float) -> Ints:
        """The cuts that `y` violates by more than the share `min_violation` of their side."""
        return np.flatnonzero(_activities(self.rows, y) < self.rows.rhs * (1 - min_violation))

    def use(self, cuts: Ints) -> None:
        self._round += 1
        self._used[cuts] = self._round

    def restrict(self, keep: Bools) -> None:
        """Follow the removal of the columns that are not marked in `keep`."""
        self.rows = self.rows.restricted(keep)


def selected(cuts: Rows, y: Floats, min_violation: float, max_cuts: int) -> Ints:
    """The deepest violated cuts, of which no two are nearly parallel on the support of `y`."""
    violation = cuts.rhs - _activities(cuts, y)
    values = cuts.values * (y[cuts.indices] > 1e-6)
    norm = np.sqrt(np.bincount(cuts.row, values**2, len(cuts))) + 1e-9
    order = np.argsort(-violation / norm, kind="stable")
    order = order[violation[order] > min_violation * cuts.rhs[order]]
    count = _thin_out(
        cuts.indptr,
        cuts.indices,
        values / norm[cuts.row],
        order,
        max_cuts,
        _MAX_PARALLELISM,
        np.zeros(len(y)),
    )
    return order[:count]


def _activities(rows: Rows, y: Floats) -> Floats:
    activities = np.empty(len(rows))
    _multiply(rows.indptr, rows.indices, rows.values, y, activities)
    return activities


@compiled
def _multiply(indptr: Ints, indices: Ints, values: Floats, y: Floats, product: Floats) -> None:
    for i in range(len(product)):
        total = 0.0
        for k in range(indptr[i], indptr[i + 1]):
            total += values[k] * y[indices[k]]
        product[i] = total


@compiled
def _thin_out(
    indptr: Ints, indices: Ints, unit: Floats, order: Ints, max_cuts: int, limit: float, dense: Floats
) -> int:
    """Move the cuts to keep to the front of `order`, and count them. `dense` is scratch, and all zero."""
    count = 0
    for i in order:
        if count == max_cuts:
            break
        for k in range(indptr[i], indptr[i + 1]):
            dense[indices[k]] = unit[k]
        q, cosine = 0, 0.0
        while q < count and cosine <= limit:
            cosine = 0.0
            for k in range(indptr[order[q]], indptr[order[q] + 1]):
                cosine += unit[k] * dense[indices[k]]
            q += 1
        if cosine <= limit:
            order[count] = i
            count += 1
        for k in range(indptr[i], indptr[i + 1]):
            dense[indices[k]] = 0.0
    return count
