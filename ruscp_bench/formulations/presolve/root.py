"""Everything before the search: tighten the LP, find a cover, and drop the columns that cannot beat it."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ruscp_bench.formulations.budget import budget_row
from ruscp_bench.formulations.formulation import OutOfTime
from ruscp_bench.formulations.heuristics.annealing import BestPlan
from ruscp_bench.formulations.heuristics.covers import BestCover
from ruscp_bench.formulations.heuristics.incumbent import MAX_WORK, Guide, Incumbent
from ruscp_bench.formulations.ingredients import MAX_STATIC_ROWS, WORK_PER_SECOND, Ingredients
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.lp import simplex
from ruscp_bench.formulations.presolve.exact_rows import linear_where_exact
from ruscp_bench.formulations.presolve.relaxation import Relaxation
from ruscp_bench.formulations.separation.generator import CutGenerator
from ruscp_bench.model import Clock, Effects, Rows
from ruscp_bench.model.rows import rounded_up
from ruscp_bench.problem import Problem
from ruscp_bench.problem.arrays import Floats, Ints, block_starts

# The work budgets at effort 1. A unit is one step of an inner loop, roughly 10 ns.
_LP_WORK = 1_500_000_000
_CUT_WORK, _CUT_WORK_PER_ROUND = 500_000_000, 25_000_000
_MAX_CUTS = 500
#: The share of the time limit that must be left for the LP and its cuts to go on.
_TIME_LEFT = 0.4
_MIN_VIOLATION = 1e-3
#: Rounds end once the last three together raised the bound by less than this share of it.
_STALL = 1e-4
#: Window cuts end once three rounds gained less than this share of what one branching gains.
_WINDOW_STALL = 0.4
#: The most rows of small and of large windows. They pay if the tree may have a level for every few rows.
_SMALL_WINDOW, _LARGE_WINDOW, _ROWS_PER_LEVEL = 12, 24, 2.4
#: A row leaves the LP once it has been slack for this many rounds.
_IDLE_ROUNDS = 3
#: The nonzeros in a block of the log form. A problem of few blocks gets a cover however short the limit.
_BLOCK, _BLOCKS_IN_ANY_CASE = 100_000, 10


@dataclass(frozen=True, eq=False)
class Presolved:
    """A smaller problem with the same optimum. Everything is numbered by the columns that remain.

    Attributes
    ----------
    static
        Whether the rows are all linear, and few enough to be stated at once.
    origin
        The problem's index of each remaining column.
    binding, slack_cuts
        Valid rows: those that are binding in the LP, and the others that were found on the way.
    reduced
        The LP's reduced costs.
    """

    form: LogForm
    static: bool
    cost: Floats
    origin: Ints
    binding: Rows
    slack_cuts: Rows
    reduced: Floats
    incumbent: Incumbent
    generator: CutGenerator


def presolve(problem: Problem, ingredients: Ingredients, clock: Clock, effects: Effects) -> Presolved:
    form = _sorted_form(problem, ingredients, clock, effects)
    effects.rows_robust = int(np.count_nonzero(form.gamma))
    with simplex() as highs:
        root = _Root(form, problem, ingredients, clock, effects, highs)
        root.tighten()
        root.improve_cover()
        if ingredients.hull and ingredients.windows:
            root.add_window_cuts(_SMALL_WINDOW)
            # A window that spans most of the problem would do the tree's job, and more slowly.
            if root.n_fractional() > 2 * _LARGE_WINDOW:
                root.add_window_cuts(_LARGE_WINDOW)
        root.improve_cover(last=True)
        return root.result()


def _sorted_form(problem: Problem, ingredients: Ingredients, clock: Clock, effects: Effects) -> LogForm:
    """The log form by falling deviation. It is built in blocks, so that a large one obeys the time limit."""
    row, blocks = problem.instance.row, list[LogForm]()
    for first, end in pairwise([0, *row[block_starts(row, _BLOCK)[1:]], problem.instance.n_rows]):
        if len(blocks) >= _BLOCKS_IN_ANY_CASE and clock.remaining() == 0:
            raise OutOfTime("The time ran out before the first cover was found.")
        form = LogForm.of(problem, slice(first, end))
        if ingredients.clip:
            effects.add("coefficients_clipped", int(np.sum(form.nominal > 1)))
            form = form.tightened()
        form = form.by_falling_deviation()
        blocks.append(linear_where_exact(form) if ingredients.exact_rows else form)
    return LogForm.stack(blocks)


class _Root:
    def __init__(
        self,
        form: LogForm,
        problem: Problem,
        ingredients: Ingredients,
        clock: Clock,
        effects: Effects,
        highs: Any,
    ) -> None:
        cost, spending = problem.instance.cost, problem.spending
        self._form = form
        self._excuse = np.zeros(len(cost), dtype=np.bool_) if spending is None else spending.excuse
        self._ingredients = ingredients
        self._clock = clock
        self._effects = effects
        self._slack_cuts: list[Rows] = []
        self._bound = 0.0
        with effects.timing("heuristic_seconds"):
            # Even with no start, the LP's first columns must hold a cover.
            self._incumbent = BestCover(form, cost) if spending is None else BestPlan(form, cost, spending)
            if isinstance(self._incumbent, BestPlan):
                self._bound = self._incumbent.uncoverable_weight()
        self._report()
        self._static = ingredients.exact_rows and not form.gamma.any() and form.n_rows <= MAX_STATIC_ROWS
        # A solver that has the whole model relies on its cuts to keep every solution of the rounded rows.
        stated = form._replace(nominal=rounded_up(form.nominal)) if self._static else form
        self._generator = CutGenerator(stated, len(cost), ingredients, effects)
        with effects.timing("lp_seconds"):
            # With a budget, the LP soon uses most columns, so pricing them in would only cost time.
            self._lp = Relaxation(cost, self._incumbent.chosen | (spending is not None), highs)
            if spending is not None:
                self._lp.add(budget_row(spending), lasting=True)

    def tighten(self) -> None:
        """Solve the LP and add cuts in rounds, until none is left, the bound stalls or the budget ends."""
        cuts, bounds = self._generator.first_rows(), []
        while self._solve_with(cuts):
            bounds.append(self._bound)
            stalled = len(bounds) > 3 and bounds[-1] - bounds[-4] < _STALL * bounds[-1]
            allowance = min(self._ingredients.effort * _CUT_WORK - self._generator.work, _CUT_WORK_PER_ROUND)
            if stalled or allowance <= 0 or not (cuts := self._cuts(allowance)):
                return

    def add_window_cuts(self, max_rows: int) -> None:
        """Alternate rounds of window cuts and of single-row cuts, for as long as they shorten the search."""
        lp, generator, bounds = self._lp, self._generator, [self._bound]
        end = generator.work + self._ingredients.effort * _CUT_WORK
        while (
            generator.work < end
            and self.depth() > max_rows / _ROWS_PER_LEVEL
            and self._lp_seconds() > self._clock.elapsed() / 2
        ):
            with self._effects.timing("separation_seconds"):
                cuts = generator.window_cuts(
                    lp.y, lp.reduced, max_rows, self._in_time(min(end - generator.work, _CUT_WORK_PER_ROUND))
                )
            if (
                not cuts
                or not self._solve_with(cuts)
                or not self._solve_with(self._cuts(_CUT_WORK_PER_ROUND))
            ):
                return
            bounds.append(self._bound)
            if len(bounds) > 3 and bounds[-1] - bounds[-4] < _WINDOW_STALL * self._level():
                return

    def improve_cover(self, last: bool = False) -> None:
        """Search until it fails; the `last` time, once in a row for each level that the tree may have."""
        incumbent, clock = self._incumbent, self._clock
        incumbent.failures, reserve = 0, clock.remaining() / 2
        while clock.remaining() >= reserve > 0 and self._search():
            if incumbent.failures >= self._ingredients.effort * (max(self.depth(), 1) if last else 1):
                break

    def depth(self) -> float:
        """A guess at the depth of the tree: the gap, over what one branching gains."""
        return min(float(self._incumbent.cutoff - self._bound) / self._level(), len(self._lp.cost))

    def n_fractional(self) -> int:
        """How many columns the solver could branch on. With a budget, those are the sites."""
        return int(np.count_nonzero((self._lp.y * (1 - self._lp.y) > 1e-6) & ~self._excuse))

    def result(self) -> Presolved:
        lp, incumbent, keep = self._lp, self._incumbent, np.ones(len(self._lp.cost), dtype=np.bool_)
        if self._ingredients.start and self._ingredients.fixing:
            # A cover with column j costs at least the bound plus j's reduced cost. The best cover stays,
            # and so do the excuses, which the search needs.
            with self._effects.timing("reduction_seconds"):
                keep = (
                    incumbent.chosen
                    | self._excuse
                    | (lp.bound + np.maximum(lp.reduced, 0) <= incumbent.cutoff)
                )
            self._effects.columns_fixed = int((~keep).sum())
        form = self._form if keep.all() else self._form.restricted(keep)
        slack_cuts = Rows.stack([*self._slack_cuts, lp.drop_idle(1)])
        incumbent.restrict(form, keep)
        self._generator.restrict(self._generator.form.restricted(keep) if self._static else form, keep)
        return Presolved(
            form,
            self._static,
            lp.cost[keep],
            np.flatnonzero(keep),
            lp.cuts.restricted(keep),
            slack_cuts.restricted(keep),
            lp.reduced[keep],
            incumbent,
            self._generator,
        )

    def _solve_with(self, cuts: Rows) -> bool:
        """Add `cuts` and solve the LP. True if it is solved, and more cuts can help.

        An LP that takes long is solved in turns with the local search, which gets as much work.
        """
        lp, budget, turn = self._lp, self._ingredients.effort * _LP_WORK, 2 * _CUT_WORK_PER_ROUND
        with self._effects.timing("lp_seconds"):
            lp.add(cuts)
        while True:
            end = int(min(lp.work + turn, budget))
            with self._effects.timing("lp_seconds"):
                solved = lp.solve(self._lp_seconds, end)
            self._bound = max(self._bound, lp.bound)
            self._report()
            stopped_early = lp.work < end - turn / 2  # The time ran out, or HiGHS gave up.
            if solved or stopped_early or end == int(budget) or self._proven():
                break
            searched = self._incumbent.work + turn
            while self._incumbent.work < searched and self._lp_seconds() and self._search():
                pass
        with self._effects.timing("lp_seconds"):
            self._slack_cuts.append(lp.drop_idle(_IDLE_ROUNDS))
        return solved and not self._proven()

    def _search(self) -> bool:
        """Make one local search. False if there is no call for one."""
        if not self._ingredients.start or self._proven() or self._ingredients.effort == 0:
            return False
        guide = Guide(self._lp.y, self._lp.reduced, self._bound)
        with self._effects.timing("heuristic_seconds"):
            self._incumbent.search(guide, self._in_time(self._ingredients.effort * MAX_WORK))
        self._report()
        return True

    def _cuts(self, max_work: float) -> Rows:
        """One round: the whole working set, and the worst of a tenth of the other rows."""
        generator, y = self._generator, self._lp.y
        count = len(generator.working)
        with self._effects.timing("separation_seconds"):
            rows = generator.next_rows(y, count, max(5, self._form.n_rows // (10 * max(count, 1))))
            return generator.cuts(
                y, self._lp.reduced, rows, _MIN_VIOLATION, _MAX_CUTS, self._in_time(max_work)
            )

    def _level(self) -> float:
        """A guess at what one branching adds to the bound."""
        y = self._lp.y
        return float((self._lp.cost * y * (1 - y)).sum()) / max(self.n_fractional(), 1) + 1e-12

    def _in_time(self, work: float) -> int:
        return int(min(work, self._clock.remaining() * WORK_PER_SECOND))

    def _proven(self) -> bool:
        return self._ingredients.start and self._bound > self._incumbent.cutoff

    def _lp_seconds(self) -> float:
        reserve = _TIME_LEFT * self._clock.limit if self._clock.limit < np.inf else 0.0
        return max(0.0, self._clock.remaining() - reserve)

    def _report(self) -> None:
        if self._ingredients.start:
            self._effects.start_objective = self._incumbent.value
            self._clock.record(objective=self._incumbent.value)
        self._effects.presearch_bound = self._bound
        self._clock.record(bound=self._bound)
