"""The paper's compact model: the dual of the choice of deviating columns."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ruscp_bench.formulations.log_form import LogForm, near_miss_cuts, uncovered_rows
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.problem import Problem
from ruscp_bench.problem.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Compact:
    """Degel and Lutter's model. It is the baseline, so it has no strengthening and no options."""

    name: ClassVar[str] = "compact"
    supports_budget: ClassVar[bool] = True

    def prepare(self) -> None:
        """Nothing is compiled."""

    def build(self, problem: Problem, clock: Clock, effects: Effects) -> Model:
        return compact_model(LogForm.of(problem), problem.instance.cost)


def compact_model(form: LogForm, cost: Floats) -> Model:
    """The model over y, then zeta for each nonzero that can deviate, then eta for each row that has one.

    Each row asks ``sum a y - sum zeta - gamma eta >= 1``, and each such nonzero ``zeta + eta - d y >= 0``.
    """
    row, n, m = form.row, len(cost), form.n_rows
    nonzeros = _deviating(form)
    robust, robust_of_nonzero = np.unique(row[nonzeros], return_inverse=True)
    zeta = n + np.arange(len(nonzeros))
    eta = n + len(nonzeros) + np.arange(len(robust))
    link, ones = m + np.arange(len(nonzeros)), np.ones(len(nonzeros))
    blocks = (
        (row, form.column, form.nominal),
        (row[nonzeros], zeta, -ones),
        (robust, eta, -form.gamma[robust]),
        (link, zeta, ones),
        (link, eta[robust_of_nonzero], ones),
        (link, form.column[nonzeros], -form.deviation[nonzeros]),
    )
    rows, variables, values = (np.concatenate(part) for part in zip(*blocks, strict=True))
    rhs = np.concatenate((np.ones(m), np.zeros(len(nonzeros))))

    def guard(y: Floats) -> Rows:
        chosen = y > 0.5
        return (
            near_miss_cuts(form, short, chosen)
            if len(short := uncovered_rows(form, chosen))
            else Rows.empty()
        )

    return Model(cost, Rows.from_entries(rows, variables, values, rhs), len(zeta) + len(eta), guard=guard)


def compact_point(form: LogForm, chosen: Bools) -> Floats:
    """The variables of `compact_model` for a cover: eta is each row's gamma-th largest chosen deviation."""
    nonzeros = _deviating(form)
    row, deviation = form.row[nonzeros], form.deviation[nonzeros] * chosen[form.column[nonzeros]]
    at_gamma = np.arange(len(row)) - np.searchsorted(row, row) == form.gamma[row] - 1
    eta = np.zeros(form.n_rows)
    eta[row[at_gamma]] = deviation[np.lexsort((-deviation, row))][at_gamma]
    return np.concatenate((chosen, np.maximum(deviation - eta[row], 0), eta[np.unique(row)]))


def _deviating(form: LogForm) -> Ints:
    return np.flatnonzero((form.deviation > 0) & (form.gamma[form.row] > 0))
