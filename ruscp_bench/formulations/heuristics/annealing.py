"""The local search for plans within a budget: simulated annealing with a penalty on overspending.

Each step drops a random site, and adds one or none by the Boltzmann weights of their exact gains. The penalty
rises while the plan is over budget and falls otherwise, so the search can trade one site for two.
"""

import math

import numpy as np

from ruscp_bench.formulations.compiled import compiled, inner
from ruscp_bench.formulations.heuristics.incumbent import MAX_WORK, WORK_PER_NONZERO, Guide, Incumbent
from ruscp_bench.formulations.heuristics.state import State, copy_chosen, draw, flip, new_state, update_gains
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.violations import violations
from ruscp_bench.problem.arrays import Bools, Floats
from ruscp_bench.problem.spending import Spending

#: The temperature falls between these shares of what a site covers on average, in runs of doubling length.
_HOT, _COLD = 0.08, 0.015
#: The share by which each step changes the penalty.
_ADAPTATION = 0.01
#: The credit for coming close to covering a row. It guides the search where a row needs many sites.
_SLOPE = 0.1


class BestPlan(Incumbent):
    """The best plan known, as a cover of the rows with their excuses. The search sees the sites only."""

    def __init__(self, form: LogForm, cost: Floats, spending: Spending) -> None:
        super().__init__(form, cost, spending.excuse.copy())
        self._spending = spending
        self._begin()
        self._take(self._best)
        self._search(Guide(cost, cost, 0.0), min(WORK_PER_NONZERO * len(form.column) / 30, MAX_WORK))

    def offer(self, cover: Bools) -> None:
        if self._spending.allows(cover):
            super().offer(cover)

    def restrict(self, form: LogForm, keep: Bools) -> None:
        super().restrict(form, keep)
        self._spending = self._spending.take(keep)
        if not keep.all():
            self._begin()

    def uncoverable_weight(self) -> float:
        """The weight of the rows that all sites together fail, which is a lower bound."""
        short = violations(self._on_sites, np.ones(len(self._best))) > 0
        return float(self._cost[self._excuse[short]].sum())

    def _begin(self) -> None:
        form, spending = self._form, self._spending
        own = spending.excuse[form.column]
        self._excuse = np.full(form.n_rows, -1)
        self._excuse[form.row[own]] = form.column[own]
        # A row with no excuse requires its one site. The search takes that for free, and never drops it.
        free = spending.cost == 0
        free[form.column[self._excuse[form.row] < 0]] = True
        self._room = spending.budget * (1 + 1e-12) - spending.cost[free].sum()
        self._sites, weight = ~spending.excuse, np.where(self._excuse < 0, 0.0, self._cost[self._excuse])
        self._on_sites = form.restricted(self._sites)
        self._best, cost = (free | self.chosen)[self._sites], np.where(free, 0.0, spending.cost)[self._sites]
        self._total = float(weight.sum())
        self._state = new_state(self._on_sites, cost, self._best, weight, 1.0, _SLOPE, 0)
        self._state.tally["best"] = self._state.tally["uncovered"]
        self._state.tally["penalty"] = self._total / max(self._room, 1e-100)

    def _search(self, guide: Guide, max_work: float) -> None:
        tally = self._state.tally
        work, known = float(tally["work"][0]), float(tally["best"][0])
        end = work + min(WORK_PER_NONZERO * len(self._on_sites.column), max_work)
        _anneal(self._state, self._best, self._room, self._total, self._floor(guide), end)
        self.work += tally["work"][0] - work + len(self._cost) + 10_000
        if tally["best"][0] < known and not self._take(self._best):
            # The plan is over budget by less than rounding, so the search must keep further off.
            self._room, tally["best"] = self._room - 2e-12 * self._spending.budget, known

    def _take(self, sites: Bools) -> bool:
        """Keep a plan unless a better one is known. False if it exceeds the budget."""
        cover = np.zeros(len(self._cost), dtype=np.bool_)
        cover[self._sites] = sites
        cover[self._excuse[violations(self._on_sites, sites.astype(np.float64)) > 0]] = True
        if (allowed := self._spending.allows(cover)) and self._cost[cover].sum() <= self.value:
            self.chosen = cover
        return allowed


@compiled
def _anneal(state: State, best: Bools, room: float, total: float, floor: float, end: float) -> None:
    tally = state.tally[0]
    while tally.work < end and tally.best > floor:
        tally.step += 1
        covered = max(total - tally.best, total / len(state.rows)) / max(tally.picked, 1)
        temperature = covered * _HOT * (_COLD / _HOT) ** (math.log2(tally.step) % 1)
        q = draw(state) % (tally.picked + 1)
        # While there is money for another site like this one, the plan only grows.
        if q < tally.picked and state.columns[state.picked[q]].cost > max(room - tally.cost, 0.0):
            flip(state, state.picked[q])
        j = _drawn_site(state, room, temperature)
        if j >= 0:
            flip(state, j)
        if tally.cost > room:
            tally.penalty *= 1 + _ADAPTATION
        else:
            tally.penalty *= 1 - _ADAPTATION * (tally.penalty * room > 1e-6 * total)
            if tally.uncovered < tally.best - 1e-12 * total:
                copy_chosen(state, best)
                tally.best = tally.uncovered


@inner
def _drawn_site(state: State, room: float, temperature: float) -> int:
    """The site to add, or -1. The largest value with Gumbel noise follows the Boltzmann distribution."""
    update_gains(state)
    tally = state.tally[0]
    best, best_value = -1, temperature * _gumbel(state) - tally.penalty * max(tally.cost - room, 0.0)
    for j in range(len(state.columns)):
        column = state.columns[j]
        value = column.score - tally.penalty * max(tally.cost + column.cost - room, 0.0)
        if value + 8 * temperature > best_value and not column.chosen and column.cost <= room:
            value += temperature * _gumbel(state)
            if value > best_value:
                best, best_value = j, value
    tally.work += len(state.columns) // 2 + 10
    return best


@inner
def _gumbel(state: State) -> float:
    return -math.log(-math.log(draw(state) / 2147483647))
