"""The local search for covers: complete a set of columns greedily, then improve it by weighting rows.

The search keeps the cost just below the best cover's. Each step adds a column for an uncovered row, drops
the columns that are missed least, and raises the weight of the rows left uncovered.
"""

import numpy as np

from ruscp_bench.formulations.compiled import compiled, inner
from ruscp_bench.formulations.heuristics.state import (
    State,
    charge,
    copy_chosen,
    draw,
    flip,
    new_state,
    rescore,
    update_gains,
)
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.problem.arrays import Bools, Floats, Ints

#: A dropped column stays out for up to this many steps.
_TENURE = 3


class Weighting:
    """A search that can be paused. Its first `best` completes `start` greedily, and has no idle column.

    Rows must be sorted by falling deviation, and all columns together must cover them.
    """

    def __init__(self, form: LogForm, cost: Floats, start: Bools, weight: Floats, seed: int) -> None:
        # An uncovered row is charged one mean coefficient more than it lacks, so that finishing it pays.
        flat = np.minimum(form.nominal, 1).sum() / max(len(form.column), 1)
        self._state = new_state(form, cost, start, weight, flat, 1.0, seed)
        self._state.tally["complete"] = 1.0
        self.best = start.copy()
        _complete(self._state, np.argsort(-cost, kind="stable"))
        self.advance(0, 0.0)

    @property
    def work(self) -> float:
        return float(self._state.tally["work"][0])

    @property
    def weight(self) -> Floats:
        """The rows' weights, which grow while they are uncovered."""
        return self._state.rows["weight"].copy()

    def advance(self, work: float, floor: float) -> None:
        """Spend `work` on cheaper covers, and stop at one that costs `floor` or less."""
        _search(self._state, self.best, max(float(floor), 0.0), self.work + work)


@compiled
def _complete(state: State, dearest_first: Ints) -> None:
    tally = state.tally[0]
    while tally.short > 0:
        flip(state, _best_to_add(state, np.inf))
    for j in dearest_first:
        if state.columns[j].chosen and state.columns[j].score < 1e-9:
            flip(state, j)
            if tally.short > 0:
                flip(state, j)


@compiled
def _search(state: State, best: Bools, floor: float, end: float) -> None:
    tally = state.tally[0]
    while True:
        if tally.short == 0 and tally.cost < tally.best:
            copy_chosen(state, best)
            tally.best = tally.cost
        if tally.work >= end or tally.best <= floor:
            return
        tally.step += 1
        while tally.cost > tally.best * (1 - 1e-9) and tally.picked > 0:
            flip(state, _best_to_drop(state))
        if tally.short > 0:
            for r in range(tally.short):
                row = state.rows[state.short[r]]
                row.weight += charge(state, row.activity)
                rescore(state, state.short[r])
            tally.added = _best_to_add(state, tally.step - 1 - draw(state) % _TENURE)
            flip(state, tally.added)


@inner
def _best_to_add(state: State, tabu_from: float) -> int:
    """A random uncovered row's column of best score for its cost; a recent one only if it must."""
    update_gains(state)
    row, columns = state.rows[state.short[draw(state) % state.tally[0].short]], state.columns
    best, best_score = -1, 0.0
    for k in range(row.first, row.end):
        j = state.nonzeros[k].column
        column = columns[j]
        if column.chosen:
            continue
        score = max(column.score, 0.0) / (column.cost + 1e-12)
        if column.changed >= tabu_from:
            score = -1 / (1 + score)
        tie = 1e-9 * abs(best_score)
        if (
            best < 0
            or score > best_score + tie
            or (score >= best_score - tie and column.changed < columns[best].changed)
        ):
            best, best_score = j, score
    state.tally[0].work += (row.end - row.first) // 2
    return int(best)


@inner
def _best_to_drop(state: State) -> int:
    """The chosen column missed least for its cost, the oldest among equals; if possible not the latest."""
    tally = state.tally[0]
    best, best_ratio = state.picked[0], np.inf
    for q in range(tally.picked):
        j = state.picked[q]
        column = state.columns[j]
        if column.score < (best_ratio + 1e-9) * column.cost and column.cost > 0 and j != tally.added:
            ratio = column.score / column.cost
            if ratio < best_ratio - 1e-9 or column.changed < state.columns[best].changed:
                best, best_ratio = j, ratio
    tally.work += tally.picked // 3 + 1
    return int(best)
