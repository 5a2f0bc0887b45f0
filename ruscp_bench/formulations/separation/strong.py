"""The strengthened separator: Fenchel cuts inside the search, and local searches from the points it sees."""

import numpy as np

from ruscp_bench.formulations.heuristics.incumbent import Guide, Incumbent
from ruscp_bench.formulations.ingredients import WORK_PER_SECOND
from ruscp_bench.formulations.separation.generator import CutGenerator
from ruscp_bench.formulations.separation.oracle import OracleSeparator, most_violated, oracle
from ruscp_bench.formulations.violations import violations
from ruscp_bench.model import Clock, Rows
from ruscp_bench.model.model import Where
from ruscp_bench.problem.arrays import Floats, Ints

_MIN_VIOLATION = 0.02
_MAX_CUTS = 60
_CUT_WORK_PER_CALL = 3_000_000
#: A node tries this many rows for each binding one; the pool supplies most of its cuts.
_ROWS_PER_BINDING_ROW = 0.4
#: At each node the local search earns this much work, plus the second number for each pair of binding rows.
_SEARCH_WORK, _SEARCH_WORK_PER_PAIR = 20_000, 2.4
#: That income halves once this many searches in a row have failed, and goes on falling.
_PATIENCE = 60


class StrongSeparator:
    """Accepts exactly what the oracle accepts. Only its cuts and its proposals differ.

    Its effort at a node follows the size of the root LP's `binding` rows, as the solver's own effort does.
    """

    def __init__(
        self,
        generator: CutGenerator,
        incumbent: Incumbent,
        reduced: Floats,
        binding: Rows,
        where: Where,
        repair: bool,
        clock: Clock,
    ) -> None:
        self.where = where
        self._generator = generator
        self._incumbent = incumbent
        self._reduced = reduced
        self._clock = clock
        self._oracle = OracleSeparator(generator.form, generator.effects, where, _MAX_CUTS, _MIN_VIOLATION)
        self._rows_per_node = 1 + int(_ROWS_PER_BINDING_ROW * len(binding))
        self._income = _SEARCH_WORK + _SEARCH_WORK_PER_PAIR * len(binding) ** 2 if repair else 0.0
        self._credit = 0.0
        self._failures = 0
        self._latest: Floats | None = None

    def accepts(self, y: Floats) -> bool:
        accepted = self._oracle.accepts(y)
        if accepted:
            self._incumbent.offer(y > 0.5)
        return accepted

    def reject(self, y: Floats) -> Rows:
        short = most_violated(violations(self._generator.form, np.rint(y)), 0.0, 10 * _MAX_CUTS)
        if len(short) == 0:
            self._incumbent.offer(y > 0.5)
            return Rows.empty()
        return self._cuts(y, short) or self._oracle.reject(y)

    def tighten(self, y: Floats) -> Rows:
        return self._cuts(y, None)

    def violated(self, y: Floats) -> Rows:
        """The robust rows that a fractional point breaks most; none only if it breaks none."""
        return oracle(self._generator.form, y, 1e-7, 10 * _MAX_CUTS)

    def propose(self) -> Floats | None:
        if self._latest is None or self._credit <= 0:
            return None
        effects, incumbent, before = self._generator.effects, self._incumbent, self._incumbent.work
        with effects.timing("heuristic_seconds"):
            better = incumbent.search(
                Guide(self._latest, self._reduced, 0.0), self._clock.remaining() * WORK_PER_SECOND
            )
        effects.add("repairs", int(better))
        self._credit -= incumbent.work - before
        self._failures, self._latest = 0 if better else self._failures + 1, None
        return incumbent.chosen.astype(np.float64) if better else None

    def _cuts(self, y: Floats, rows: Ints | None) -> Rows:
        self._latest = y
        self._credit += self._income / (1 + self._failures / _PATIENCE)
        generator = self._generator
        with generator.effects.timing("separation_seconds"):
            rows = generator.next_rows(y, self._rows_per_node) if rows is None else rows
            return generator.cuts(y, self._reduced, rows, _MIN_VIOLATION, _MAX_CUTS, _CUT_WORK_PER_CALL)
