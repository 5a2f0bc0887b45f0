"""The best cover known, and the local searches on a working set of rows that try to beat it."""

from typing import NamedTuple

import numpy as np

from ruscp_bench.formulations.heuristics.local_search import improved
from ruscp_bench.formulations.ingredients import WORK_PER_SECOND
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.violations import violations
from ruscp_bench.problem.arrays import Bools, Floats, Ints
from ruscp_bench.problem.costs import cost_step

#: The relative error allowed for in a computed bound.
_BOUND_ERROR = 1e-9
#: One search stays near a quarter of a second, so that an interrupt is heard.
_MAX_WORK = 15_000_000
#: The working set starts with this many rows for each column, and at least the second number.
_ROWS_PER_COLUMN, _MIN_ROWS = 2, 300
#: The other rows are checked in blocks of this many, up to the first block that has an uncovered row.
_BLOCK = 20_000


class Neighbourhood(NamedTuple):
    """Where a search looks, and for how long.

    Attributes
    ----------
    work
        Its work for each nonzero.
    core
        It uses the columns of least reduced cost: this many for each that the LP point uses.
    keep, keep_shared
        The y above which it never drops a column, or a column of the best cover.
    """

    work: float
    core: float = 1.5
    keep: float = np.inf
    keep_shared: float = np.inf


#: Long free searches do best on large problems and short confined ones on small problems, so they take turns.
FREE, BROAD = Neighbourhood(600), Neighbourhood(600, core=3)
_CONFINED = (
    Neighbourhood(100, keep=0.7),
    Neighbourhood(100, keep=0.99, keep_shared=0.5),
    Neighbourhood(100, keep=0.99),
)
NEIGHBOURHOODS = (FREE, *2 * _CONFINED, BROAD, *2 * _CONFINED)


class Incumbent:
    """A cover of `form`, greedy at first. Each row of `form` must be sorted by falling deviation.

    A search sees the working set only. What it finds is checked on all rows, and uncovered ones join the set.
    """

    def __init__(self, form: LogForm, cost: Floats) -> None:
        self.work = 0
        self._form = form
        self._cost = cost
        self._step = cost_step(cost)
        self._searches = 0
        self._next_block = 0
        self._rows = form.sample(max(_ROWS_PER_COLUMN * len(cost), _MIN_ROWS))
        self._weight = np.ones(len(self._rows))
        self._capacity = 3 * len(self._rows)
        self.chosen: Bools = np.zeros(len(cost), dtype=np.bool_)
        while True:
            self.chosen |= improved(form.take(self._rows), cost, self.chosen, self._weight, 0.0, 0, 0)[0]
            if self._covers(self.chosen):
                break

    @property
    def value(self) -> float:
        return float(self._cost[self.chosen].sum())

    @property
    def cutoff(self) -> float:
        """No cheaper cover exists where a lower bound passes this."""
        return self.value * (1 + _BOUND_ERROR) - self._step

    def search(self, y: Floats, reduced: Floats, bound: float, near: Neighbourhood, seconds: float) -> bool:
        """Search from the rounding of an LP point, among the columns that the LP favours. True if it gained.

        `bound` is a lower bound, at which the search may stop, and `seconds` the time that is left.
        """
        used = y > 1e-6
        cheapest = np.sort(reduced)[min(int(near.core * used.sum()), len(y) - 1)]
        core = used | self.chosen | (reduced <= cheapest)
        self._shed_rows()
        self._weight = 1 + self._weight / (self._weight.mean() if len(self._rows) else 1)
        form, found, before = self._form.take(self._rows).restricted(core), core & (y > 0.5), self.value
        # The search never drops a column that costs nothing, unless it is redundant from the start.
        kept = (y > near.keep) | (self.chosen & (y > near.keep_shared))
        cost, paid = np.where(kept, 0.0, self._cost)[core], self._cost[kept].sum()
        end = self.work + min(near.work * len(form.column), _MAX_WORK, seconds * WORK_PER_SECOND)
        while True:
            partial = len(self._rows) < self._form.n_rows
            # On some of the rows, every gain must be checked before the search builds on it.
            floor = self.value * (1 - _BOUND_ERROR) if partial else bound + self._step * (1 - 1e-6)
            self._searches += 1
            found[core], work = improved(
                form, cost, found[core], self._weight, floor - paid, int(end - self.work), self._searches
            )
            self.work += work + 10 * len(form.column) + 10_000
            if self._cost[found].sum() >= self.value:
                break
            if self._covers(found):
                self.offer(found.copy())
            if not partial or self.work >= end:
                break
            form = self._form.take(self._rows).restricted(core)
        return self.value < before

    def offer(self, cover: Bools) -> None:
        """Keep `cover` if it is cheaper."""
        if self._cost[cover].sum() < self.value:
            self.chosen = cover

    def restrict(self, form: LogForm, keep: Bools) -> None:
        """Follow the removal of columns that the cover does not use; `form` is what remains."""
        self._form, self._cost, self.chosen = form, self._cost[keep], self.chosen[keep]

    def _covers(self, chosen: Bools) -> bool:
        """Whether a cover of the working set covers the other rows. If not, some of them join the set."""
        form, y = self._form, chosen.astype(np.float64)
        for _ in range(0, form.n_rows if len(self._rows) < form.n_rows else 0, _BLOCK):
            first = self._next_block
            self._next_block = first + _BLOCK if first + _BLOCK < form.n_rows else 0
            violation = violations(form, y, np.arange(first, min(first + _BLOCK, form.n_rows)))
            self.work += len(violation) * len(form.column) // form.n_rows // 3
            short = np.flatnonzero(violation > 0)
            short = short[~np.isin(first + short, self._rows, kind="table")]
            if len(short) > 0:
                # The worst row of each part, since the worst of all tend to lie in one place.
                parts = np.array_split(short, min(len(short), 8 + len(self._rows) // 100))
                self._add_rows(first + np.array([part[np.argmax(violation[part])] for part in parts]))
                return False
        return True

    def _add_rows(self, rows: Ints) -> None:
        self._rows = np.concatenate((self._rows, rows))
        self._weight = np.concatenate((self._weight, np.full(len(rows), self._weight.mean())))

    def _shed_rows(self) -> None:
        """Once the working set is full, keep the two thirds that were uncovered most often."""
        if len(self._rows) > self._capacity:
            kept = np.argsort(self._weight, kind="stable")[len(self._rows) // 3 :]
            self._rows, self._weight = self._rows[kept], self._weight[kept]
            self._capacity += self._capacity // 20
