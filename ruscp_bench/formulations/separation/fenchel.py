"""Fenchel cuts: ``pi . y >= rhs`` for every cover of one row, with integer coefficients.

A small LP finds pi on the support of y, and sequential lifting adds the other columns. Both rest on one
dynamic program. With a row sorted by falling deviation, the first gamma chosen columns deviate, so a set's
activity is a plain sum. Its cost is its sum of pi. The sets that matter form a few short Pareto fronts of
(cost, activity): one for each number of deviations already spent.
"""

from typing import NamedTuple

import numpy as np

from ruscp_bench.formulations.compiled import compiled, inner
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.separation.cardinality import DEMAND
from ruscp_bench.model import Rows
from ruscp_bench.problem.arrays import Floats, Ints

#: A column whose y exceeds this is fixed at 1 until the cut is lifted.
_ONE = 1 - 1e-6
#: The LP takes this many of a row's largest y. The other columns are lifted.
_MAX_SUPPORT = 40
#: The largest right-hand side to aim for. It bounds the length of a front in lifting.
_MAX_SCALE = 60.0
#: A row that needs more states in one dynamic program, or more pivots, is given up.
_MAX_STATES = 60_000
_MAX_PIVOTS = 400
#: A cost on every column, so that the cheapest cover is a minimal one.
_NUDGE = 1e-7


#: One nonzero of the row in hand. `stage` tells whether it is waiting, being lifted, or has its `pi`.
_ITEM = np.dtype([(name, np.float64) for name in ("a", "d", "y", "pi", "key")] + [("stage", np.int64)])
_WAITING, _LIFTING, _PLACED = range(3)
#: A set of items. `link` is twice the index of the state it came from, plus 1 if it took the item.
_STATE = np.dtype([("cost", np.float64), ("activity", np.float64), ("link", np.int64)])


class _Fronts(NamedTuple):
    """Pareto fronts by rising cost. Front f = q (gamma + 1) + c is ``states[span[2 f]:span[2 f + 1]]``.

    They range over the items whose indices are listed in `members`.
    """

    states: np.ndarray
    span: Ints
    members: Ints
    work: Ints


def fenchel_cuts(
    form: LogForm, y: Floats, rank: Floats, rows: Ints, min_violation: float, max_work: int
) -> tuple[Rows, Floats, int]:
    """At most one cut for each of `rows`; each row's side, 0 for no cut or -1 if it was given up; the work.

    Rows must be sorted by falling deviation. They are given up if they are too hard, or once `max_work` is
    spent. Columns of low `rank` are lifted first, and so get the smallest coefficients.
    """
    widths = form.indptr[rows + 1] - form.indptr[rows]
    width, size = widths.max(initial=0), widths.sum()
    levels = min(form.gamma[rows].max(initial=0) + 1, _MAX_STATES)
    spans = min((width + 2) * levels, _MAX_STATES)
    fronts = _Fronts(
        np.empty(_MAX_STATES, _STATE),
        np.empty(2 * spans, np.int64),
        np.empty(width, np.int64),
        np.zeros(1, np.int64),
    )
    table = np.empty((max(levels, _MAX_SUPPORT + 1), max(int(_MAX_SCALE), _MAX_SUPPORT + 2)))
    scratch = np.empty(width, _ITEM), np.empty(width, np.int64), table
    indptr, indices, values = np.zeros(len(rows) + 1, np.int64), np.empty(size, np.int64), np.empty(size)
    side = np.zeros(len(rows))
    count = _separate(
        form, y, rank, rows, 1 - min_violation, max_work, fronts, *scratch, indptr, indices, values, side
    )
    cuts = Rows(indptr[: count + 1], indices[: indptr[count]], values[: indptr[count]], side[side > 0])
    return cuts, side, int(fronts.work[0])


