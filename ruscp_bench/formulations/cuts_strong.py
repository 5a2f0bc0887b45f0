"""The strengthened cutting-plane scheme."""

from dataclasses import dataclass, replace
from typing import ClassVar, get_args

import numpy as np

from ruscp_bench.formulations.compact import compact_model
from ruscp_bench.formulations.ingredients import MAX_STATIC_ROWS, Ingredients
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.model.model import Where
from ruscp_bench.problem import Problem
from ruscp_bench.problem.parameters import check_choice, check_switch

#: Stated rows of at most this mean length cost the LP less than finding them again would.
_SHORT_ROW = 4


@dataclass(frozen=True, kw_only=True)
class CutsStrong(Ingredients):
    """The cuts that are binding in the root LP, with more of them added lazily inside the search.

    If all rows are linear and not too many, it states them too, and the solver keeps its symmetry handling.

    Parameters
    ----------
    separate
        Where cuts are separated: at `integer` points only, also at the `root`, or also in the `tree`.
    repair
        Go on with the local search inside the tree, from the nodes' LP points.
    clip, counting, submodular, hull, start, fixing, hints, effort, exact_rows, windows
        See `Ingredients`.
    """

    name: ClassVar[str] = "cuts_strong"
    supports_budget: ClassVar[bool] = True
    clip: bool = False  # A Fenchel cut is the same with or without it.
    separate: Where = "tree"
    repair: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("formulation.separate", self.separate, get_args(Where))
        check_switch("formulation.repair", self.repair)

    def prepare(self) -> None:
        from ruscp_bench.formulations.presolve.warm_up import warm_up
        from ruscp_bench.formulations.separation import strong  # noqa: F401

        warm_up()

    def build(self, problem: Problem, clock: Clock, effects: Effects) -> Model:
        from ruscp_bench.formulations.presolve.root import presolve
        from ruscp_bench.formulations.separation.strong import StrongSeparator

        pre = presolve(problem, self, clock, effects)
        # Only in the tree would the search find the slack cuts again in time.
        cuts = pre.binding if self.separate == "tree" else Rows.stack([pre.binding, pre.slack_cuts])
        static = pre.static and pre.form.n_rows + len(cuts) <= MAX_STATIC_ROWS
        model = compact_model(pre.form, pre.cost) if static else Model(pre.cost, Rows.empty())
        rows = Rows.stack([model.rows, cuts.without(model.rows)])
        short = static and len(pre.form.column) <= _SHORT_ROW * pre.form.n_rows
        return replace(
            model,
            rows=rows,
            separator=StrongSeparator(
                pre.form,
                pre.generator,
                pre.incumbent,
                pre.reduced,
                pre.binding,
                clock,
                where=self.separate,
                repair=self.repair,
                static=static,
            ),
            start=pre.incumbent.chosen.astype(np.float64) if self.start else None,
            origin=pre.origin,
            tightened=self.hints,
            n_removable=len(rows) if self.separate == "tree" and not short else 0,
        )
