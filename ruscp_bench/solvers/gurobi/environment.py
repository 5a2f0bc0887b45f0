"""Gurobi's licence, and models that take nothing else from their surroundings."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import gurobipy as gp

from ruscp_bench.solvers.session import held
from ruscp_bench.solvers.solver import SolverUnavailable

#: The parameters that say where the licence or the server is.
_LICENCE_KEY = re.compile("CS|Cloud|ComputeServer|LicenseID|Server|TokenServer|TSPort|UserName|WLS", re.I)
#: Set before the start, these win over gurobi.env. The two limits could not be reset afterwards.
_AT_START = {"OutputFlag": 0, "ThreadLimit": 0, "MemLimit": gp.GRB.INFINITY}


@contextmanager
def new_model() -> Iterator[gp.Model]:
    """A silent model with Gurobi's default parameters, whatever a gurobi.env says."""
    with held(_licensed) as env, gp.Model(env=env) as grb:
        grb.resetParams()
        grb.Params.OutputFlag = 0
        yield grb


def is_for_licence(name: str) -> bool:
    return bool(_LICENCE_KEY.match(name.replace("_", "")))


def is_remote(grb: gp.Model) -> bool:
    """Whether the model is solved on a Compute Server, which the Instant Cloud is too."""
    return any(grb.getParamInfo(name)[2] for name in ("JobID", "ComputeServer", "CSManager", "CloudAccessID"))


def ignored_parameters() -> tuple[str, ...]:
    """The names in a gurobi.env in the current folder that have no effect."""
    try:
        names = re.findall(r"^\s*(\w+)", Path("gurobi.env").read_text(errors="replace"), re.MULTILINE)
    except OSError:
        return ()
    return tuple(name for name in names if not is_for_licence(name))


def _licensed() -> gp.Env:
    try:
        return gp.Env(params=_AT_START)
    except gp.GurobiError as error:
        raise SolverUnavailable(
            f"Gurobi has no usable licence ({error}). Point GRB_LICENSE_FILE at one, upgrade gurobipy "
            "for a new free one, or use solver=scip."
        ) from None
