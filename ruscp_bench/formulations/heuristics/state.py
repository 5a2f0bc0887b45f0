"""A set of columns, with the score of every column kept up to date. Both local searches move on it.

An uncovered row is charged its weight times ``flat + slope * (the share of its side that is missing)``. A
chosen column's score is the charge that dropping it would add, and another's the charge that it would remove.
"""

from typing import NamedTuple

import numpy as np

from ruscp_bench.formulations.compiled import compiled, inner
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.problem.arrays import Bools, Floats, row_pointers


def _record(integers: str, floats: str) -> np.dtype:
    fields = [(name, np.float64) for name in floats.split()] + [(name, np.int32) for name in integers.split()]
    return np.dtype(fields, align=True)


#: `part` is what the nonzero adds to its column's score.
_NONZERO = _record("row column", "a d part")
#: A row's chosen nonzeros are ``members[first:first + count]``, by falling deviation. `last` is the gamma-th
#: largest of their deviations, and `next` the one after it. `place` is its position among the uncovered rows.
_ROW = _record("first end gamma count place stale", "activity last next weight")
#: A column's nonzeros are ``by_column[first:end]``. It was last added or dropped at the step `changed`.
_COLUMN = _record("first end chosen place", "cost score changed")
#: The used lengths of the state's lists, what the chosen columns cost, the weight that they leave uncovered,
#: and what a search keeps between two calls. A row with all its columns has the activity `complete` or more,
#: which a search for covers sets to 1, whatever rounding says.
_TALLY = _record(
    "short stale picked random added", "cost uncovered flat slope complete work step best penalty"
)


class State(NamedTuple):
    """The problem and the chosen set.

    `short` lists the uncovered rows, `picked` the chosen columns, and `stale` the rows whose part in the
    scores of the other columns waits for `update_gains`.
    """

    nonzeros: np.ndarray
    rows: np.ndarray
    columns: np.ndarray
    by_column: np.ndarray
    members: np.ndarray
    short: np.ndarray
    stale: np.ndarray
    picked: np.ndarray
    tally: np.ndarray


def new_state(
    form: LogForm, cost: Floats, chosen: Bools, weight: Floats, flat: float, slope: float, seed: int
) -> State:
    """The state of `chosen`. Each row of `form` must be sorted by falling deviation."""
    m, n, size = form.n_rows, len(cost), len(form.column)
    nonzeros, rows, columns = np.zeros(size, _NONZERO), np.zeros(m, _ROW), np.zeros(n, _COLUMN)
    nonzeros["row"], nonzeros["column"] = form.row, form.column
    nonzeros["a"], nonzeros["d"] = form.nominal, form.deviation
    rows["first"], rows["end"], rows["gamma"] = form.indptr[:-1], form.indptr[1:], form.gamma
    rows["place"], rows["weight"], rows["stale"] = np.arange(m), weight, 1
    rows["last"] = rows["next"] = np.where(form.gamma == 0, np.inf, 0.0)
    columns["first"] = columns["end"] = row_pointers(form.column, n)[:-1]
    columns["cost"], columns["changed"] = cost, -np.inf
    tally = np.zeros(1, _TALLY)
    tally["short"] = tally["stale"] = m
    tally["uncovered"], tally["flat"], tally["slope"], tally["best"] = weight.sum(), flat, slope, np.inf
    tally["added"], tally["random"] = -1, seed * 7919 % 2147483646 + 1
    lists = {"by_column": size, "members": size, "short": m, "stale": m, "picked": n}
    indices = {name: np.arange(length, dtype=np.int32) for name, length in lists.items()}
    state = State(nonzeros, rows, columns, tally=tally, **indices)
    _begin(state, chosen)
    return state


@compiled
def _begin(state: State, chosen: Bools) -> None:
    for k in range(len(state.nonzeros)):
        column = state.columns[state.nonzeros[k].column]
        state.by_column[column.end] = k
        column.end += 1
    for j in range(len(chosen)):
        if chosen[j]:
            flip(state, j)


@inner
def draw(state: State) -> int:
    """A number from 1 to 2^31 - 2, by Lehmer's generator, so that the search needs no global one."""
    state.tally[0].random = state.tally[0].random * 48271 % 2147483647
    return int(state.tally[0].random)


