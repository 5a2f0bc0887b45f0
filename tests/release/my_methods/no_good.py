from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ruscp_bench.formulations import Compact
from ruscp_bench.model import Model, Rows


class NoGoodSeparator:
    where = "integer"

    def __init__(self, guard, size, effects):
        self.guard, self.size, self.effects = guard, size, effects

    def accepts(self, x):
        assert len(x) == self.size, "a separator sees the binary variables only"
        return len(self.guard(x)) == 0

    def reject(self, x):
        rows = Rows.empty() if self.accepts(x) else self.guard(x)
        self.effects.add("cuts_near_miss", len(rows))
        return rows

    def tighten(self, x):
        return Rows.empty()

    def propose(self):
        return None


@dataclass(frozen=True)
class NoGood:
    name: ClassVar[str] = "no_good"
    weight: float = 1.0

    def prepare(self):
        pass

    def build(self, problem, clock, effects):
        cost = problem.instance.cost
        separator = NoGoodSeparator(Compact().build(problem, clock, effects).guard, len(cost), effects)
        some = Rows.from_entries(
            np.zeros(len(cost)), range(len(cost)), [self.weight] * len(cost), [self.weight]
        )
        return Model(cost, some, 1, separator)