@compiled
def _separate(
    form: LogForm,
    y: Floats,
    rank: Floats,
    rows: Ints,
    enough: float,
    max_work: int,
    fronts: _Fronts,
    items: np.ndarray,
    order: Ints,
    table: Floats,
    indptr: Ints,
    indices: Ints,
    values: Floats,
    side: Floats,
) -> int:
    """Fill `side`, write the cuts as compressed sparse rows, and count them."""
    count = end = 0
    for r in range(len(rows)):
        first, gamma = form.indptr[rows[r]], form.gamma[rows[r]]
        n = form.indptr[rows[r] + 1] - first
        fronts.work[0] += n
        activity, ones = 0.0, 0
        for k in range(n):
            item, j = items[k], form.column[first + k]
            item.a, item.d, item.y = form.nominal[first + k], form.deviation[first + k], y[j]
            item.key = rank[j]
            if y[j] > _ONE:
                activity += item.a - item.d if ones < gamma else item.a
                ones += 1
        if activity >= DEMAND:
            continue  # The integer part of y covers the row.
        side[r] = -1.0
        if fronts.work[0] <= max_work and (n + 2) * (gamma + 1) <= _MAX_STATES:
            side[r] = _row_cut(items, n, gamma, enough, fronts, order, table)
        if side[r] > 0:
            for k in range(n):
                indices[end], values[end] = form.column[first + k], items[k].pi
                end += items[k].pi > 0
            count += 1
            indptr[count] = end
    return count


@inner
def _row_cut(
    items: np.ndarray, n: int, gamma: int, enough: float, fronts: _Fronts, order: Ints, table: Floats
) -> float:
    """Give the first n items their pi, and return the side; or 0 if there is no cut, or -1 to give up."""
    size = _choose_support(items, n, fronts.members)
    packed = _pack_covers(items, size, gamma, enough, fronts, table)
    if packed < 0 or packed >= enough:
        return -1.0 if packed < 0 else 0.0

    scale, error = 0.0, 1.0
    while scale < _MAX_SCALE and error > 1e-5:
        scale, error = scale + 1, 0.0
        for q in range(size):
            scaled = items[fronts.members[q]].pi * scale
            error = max(error, abs(scaled - int(scaled + 0.5)))
    for k in range(n):
        items[k].pi = int(min(items[k].pi, 1.0) * scale + 0.5)
    # Whatever the LP's errors, the cut is valid: its side is the exact least cost of a cover.
    if not _fill_fronts(items, size, gamma, scale, fronts, True):
        return -1.0
    cheapest = fronts.states[fronts.span[1] - 1]
    side = cheapest.cost if cheapest.activity >= DEMAND else scale
    if _left_side(items, n, side) >= side * enough:
        return -1.0

    waiting = _lifting_order(items, n, order)
    done, group = 0, 1
    while done < waiting:
        for q in range(done, min(done + group, waiting)):
            items[order[q]].stage = _LIFTING
        if not _lift(items, n, gamma, side, fronts, table):
            return -1.0
        done += group
        group *= 2
    if _left_side(items, n, side) >= side * enough:
        return -1.0
    return _lift_down(items, n, gamma, side, fronts)


@inner
def _lift_down(items: np.ndarray, n: int, gamma: int, side: float, fronts: _Fronts) -> float:
    """Raise the pi of each column at 1, and the side with it, by what the covers without it cost more.

    Returns the new side. No rise exceeds the first side, which also serves where no such cover exists.
    """
    most = side
    for j in range(n):
        if items[j].y > _ONE:
            size = 0
            for k in range(n):
                fronts.members[size] = k
                size += k != j
            if not _fill_fronts(items, size, gamma, side + most, fronts, True):
                break
            cheapest = fronts.states[fronts.span[1] - 1]
            rise = cheapest.cost - side if cheapest.activity >= DEMAND else most
            items[j].pi += rise
            side += rise
    return side


