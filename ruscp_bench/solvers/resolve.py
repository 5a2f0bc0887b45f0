"""Solve, add the rows that the answer breaks, and solve again.

This is the multi-tree cutting-plane scheme, for any solver and any separator. It also serves a model's guard.
"""

from collections import Counter
from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from ruscp_bench.model import Clock, Model, Rows, Separator
from ruscp_bench.model.clock import highest
from ruscp_bench.model.model import Point
from ruscp_bench.solvers.highs.lp import Lp, new_lp, no_cuts
from ruscp_bench.solvers.solver import Controls, Outcome, Solver

_SUMMED = (
    "nodes",
    "lp_iterations",
    "work",
    "cuts",
    "callbacks",
    "callback_seconds",
    "load_seconds",
    "solves",
)
#: Rounds on the root LP end once this many together raised its bound by less than `_STALL` of it.
_STALL_ROUNDS = 10
_STALL = 1e-4
#: The share of the remaining time that those rounds may take.
_ROOT_SHARE = 0.5
_TOLERANCE = 1e-6


def solve_until_accepted(solver: Solver, model: Model, controls: Controls, clock: Clock) -> Outcome:
    """Solve `model` until its guard accepts the answer, and with ``solver.lazy = "resolve"`` its separator.

    Returns the effort of all solves together. Each solve's model is a relaxation, so the highest of their
    bounds holds at any time. If the time runs out, the answer is the best solution that was accepted.
    """
    separator = model.separator if getattr(solver, "lazy", None) == "resolve" else None
    if model.guard is not None:
        model = replace(model, rows=model.rows.relaxed())
    with ExitStack() as stack:
        lazy = None if separator is None else model.lazy
        lp = stack.enter_context(new_lp(model)) if lazy is not None and model.n_continuous else None
        master = _Master(model, separator, lazy, lp, clock)
        total = master.cut_root()
        while clock.remaining() > 0:
            outcome = solver.solve(master.next_model(), controls, clock)
            total = _joined(total, outcome)
            accepted = master.take(outcome)
            if accepted or outcome.status != "optimal" or master.is_proven(total.bound, controls.gap_limit):
                return master.answer(total)
            if master.times_returned(outcome.x) > 2:
                raise RuntimeError(f"{solver.name} returned a point that breaks a row of its model")
        return master.answer(replace(total, status="time_limit"))


