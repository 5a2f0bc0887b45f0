"""The strengthened separator: Fenchel cuts inside the search, and repairs of the points it sees."""

import math
from dataclasses import dataclass

import numpy as np

from ruscp_bench.formulations.heuristics.incumbent import Incumbent
from ruscp_bench.formulations.separation.generator import CutGenerator
from ruscp_bench.formulations.separation.oracle import OracleSeparator, violations
from ruscp_bench.model import Rows
from ruscp_bench.model.model import Where
from ruscp_bench.problem.arrays import Floats

_MIN_VIOLATION = 0.02
_MAX_CUTS = 60
_CUT_WORK_PER_CALL = 3_000_000


@dataclass(eq=False)
class StrongSeparator:
    """Accepts exactly what the oracle accepts. With no `repair_work` per nonzero, it proposes nothing."""

    generator: CutGenerator
    incumbent: Incumbent
    reduced: Floats
    where: Where
    repair_work: float | None
    _unrepaired: Floats | None = None
    _points: int = 0
    _next_repair: int = 1

    def accepts(self, y: Floats) -> bool:
        accepted = not np.any(violations(self.generator.form, np.rint(y)) > 0)
        if accepted:
            self.incumbent.offer(y > 0.5)
        else:
            self._see(y)
        return accepted

    def reject(self, y: Floats) -> Rows:
        if self.accepts(y):
            return Rows.empty()
        oracle = OracleSeparator(self.generator.form, self.generator.effects, self.where, None, 0.0)
        return self._cuts(y) or oracle.reject(y)

    def tighten(self, y: Floats) -> Rows:
        self._see(y)
        return self._cuts(y)

    def propose(self) -> Floats | None:
        y, self._unrepaired = self._unrepaired, None
        if y is None or self.repair_work is None:
            return None
        with self.generator.effects.timing("heuristic_seconds"):
            better = self.incumbent.search(y, self.reduced, 0.0, self.repair_work)
        self.generator.effects.add("repairs", int(better))
        if better:
            self._next_repair = self._points + 1
        return self.incumbent.chosen.astype(np.float64) if better else None

    def _cuts(self, y: Floats) -> Rows:
        return self.generator.cuts(y, self.reduced, _MIN_VIOLATION, _MAX_CUTS, _CUT_WORK_PER_CALL)

    def _see(self, y: Floats) -> None:
        """Keep a point for repair, ever more rarely while repairs find nothing."""
        self._points += 1
        if self._points >= self._next_repair:
            self._unrepaired = y
            self._next_repair = self._points + 1 + math.isqrt(self._points)