@inner
def _choose_support(items: np.ndarray, n: int, members: Ints) -> int:
    """Place the items of largest y, list them in `members`, and count them."""
    size = 0
    for k in range(n):
        items[k].pi, items[k].stage = 0.0, _WAITING
        if items[k].y > 1e-6:
            members[size], items[k].stage = k, _PLACED
            size += 1
        if size > _MAX_SUPPORT:
            least = 0
            for q in range(size):
                if items[members[q]].y < items[members[least]].y:
                    least = q
            items[members[least]].stage = _WAITING
            size -= 1
            for q in range(least, size):
                members[q] = members[q + 1]
    return size


@inner
def _left_side(items: np.ndarray, n: int, side: float) -> float:
    """Cap pi at the side, and return ``pi . y``."""
    total = 0.0
    for k in range(n):
        items[k].pi = min(items[k].pi, side)
        total += items[k].pi * items[k].y
    return total


@inner
def _lifting_order(items: np.ndarray, n: int, order: Ints) -> int:
    """List the waiting items by rising key, with Shell's sort, and count them."""
    size = 0
    for k in range(n):
        order[size] = k
        size += items[k].stage == _WAITING
    gap = size
    while gap > 1:
        gap = gap // 3 + 1 if gap > 2 else 1
        for start in range(gap, size):
            k, q = order[start], start
            while q >= gap and items[order[q - gap]].key > items[k].key:
                order[q] = order[q - gap]
                q -= gap
            order[q] = k
    return size


@inner
def _pack_covers(
    items: np.ndarray, n: int, gamma: int, enough: float, fronts: _Fronts, table: Floats
) -> float:
    """Pack fractions of covers of the n members under y by column generation; their pi gets the duals.

    The packing reaches 1 exactly when y lies in the hull. Returns its value, as soon as it reaches
    `enough`, or -1 if the row is too hard. The first n columns of `table` hold the basis inverse, the next
    the basic values, and the last the entering column; its row n holds the duals and the value alike.
    """
    value, entering = n, n + 1
    for r in range(n + 1):
        for q in range(n):
            table[r, q] = r == q
        table[r, value] = items[fronts.members[r]].y if r < n else 0.0
        if table[r, value] > _ONE:
            table[r, value] = 2.0  # No packing uses this up, so the column's pi stays 0.
    for _ in range(_MAX_PIVOTS):
        fronts.work[0] += n * n // 4
        slack = -1
        for q in range(n):
            item = items[fronts.members[q]]
            item.pi = 0.0 if item.y > _ONE else max(table[n, q], 0.0) + _NUDGE
            if table[n, q] < -1e-9 and (slack < 0 or table[n, q] < table[n, slack]):
                slack = q
        for r in range(n + 1):
            table[r, entering] = table[r, slack] if slack >= 0 else 0.0
        if slack < 0:
            if not _fill_fronts(items, n, gamma, 1.0, fronts, True):
                return -1.0
            state = fronts.span[1] - 1
            if fronts.states[state].activity < DEMAND:
                return float(table[n, value])  # No cover costs less than 1.
            table[n, entering] = -1.0
            for q in range(n):
                link = fronts.states[state].link
                state = link >> 1
                if link & 1:
                    for r in range(n + 1):
                        table[r, entering] += table[r, q]
        leaving, step = -1, np.inf
        for r in range(n):
            if table[r, entering] > 1e-9 and table[r, value] < step * table[r, entering]:
                leaving, step = r, table[r, value] / table[r, entering]
        if leaving < 0:
            return -1.0
        if table[n, value] - step * table[n, entering] >= enough:
            return enough
        for q in range(n + 1):
            table[leaving, q] /= table[leaving, entering]
        for r in range(n + 1):
            factor = table[r, entering]
            if r != leaving and factor != 0:
                for q in range(n + 1):
                    table[r, q] -= factor * table[leaving, q]
                table[r, value] = max(table[r, value], 0.0)
    return -1.0


