"""The best cover known, and the searches that try to beat it: one on the whole problem, and confined ones."""

from itertools import cycle
from typing import NamedTuple

import numpy as np

from ruscp_bench.formulations.heuristics.incumbent import BOUND_ERROR, WORK_PER_NONZERO, Guide, Incumbent
from ruscp_bench.formulations.heuristics.weighting import Weighting
from ruscp_bench.formulations.ingredients import working_size
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.violations import violations
from ruscp_bench.problem.arrays import Bools, Floats, Ints

#: The other rows are checked in blocks of this many, up to the first block that has an uncovered row.
_BLOCK = 20_000


class Neighbourhood(NamedTuple):
    """Where a confined search looks, and for how long.

    Attributes
    ----------
    length
        Its share of a search's usual work.
    core
        It uses the columns of least reduced cost: this many for each that the LP point uses.
    keep, keep_shared
        The y above which it never drops a column, or a column of the best cover.
    """

    length: float
    core: float = 1.5
    keep: float = np.inf
    keep_shared: float = np.inf


_SHORT = (
    Neighbourhood(1 / 6, keep=0.7),
    Neighbourhood(1 / 6, keep=0.99, keep_shared=0.5),
    Neighbourhood(1 / 6, keep=0.99),
)
#: Long searches do best on large problems and short ones on small problems, so they take turns.
NEIGHBOURHOODS = (Neighbourhood(1), *2 * _SHORT, Neighbourhood(1, core=3), *2 * _SHORT)
#: The free search joins in once the others have spent this much work, up to this many nonzeros.
_FREE_FROM, _FREE_NONZEROS = 30_000_000, 1_000_000
#: Its rows start with this weight, and the others' with about 1, so it changes course more slowly.
_FREE_WEIGHT = 200.0
#: The kind of search that gained last gets this many times the work of the other.
_FAVOUR = 3


class BestCover(Incumbent):
    """A cover, greedy at first.

    The free search sees the whole problem, and each call goes on where the last one stopped. It has a greedy
    start of its own, since the best cover may lie in a poor basin. A confined search starts from the LP
    point, on a core of columns and a working set of rows. What it finds is checked on all rows, and
    uncovered ones join the set.
    """

    def __init__(self, form: LogForm, cost: Floats) -> None:
        super().__init__(form, cost, np.zeros(len(cost), dtype=np.bool_))
        self._searches = 0
        self._neighbourhoods = cycle(NEIGHBOURHOODS)
        self._free: Weighting | None = None
        self._free_gained = False
        self._free_credit = -_FREE_FROM / _FAVOUR
        self._next_block = 0
        self._rows = form.sample(working_size(len(cost)))
        self._weight = np.ones(len(self._rows))
        self._capacity = 3 * len(self._rows)
        while True:
            self.chosen |= Weighting(form.take(self._rows), cost, self.chosen, self._weight, 0).best
            if self._covers(self.chosen):
                break

    def restrict(self, form: LogForm, keep: Bools) -> None:
        super().restrict(form, keep)
        if self._free is not None and not keep.all():
            self._free = Weighting(form, self._cost, self.chosen, self._free.weight, 0)

    def _search(self, guide: Guide, max_work: float) -> None:
        value, work = self.value, self.work
        if free := self._free_credit > 0 and len(self._form.column) <= _FREE_NONZEROS:
            self._search_freely(guide, max_work)
            self._free_credit -= self.work - work
        else:
            self._search_confined(guide, next(self._neighbourhoods), max_work)
            self._free_credit += (self.work - work) * (_FAVOUR if self._free_gained else 1 / _FAVOUR)
        if self.value < value:
            self._free_gained = free

    def _search_freely(self, guide: Guide, max_work: float) -> None:
        if self._free is None:
            weight = np.full(self._form.n_rows, _FREE_WEIGHT)
            self._free = Weighting(self._form, self._cost, np.zeros_like(self.chosen), weight, 0)
        before = self._free.work
        self._free.advance(min(WORK_PER_NONZERO * len(self._form.column), max_work), self._floor(guide))
        self.work += self._free.work - before + 10_000
        self.offer(self._free.best.copy())

    def _search_confined(self, guide: Guide, near: Neighbourhood, max_work: float) -> None:
        y, reduced, used = guide.y, guide.reduced, guide.y > 1e-6
        cheapest = np.sort(reduced)[min(int(near.core * used.sum()), len(y) - 1)]
        core = used | self.chosen | (reduced <= cheapest)
        self._shed_rows()
        self._weight = 1 + self._weight / (self._weight.mean() if len(self._rows) else 1)
        form, found = self._form.take(self._rows).restricted(core), core & (y > 0.5)
        # The search never drops a column that costs nothing, unless it is redundant from the start.
        kept = (y > near.keep) | (self.chosen & (y > near.keep_shared))
        cost, paid = np.where(kept, 0.0, self._cost)[core], self._cost[kept].sum()
        end = self.work + min(near.length * WORK_PER_NONZERO * len(form.column), max_work)
        while True:
            partial = len(self._rows) < self._form.n_rows
            # On some of the rows, every gain must be checked before the search builds on it.
            floor = self.value * (1 - BOUND_ERROR) if partial else self._floor(guide)
            self._searches += 1
            search = Weighting(form, cost, found[core], self._weight, self._searches)
            search.advance(end - self.work, floor - paid)
            found[core], self._weight = search.best, search.weight
            self.work += search.work + 10 * len(form.column) + 10_000
            if self._cost[found].sum() >= self.value:
                break
            if self._covers(found):
                self.offer(found.copy())
            if not partial or self.work >= end:
                break
            form = self._form.take(self._rows).restricted(core)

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
