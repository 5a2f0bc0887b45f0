"""The common covers of several rows as a decision diagram, and the dynamic program for the cheapest.

A node stands for what is still to be covered. It names a column, and leads to one node without that column
and to another with it. Choices that leave the same rest meet in one node, which keeps the diagram small.
"""

from typing import NamedTuple

import numpy as np

from ruscp_bench.formulations.compiled import compiled, inner
from ruscp_bench.formulations.separation.cardinality import DEMAND
from ruscp_bench.problem.arrays import Floats, Ints

#: All sets of a row's columns are listed, so it may have no more than this.
MAX_ROW_LENGTH = 18
#: A diagram that needs more nodes is given up. It must be a power of 2.
_MAX_NODES = 2**16
#: The two ends of every path. They name no column.
_FAILED, _COVERED = 0, 1


class _Numbering(NamedTuple):
    """A hash table that numbers its distinct `keys`. A slot holds a key's number plus 1."""

    keys: np.ndarray
    slots: np.ndarray
    size: Ints

    @staticmethod
    def empty(width: int) -> "_Numbering":
        keys = np.empty((_MAX_NODES + 1, width), np.int32)
        return _Numbering(keys, np.zeros(2 * _MAX_NODES, np.int32), np.zeros(1, np.int64))


class Diagram:
    """The sets of columns that cover all rows. `a` and `d` have a line for each column, in their order.

    Attributes
    ----------
    complete
        False if the diagram was given up.
    work
        The effort so far.
    """

    def __init__(self, a: Floats, d: Floats, gamma: Ints) -> None:
        lengths = np.count_nonzero(a, axis=0)
        singles, states = _Numbering.empty(3), _Numbering.empty(len(gamma))
        sets, nodes = 2 ** int(lengths.max()), np.empty((_MAX_NODES, 3), np.int64)
        scratch = np.empty(sets), np.empty(sets, np.int64), np.empty(len(a), np.int64)
        by_deviation = np.argsort(-d.T, axis=1, kind="stable")
        self._root = _build(a, d, gamma, by_deviation, singles, states, nodes, *scratch)
        self._nodes = nodes[: states.size[0]]
        self.complete = max(singles.size[0], states.size[0]) < _MAX_NODES
        self._order = 2 + np.argsort(-self._nodes[2:, 0], kind="stable")
        self.work = int((2**lengths).sum()) + len(self._nodes) * len(gamma) // 2

    def cheapest(self, pi: Floats, limit: float = 0.0) -> tuple[float, Floats]:
        """The least ``pi . cover``, and some of the covers below `limit`. No `pi` may be negative."""
        rest, covers = np.empty(len(self._nodes)), np.zeros((len(pi) + 1, len(pi)))
        count = _cheapest(self._nodes, self._order, self._root, pi, limit, rest, covers)
        self.work += len(rest) // 2
        return float(rest[self._root]), covers[:count]


@compiled
def _build(
    a: Floats,
    d: Floats,
    gamma: Ints,
    by_deviation: Ints,
    singles: _Numbering,
    states: _Numbering,
    nodes: Ints,
    activity: Floats,
    table: Ints,
    columns: Ints,
) -> int:
    """Fill `nodes` with column, child without and child with; return the root.

    `singles` gets the nodes of each row's own diagram. A common node is a state: one of those for each row.
    """
    n, m = a.shape
    for end in (_FAILED, _COVERED):
        singles.keys[end, 0], singles.keys[end, 1], singles.keys[end, 2] = n, end, end
        for i in range(m):
            states.keys[end, i] = end
        _number(singles)
        _number(states)
    for i in range(m):
        states.keys[2, i] = _row_diagram(a, d, i, gamma[i], by_deviation, singles, activity, table, columns)
        if states.keys[2, i] == _FAILED or singles.size[0] == _MAX_NODES:
            return _FAILED
    root, state = _number(states), 2
    while state < states.size[0] < _MAX_NODES:
        column = n
        for i in range(m):
            column = min(column, singles.keys[states.keys[state, i], 0])
        nodes[state, 0] = column
        for side in (1, 2):
            failed = False
            for i in range(m):
                own = states.keys[state, i]
                own = singles.keys[own, side] if singles.keys[own, 0] == column else own
                states.keys[states.size[0], i] = own
                failed |= own == _FAILED
            nodes[state, side] = _FAILED if failed else _number(states)
        state += 1
    return root


@inner
def _row_diagram(
    a: Floats,
    d: Floats,
    i: int,
    gamma: int,
    by_deviation: Ints,
    singles: _Numbering,
    activity: Floats,
    table: Ints,
    columns: Ints,
) -> int:
    """The root of row i's own diagram. Bit q of a set stands for the row's q-th column."""
    length = 0
    for j in range(len(a)):
        columns[length] = j
        length += a[j, i] > 0
    # Columns join by falling deviation, so the first gamma of a set deviate. `table` counts its members.
    activity[0], table[0], joined = 0.0, 0, 0
    for rank in range(len(a)):
        j = by_deviation[i, rank]
        for q in range(length):
            if columns[q] == j:
                subset = joined
                while subset >= 0:
                    gain = a[j, i] - d[j, i] if table[subset] < gamma else a[j, i]
                    activity[subset | 1 << q] = activity[subset] + gain
                    table[subset | 1 << q] = table[subset] + 1
                    subset = (subset - 1) & joined if subset else -1
                joined |= 1 << q
    for subset in range(1 << length):
        table[subset] = _COVERED if activity[subset] >= DEMAND else _FAILED
    for q in range(length - 1, -1, -1):
        for subset in range(1 << q):
            if table[subset] != table[subset | 1 << q]:
                new = singles.size[0]
                singles.keys[new, 0] = columns[q]
                singles.keys[new, 1], singles.keys[new, 2] = table[subset], table[subset | 1 << q]
                table[subset] = _number(singles)
    return int(table[0])


@inner
def _number(numbering: _Numbering) -> int:
    """The number of the key written just past the known ones. It joins them if it is new and fits."""
    keys, slots, new = numbering.keys, numbering.slots, numbering.size[0]
    slot = 0
    for k in range(keys.shape[1]):
        slot = (slot + keys[new, k]) * 1_000_000_007 & 0xFFFFFFFF
    slot >>= 11
    while slots[slot & (len(slots) - 1)]:
        known, same = slots[slot & (len(slots) - 1)] - 1, True
        for k in range(keys.shape[1]):
            same &= keys[known, k] == keys[new, k]
        if same:
            return int(known)
        slot += 1
    if new < _MAX_NODES:
        slots[slot & (len(slots) - 1)] = numbering.size[0] = new + 1
    return int(new)


@compiled
def _cheapest(
    nodes: Ints, order: Ints, root: int, pi: Floats, limit: float, rest: Floats, covers: Floats
) -> int:
    """Give each node the least cost of its `rest`. List the cheapest cover, and a detour at each column."""
    rest[_FAILED], rest[_COVERED] = np.inf, 0.0
    for node in order:
        rest[node] = min(rest[nodes[node, 1]], rest[nodes[node, 2]] + pi[nodes[node, 0]])
    count = 0
    for detour in range(-1, len(pi) if rest[root] < limit else -1):
        node, new = root, detour < 0
        for j in range(len(pi)):
            covers[count, j] = 0
        while node > _COVERED:
            j = nodes[node, 0]
            saving = rest[nodes[node, 1]] - (rest[nodes[node, 2]] + pi[j])
            take = saving > 0
            if j == detour and rest[root] + abs(saving) < limit:
                take, new = not take, True
            covers[count, j] = take
            node = nodes[node, 1 + take]
        count += new
    return count
