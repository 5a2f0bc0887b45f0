"""The refusals of raw parameters, alike for every solver."""

from ruscp_bench.solvers.solver import Parameter, SolverUnavailable

#: The solvers' relative and absolute gaps, each with the largest value that still passes for 0.
_GAPS = {
    **dict.fromkeys(("limits/gap", "mipgap", "miprelgap"), 1e-6),
    **dict.fromkeys(("limits/absgap", "mipgapabs", "mipabsgap"), 1e-8),
}


def unknown_name(solver: str, name: str) -> SolverUnavailable:
    return SolverUnavailable(f"solver.params: {solver} has no parameter {name!r}")


def refused_value(solver: str, name: str, value: Parameter) -> SolverUnavailable:
    return SolverUnavailable(f"solver.params: {solver} refuses the value {value!r} for {name!r}")


def refuse_gap(name: str, value: Parameter) -> None:
    """With a gap that the run does not know of, an answer would be called optimal without being so."""
    key = name.lower().replace("_", "")  # Gurobi takes a name in any case, and with any underscores.
    if key in _GAPS and float(value) > _GAPS[key]:
        raise SolverUnavailable(
            f"solver.params: {name}={value} would stop the solver before the optimum. Use gap_limit "
            "(0.05 is 5%), which means the same on every solver and is stored with the run"
        )