@inner
def charge(state: State, activity: float) -> float:
    # Taking one coefficient out of a sum rounds, and a column that covers alone gives exactly 1.
    return (
        0.0 if activity >= 1 - 1e-12 else float(state.tally[0].flat + state.tally[0].slope * (1 - activity))
    )


@inner
def copy_chosen(state: State, chosen: Bools) -> None:
    """Write the set out, and sum its cost again so that no rounding builds up."""
    state.tally[0].cost = 0.0
    for j in range(len(chosen)):
        chosen[j] = state.columns[j].chosen
        state.tally[0].cost += state.columns[j].chosen * state.columns[j].cost


@inner
def flip(state: State, j: int) -> None:
    """Add column j, or drop it."""
    column, members, tally = state.columns[j], state.members, state.tally[0]
    column.chosen, column.changed = 1 - column.chosen, tally.step
    if column.chosen:
        state.picked[tally.picked], column.place = j, tally.picked
        tally.picked += 1
    else:
        tally.picked -= 1
        moved = state.picked[tally.picked]
        state.picked[column.place], state.columns[moved].place = moved, column.place
    tally.cost += column.cost if column.chosen else -column.cost
    for entry in range(column.first, column.end):
        k = state.by_column[entry]
        i = state.nonzeros[k].row
        row = state.rows[i]
        end = row.first + row.count
        if column.chosen:
            while end > row.first and members[end - 1] > k:
                members[end] = members[end - 1]
                end -= 1
            members[end] = k
        else:
            for q in range(row.first, end - 1):
                if members[q] >= k:
                    members[q] = members[q + 1]
        row.count += 2 * column.chosen - 1
        _sum_row(state, i)
        rescore(state, i)


@inner
def _sum_row(state: State, i: int) -> None:
    """Sum row i again from its members, so that no rounding builds up, and keep `short` in step."""
    row, tally, total = state.rows[i], state.tally[0], 0.0
    if row.gamma > 0:
        row.last = row.next = 0.0
    for q in range(row.count):
        nonzero = state.nonzeros[state.members[row.first + q]]
        total += nonzero.a - nonzero.d if q < row.gamma else nonzero.a
        if q == row.gamma - 1:
            row.last = nonzero.d
        elif q == row.gamma > 0:
            row.next = nonzero.d
    if row.first + row.count == row.end:
        total = max(total, tally.complete)
    if total >= 1 > row.activity:
        tally.short -= 1
        moved = state.short[tally.short]
        state.short[row.place], state.rows[moved].place = moved, row.place
        tally.uncovered -= row.weight
        _mark_stale(state, i)
    elif total < 1 <= row.activity:
        state.short[tally.short], row.place = i, tally.short
        tally.short += 1
        tally.uncovered += row.weight
    row.activity = total


@inner
def rescore(state: State, i: int) -> None:
    """Renew row i's part in the scores of its chosen columns, once its members or its weight have changed."""
    row = state.rows[i]
    now = charge(state, row.activity)
    for q in range(row.first, row.first + row.count):
        nonzero = state.nonzeros[state.members[q]]
        without = row.activity - nonzero.a + max(nonzero.d - row.next, 0.0)
        _set_part(state, nonzero, row.weight * (charge(state, without) - now))
    state.tally[0].work += row.count + 1
    if row.activity < 1:
        _mark_stale(state, i)


@inner
def update_gains(state: State) -> None:
    """Renew the scores of the columns that are not chosen, from the rows that have changed."""
    tally = state.tally[0]
    for r in range(tally.stale):
        row = state.rows[state.stale[r]]
        now, row.stale = charge(state, row.activity), 0
        for k in range(row.first, row.end):
            nonzero = state.nonzeros[k]
            if not state.columns[nonzero.column].chosen:
                after = row.activity + nonzero.a - max(nonzero.d - row.last, 0.0)
                _set_part(state, nonzero, row.weight * (now - charge(state, after)))
        tally.work += (row.end - row.first) // 3 + 1
    tally.stale = 0


@inner
def _set_part(state: State, nonzero: np.record, part: float) -> None:
    state.columns[nonzero.column].score += part - nonzero.part
    nonzero.part = part


@inner
def _mark_stale(state: State, i: int) -> None:
    if not state.rows[i].stale:
        state.rows[i].stale, state.stale[state.tally[0].stale] = 1, i
        state.tally[0].stale += 1
