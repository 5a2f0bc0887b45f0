"""The one clock of a run, shared by the formulation and the solver."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class TracePoint:
    """One improvement during a run.

    Attributes
    ----------
    seconds, objective, bound
        The moment, and the best accepted objective and best bound by then; None before the first.
    """

    seconds: float
    objective: float | None
    bound: float | None


class Clock:
    """Counts wall time from its creation, and records each improvement in `trace`.

    Parameters
    ----------
    limit, on_point
        The run's time limit in seconds, and a function to call with each new `TracePoint`.
    """

    def __init__(self, limit: float = math.inf, on_point: Callable[[TracePoint], None] | None = None) -> None:
        self.limit = limit
        self.trace: list[TracePoint] = []
        self.objective = math.inf
        self.bound = -math.inf
        self.interrupted = False
        self._on_point = on_point
        self._start = time.perf_counter()

    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    def remaining(self) -> float:
        """The seconds left. An interrupted run has none, so whatever obeys the limit stops."""
        return 0.0 if self.interrupted else max(0.0, self.limit - self.elapsed())

    def record(self, objective: float = math.inf, bound: float = -math.inf) -> None:
        """Note an accepted solution's objective or a proven bound. Only improvements are kept."""
        objective = min(objective, self.objective)
        bound = max(min(bound, objective), self.bound)
        if objective == self.objective and bound == self.bound:
            return
        self.objective, self.bound = objective, bound
        point = TracePoint(self.elapsed(), finite_or_none(objective), finite_or_none(min(bound, objective)))
        self.trace.append(point)
        if self._on_point is not None:
            self._on_point(point)


def finite_or_none(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def highest(*bounds: float | None) -> float | None:
    """The best of the bounds that are known."""
    return max((bound for bound in bounds if bound is not None), default=None)
