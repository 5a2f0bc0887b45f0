"""The bookkeeping that callbacks need on any solver."""

import math
import time
from collections.abc import Callable
from typing import Any, TypeVar

from ruscp_bench.model import Clock, Model
from ruscp_bench.model.clock import finite_or_none
from ruscp_bench.model.model import Point
from ruscp_bench.solvers.solver import Outcome, Termination

T = TypeVar("T")

#: The solvers write "no bound yet" as a number at least this large.
_NO_BOUND = 1e19
#: Why a solver stopped: the run's status, and its message.
Reason = tuple[Termination, str | None]


def unfinished(limit: str) -> Reason:
    """A limit that only a raw parameter sets. It leaves a run unfinished just as time does."""
    return "time_limit", f"The solver stopped at {limit}, as solver.params asks."


def failed(cause: str) -> Reason:
    return "error", f"The solver gave up: {cause}."


class Search:
    """Times callbacks, keeps their first exception, and follows the accepted solutions and the bound."""

    def __init__(self, model: Model, clock: Clock, stop: Callable[[], None]) -> None:
        self.model = model
        self.clock = clock
        self.cuts = 0
        #: A raw parameter's objective value, beyond which the solver does not look.
        self.cutoff = math.inf
        #: The bound on the nodes that other processes have taken over.
        self.elsewhere = math.inf
        #: The best solution that the model's guard accepts.
        self.accepted: Point | None = None
        self._stop = stop
        self._calls = 0
        self._seconds = 0.0
        self._depth = 0
        self._error: BaseException | None = None
        self._bound = -math.inf
        self._root_bound = -math.inf

    def catching_errors(self, callback: Callable[[], T], on_error: T) -> T:
        """Run a callback's body. After an exception, stop the solver and answer `on_error` from then on.

        Gurobi swallows exceptions and accepts the candidate, and SCIP loses their text, so the exception
        is kept for `outcome` to raise.
        """
        if self._error is not None:
            return on_error
        start = time.perf_counter()
        self._depth += 1
        try:
            return callback()
        except BaseException as error:
            self._error = error
            self._stop()
            return on_error
        finally:
            self._depth -= 1
            if self._depth == 0:  # Trying a solution inside one callback enters another.
                self._calls += 1
                self._seconds += time.perf_counter() - start

    def found(self, x: Point) -> None:
        """Note a solution that the solver accepted, unless the model's guard refuses it."""
        model, x = self.model, x[: self.model.n_binary]
        if self.accepted is not None and model.objective(x) >= model.objective(self.accepted):
            return
        if self._error is None and (model.guard is None or not model.guard(x)):
            self.accepted = x
            self.clock.record(objective=model.objective(x))

    def bounded(self, bound: float, at_root: bool) -> None:
        """Note the solver's global bound."""
        if self._error is None and abs(bound) < _NO_BOUND:
            bound = min(bound, self.cutoff, self.elsewhere)
            self._bound = bound  # The last report counts, not the highest: it is the solver's final word.
            if at_root:
                self._root_bound = max(self._root_bound, bound)
            self.clock.record(bound=bound)

    def raise_error(self) -> None:
        """Raise what a callback raised, if anything."""
        if self._error is not None:
            raise self._error

    def outcome(self, reason: Reason, x: Point | None, **effort: Any) -> Outcome:
        """The result of a search whose best solution is `x`.

        A finished search returns `x` even if the guard refuses it, so that the caller can solve again.
        """
        status, message = reason
        if x is not None:
            self.found(x := x[: self.model.n_binary])
        beyond = self.cutoff < (math.inf if x is None else self.model.objective(x) * (1 - 1e-9))
        if beyond and status in ("optimal", "infeasible"):
            self.bounded(self.cutoff, at_root=False)
            status, message = unfinished("its cutoff, below which there is no solution")
        if status == "error":
            self._bound = self._root_bound = -math.inf
        return Outcome(
            status=status,
            x=x if status == "optimal" else self.accepted,
            bound=finite_or_none(self._bound),
            root_bound=finite_or_none(self._root_bound),
            cuts=self.cuts,
            callbacks=self._calls,
            callback_seconds=self._seconds,
            message=message,
            accepted=self.accepted,
            **effort,
        )
