"""Gurobi, as a setting. Importing this does not load the solver."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from ruscp_bench.model import Clock, Model
from ruscp_bench.solvers.solver import Controls, Outcome, Parameter, SolverUnavailable


@dataclass(frozen=True)
class Gurobi:
    """Gurobi through gurobipy.

    Attributes
    ----------
    params
        Raw Gurobi parameters, such as ``{"MIPFocus": 2}``. They are set after ours.
    """

    name: ClassVar[str] = "gurobi"
    params: Mapping[str, Parameter] = field(default_factory=dict)

    def version(self) -> str:
        try:
            from ruscp_bench.solvers.gurobi import solve
        except ImportError as error:
            raise SolverUnavailable(
                f"Gurobi cannot be loaded ({error}). Run `pip install gurobipy`, or use solver=scip."
            ) from None
        return solve.probe(self.params)

    def solve(self, model: Model, controls: Controls, clock: Clock) -> Outcome:
        from ruscp_bench.solvers.gurobi import solve

        return solve.solve(model, controls, clock, self.params)
