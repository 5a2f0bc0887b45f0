"""The strongest cut that the switches and the budget allow, for each row."""

from dataclasses import dataclass

import numpy as np

from ruscp_bench.formulations.ingredients import Ingredients
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.separation.fenchel import fenchel_cuts
from ruscp_bench.formulations.separation.oracle import most_violated, violations, worst_case_cuts
from ruscp_bench.formulations.separation.submodular import submodular_cuts
from ruscp_bench.model import Effects, Rows
from ruscp_bench.problem.arrays import Bools, Floats


@dataclass
class CutGenerator:
    """Fenchel cuts first; submodular or oracle cuts for the rows that get none.

    The rows marked in `large` need too many columns for Fenchel cuts. `work` adds up the effort.
    """

    form: LogForm
    ingredients: Ingredients
    effects: Effects
    large: Bools
    work: int = 0

    def cuts(self, y: Floats, rank: Floats, min_violation: float, max_cuts: int, max_work: int) -> Rows:
        """The cuts that `y` violates most, each by more than the share `min_violation` of its side."""
        with self.effects.timing("separation_seconds"):
            found = self._by_kind(y, rank, min_violation, max_work)
            cuts = Rows.stack(list(found.values()))
            best = most_violated(-cuts.slack(y) / cuts.rhs, min_violation, max_cuts)
            kinds = np.repeat(list(found), [len(block) for block in found.values()])[best]
            for kind in found:
                self.effects.add(kind, int(np.sum(kinds == kind)))
            return cuts.take(best)

    def _by_kind(self, y: Floats, rank: Floats, min_violation: float, max_work: int) -> dict[str, Rows]:
        form, found, rows = self.form, {}, np.arange(self.form.n_rows)
        if self.ingredients.hull:
            # Where the budget ends before the rows do, it has gone to those that y serves worst.
            rows = np.argsort(-violations(form, y), kind="stable")
            rows = rows[~self.large[rows]]
            found["cuts_hull"], given_up, work = fenchel_cuts(form, y, rank, rows, min_violation, max_work)
            rows = np.concatenate((given_up, np.flatnonzero(self.large)))
            self.work += work
        if len(rows) > 0:
            self.work += len(form.nominal)
            if self.ingredients.submodular:
                found["cuts_submodular"] = submodular_cuts(form, y, rows)
            else:
                found["cuts_oracle"] = worst_case_cuts(form, y, rows)
        return found