@inner
def _fill_fronts(items: np.ndarray, n: int, gamma: int, limit: float, fronts: _Fronts, alone: bool) -> bool:
    """Front (q, c): the best subsets of members q to n that cost under `limit`, with c deviations spent.

    With `alone`, nothing but these items will be chosen, which spares some fronts. False if they overflow.
    """
    states, span, levels = fronts.states, fronts.span, gamma + 1
    states[0].cost, states[0].activity = 0.0, 0.0
    for c in range(levels):
        span[2 * (n * levels + c)], span[2 * (n * levels + c) + 1] = 0, 1
    top = 1
    for q in range(n - 1, -1, -1):
        item = items[fronts.members[q]]
        for c in range(q + 1 if alone and q < gamma else levels):
            # Merge the front without the item, at i, and the one that it is added to, at j.
            without, taken = (q + 1) * levels + c, (q + 1) * levels + c + (c < gamma)
            i, i_end, j, j_end = (
                span[2 * without],
                span[2 * without + 1],
                span[2 * taken],
                span[2 * taken + 1],
            )
            if top + (i_end - i) + (j_end - j) > len(states):
                return False
            pi, own = item.pi, item.a - item.d if c < gamma else item.a
            start, best = top, -1.0
            while best < DEMAND and (i < i_end or j < j_end):
                if j == j_end or (i < i_end and states[i].cost <= states[j].cost + pi):
                    cost, activity, link = states[i].cost, states[i].activity, 2 * i
                    i += 1
                else:
                    cost, activity, link = states[j].cost + pi, states[j].activity + own, 2 * j + 1
                    j += 1
                if cost >= limit:
                    break
                if activity > best:
                    if top > start and cost <= states[top - 1].cost + 1e-13:
                        top -= 1
                    states[top].cost, states[top].activity, states[top].link = cost, activity, link
                    best = activity
                    top += 1
            span[2 * (q * levels + c)], span[2 * (q * levels + c) + 1] = start, top
            fronts.work[0] += top - start + 2
            if alone and c == 0 and best >= DEMAND:
                limit = min(limit, states[top - 1].cost + 1e-12)
    return True


@inner
def _lift(items: np.ndarray, n: int, gamma: int, side: float, fronts: _Fronts, reach: Floats) -> bool:
    """Give each item that is being lifted, in turn, the least pi that keeps the cut valid, and place it.

    One sweep does them all. ``reach[c, t]`` is the largest activity that placed items before the current one
    give at a cost of t, spending c deviations; the fronts hold the placed items after it.
    """
    size = 0
    for k in range(n):
        fronts.members[size] = k
        size += items[k].stage == _PLACED and items[k].pi < side
    if not _fill_fronts(items, size, gamma, side, fronts, False):
        return False
    levels, costs = gamma + 1, int(side)
    for c in range(levels):
        for t in range(costs):
            reach[c, t] = 0.0 if c == t == 0 else -np.inf
    q = 0
    for k in range(n):
        item = items[k]
        if item.stage == _LIFTING:
            cheapest = side
            for c in range(levels):
                needed = DEMAND - (item.a - item.d if c < gamma else item.a)
                front = q * levels + c + (c < gamma)
                first, state = fronts.span[2 * front], fronts.span[2 * front + 1]
                for t in range(costs):
                    while state > first and reach[c, t] + fronts.states[state - 1].activity >= needed:
                        state -= 1
                        cheapest = min(cheapest, t + fronts.states[state].cost)
            item.pi, item.stage = side - cheapest, _PLACED
        elif q < size and fronts.members[q] == k:
            q += 1
        if item.stage == _PLACED and item.pi < side:
            cost = int(item.pi)
            for c in range(gamma, -1, -1):
                after, activity = c + (c < gamma), item.a - item.d if c < gamma else item.a
                for t in range(costs - 1, cost - 1, -1):
                    reach[after, t] = max(reach[after, t], reach[c, t - cost] + activity)
            fronts.work[0] += levels * costs // 2
    return True
