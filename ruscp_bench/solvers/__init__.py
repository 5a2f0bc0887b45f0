"""Solver adapters: from a solver-neutral model to an outcome. They know nothing of covering."""

from ruscp_bench.solvers.builtin import Gurobi, Highs, Scip
from ruscp_bench.solvers.solver import Controls, Outcome, Solver, SolverUnavailable

__all__ = ["Controls", "Gurobi", "Highs", "Outcome", "Scip", "Solver", "SolverUnavailable"]
