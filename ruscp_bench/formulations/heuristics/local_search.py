"""The primal heuristic: complete a set of columns greedily, then improve it by row-weighting local search.

The search keeps the cost just below the best cover's. Each step adds a column for an uncovered row, drops
the columns that are missed least, and raises the weight of the rows left uncovered.
"""

from typing import NamedTuple

import numpy as np

from ruscp_bench.formulations.compiled import compiled, compiled_leaf
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.problem.arrays import Bools, Floats, Ints, row_pointers

#: An uncovered row is charged this much, plus the share of its right-hand side that is missing.
_FLAT_CHARGE = 0.5


class Columns(NamedTuple):
    """The nonzeros of a log form by column: column j owns ``nonzero[indptr[j]:indptr[j + 1]]``."""

    indptr: Ints
    nonzero: Ints
    row: Ints
    nominal: Floats
    deviation: Floats

    @classmethod
    def of(cls, form: LogForm, n_columns: int) -> "Columns":
        nonzero = np.argsort(form.column, kind="stable")
        row, a, d = form.row[nonzero], form.nominal[nonzero], form.deviation[nonzero]
        return cls(row_pointers(form.column, n_columns), nonzero, row, a, d)


class _State(NamedTuple):
    """The chosen set and what it gives each row.

    Row i's chosen nonzeros are ``members[indptr[i]:][:n_members[i]]``, by falling deviation.
    `last_deviation` is the gamma-th largest of their deviations and `next_deviation` the one after it.
    `missed` is the charge for dropping a chosen column. The first ``sizes[0]`` of `short` are the uncovered
    rows, and the first ``sizes[1]`` of `picked` the chosen columns; ``sizes[2]`` counts the work.
    """

    chosen: Bools
    members: Ints
    n_members: Ints
    activity: Floats
    last_deviation: Floats
    next_deviation: Floats
    weight: Floats
    missed: Floats
    short: Ints
    place: Ints
    picked: Ints
    sizes: Ints


@compiled
def improved(
    form: LogForm, columns: Columns, cost: Floats, start: Bools, floor: float, work: int, seed: int
) -> Bools:
    """The cheapest cover found from `start` within `work` steps. Rows are sorted by falling deviation.

    The search stops at a cover that costs `floor` or less. With no work, this is the greedy completion of
    `start`, less its redundant columns. All columns together must cover.
    """
    state = _new_state(form, len(cost))
    for j in range(len(cost)):
        if start[j]:
            _flip(form, columns, state, j)
    changed_at = np.zeros(len(cost), np.int64)
    random = np.uint64(seed) * np.uint64(2654435761) + np.uint64(88172645463325252)
    while state.sizes[0] > 0:
        random = _next(random)
        row = state.short[random % np.uint64(state.sizes[0])]
        _flip(form, columns, state, _best_to_add(form, columns, state, cost, row, changed_at, 1))
    for j in np.flatnonzero(state.chosen)[np.argsort(-cost[state.chosen], kind="mergesort")]:
        if state.missed[j] < 1e-9:
            _flip(form, columns, state, j)
            if state.sizes[0] > 0:
                _flip(form, columns, state, j)
    best, best_cost = state.chosen.copy(), cost[state.chosen].sum()
    current, step, added = best_cost, 10, -1
    work += state.sizes[2]
    while state.sizes[2] < work and best_cost > floor:
        step += 1
        while current > best_cost * (1 - 1e-9) and state.sizes[1] > 0:
            j = _best_to_drop(state, cost, changed_at, added)
            _flip(form, columns, state, j)
            current -= cost[j]
            changed_at[j] = step
        if state.sizes[0] == 0:
            best, best_cost = state.chosen.copy(), cost[state.chosen].sum()
            current = best_cost
            continue
        for r in range(state.sizes[0]):
            _share_missed(form, state, state.short[r], 1.0)
            state.weight[state.short[r]] += 1
        random = _next(random)
        row = state.short[random % np.uint64(state.sizes[0])]
        tenure = 1 + int((random >> np.uint64(40)) % np.uint64(3))
        added = _best_to_add(form, columns, state, cost, row, changed_at, step - tenure)
        _flip(form, columns, state, added)
        current += cost[added]
        changed_at[added] = step
    return best


@compiled
def _next(random: np.uint64) -> np.uint64:
    """Xorshift, so that the search needs no global generator."""
    random ^= random << np.uint64(13)
    random ^= random >> np.uint64(7)
    return random ^ (random << np.uint64(17))


@compiled
def _new_state(form: LogForm, n: int) -> _State:
    m = len(form.gamma)
    no_deviation = np.where(form.gamma == 0, np.inf, 0.0)
    return _State(
        np.zeros(n, np.bool_),
        np.empty(len(form.nominal), np.int64),
        np.zeros(m, np.int64),
        np.zeros(m),
        no_deviation,
        no_deviation.copy(),
        np.ones(m),
        np.zeros(n),
        np.arange(m),
        np.arange(m),
        np.empty(n, np.int64),
        np.array([m, 0, 0]),
    )


