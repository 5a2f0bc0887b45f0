"""Fenchel cuts: ``pi . y >= rhs`` for every cover of one row, with integer coefficients.

A small LP finds pi on the support of y, and sequential lifting adds the other columns. Both rest on one
dynamic program. With a row sorted by falling deviation, the first gamma chosen columns deviate, so a set's
activity is a plain sum. Its cost is its sum of pi. The sets that matter form a few short Pareto fronts of
(cost, activity): one for each number of deviations already spent.
"""

from typing import NamedTuple

import numpy as np

from ruscp_bench.formulations.compiled import compiled, compiled_leaf
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.model import Rows
from ruscp_bench.problem.arrays import Bools, Floats, Ints

#: Sets this close to a cover count as covers, which only weakens a cut; so rounding cannot make one invalid.
_DEMAND = 1 - 1e-9
#: The LP takes this many of a row's largest y. The other columns are lifted.
_MAX_SUPPORT = 24
#: The largest right-hand side to aim for. It bounds the length of a front in lifting.
_MAX_SCALE = 60
#: A row that needs more states in one dynamic program, or more pivots, is given up.
_MAX_STATES = 60_000
_MAX_PIVOTS = 400
#: A cost on every column, so that the cheapest cover is a minimal one.
_NUDGE = 1e-7


class _Fronts(NamedTuple):
    """Pareto fronts by rising cost, end to end. Front f = q (gamma + 1) + c is ``span[2 f]:span[2 f + 1]``.

    A state's `link` is twice the index of the state it came from, plus 1 if it took the item.
    """

    cost: Floats
    activity: Floats
    link: Ints
    span: Ints
    work: Ints


def fenchel_cuts(
    form: LogForm, y: Floats, rank: Floats, rows: Ints, min_violation: float, max_work: int
) -> tuple[Rows, Ints, int]:
    """At most one cut for each of `rows`, until `max_work` is spent; the rows given up; and the work.

    Each row of `form` must be sorted by falling deviation. Columns of low `rank` are lifted first, and
    so get the smallest coefficients.
    """
    indptr, pi, side, work = _separate(form, y, rank, rows, min_violation, max_work)
    found = Rows(indptr, form.nominal_rows().take(rows).indices, pi, side).take(np.flatnonzero(side > 0))
    return Rows.from_entries(found.row, found.indices, found.values, found.rhs), rows[side < 0], work


@compiled
def _separate(
    form: LogForm, y: Floats, rank: Floats, rows: Ints, min_violation: float, max_work: int
) -> tuple[Ints, Floats, Floats, int]:
    """Where each row starts in pi; pi itself; each row's side, as from `_row_cut`; and the work."""
    indptr, most_spans = np.zeros(len(rows) + 1, np.int64), 0
    for r, i in enumerate(rows):
        width = form.indptr[i + 1] - form.indptr[i]
        indptr[r + 1] = indptr[r] + width
        most_spans = max(most_spans, min((width + 2) * (form.gamma[i] + 1), _MAX_STATES))
    fronts = _Fronts(
        np.empty(_MAX_STATES),
        np.empty(_MAX_STATES),
        np.empty(_MAX_STATES, np.int64),
        np.empty(2 * most_spans, np.int64),
        np.zeros(1, np.int64),
    )
    pi, side = np.zeros(indptr[-1]), np.zeros(len(rows))
    for r, i in enumerate(rows):
        own, gamma = slice(form.indptr[i], form.indptr[i + 1]), form.gamma[i]
        column, a, d = form.column[own], form.nominal[own], form.deviation[own]
        fronts.work[0] += len(a)
        if _integer_part_covers(y, column, a, d, gamma):
            continue
        if fronts.work[0] > max_work or (len(a) + 2) * (gamma + 1) > _MAX_STATES:
            side[r] = -1
        else:
            cut = pi[indptr[r] : indptr[r + 1]]
            side[r] = _row_cut(y[column], rank[column], a, d, gamma, min_violation, fronts, cut)
    return indptr, pi, side, fronts.work[0]


@compiled_leaf
def _integer_part_covers(y: Floats, column: Ints, a: Floats, d: Floats, gamma: int) -> bool:
    total = 0.0
    for k in range(len(a)):
        if y[column[k]] > 1 - 1e-6:
            total += a[k] - (d[k] if gamma > 0 else 0.0)
            gamma -= 1
    return total >= _DEMAND


