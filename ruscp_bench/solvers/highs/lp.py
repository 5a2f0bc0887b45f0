"""A model's LP relaxation, tightened by its separator. It runs on HiGHS whichever solver searches."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import highspy
import numpy as np

from ruscp_bench.model import Clock, Model, Rows
from ruscp_bench.model.model import Point
from ruscp_bench.solvers.highs.load import add_rows, load, new_highs

#: The budget of `lp_bound`. A larger model would use up the seconds while it is being loaded.
BOUND_SECONDS = 2.0
BOUND_NONZEROS = 500_000
_INFEASIBLE = ("kInfeasible", "kUnboundedOrInfeasible")

Separate = Callable[[Point], Rows]
#: Tells how many seconds are left.
Remaining = Callable[[], float]


class Lp:
    """An LP that keeps its basis and its `cuts` from one solve to the next."""

    def __init__(self, highs: Any, model: Model) -> None:
        self._highs = highs
        self._model = model
        self.cuts: list[Rows] = []
        self.iterations = 0
        self.x = np.zeros(model.n_variables)
        self.separated = False
        load(highs, model, integer=False)

    def rounds(self, separate: Separate, remaining: Remaining) -> Iterator[float]:
        """Solve and cut in turns, and yield each optimum.

        It ends with `separated` once no cut is left; without it if the LP is infeasible or the time is up.
        """
        self.separated, previous = False, None
        while self._solve(remaining):
            yield float(self._model.cost @ self.x[: self._model.n_binary])
            # Cuts that leave the point where it is are met within the LP's tolerance.
            unmoved = previous is not None and np.array_equal(previous, self.x)
            if unmoved or not (cuts := separate(self.x[: self._model.n_separated])):
                self.separated = True
                return
            previous = self.x
            self.cuts.append(cuts)
            add_rows(self._highs, cuts)

    def completed(self, binaries: Point, separate: Separate, remaining: Remaining) -> Point | None:
        """Values for all variables that fit these binary ones and leave no cut, or None."""
        values = np.rint(binaries)
        self._highs.changeColsBounds(len(values), np.arange(len(values)), values, values)
        for _ in self.rounds(separate, remaining):
            pass
        # None makes the caller exclude the point, so an LP that merely failed must not pass for infeasible.
        status = self._highs.getModelStatus().name
        if not self.separated and status not in _INFEASIBLE and remaining() > 0:
            raise RuntimeError(f"HiGHS cannot solve the LP of the continuous variables ({status})")
        return self.x if self.separated else None

    def _solve(self, remaining: Remaining) -> bool:
        highs = self._highs
        if self._model.n_variables == 0 or remaining() == 0:
            return remaining() > 0
        highs.setOptionValue("time_limit", highs.getRunTime() + remaining())
        # Ctrl-C takes the remaining time away, which HiGHS would not notice.
        highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(remaining() == 0))
        if highs.run() == highspy.HighsStatus.kError:
            # Inside a callback of a HiGHS with more threads, it runs only with their number, which 0 means.
            highs.setOptionValue("threads", 0)
            highs.run()
        highs.cbSimplexInterrupt.clear()
        self.iterations += max(highs.getInfo().simplex_iteration_count, 0)
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return False
        self.x = np.array(highs.getSolution().col_value)
        return True


@contextmanager
def new_lp(model: Model) -> Iterator[Lp]:
    with new_highs() as highs:
        yield Lp(highs, model)


def no_cuts(x: Point) -> Rows:
    return Rows.empty()


def lp_bound(model: Model, seconds: float = BOUND_SECONDS) -> float | None:
    """The optimum of the LP with every row that the separator can find; None if that takes too long."""
    if len(model.rows.values) > BOUND_NONZEROS:
        return None
    clock, separate = Clock(seconds), getattr(model.separator, "violated", no_cuts)
    if separate is no_cuts and model.separator is not None and model.separator.where != "integer":
        separate = model.separator.tighten
    with new_lp(model) as lp:
        bound = max(lp.rounds(separate, clock.remaining), default=math.nan)
        return bound if lp.separated else None
