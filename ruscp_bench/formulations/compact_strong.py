"""The strengthened compact model."""

from dataclasses import dataclass, replace
from typing import ClassVar

from ruscp_bench.formulations.compact import compact_model, compact_point
from ruscp_bench.formulations.ingredients import Ingredients
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.problem import Problem


@dataclass(frozen=True, kw_only=True)
class CompactStrong(Ingredients):
    """The compact model after the presolve and root cuts of `CutsStrong`. Parameters: see `Ingredients`."""

    name: ClassVar[str] = "compact_strong"
    supports_budget: ClassVar[bool] = True

    def prepare(self) -> None:
        from ruscp_bench.formulations.presolve.warm_up import warm_up

        warm_up()

    def build(self, problem: Problem, clock: Clock, effects: Effects) -> Model:
        from ruscp_bench.formulations.presolve.root import presolve

        pre = presolve(problem, self, clock, effects)
        form = pre.form
        model = compact_model(form, pre.cost)
        return replace(
            model,
            rows=Rows.stack([model.rows, Rows.stack([pre.binding, pre.slack_cuts]).without(model.rows)]),
            start=compact_point(form, pre.incumbent.chosen) if self.start else None,
            origin=pre.origin,
            tightened=self.hints,
        )
