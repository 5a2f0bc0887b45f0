"""The strengthened separator: Fenchel cuts inside the search, and local searches from the points it sees."""

import numpy as np

from ruscp_bench.formulations.heuristics.incumbent import Guide, Incumbent
from ruscp_bench.formulations.ingredients import WORK_PER_SECOND
from ruscp_bench.formulations.log_form import LogForm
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


class StrongSeparator:
    """Accepts exactly what the oracle accepts. Only its cuts and its proposals differ.

    The local search earns as much work as the solver spends, times the square of the share of the root's gap
    that is still open. So it gets half of the time while no proof is near, and little on the way to one.
    """

    def __init__(
        self,
        form: LogForm,
        generator: CutGenerator,
        incumbent: Incumbent,
        reduced: Floats,
        binding: Rows,
        clock: Clock,
        *,
        where: Where,
        repair: bool,
        static: bool,
    ) -> None:
        self.user_cuts = static
        self.where = where
        self._generator = generator
        self._incumbent = incumbent
        self._reduced = reduced
        self._clock = clock
        self._oracle = OracleSeparator(form, generator.effects, where, _MAX_CUTS, _MIN_VIOLATION)
        self._rows_per_node = 1 + int(_ROWS_PER_BINDING_ROW * len(binding))
        # A node takes simplex iterations in proportion to the rows, and each passes over the nonzeros.
        self._node_work = len(binding) * len(binding.values) if repair else 0
        self._classical = static and bool(np.all(form.nominal >= 1))
        self._root_bound = clock.bound
        self._earned = 0.0
        self._latest: Floats | None = None

    def accepts(self, y: Floats) -> bool:
        accepted = self._oracle.accepts(y)
        if accepted:
            self._incumbent.offer(y > 0.5)
        return accepted

    def reject(self, y: Floats) -> Rows:
        short = most_violated(violations(self._oracle.form, np.rint(y)), 0.0, 10 * _MAX_CUTS)
        if len(short) == 0:
            self._incumbent.offer(y > 0.5)
            return Rows.empty()
        return self._cuts(y, short) or self._oracle.reject(y)

    def tighten(self, y: Floats) -> Rows:
        return self._cuts(y, None)

    def violated(self, y: Floats) -> Rows:
        """The robust rows that a fractional point breaks most; none only if it breaks none."""
        return oracle(self._oracle.form, y, 1e-7, 10 * _MAX_CUTS)

    def propose(self) -> Floats | None:
        effects, incumbent, value = self._generator.effects, self._incumbent, self._incumbent.value
        if self._latest is None or incumbent.work >= self._earned:
            return None
        guide, self._latest = Guide(self._latest, self._reduced, self._clock.bound), None
        with effects.timing("heuristic_seconds"):
            while incumbent.work < self._earned and incumbent.value == value and self._clock.remaining() > 0:
                incumbent.search(guide, self._clock.remaining() * WORK_PER_SECOND)
        effects.add("repairs", int(incumbent.value < value))
        return incumbent.chosen.astype(np.float64) if incumbent.value < value else None

    def _open_share(self) -> float:
        """How much of the root's gap is still open."""
        cutoff = self._incumbent.cutoff
        return max(cutoff - self._clock.bound, 0.0) / max(cutoff - self._root_bound, 1e-9)

    def _cuts(self, y: Floats, rows: Ints | None) -> Rows:
        self._latest = y
        self._earned += self._node_work * self._open_share() ** 2
        generator = self._generator
        if self._classical and violations(generator.form, y).max(initial=0) <= _MIN_VIOLATION:
            return Rows.empty()  # A classical covering row is its own convex hull.
        with generator.effects.timing("separation_seconds"):
            rows = generator.next_rows(y, self._rows_per_node) if rows is None else rows
            return generator.cuts(y, self._reduced, rows, _MIN_VIOLATION, _MAX_CUTS, _CUT_WORK_PER_CALL)
