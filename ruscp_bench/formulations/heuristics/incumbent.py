"""The best solution known, as the presolve and the separator see it, whichever search improves it."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.problem.arrays import Bools, Floats
from ruscp_bench.problem.costs import cost_step

#: The relative error allowed for in a computed bound.
BOUND_ERROR = 1e-9
#: One search takes this much work for each nonzero that it sees. The cap lets an interrupt be heard.
WORK_PER_NONZERO, MAX_WORK = 600, 15_000_000


class Guide(NamedTuple):
    """What the LP tells a search: its point, its reduced costs, and a bound at which the search may stop."""

    y: Floats
    reduced: Floats
    bound: float


class Incumbent(ABC):
    """The cheapest known cover of `form`. Each row of `form` must be sorted by falling deviation.

    Attributes
    ----------
    work, failures
        The work of all searches, and how many have failed since the last one that gained.
    """

    def __init__(self, form: LogForm, cost: Floats, chosen: Bools) -> None:
        self.chosen = chosen
        self.work, self.failures = 0.0, 0
        self._form = form
        self._cost = cost
        self._step = cost_step(cost)

    @property
    def value(self) -> float:
        return float(self._cost[self.chosen].sum())

    @property
    def cutoff(self) -> float:
        """No cheaper cover exists where a lower bound passes this."""
        return self.value * (1 + BOUND_ERROR) - self._step

    def search(self, guide: Guide, max_work: float) -> bool:
        """Make one short search. True if it gained."""
        value = self.value
        self._search(guide, min(max_work, MAX_WORK))
        self.failures = 0 if self.value < value else self.failures + 1
        return self.value < value

    def offer(self, cover: Bools) -> None:
        """Keep `cover` if it is cheaper."""
        if self._cost[cover].sum() < self.value:
            self.chosen = cover

    def restrict(self, form: LogForm, keep: Bools) -> None:
        """Follow the removal of columns that the cover does not use; `form` is what remains."""
        self._form, self._cost, self.chosen = form, self._cost[keep], self.chosen[keep]

    def _floor(self, guide: Guide) -> float:
        """A cost at which a cover is optimal."""
        return guide.bound + self._step * (1 - 1e-6)

    @abstractmethod
    def _search(self, guide: Guide, max_work: float) -> None:
        """Offer what is found, and add to `work`."""
