"""A cutting-plane formulation, which starts from the nominal constraints.

If a set does not cover a row, every cover needs one of the row's columns outside it. The separator grows the
set greedily into a maximal non-cover, for which this cut is strongest.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ruscp_bench.formulations import LogForm
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.problem import Problem


@dataclass(frozen=True)
class NonCovers:
    name: ClassVar[str] = "non_covers"
    separate: str = "root"

    def prepare(self) -> None:
        pass

    def build(self, problem: Problem, clock: Clock, effects: Effects) -> Model:
        form = LogForm.of(problem)
        separator = NonCoverSeparator(form, effects, self.separate)
        return Model(problem.instance.cost, form.nominal_rows().relaxed(), separator=separator)


class NonCoverSeparator:
    def __init__(self, form: LogForm, effects: Effects, where: str) -> None:
        self.form, self.effects, self.where = form, effects, where
        self.nonzeros = np.split(np.arange(len(form.column)), form.indptr[1:-1])

    def covers(self, i: int, nonzeros: ArrayLike) -> bool:
        """Whether these nonzeros of row i reach 1 when the gamma largest deviations occur."""
        nominal, deviation = self.form.nominal[nonzeros], self.form.deviation[nonzeros]
        worst = np.argsort(-deviation)[: self.form.gamma[i]]
        nominal[worst] -= deviation[worst]
        return nominal.sum() >= 1

    def uncovered(self, y: np.ndarray) -> list[int]:
        chosen = y[self.form.column] > 0.5
        return [
            i
            for i in range(self.form.n_rows)
            if not self.covers(i, self.nonzeros[i][chosen[self.nonzeros[i]]])
        ]

    def cuts(self, rows: Iterable[int], y: np.ndarray) -> Rows:
        """For each of the rows, the cut of a maximal non-cover, if y breaks it."""
        found = []
        for i in rows:
            inside, outside = [], []
            for k in sorted(self.nonzeros[i], key=lambda k: -y[self.form.column[k]]):
                (outside if self.covers(i, [*inside, k]) else inside).append(k)
            columns = self.form.column[outside]
            if y[columns].sum() < 0.99:
                found.append(Rows.from_entries([0] * len(columns), columns, [1] * len(columns), [1]))
        self.effects.add("non_cover_cuts", len(found))
        return Rows.stack(found)

    def accepts(self, y: np.ndarray) -> bool:
        return not self.uncovered(y)

    def reject(self, y: np.ndarray) -> Rows:
        return self.cuts(self.uncovered(y), y)

    def tighten(self, y: np.ndarray) -> Rows:
        with self.effects.timing("fractional_seconds"):
            return self.cuts(range(self.form.n_rows), y)

    def propose(self) -> np.ndarray | None:
        return None
