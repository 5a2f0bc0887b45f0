"""The refusals of raw parameters, alike for every solver."""

import warnings

from ruscp_bench.solvers.solver import Parameter, SolverUnavailable

#: The solvers' relative and absolute gaps, each with the largest value that still passes for 0.
_GAPS = {
    **dict.fromkeys(("limits/gap", "mipgap", "miprelgap"), 1e-6),
    **dict.fromkeys(("limits/absgap", "mipgapabs", "mipabsgap"), 1e-8),
}
#: HiGHS reports the bounds of the scaled model while it runs, and of the given one at its end.
_SCALES = ("userobjectivescale", "userboundscale")
#: The solvers' tolerances for rows and for integers. The formulations' coefficients allow for up to 1e-6.
_TOLERANCES = ("numerics/feastol", "feasibilitytol", "intfeastol", "mipfeasibilitytolerance")


def unknown_name(solver: str, name: str) -> SolverUnavailable:
    return SolverUnavailable(f"solver.params: {solver} has no parameter {name!r}")


def refused_value(solver: str, name: str, value: Parameter) -> SolverUnavailable:
    return SolverUnavailable(f"solver.params: {solver} refuses the value {value!r} for {name!r}")


def check_meaning(name: str, value: Parameter) -> None:
    """Refuse a parameter that would make a stored status or bound untrue, and warn of one that might."""
    key = name.lower().replace("_", "")  # Gurobi takes a name in any case, and with any underscores.
    if key in _GAPS and float(value) > _GAPS[key]:
        raise SolverUnavailable(
            f"solver.params: {name}={value} would stop the solver before the optimum. Use gap_limit "
            "(0.05 is 5%), which means the same on every solver and is stored with the run"
        )
    if key in _SCALES and value != 0:
        raise SolverUnavailable(
            f"solver.params: {name}={value} would put the trace and the root bound on another scale. Leave "
            "it out: very small and very large costs are scaled for every solver"
        )
    if key in _TOLERANCES and float(value) > 1e-6:
        warnings.warn(
            f"solver.params: with {name}={value}, above 1e-6, the solver may discard the optimum for a set "
            "that nearly covers",
            stacklevel=1,
        )
