"""The textbook cutting-plane scheme."""

from dataclasses import dataclass
from typing import ClassVar, get_args

import numpy as np

from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.model import Clock, Effects, Model
from ruscp_bench.model.model import Where
from ruscp_bench.problem import Instance, Problem
from ruscp_bench.problem.parameters import check_choice, check_integer, check_number


@dataclass(frozen=True)
class Cuts:
    """The nominal rows, with the robust ones added lazily inside one search tree.

    Parameters
    ----------
    separate
        Where the oracle runs: at `integer` points only, also at the `root`, or also in the `tree`.
    max_cuts
        The most cuts in one round, the most violated first; None for no limit.
    min_violation
        The least violation, as a share of the right-hand side, for which a fractional point gets a cut.
    """

    name: ClassVar[str] = "cuts"
    supports_budget: ClassVar[bool] = True
    separate: Where = "tree"
    max_cuts: int | None = None
    min_violation: float = 1e-4

    def __post_init__(self) -> None:
        check_choice("formulation.separate", self.separate, get_args(Where))
        if self.max_cuts is not None:
            check_integer("formulation.max_cuts", self.max_cuts, 1)
        # Below the solver's tolerance, the same cut would be found for ever.
        check_number("formulation.min_violation", self.min_violation, 1e-5, 1)

    def prepare(self) -> None:
        from ruscp_bench.formulations.separation.oracle import OracleSeparator

        toy = LogForm.of(Problem.of(Instance.from_matrices([[0.01]])))
        OracleSeparator(toy, Effects(), self.separate, None, self.min_violation).reject(np.zeros(1))

    def build(self, problem: Problem, clock: Clock, effects: Effects) -> Model:
        from ruscp_bench.formulations.separation.oracle import OracleSeparator

        form = LogForm.of(problem)
        separator = OracleSeparator(form, effects, self.separate, self.max_cuts, self.min_violation)
        return Model(problem.instance.cost, form.nominal_rows().relaxed(), separator=separator)
