"""Window cuts: Fenchel cuts for the covers of several overlapping rows at once.

A window is a group of tight rows that together touch few columns of the LP's support, as neighbouring
places do. A diagram holds its covers on that support, an LP finds the cut, and the other columns are lifted.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ruscp_bench.formulations.compiled import compiled, inner
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.separation.cardinality import DEMAND
from ruscp_bench.formulations.separation.diagram import MAX_ROW_LENGTH, Diagram
from ruscp_bench.model import Rows
from ruscp_bench.problem.arrays import Floats, Ints

#: A window holds at most this many more columns of the support than it may have rows.
_EXTRA_SUPPORT = 6
#: A window's rows must hold each of their columns this many times on average.
_MIN_OVERLAP = 1.8
#: They must also hold fewer columns than random rows of their length would: at most this share.
_MAX_SPREAD = 0.7
_MAX_GAMMA = 8
#: In one round, a row that is in this many windows starts no other.
_WINDOWS_PER_ROW = 3
#: A column whose lifting takes more steps gets the whole side.
_MAX_STEPS = 100_000
_MAX_SCALE = 120
_MIN_VIOLATION = 0.005
#: The search keeps sets of columns as the bits of an integer.
_MAX_COLUMNS = 62
#: The work of one step of the search, and of everything else in one window.
_STEP_WORK, _FIXED_WORK = 5, 250_000


class _Window(NamedTuple):
    """The dense coefficients by column and row, and the state of a depth-first search.

    With t columns chosen, ``stack[t, 0]`` is each row's activity and ``stack[t, 1:]`` its largest deviations;
    ``path[t]`` has the columns still allowed, and those still to be tried next, as bits.
    Each row has the bits of its `members`, and their least `ratio` of pi to coefficient.
    """

    a: Floats
    d: Floats
    stack: Floats
    path: Ints
    cost: Floats
    members: Ints
    ratio: Floats
    steps: Ints


def windows(form: LogForm, y: Floats, tight: Ints, max_rows: int, rng: np.random.Generator) -> Iterator[Ints]:
    """Groups of the `tight` rows, each grown from a random one by the rows that add least to its support."""
    own = form.take(tight)
    sizes = np.bincount(own.row, y[own.column] > 1e-6, len(tight))
    tight = tight[(own.gamma <= _MAX_GAMMA) & (sizes <= MAX_ROW_LENGTH)]
    own = form.take(tight)
    used = y[own.column] > 1e-6
    row, column = own.row[used], own.column[used]
    sizes = np.bincount(row, minlength=len(tight))
    seen = np.zeros(len(tight), np.int64)
    for seed in rng.permutation(len(tight)):
        if seen[seed] >= _WINDOWS_PER_ROW:
            continue
        support, members = np.zeros(len(y), np.bool_), [seed]
        while len(members) < max_rows:
            support[column[row == members[-1]]] = True
            added = sizes - np.bincount(row, support[column], len(tight))
            key = added / (sizes + 1e-9) + 0.15 * rng.random(len(tight))
            too_wide = added + support.sum() > max_rows + _EXTRA_SUPPORT
            key[members] = key[too_wide | (2 * added > sizes)] = np.inf
            if key.min() == np.inf:
                break
            members.append(key.argmin())
        seen[members] += 1
        columns = own.take(np.array(members)).column
        by_chance = len(y) * (1 - (1 - len(columns) / len(members) / len(y)) ** len(members))
        if len(np.unique(columns)) <= min(len(columns) / _MIN_OVERLAP, _MAX_SPREAD * by_chance):
            yield tight[members]


def window_cut(form: LogForm, y: Floats, rank: Floats, rows: Ints, highs: Any) -> tuple[Rows, int]:
    """A cut that every common cover of `rows` meets and `y` violates, or none; and the work."""
    own = form.take(rows)
    columns, position = np.unique(own.column, return_inverse=True)
    # A diagram stays small if the columns of a row are close together in its order.
    order = np.lexsort(
        (np.where(y[columns] > 1e-6, _along(own.row, position), rank[columns]), y[columns] <= 1e-6)
    )
    columns, position = columns[order], np.argsort(order)[position]
    n, m, size = len(columns), len(rows), int(np.count_nonzero(y[columns] > 1e-6))
    a, d = np.zeros((2, n, m))
    a[position, own.row], d[position, own.row] = own.nominal, own.deviation
    stack = np.zeros((_MAX_COLUMNS + 2, 1 + own.gamma.max(), m))
    stack[0, 1:][np.arange(own.gamma.max())[:, None] >= own.gamma] = np.inf
    path, cost = np.zeros((len(stack), 2), np.int64), np.zeros(len(stack))
    window = _Window(a, d, stack, path, cost, np.empty(m, np.int64), np.empty(m), np.zeros(1, np.int64))
    diagram = Diagram(a[:size], d[:size], own.gamma)
    pi, side = _on_support(diagram, y[columns[:size]], highs)
    pi = np.concatenate((pi, np.full(n - size, side)))
    for j in range(size, n if side > 0 else 0):
        placed = np.argsort(pi[:j], kind="stable")[: np.count_nonzero(pi[:j] < side)]
        if len(placed) < _MAX_COLUMNS:
            order, free = np.concatenate(([j], placed)), 1 + int(np.count_nonzero(pi[:j] == 0))
            pi[j] = side - _least_cost(window, pi, order, free, side, _MAX_STEPS)
    cut = Rows.from_entries(np.zeros(n), columns, pi, [side]) if side > 0 else Rows.empty()
    return cut, _FIXED_WORK + diagram.work + _STEP_WORK * int(window.steps[0])


def _along(row: Ints, column: Ints) -> Floats:
    """A place on a line for each column, near those that share rows with it."""
    place = np.bincount(column, row) / np.bincount(column)
    for _ in range(10):
        of_rows = np.bincount(row, place[column]) / np.bincount(row)
        place = np.bincount(column, of_rows[row]) / np.bincount(column)
    return place


def _on_support(diagram: Diagram, y: Floats, highs: Any) -> tuple[Floats, float]:
    """Integer coefficients and the side of a violated cut on the support; the side is 0 if there is none."""
    if not diagram.complete:
        return np.zeros(len(y)), 0.0
    real = _deepest(diagram, y, highs)
    scales = np.arange(1, _MAX_SCALE + 1)[:, None]
    exact = np.abs(scales * real - np.rint(scales * real)).max(axis=1) < 1e-4
    pi = np.rint(real * (1 + exact.argmax() if exact.any() else _MAX_SCALE))
    # Whatever the LP's errors, the cut is valid: its side is the exact least cost of a cover.
    side, _ = diagram.cheapest(pi)
    pi = np.minimum(pi, side)
    return pi, side if (pi * y).sum() < side * (1 - _MIN_VIOLATION) < np.inf else 0.0


def _deepest(diagram: Diagram, y: Floats, highs: Any) -> Floats:
    """The pi with ``pi . cover >= 1`` for all covers that minimises ``pi . y``; 0 if y is in their hull."""
    n = len(y)
    highs.clearModel()
    highs.addCols(n, y, np.zeros(n), np.ones(n), 0, [], [], [])
    pi, (_, covers) = np.zeros(n), diagram.cheapest(np.maximum(1 - y, 0), np.inf)
    for _ in range(100):
        if len(covers) == 0:
            break
        row, column = np.nonzero(covers)
        starts, ones = np.searchsorted(row, np.arange(len(covers))), np.ones(len(covers))
        highs.addRows(len(covers), ones, np.inf * ones, len(row), starts, column, np.ones(len(row)))
        highs.run()
        pi = np.fmin(np.fmax(highs.getSolution().col_value, 0.0), 1.0)
        if (pi * y).sum() >= 1 - _MIN_VIOLATION:
            return np.zeros(n)
        # The small extra cost puts minimal covers first.
        _, covers = diagram.cheapest(pi + 1e-6, 1 - 1e-4)
    return pi


@compiled
def _least_cost(w: _Window, pi: Floats, order: Ints, free: int, limit: float, max_steps: int) -> float:
    """The least cost of a cover that holds the first `free` columns of `order`, and others of it.

    The others come by rising pi. Returns `limit` if that is less, and 0 if the search runs out of steps.
    """
    m, path = w.a.shape[1], w.path
    for i in range(m):
        w.members[i], w.ratio[i] = 0, limit * 1e9
        for q in range(free, len(order)):
            if w.a[order[q], i] > 0:
                w.members[i] |= 1 << q
                if w.a[order[q], i] * w.ratio[i] > pi[order[q]]:
                    w.ratio[i] = pi[order[q]] / w.a[order[q], i]
    for q in range(free):
        _choose(w, q, order[q])
    depth = free
    path[depth, 0], w.cost[depth] = -1, 0.0
    for _ in range(max_steps):
        w.steps[0] += 1
        # A new set. Each cover above it holds another column of the row that is dearest to finish.
        row, dearest = -1, -1.0
        for i in range(m):
            missing = DEMAND - w.stack[depth, 0, i]
            if missing > 0 and missing * (w.ratio[i] + 1e-12) > dearest:
                row, dearest = i, missing * (w.ratio[i] + 1e-12)
        path[depth, 1] = 0
        if row >= 0:
            # Costs are integers, so a cheaper cover is cheaper by 1.
            if w.cost[depth] + dearest < limit - 1 + 1e-6:
                path[depth, 1] = w.members[row] & path[depth, 0]
        else:
            limit = w.cost[depth]
        while path[depth, 1] == 0 or w.cost[depth] + pi[order[_lowest_bit(path[depth, 1])]] >= limit:
            if depth == free:
                return limit
            depth -= 1
        # The sets with this column are searched now, so its later siblings do without it.
        q = _lowest_bit(path[depth, 1])
        path[depth, 0] ^= 1 << q
        path[depth, 1] ^= 1 << q
        path[depth + 1, 0] = path[depth, 0]
        w.cost[depth + 1] = w.cost[depth] + pi[order[q]]
        _choose(w, depth, order[q])
        depth += 1
    return 0.0


@inner
def _lowest_bit(bits: int) -> int:
    """The position of the lowest bit that is set."""
    below, position = (bits & -bits) - 1, 0
    while below:
        below &= below - 1
        position += 1
    return position


@inner
def _choose(w: _Window, depth: int, j: int) -> None:
    """Write the stack's next level: this one with column j."""
    for i in range(w.a.shape[1]):
        # The column's deviation joins the gamma largest, and the least of them all is no longer lost.
        least = w.d[j, i]
        for g in range(1, w.stack.shape[1]):
            known = w.stack[depth, g, i]
            w.stack[depth + 1, g, i] = known if known > least else least
            least = least if known > least else known
        w.stack[depth + 1, 0, i] = w.stack[depth, 0, i] + (w.a[j, i] - w.d[j, i]) + least