@compiled
def _charge(activity: float) -> float:
    return 0.0 if activity >= 1 else _FLAT_CHARGE + 1 - activity


@compiled_leaf
def _share_missed(form: LogForm, state: _State, i: int, weight: float) -> None:
    """Add `weight` times row i's part to the charge for dropping each of its chosen columns."""
    now = _charge(state.activity[i])
    for q in range(form.indptr[i], form.indptr[i] + state.n_members[i]):
        k = state.members[q]
        without = state.activity[i] - form.nominal[k] + max(form.deviation[k] - state.next_deviation[i], 0.0)
        state.missed[form.column[k]] += weight * (_charge(without) - now)
    state.sizes[2] += state.n_members[i] + 1


@compiled_leaf
def _flip(form: LogForm, columns: Columns, state: _State, j: int) -> None:
    """Add column j, or drop it."""
    adding = not state.chosen[j]
    state.chosen[j] = adding
    members, sizes = state.members, state.sizes
    if adding:
        state.picked[sizes[1]] = j
        sizes[1] += 1
    else:
        sizes[1] -= 1
        q = 0
        while state.picked[q] != j:
            q += 1
        state.picked[q] = state.picked[sizes[1]]
    for entry in range(columns.indptr[j], columns.indptr[j + 1]):
        i, k = columns.row[entry], columns.nonzero[entry]
        _share_missed(form, state, i, -state.weight[i])
        first = form.indptr[i]
        end = first + state.n_members[i]
        if adding:
            while end > first and members[end - 1] > k:
                members[end] = members[end - 1]
                end -= 1
            members[end] = k
        else:
            for q in range(first, end - 1):
                if members[q] >= k:
                    members[q] = members[q + 1]
        state.n_members[i] += 1 if adding else -1
        _refresh(form, state, i)
        _share_missed(form, state, i, state.weight[i])
    if not adding:
        state.missed[j] = 0.0


@compiled_leaf
def _refresh(form: LogForm, state: _State, i: int) -> None:
    """Sum row i again from its members, so that no rounding builds up, and keep `short` in step."""
    first, count, gamma = form.indptr[i], state.n_members[i], form.gamma[i]
    total = 0.0
    for q in range(count):
        k = state.members[first + q]
        total += form.nominal[k] - form.deviation[k] if q < gamma else form.nominal[k]
    if gamma > 0:
        state.last_deviation[i] = form.deviation[state.members[first + gamma - 1]] if count >= gamma else 0.0
        state.next_deviation[i] = form.deviation[state.members[first + gamma]] if count > gamma else 0.0
    if count == form.indptr[i + 1] - first:
        total = max(total, 1.0)  # All columns cover, whatever rounding says.
    if total >= 1 > state.activity[i]:
        state.sizes[0] -= 1
        moved = state.short[state.sizes[0]]
        state.short[state.place[i]], state.place[moved] = moved, state.place[i]
    elif total < 1 <= state.activity[i]:
        state.short[state.sizes[0]], state.place[i] = i, state.sizes[0]
        state.sizes[0] += 1
    state.activity[i] = total


@compiled_leaf
def _best_to_add(
    form: LogForm, columns: Columns, state: _State, cost: Floats, row: int, changed_at: Ints, tabu_from: int
) -> int:
    """The row's column that lowers the charges most for its cost; a recent one only if it must."""
    best, best_key = -1, (False, -1.0, 0)
    for k in range(form.indptr[row], form.indptr[row + 1]):
        j = form.column[k]
        if state.chosen[j]:
            continue
        gain = 0.0
        for entry in range(columns.indptr[j], columns.indptr[j + 1]):
            i = columns.row[entry]
            now = state.activity[i]
            if now < 1:
                after = (
                    now
                    + columns.nominal[entry]
                    - max(columns.deviation[entry] - state.last_deviation[i], 0.0)
                )
                gain += state.weight[i] * (_charge(now) - _charge(after))
        state.sizes[2] += (columns.indptr[j + 1] - columns.indptr[j]) // 2 + 2
        key = (changed_at[j] < tabu_from, gain / (cost[j] + 1e-12), -changed_at[j])
        if best < 0 or key > best_key:
            best, best_key = j, key
    return best


@compiled_leaf
def _best_to_drop(state: _State, cost: Floats, changed_at: Ints, spared: int) -> int:
    """The chosen column missed least for its cost, the oldest among equals; if possible not `spared`."""
    best, best_ratio = state.picked[0], np.inf
    for q in range(state.sizes[1]):
        j = state.picked[q]
        if j != spared and cost[j] > 0:
            ratio = state.missed[j] / cost[j]
            if ratio < best_ratio - 1e-9 or (ratio < best_ratio + 1e-9 and changed_at[j] < changed_at[best]):
                best, best_ratio = j, ratio
    state.sizes[2] += state.sizes[1] // 2
    return int(best)
