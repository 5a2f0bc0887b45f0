"""A formulation: the compact model with the classical covering constraints."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ruscp_bench.formulations import Compact, LogForm
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.problem import Problem


@dataclass(frozen=True)
class Padded:
    name: ClassVar[str] = "padded"
    classical_rows: bool = True

    def prepare(self) -> None:
        """Import and compile here. It is off the clock, and may be called many times."""

    def build(self, problem: Problem, clock: Clock, effects: Effects) -> Model:
        model = Compact().build(problem, clock, effects)
        if not self.classical_rows:
            return model
        form = LogForm.of(problem)
        at_least_one = Rows.from_entries(form.row, form.column, np.ones(len(form.row)), np.ones(form.n_rows))
        return replace(model, rows=Rows.stack([model.rows, at_least_one]))