class _Master:
    """The relaxed model, with the cuts and the best accepted solution that one solve leaves to the next."""

    def __init__(
        self, model: Model, separator: Separator | None, lazy: Separator | None, lp: Lp | None, clock: Clock
    ) -> None:
        self._model, self._separator, self._lazy, self._lp, self._clock = model, separator, lazy, lp, clock
        self._cuts: list[Rows] = []
        self._guard_cuts = 0
        #: The rows against each solution that the current solve has shown; none if it is accepted.
        self._refusals: dict[bytes, Rows] = {}
        self._returned: Counter[bytes] = Counter()
        self._best: Point | None = None
        if model.start is not None and self._meets_rows(model.start):
            start = model.start[: model.n_binary]
            self._best = None if self._refusal(start) else start

    def cut_root(self) -> Outcome:
        """Separate fractional points where a solver without callbacks allows it: on the LP, beforehand."""
        separator, bounds = self._separator, []
        if separator is None or separator.where == "integer" or self._model.n_variables == 0:
            return Outcome("time_limit", solves=0)
        share = Clock(_ROOT_SHARE * self._clock.remaining())
        with new_lp(self._model) as lp:
            for bound in lp.rounds(separator.tighten, lambda: self._clock.remaining() and share.remaining()):
                bounds.append(bound)
                self._clock.record(bound=bound)
                if len(bounds) > _STALL_ROUNDS and bound - bounds[-1 - _STALL_ROUNDS] <= _STALL * bound:
                    break
        cuts, last = Rows.stack(lp.cuts), max(bounds, default=None)
        self._cuts.append(cuts.take(np.flatnonzero(cuts.slack(lp.x) < _TOLERANCE)))
        self._try_proposal()
        return Outcome("time_limit", bound=last, root_bound=last, lp_iterations=lp.iterations, solves=0)

    def next_model(self) -> Model:
        """The model with all cuts so far. Its guard hears of each incumbent, so each of them gives cuts."""
        model = self._model
        self._keep_refusals()
        if self._cuts:
            model = replace(model, rows=Rows.stack([model.rows, *self._cuts]))
        if self._separator is not None:
            model = replace(model, separator=None)
        if self._lazy is not None:
            model = replace(model, guard=self._refusal, start=self._start())
        return model

    def take(self, outcome: Outcome) -> bool:
        """Keep what a solve found. True if it has no answer, or one that is accepted."""
        refusal = Rows.empty() if outcome.x is None else self._refusal(outcome.x)
        for x in (outcome.accepted, None if refusal else outcome.x):
            self._offer(x)
        if outcome.status == "optimal" and not refusal and (self._lazy is None or outcome.x is None):
            self._best = outcome.x  # The solver had the whole model, and may have rejected the start.
        if self._lazy is None:
            self._guard_cuts += len(refusal)
        self._keep_refusals()
        if refusal:
            self._try_proposal()
        return not refusal

    def times_returned(self, x: Point | None) -> int:
        """Count a refused answer. If its cuts were too weak for the solver to notice, exclude just it."""
        assert x is not None
        self._returned[key := _key(x)] += 1
        if self._returned[key] == 2:
            self._cuts.append(_exclusion(x))
        return self._returned[key]

    def is_proven(self, bound: float | None, gap_limit: float) -> bool:
        if self._best is None or bound is None:
            return False
        objective = self._model.objective(self._best)
        return objective - bound <= (gap_limit + 1e-14) * abs(objective)

    def answer(self, total: Outcome) -> Outcome:
        # Where the solver refuses the first model, or finds no solution though we know one, it has no answer.
        failed = total.status == "infeasible" or (total.status == "size_limit" and total.solves == 1)
        x = None if failed else self._best
        cuts = total.cuts + sum(map(len, self._cuts))
        return replace(total, x=x, accepted=x, cuts=cuts, guard_cuts=self._guard_cuts)

    def _keep_refusals(self) -> None:
        self._cuts += filter(len, self._refusals.values())
        self._refusals = {}

    def _refusal(self, x: Point) -> Rows:
        if (key := _key(x)) not in self._refusals:
            rows = Rows.empty() if self._lazy is None else self._lazy_rows(self._lazy, x)
            self._refusals[key] = rows if rows or self._model.guard is None else self._model.guard(x)
        return self._refusals[key]

    def _lazy_rows(self, lazy: Separator, x: Point) -> Rows:
        if self._lp is None or self._model.n_separated == self._model.n_binary:
            return lazy.reject(x)
        # Solvers return the binary variables only. The LP looks for continuous values that go with them.
        known = len(self._lp.cuts)
        if self._lp.completed(x, lazy.reject, self._clock.remaining) is not None:
            self._cuts += self._lp.cuts[known:]
            return Rows.empty()
        return Rows.stack(self._lp.cuts[known:]) or _exclusion(x)

    def _start(self) -> Point | None:
        if self._best is None or self._lp is None or self._lazy is None:
            return self._best
        return self._lp.completed(self._best, self._lazy.reject, self._clock.remaining)

    def _try_proposal(self) -> None:
        x = None if self._lazy is None else self._lazy.propose()
        if x is None:
            return
        x = x[: self._model.n_binary]
        if self._lp is None:
            feasible = self._meets_rows(x)
        else:
            feasible = self._lp.completed(x, no_cuts, self._clock.remaining) is not None
        if feasible and not self._refusal(x):
            self._offer(x)

    def _meets_rows(self, x: Point) -> bool:
        x = np.pad(x, (0, self._model.n_variables - len(x)))
        return bool(self._model.rows.slack(x).min(initial=0) > -_TOLERANCE)

    def _offer(self, x: Point | None) -> None:
        objective = self._model.objective
        if x is not None and (self._best is None or objective(x) <= objective(self._best)):
            self._best = np.rint(x[: self._model.n_binary])
            if self._lazy is not None:
                self._clock.record(objective=objective(x))


def _joined(earlier: Outcome, later: Outcome) -> Outcome:
    root_bound = highest(earlier.root_bound, later.root_bound if earlier.solves == 0 else None)
    effort = {name: getattr(earlier, name) + getattr(later, name) for name in _SUMMED}
    return replace(later, bound=highest(earlier.bound, later.bound), root_bound=root_bound, **effort)


def _key(x: Point) -> bytes:
    return np.packbits(x > 0.5).tobytes()


def _exclusion(x: Point) -> Rows:
    """The row that every binary point meets but `x`: at least one variable differs."""
    chosen = x > 0.5
    return Rows.from_entries(np.zeros(len(x)), np.arange(len(x)), 1 - 2.0 * chosen, [1 - chosen.sum()])
