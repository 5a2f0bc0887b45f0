"""Rounds of cuts: from the pool, from a working set of rows, and from a share of the other rows."""

import numpy as np

from ruscp_bench.formulations.ingredients import Ingredients, working_size
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.lp import simplex
from ruscp_bench.formulations.separation.cardinality import cardinality_cuts, fewest_together
from ruscp_bench.formulations.separation.fenchel import fenchel_cuts
from ruscp_bench.formulations.separation.oracle import worst_case_cuts
from ruscp_bench.formulations.separation.pool import CutPool, selected
from ruscp_bench.formulations.separation.submodular import submodular_cuts
from ruscp_bench.formulations.separation.windows import window_cut, windows
from ruscp_bench.formulations.violations import violations
from ruscp_bench.model import Effects, Rows
from ruscp_bench.problem.arrays import Bools, Floats, Ints

#: Of this many rows outside the working set, the one that the point serves worst is tried.
_SCREENING = 20
#: A row may join a window if one of its cuts is within this share of being violated.
_NEARLY_TIGHT = 0.3


class CutGenerator:
    """Finds Fenchel cuts; or submodular or oracle cuts, for the rows that are too hard for those.

    Attributes
    ----------
    working
        The rows that every round looks at: all of them, or those whose cuts were chosen most recently.
    work
        The effort so far.
    """

    def __init__(self, form: LogForm, n_columns: int, ingredients: Ingredients, effects: Effects) -> None:
        self.form = form
        self.effects = effects
        self.work = 0
        self._ingredients = ingredients
        self._capacity = working_size(n_columns)
        self.working: Ints = form.sample(self._capacity)
        self._pool = CutPool()
        self._rng = np.random.default_rng(0)
        self._next_outside = 0

    def cuts(
        self, y: Floats, rank: Floats, rows: Ints, min_violation: float, max_cuts: int, max_work: int
    ) -> Rows:
        """Cuts from the pool or from `rows` that `y` violates by over `min_violation` of their side.

        Columns of low `rank` get the smallest coefficients.
        """
        pool = self._pool
        known = pool.violated(y, min_violation)
        rows = rows[~np.isin(rows, pool.source[known], kind="table")]
        found = self._derived(y, rank, rows, min_violation, max_work)
        cuts = Rows.stack([pool.rows.take(known), *(block for block, _ in found.values())])
        source = np.concatenate([pool.source[known], *(origin for _, origin in found.values())])
        best = np.sort(selected(cuts, y, min_violation, max_cuts))
        new = best[best >= len(known)]
        pool.use(known[best[best < len(known)]])
        if len(new) > 0:
            pool.add(cuts.take(new), source[new])
        first = len(known)
        for kind, (block, _) in found.items():
            self.effects.add(kind, int(np.count_nonzero((first <= new) & (new < first + len(block)))))
            first += len(block)
        self._promote(source[best][source[best] >= 0])
        return cuts.take(best)

    def window_cuts(self, y: Floats, rank: Floats, max_rows: int, max_work: float) -> Rows:
        """Cuts for groups of overlapping rows that are nearly tight at `y`, until `max_work` is spent."""
        source = self._pool.source[self._pool.violated(y, -_NEARLY_TIGHT)]
        tight, found, end = np.unique(source[source >= 0]), [], self.work + max_work
        self.work += 30_000
        with simplex() as highs:
            for rows in windows(self.form, y, tight, max_rows, self._rng):
                cut, work = window_cut(self.form, y, rank, rows, highs)
                found.append(cut)
                self.work += work
                if self.work >= end:
                    break
        cuts = Rows.stack(found)
        self.effects.add("cuts_hull", len(cuts))
        self._pool.add(cuts, np.full(len(cuts), -1))
        return cuts

    def first_rows(self) -> Rows:
        """The rows that the LP starts from, for the working set."""
        form, rows = self.form.take(self.working), self.working
        if self._ingredients.counting:
            self.effects.cuts_counting = len(rows)
            cuts = cardinality_cuts(form, fewest_together(form))
        else:
            cuts = form.nominal_rows().relaxed()
        if len(cuts.values) < 50_000:
            self._pool.add(cuts, rows)
        return cuts

    def next_rows(self, y: Floats, count: int, screening: int = _SCREENING) -> Ints:
        """The `count` rows of least slack at `y` in the working set, and as many of the next other rows.

        A row's slack foretells well whether it has a cut, and costs far less than the search for one.
        """
        n_rows, rows = self.form.n_rows, self.working
        if count < len(rows):
            rows = self._tightest(y, rows, count)
        if len(self.working) == n_rows:
            return rows
        block = np.arange(self._next_outside, min(self._next_outside + count * screening, n_rows))
        self._next_outside = (self._next_outside + len(block)) % n_rows
        self.work += len(block) * len(self.form.column) // n_rows // 4
        others = self._tightest(y, block, count)
        return np.concatenate((rows, others[~np.isin(others, rows, kind="table")]))

    def restrict(self, form: LogForm, keep: Bools) -> None:
        """Follow the removal of the columns that are not marked in `keep`; `form` is what remains."""
        self.form = form
        self._pool.restrict(keep)

    def _derived(
        self, y: Floats, rank: Floats, rows: Ints, min_violation: float, max_work: int
    ) -> dict[str, tuple[Rows, Ints]]:
        """New cuts and their rows, by the result column that counts them."""
        found = {}
        if self._ingredients.hull:
            rows = self._rng.permutation(rows)  # The work may end before the last rows.
            cuts, side, work = fenchel_cuts(self.form, y, rank, rows, min_violation, max_work)
            found["cuts_hull"] = cuts, rows[side > 0]
            rows = rows[side < 0]
            self.work += work
        if len(rows) > 0:
            submodular = self._ingredients.submodular
            cuts = (submodular_cuts if submodular else worst_case_cuts)(self.form, y, rows)
            found["cuts_submodular" if submodular else "cuts_oracle"] = cuts.relaxed(), rows
            self.work += 10 * len(cuts.values)
        return found

    def _tightest(self, y: Floats, rows: Ints, count: int) -> Ints:
        return rows[np.argsort(-violations(self.form, y, rows), kind="stable")[:count]]

    def _promote(self, useful: Ints) -> None:
        """Move rows to the end of the working set, whose first rows leave it if it overflows."""
        if len(self.working) < self.form.n_rows:
            others = self.working[~np.isin(self.working, useful, kind="table")]
            self.working = np.concatenate((others, np.unique(useful)))[-self._capacity :]