@compiled
def _row_cut(
    y: Floats,
    rank: Floats,
    a: Floats,
    d: Floats,
    gamma: int,
    min_violation: float,
    fronts: _Fronts,
    pi: Floats,
) -> float:
    """Fill `pi` and return the right-hand side; or 0 if there is no cut, or -1 if the row is too hard."""
    placed = y > 1e-6
    if placed.sum() > _MAX_SUPPORT:
        placed[np.argsort(-y, kind="mergesort")[_MAX_SUPPORT:]] = False
    support = np.flatnonzero(placed)
    packed = _pack_covers(y, support, a, d, gamma, 1 - min_violation, fronts, pi)
    if packed < 0 or packed >= 1 - min_violation:
        return min(packed, 0.0)

    # Whatever the LP's errors, the cut is valid: its side is the exact least cost of a cover.
    scale = 1.0
    while scale < _MAX_SCALE and np.any(np.abs(pi * scale - np.rint(pi * scale)) >= 1e-5):
        scale += 1
    pi[:] = np.rint(np.minimum(pi, 1.0) * scale)
    if not _fill_fronts(support, pi, a, d, gamma, scale, fronts, True):
        return -1.0
    cheapest = _cheapest_cover(fronts)
    side = scale if cheapest < 0 else fronts.cost[cheapest]
    pi[:] = np.minimum(pi, side)
    if (pi * y).sum() >= side * (1 - min_violation):
        return 0.0

    waiting = np.flatnonzero(~placed)
    waiting = waiting[np.argsort(rank[waiting], kind="mergesort")]
    done, group = 0, 1
    while done < len(waiting):
        lifting = np.zeros(len(a), np.bool_)
        lifting[waiting[done : done + group]] = True
        if not _lift(placed, lifting, pi, a, d, gamma, side, fronts):
            return -1.0
        done += group
        group *= 2
    return side if (pi * y).sum() < side * (1 - min_violation) else 0.0


@compiled
def _pack_covers(
    y: Floats, support: Ints, a: Floats, d: Floats, gamma: int, enough: float, fronts: _Fronts, pi: Floats
) -> float:
    """Pack fractions of covers under y by the simplex method; `pi` gets the duals.

    The packing reaches 1 exactly when y lies in the hull. Returns its value, as soon as it reaches
    `enough`, or -1 if the row is too hard.
    """
    n = len(support)
    inverse, level = np.eye(n), y[support]
    dual, direction = np.zeros(n), np.empty(n)
    value = 0.0
    for _ in range(_MAX_PIVOTS):
        fronts.work[0] += n * n // 4
        entering = np.zeros(n, np.bool_)
        if n > 0 and dual.min() < -1e-9:
            entering[np.argmin(dual)] = True  # A slack.
            profit = -dual.min()
        else:
            for q in range(n):
                pi[support[q]] = max(dual[q], 0.0) + _NUDGE
            if not _fill_fronts(support, pi, a, d, gamma, 1.0, fronts, True):
                return -1.0
            state = _cheapest_cover(fronts)
            if state < 0:
                return value
            profit = 1.0
            for q in range(n):
                entering[q] = fronts.link[state] % 2 == 1
                profit -= dual[q] * entering[q]
                state = fronts.link[state] // 2
        leaving, step = -1, np.inf
        for r in range(n):
            direction[r] = 0.0
            for q in range(n):
                direction[r] += inverse[r, q] * entering[q]
            if direction[r] > 1e-9 and level[r] / direction[r] < step:
                leaving, step = r, float(level[r] / direction[r])
        if leaving < 0:
            return -1.0
        value += profit * step
        if value >= enough:
            return float(value)
        for q in range(n):
            inverse[leaving, q] /= direction[leaving]
            dual[q] += profit * inverse[leaving, q]
        for r in range(n):
            if r != leaving and direction[r] != 0:
                level[r] = max(level[r] - step * direction[r], 0.0)
                for q in range(n):
                    inverse[r, q] -= direction[r] * inverse[leaving, q]
        level[leaving] = step
    return -1.0


