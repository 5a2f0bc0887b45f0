"""Loading or compiling every compiled loop before the clock starts, by calling each on a toy problem."""

from dataclasses import replace
from functools import cache

import numpy as np

from ruscp_bench.formulations.ingredients import Ingredients
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.lp import simplex
from ruscp_bench.formulations.presolve.root import presolve
from ruscp_bench.formulations.separation.fenchel import fenchel_cuts
from ruscp_bench.formulations.separation.oracle import oracle
from ruscp_bench.formulations.separation.submodular import submodular_cuts
from ruscp_bench.formulations.separation.windows import window_cut
from ruscp_bench.model import Clock, Effects
from ruscp_bench.problem import Instance, Problem


@cache
def warm_up() -> None:
    toy = Problem.of(Instance.from_matrices([[0.05, 0.2, 0.2]], 0.1), alpha=0.9, gamma=1)
    form, y, rows = LogForm.of(toy).by_falling_deviation(), np.full(3, 0.1), np.arange(1)
    pre = presolve(toy, Ingredients(hull=False, fixing=False, exact_rows=False), Clock(), Effects())
    presolve(replace(toy, budget=1).reduced, Ingredients(hull=False), Clock(), Effects())
    pre.generator.cuts(y, y, rows[:0], 0.1, 1, 10**6)
    submodular_cuts(form, y, rows)
    oracle(form, y)
    fenchel_cuts(form, y, y, rows, 0.1, 10**6)
    with simplex() as highs:
        window_cut(form, y * [1, 1, 0], y, rows, highs)  # The column at 0 is lifted.
