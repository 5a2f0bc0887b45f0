"""The LP relaxation that is tightened before the search, on HiGHS whichever solver searches."""

from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from ruscp_bench.model import Rows
from ruscp_bench.problem.arrays import Bools, Floats, Ints, row_pointers


class Relaxation:
    """Minimise ``cost . y`` over ``0 <= y <= 1`` and some rows.

    HiGHS holds a core of the columns only; the others are priced, and join it when they would pay.
    The first core must hold a cover, so that no valid row can make it infeasible.

    Attributes
    ----------
    bound, reduced
        The Lagrangian bound and reduced costs of the last duals. They are computed here from the rows
        themselves, so they hold whatever the LP's tolerances, and even if it stopped early.
    """

    def __init__(self, cost: Floats, core: Bools, highs: Any) -> None:
        self.cost = cost
        self.rows = Rows.empty()
        self.y = np.zeros(len(cost))
        self.reduced = cost.copy()
        self.bound = 0.0
        self.work = 0
        self._lasting = 0
        self._idle: Ints = np.zeros(0, dtype=np.int64)
        self._core: Ints = np.zeros(0, dtype=np.int64)
        self._highs = highs
        self._add_columns(np.flatnonzero(core))

    def add(self, cuts: Rows, *, lasting: bool = False) -> None:
        """Add rows. The `lasting` ones must come first, and are never dropped."""
        self._lasting += len(cuts) * lasting
        slot = self._slots()[cuts.indices]
        inside = slot >= 0
        starts = row_pointers(cuts.row[inside], len(cuts))[:-1]
        scaled = cuts.values[inside] / _scales(cuts)[cuts.row[inside]]
        lower, upper = cuts.rhs / _scales(cuts), np.full(len(cuts), np.inf)
        self._highs.addRows(len(cuts), lower, upper, len(scaled), starts, slot[inside], scaled)
        self.rows = Rows.stack([self.rows, cuts])
        self._idle = np.concatenate((self._idle, np.zeros(len(cuts), dtype=np.int64)))

    def solve(self, seconds: Callable[[], float], max_work: int) -> bool:
        """Optimise until `work` reaches `max_work` or no `seconds` are left. True at the optimum."""
        while True:
            finished = self._run(seconds(), max_work)
            paying = np.flatnonzero((self.reduced < -1e-7) & (self._slots() < 0))
            if not finished or len(paying) == 0:
                self._idle = np.where(self.rows.slack(self.y) > 1e-6, self._idle + 1, 0)
                return finished
            order = np.argsort(self.reduced[paying] / (self.cost[paying] + 1e-9), kind="stable")
            self._add_columns(np.sort(paying[order[: max(100, len(self._core) // 2)]]))

    def drop_idle(self, rounds: int) -> Rows:
        """Remove and return the rows that were slack in the last `rounds` solutions."""
        idle = self._idle >= rounds
        idle[: self._lasting] = False
        gone, kept = np.flatnonzero(idle), np.flatnonzero(~idle)
        self._highs.deleteRows(len(gone), gone)
        dropped = self.rows.take(gone)
        self.rows, self._idle = self.rows.take(kept), self._idle[kept]
        return dropped

    @property
    def cuts(self) -> Rows:
        """The rows that are not lasting."""
        return self.rows.take(np.arange(self._lasting, len(self.rows)))

    def _run(self, seconds: float, max_work: int) -> bool:
        highs = self._highs
        # An iteration's effort grows with the size of the basis.
        per_iteration = 100 + len(self.rows) + highs.getNumNz() // 20
        highs.setOptionValue(
            "simplex_iteration_limit", min(max(0, max_work - self.work) // per_iteration, 10**9)
        )
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.run()
        self.work += highs.getInfo().simplex_iteration_count * per_iteration + len(self.rows.values)
        solution = highs.getSolution()
        if solution.value_valid and solution.dual_valid:
            self.y = np.zeros(len(self.cost))
            self.y[self._core] = np.clip(solution.col_value, 0, 1)
            duals = np.maximum(np.nan_to_num(solution.row_dual), 0) / _scales(self.rows)
            paid = np.bincount(self.rows.indices, self.rows.values * duals[self.rows.row], len(self.cost))
            self.reduced = self.cost - paid
            self.bound = float((duals * self.rows.rhs).sum() + np.minimum(self.reduced, 0).sum())
        return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def _slots(self) -> Ints:
        """Each column's index in HiGHS, or -1."""
        slots = np.full(len(self.cost), -1)
        slots[self._core] = np.arange(len(self._core))
        return slots

    def _add_columns(self, columns: Ints) -> None:
        position = np.full(len(self.cost), -1)
        position[columns] = np.arange(len(columns))
        owner = position[self.rows.indices]
        entries = np.flatnonzero(owner >= 0)
        entries = entries[np.argsort(owner[entries], kind="stable")]
        row, n = self.rows.row[entries], len(columns)
        starts = row_pointers(owner[entries], n)[:-1]
        scaled = self.rows.values[entries] / _scales(self.rows)[row]
        self._highs.addCols(n, self.cost[columns], np.zeros(n), np.ones(n), len(entries), starts, row, scaled)
        self._core = np.concatenate((self._core, columns))


def _scales(rows: Rows) -> Floats:
    """What HiGHS gets each row divided by, so that no side exceeds 1."""
    return np.maximum(rows.rhs, 1)