@compiled_leaf
def _fill_fronts(
    items: Ints, pi: Floats, a: Floats, d: Floats, gamma: int, limit: float, fronts: _Fronts, alone: bool
) -> bool:
    """Front (q, c): the best subsets of ``items[q:]`` that cost under `limit`, with c deviations spent.

    With `alone`, nothing but these items will be chosen, which spares some fronts. False if they overflow.
    """
    span, n, levels = fronts.span, len(items), gamma + 1
    fronts.cost[0], fronts.activity[0] = 0.0, 0.0
    for c in range(levels):
        span[2 * (n * levels + c)], span[2 * (n * levels + c) + 1] = 0, 1
    top = 1
    for q in range(n - 1, -1, -1):
        k = items[q]
        for c in range(min(q, gamma) + 1 if alone else levels):
            without, taken = (q + 1) * levels + c, (q + 1) * levels + min(c + 1, gamma)
            activity = a[k] - d[k] if c < gamma else a[k]
            top = _merge(fronts, q * levels + c, without, taken, pi[k], activity, limit, top)
            if top < 0:
                return False
            if alone and c == 0 and fronts.activity[top - 1] >= _DEMAND:
                limit = min(limit, fronts.cost[top - 1] + 1e-12)
    return True


@compiled_leaf
def _merge(
    fronts: _Fronts,
    target: int,
    without: int,
    taken: int,
    cost: float,
    activity: float,
    limit: float,
    top: int,
) -> int:
    """Write at `top` the front of those in `without`, and those in `taken` plus an item. Returns its end."""
    costs, activities, span = fronts.cost, fronts.activity, fronts.span
    i, i_end, j, j_end = span[2 * without], span[2 * without + 1], span[2 * taken], span[2 * taken + 1]
    if top + (i_end - i) + (j_end - j) > len(costs):
        return -1
    start, best = top, -1.0
    while best < _DEMAND and (i < i_end or j < j_end):
        if j == j_end or (i < i_end and costs[i] <= costs[j] + cost):
            new_cost, new_activity, link = costs[i], activities[i], 2 * i
            i += 1
        else:
            new_cost, new_activity, link = costs[j] + cost, activities[j] + activity, 2 * j + 1
            j += 1
        if new_cost >= limit:
            break
        if new_activity > best:
            if top > start and new_cost <= costs[top - 1] + 1e-13:
                top -= 1
            costs[top], activities[top], fronts.link[top] = new_cost, new_activity, link
            best = new_activity
            top += 1
    span[2 * target], span[2 * target + 1] = start, top
    fronts.work[0] += top - start + 2
    return top


@compiled_leaf
def _cheapest_cover(fronts: _Fronts) -> int:
    """The state of the cheapest cover in front (0, 0), or -1 if none costs less than the limit."""
    last = fronts.span[1] - 1
    return int(last) if fronts.activity[last] >= _DEMAND else -1


@compiled
def _lift(
    placed: Bools, lifting: Bools, pi: Floats, a: Floats, d: Floats, gamma: int, side: float, fronts: _Fronts
) -> bool:
    """Give each column in `lifting`, in turn, the least coefficient that keeps the cut valid, and place it.

    One sweep does them all. ``reach[c, t]`` is the most activity that placed columns before the current one
    give for a cost of t, spending c deviations; the fronts hold the placed columns after it.
    """
    items = np.flatnonzero(placed & (pi < side))
    if not _fill_fronts(items, pi, a, d, gamma, side, fronts, False):
        return False
    levels, costs = gamma + 1, int(side)
    reach = np.full((levels, costs), -np.inf)
    reach[0, 0] = 0.0
    q = 0
    for k in range(len(a)):
        if lifting[k]:
            cheapest = side
            for c in range(levels):
                needed = _DEMAND - (a[k] - d[k] if c < gamma else a[k])
                front = q * levels + min(c + 1, gamma)
                first, state = fronts.span[2 * front], fronts.span[2 * front + 1]
                for t in range(costs):
                    while state > first and reach[c, t] + fronts.activity[state - 1] >= needed:
                        state -= 1
                        cheapest = min(cheapest, t + fronts.cost[state])
            pi[k], placed[k] = side - cheapest, True
        elif q < len(items) and items[q] == k:
            q += 1
        if placed[k] and pi[k] < side:
            cost = int(pi[k])
            for c in range(gamma, -1, -1):
                after, activity = min(c + 1, gamma), a[k] - d[k] if c < gamma else a[k]
                for t in range(costs - 1, cost - 1, -1):
                    reach[after, t] = max(reach[after, t], reach[c, t - cost] + activity)
            fronts.work[0] += levels * costs // 2
    return True
