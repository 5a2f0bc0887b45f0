"""The best cover known, and the local searches that try to beat it."""

import math

import numpy as np

from ruscp_bench.formulations.heuristics.local_search import Columns, improved
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.problem.arrays import Bools, Floats

#: The relative error allowed for in a computed bound.
_BOUND_ERROR = 1e-9
#: A search keeps to the columns of least reduced cost: this many for each that the LP point uses.
_CORE_FACTOR = 4
#: One search cannot look at the clock, so it stays near a third of a second.
_MAX_WORK = 40_000_000


class Incumbent:
    """A cover of `form`, greedy at first. Each row of `s` must be sorted by falling deviation."""

    def __init__(self, form: LogForm, cost: Floats) -> None:
        self._form = form
        self._cost = cost
        self._step = _cost_step(cost)
        self._searches = 0
        self.chosen: Bools = _searched(form, cost, np.zeros(len(cost), dtype=np.bool_), 0.0, 0, 0)

    @property
    def value(self) -> float:
        return float(self._cost[self.chosen].sum())

    @property
    def cutoff(self) -> float:
        """No cheaper cover exists where a lower bound passes this."""
        return self.value * (1 + _BOUND_ERROR) - self._step

    def search(self, y: Floats, reduced: Floats, bound: float, work_per_nonzero: float) -> bool:
        """Search from the rounding of an LP point, among the columns that the LP favours. True if it gained.

        `bound` is a lower bound, at which the search may stop.
        """
        used = y > 1e-6
        cheapest = np.sort(reduced)[min(_CORE_FACTOR * int(used.sum()), len(y) - 1)]
        core = used | self.chosen | (reduced <= cheapest)
        form = self._form.restricted(core)
        work = int(min(work_per_nonzero * len(form.nominal), _MAX_WORK))
        self._searches += 1
        floor = bound + self._step * (1 - 1e-6)
        found = np.zeros(len(y), dtype=np.bool_)
        found[core] = _searched(form, self._cost[core], y[core] > 0.5, floor, work, self._searches)
        return self.offer(found)

    def offer(self, cover: Bools) -> bool:
        """Keep `cover` if it is cheaper."""
        better = bool(self._cost[cover].sum() < self.value)
        if better:
            self.chosen = cover
        return better

    def restrict(self, form: LogForm, keep: Bools) -> None:
        """Follow the removal of columns that the cover does not use; `form` is what remains."""
        self._form, self._cost, self.chosen = form, self._cost[keep], self.chosen[keep]


def _searched(form: LogForm, cost: Floats, start: Bools, floor: float, work: int, seed: int) -> Bools:
    return improved(form, Columns.of(form, len(cost)), cost, start, max(floor, 0.0), work, seed)


def _cost_step(cost: Floats) -> float:
    """The least amount by which two covers can differ in cost, or 0 if the costs are not integers."""
    if not np.all(cost == np.rint(cost)) or cost.sum() > 2**53:
        return 0.0
    return float(math.gcd(*cost.astype(np.int64).tolist()))
