"""The strengthened cutting-plane scheme."""

from dataclasses import dataclass
from typing import ClassVar, get_args

import numpy as np

from ruscp_bench.formulations.ingredients import Ingredients
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.model.model import Where
from ruscp_bench.problem import Problem
from ruscp_bench.problem.parameters import check_choice, check_switch


@dataclass(frozen=True, kw_only=True)
class CutsStrong(Ingredients):
    """The cuts that are binding in the root LP, with more of them added lazily inside the search.

    Parameters
    ----------
    separate
        Where cuts are separated: at `integer` points only, also at the `root`, or also in the `tree`.
    repair
        Go on with the local search inside the tree, from the nodes' LP points.
    clip, counting, submodular, hull, start, fixing, hints, effort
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
        return Model(
            pre.cost,
            # Only in the tree would the search find the slack cuts again in time.
            pre.binding if self.separate == "tree" else Rows.stack([pre.binding, pre.slack_cuts]),
            separator=StrongSeparator(
                pre.generator, pre.incumbent, pre.reduced, pre.binding, self.separate, self.repair, clock
            ),
            start=pre.incumbent.chosen.astype(np.float64) if self.start else None,
            origin=pre.origin,
            tightened=self.hints,
        )
