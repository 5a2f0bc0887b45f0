"""A solver: SciPy's `milp`, which is called again for each round of cuts."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import scipy
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from ruscp_bench.model import Clock, Model
from ruscp_bench.solvers import Controls, Outcome


@dataclass(frozen=True)
class Milp:
    name: ClassVar[str] = "milp"
    lazy: ClassVar[str] = "resolve"

    def version(self) -> str:
        return f"scipy {scipy.__version__}"

    def solve(self, model: Model, controls: Controls, clock: Clock) -> Outcome:
        rows, binary = model.rows, np.arange(model.n_variables) < model.n_binary
        matrix = csr_array((rows.values, rows.indices, rows.indptr), shape=(len(rows), model.n_variables))
        result = milp(
            np.pad(model.cost, (0, model.n_continuous)),
            constraints=LinearConstraint(matrix, lb=rows.rhs),
            integrality=binary,
            bounds=Bounds(0, np.where(binary, 1, np.inf)),
            options={"time_limit": clock.remaining(), "mip_rel_gap": controls.gap_limit},
        )
        status = {0: "optimal", 1: "time_limit", 2: "infeasible"}[result.status]
        if result.x is None:
            return Outcome(status)
        return Outcome(status, result.x[binary], result.mip_dual_bound, nodes=result.mip_node_count)
