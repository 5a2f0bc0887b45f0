from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ruscp_bench.formulations import Compact
from ruscp_bench.model import Rows


@dataclass(frozen=True)
class Padded:
    name: ClassVar[str] = "padded"
    classical_rows: bool = True

    def prepare(self):
        """Import and compile here. It is off the clock, and may be called many times."""

    def build(self, problem, clock, effects):
        model = Compact().build(problem, clock, effects)
        if not self.classical_rows:
            return model
        instance = problem.instance
        at_least_one = Rows.from_entries(
            instance.row, instance.column, np.ones(instance.n_pairs), np.ones(instance.n_rows)
        )
        return replace(model, rows=Rows.stack([model.rows, at_least_one]))
