"""Everything before the search: tighten the LP, find a cover, and drop the columns that cannot beat it."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ruscp_bench.formulations.heuristics.incumbent import Incumbent
from ruscp_bench.formulations.ingredients import Ingredients
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.presolve.relaxation import Relaxation
from ruscp_bench.formulations.separation.cardinality import cardinality_cuts, fewest_together
from ruscp_bench.formulations.separation.generator import CutGenerator
from ruscp_bench.model import Clock, Effects, Rows
from ruscp_bench.problem import Instance, Problem
from ruscp_bench.problem.arrays import Floats, Ints

# The work budgets at effort 1. A unit is one step of an inner loop, roughly 10 ns.
_LP_WORK = 1_500_000_000
_CUT_WORK = 300_000_000
_CUT_WORK_PER_ROUND = 30_000_000
_SEARCH_WORK_PER_NONZERO = 600
_MAX_ROUNDS = 100
_MAX_CUTS = 500
_MAX_SEARCHES = 12
#: The LP leaves this share of the time limit to the local search, and both leave this share to the solver.
_TIME_LEFT_BY_LP = 0.4
_TIME_LEFT_BY_SEARCH = 0.2
#: Where a cover needs more columns than this, Fenchel cuts cost more and give less than plain ones.
_LARGEST_FENCHEL_COVER = 10
_MIN_VIOLATION = 1e-3
#: Rounds end once the last three together raised the bound by less than this share of it.
_STALL = 1e-4
#: A row leaves the LP once it has been slack for this many rounds.
_IDLE_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class Presolved:
    """A smaller problem with the same optimum. Everything is numbered by the columns that remain.

    Attributes
    ----------
    origin
        The problem's index of each remaining column.
    binding, spare
        Valid rows: those that are binding in the LP, and the others that were found on the way.
    reduced
        The LP's reduced costs.
    """

    cost: Floats
    origin: Ints
    binding: Rows
    spare: Rows
    reduced: Floats
    incumbent: Incumbent
    generator: CutGenerator


def presolve(problem: Problem, ingredients: Ingredients, clock: Clock, effects: Effects) -> Presolved:
    form = LogForm.of(problem)
    if ingredients.clip:
        form, effects.coefficients_clipped = form.tightened(), int(np.sum(form.nominal > 1))
    root = _Root(form.by_falling_deviation(), problem.instance.cost, ingredients, clock, effects)
    root.tighten()
    if ingredients.start:
        root.improve_cover()
    return root.result()


@cache
def warm_up() -> None:
    """Load or compile every compiled loop, by calling each on a toy problem."""
    problem = Problem.of(Instance.from_matrices([[0.05, 0.2, 0.2]], 0.1), alpha=0.9, gamma=1)
    pre = presolve(problem, Ingredients(fixing=False), Clock(), Effects())
    for ingredients in (Ingredients(), Ingredients(hull=False), Ingredients(hull=False, submodular=False)):
        replace(pre.generator, ingredients=ingredients).cuts(np.zeros(3), pre.reduced, 0.1, 1, _CUT_WORK)


class _Root:
    def __init__(
        self, form: LogForm, cost: Floats, ingredients: Ingredients, clock: Clock, effects: Effects
    ) -> None:
        self._form = form
        self._ingredients = ingredients
        self._clock = clock
        self._effects = effects
        self._spare: list[Rows] = []
        self._fewest = fewest_together(form)
        self._generator = CutGenerator(form, ingredients, effects, self._fewest > _LARGEST_FENCHEL_COVER)
        self._bound = 0.0
        with effects.timing("heuristic_seconds"):
            # Even with no start, the LP's first columns must hold a cover.
            self._incumbent = Incumbent(form, cost)
        self._report()
        with effects.timing("lp_seconds"):
            self._lp = Relaxation(cost, self._incumbent.chosen)
            self._lp.add(self._first_rows())

    def tighten(self) -> None:
        """Solve the LP and add cuts in rounds, until none is left, the bound stalls or the budget ends."""
        lp, effort = self._lp, self._ingredients.effort
        bounds: list[float] = []
        for _ in range(_MAX_ROUNDS):
            with self._effects.timing("lp_seconds"):
                solved = lp.solve(lambda: self._seconds_until(_TIME_LEFT_BY_LP), int(effort * _LP_WORK))
                self._spare.append(lp.drop_idle(_IDLE_ROUNDS))
            self._bound = max(self._bound, lp.bound)
            self._report()
            bounds.append(lp.bound)
            stalled = len(bounds) > 3 and bounds[-1] - bounds[-4] < _STALL * bounds[-1]
            allowance = min(int(effort * _CUT_WORK) - self._generator.work, _CUT_WORK_PER_ROUND)
            if not solved or stalled or allowance <= 0 or self._proven():
                return
            cuts = self._generator.cuts(lp.y, lp.reduced, _MIN_VIOLATION, _MAX_CUTS, allowance)
            if not cuts:
                return
            with self._effects.timing("lp_seconds"):
                lp.add(cuts)

    def improve_cover(self) -> None:
        """Search from the rounded LP solution until two searches in a row fail."""
        lp, work, failures = self._lp, self._ingredients.effort * _SEARCH_WORK_PER_NONZERO, 0
        for _ in range(_MAX_SEARCHES):
            if failures == 2 or self._proven() or self._seconds_until(_TIME_LEFT_BY_SEARCH) == 0:
                break
            with self._effects.timing("heuristic_seconds"):
                gained = self._incumbent.search(lp.y, lp.reduced, self._bound, work)
            failures = 0 if gained else failures + 1
            self._report()

    def result(self) -> Presolved:
        lp, keep = self._lp, np.ones(len(self._lp.cost), dtype=np.bool_)
        if self._ingredients.start and self._ingredients.fixing:
            # A cover with column j costs at least the bound plus j's reduced cost. The best cover stays.
            with self._effects.timing("reduction_seconds"):
                keep = self._incumbent.chosen | (
                    lp.bound + np.maximum(lp.reduced, 0) <= self._incumbent.cutoff
                )
            self._effects.columns_fixed = int((~keep).sum())
        form, spare = self._form.restricted(keep), Rows.stack([*self._spare, lp.drop_idle(1)])
        lp.close()
        self._incumbent.restrict(form, keep)
        rows = lp.rows.restricted(keep), spare.restricted(keep)
        generator = replace(self._generator, form=form)
        return Presolved(
            lp.cost[keep], np.flatnonzero(keep), *rows, lp.reduced[keep], self._incumbent, generator
        )

    def _first_rows(self) -> Rows:
        if not self._ingredients.counting:
            return self._form.nominal_rows()
        self._effects.cuts_counting = self._form.n_rows
        large = self._form.nominal_rows().take(np.flatnonzero(self._generator.large))
        return Rows.stack([cardinality_cuts(self._form, self._fewest), large])

    def _proven(self) -> bool:
        return self._ingredients.start and self._bound > self._incumbent.cutoff

    def _seconds_until(self, share_left: float) -> float:
        reserve = share_left * self._clock.limit if self._clock.limit < np.inf else 0.0
        return max(0.0, self._clock.remaining() - reserve)

    def _report(self) -> None:
        if self._ingredients.start:
            self._effects.start_objective = self._incumbent.value
            self._clock.record(objective=self._incumbent.value)
        self._effects.presearch_bound = self._bound
        self._clock.record(bound=self._bound)
