"""One solve on SCIP: parameters, loading, and reading the result."""

import time
from collections.abc import Mapping
from typing import Any

import pyscipopt
from threadpoolctl import ThreadpoolController

from ruscp_bench.model import Clock, Model
from ruscp_bench.solvers.parameters import check_meaning, refused_value, unknown_name
from ruscp_bench.solvers.scip.branching import attach_branching
from ruscp_bench.solvers.scip.callbacks import Variables, attach_progress, attach_separator
from ruscp_bench.solvers.scip.parallel import PartialResult, effort, worker_processes
from ruscp_bench.solvers.search import Reason, Search, failed, unfinished
from ruscp_bench.solvers.solver import Controls, Outcome, Parameter

STATUS: dict[str, Reason] = {
    **dict.fromkeys(("optimal", "gaplimit"), ("optimal", None)),
    # Only binary variables have a cost, so no model is unbounded.
    **dict.fromkeys(("infeasible", "inforunbd"), ("infeasible", None)),
    "unbounded": failed("it takes the model for unbounded"),
    "timelimit": ("time_limit", None),
    "memlimit": ("memory_limit", None),
    **dict.fromkeys(("userinterrupt", "terminate"), ("interrupted", None)),
    **dict.fromkeys(("nodelimit", "totalnodelimit", "stallnodelimit"), unfinished("its node limit")),
    **dict.fromkeys(("sollimit", "bestsollimit"), unfinished("its solution limit")),
    **dict.fromkeys(("primallimit", "duallimit"), unfinished("its objective limit")),
    "restartlimit": unfinished("its restart limit"),
    "unknown": failed("it names no reason"),
}
#: The preset for a tightened model: cheap nodes, and strong branching only to start the pseudo-costs.
_BRANCHING: dict[str, Parameter] = {
    # Switching separation off also stops these from putting their own rows back into the LP.
    "constraints/linear/sepafreq": 0,
    "constraints/knapsack/sepafreq": 0,
    "constraints/logicor/sepafreq": 0,
    "separating/maxrounds": 1,
    "presolving/maxrestarts": 0,
    "conflict/enable": False,
    "branching/relpscost/maxreliable": 1,
    "branching/relpscost/inititer": 20,
    "branching/relpscost/maxproprounds": 0,
    "lp/pricing": "d",
    "lp/presolving": False,
    "lp/rowagelimit": 2,
    "propagating/redcost/timingmask": 4,  # after the node's last LP only
    "nodeselection/estimate/minplungedepth": 100,
}
#: More of it, where all variables are binary. On the compact models' larger LPs, steepest edge costs more
#: than it saves, and scaling costs nothing.
_SMALL_LP: dict[str, Parameter] = {"lp/pricing": "s", "lp/scaling": 0}
#: And more, where the separator improves a start: the node of least bound is always next.
_BEST_FIRST: dict[str, Parameter] = {
    "nodeselection/bfs/stdpriority": 1_000_000,
    "nodeselection/bfs/minplungedepth": 0,
    "nodeselection/bfs/maxplungedepth": 0,
}
_THREAD_POOLS = ThreadpoolController()


def probe(params: Mapping[str, Parameter]) -> str:
    """SCIP's version, once it has accepted `params`."""
    scip = pyscipopt.Model()
    try:
        _set_raw(scip, params)
        version = f"{scip.getMajorVersion()}.{scip.getMinorVersion()}.{scip.getTechVersion()}"
    finally:
        scip.free()
    return f"{version} (PySCIPOpt {pyscipopt.__version__})"


def solve(
    model: Model,
    controls: Controls,
    clock: Clock,
    params: Mapping[str, Parameter],
    *,
    preset: bool,
    stiffness: bool,
    as_rows: bool,
) -> Outcome:
    began = time.perf_counter()
    scip = pyscipopt.Model()
    try:
        _configure(scip, controls)
        if preset:
            _favour_branching(scip, model)
        variables = Variables(scip, model.n_separated, clock)
        if not variables.load(model):
            return Outcome("time_limit", load_seconds=time.perf_counter() - began)
        search = Search(model, clock, scip.interruptSolve)
        attach_progress(scip, variables, search)
        if stiffness:
            attach_branching(scip, search)
        if model.separator is not None:
            attach_separator(scip, variables, search, model.separator, as_rows)
        if model.start is not None:
            scip.addSol(variables.solution(model.start))
        scip.setParam("limits/time", min(clock.remaining(), scip.infinity()))
        _set_raw(scip, params)
        load_seconds = time.perf_counter() - began
        # The branching rule's linear algebra must not take cores that the run was not given.
        with (
            _THREAD_POOLS.limit(limits=1, user_api="blas"),
            worker_processes(scip, search, controls.threads) as workers,
        ):
            scip.optimize()
            search.raise_error()
            part = workers.joined(_own_result(scip, variables, search))
        return _outcome(part, search, load_seconds)
    finally:
        # Nothing may be read from SCIP after this, and a live Python handler can crash the exit.
        scip.free()


def _configure(scip: Any, controls: Controls) -> None:
    scip.hideOutput()
    if controls.log_file is not None:
        scip.setLogfile(str(controls.log_file))
    scip.setParam("randomization/randomseedshift", controls.seed)
    # SCIP divides the gap by the bound, and we by the objective.
    scip.setParam("limits/gap", controls.gap_limit / max(1 - controls.gap_limit, 1e-9))
    scip.setParam("limits/absgap", 0.0)


def _favour_branching(scip: Any, model: Model) -> None:
    scip.setHeuristics(pyscipopt.SCIP_PARAMSETTING.OFF)
    scip.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
    scip.setParams(_BRANCHING)
    if model.n_continuous == 0:
        scip.setParams(_SMALL_LP)
        if model.start is not None and model.separator is not None:
            scip.setParams(_BEST_FIRST)


def _set_raw(scip: Any, params: Mapping[str, Parameter]) -> None:
    for name, value in params.items():
        try:
            current = scip.getParam(name)
            if type(current) is int and float(value) != int(value):
                raise ValueError(value)  # PySCIPOpt would round it down without a word.
            scip.setParam(name, value)
        except LookupError:
            raise unknown_name("SCIP", name) from None
        except (ValueError, TypeError, OverflowError):
            raise refused_value("SCIP", name, value) from None
        check_meaning(name, value)


def _own_result(scip: Any, variables: Variables, search: Search) -> PartialResult:
    reason = STATUS.get(scip.getStatus(), failed(f"its status is {scip.getStatus()}"))
    x = variables.read(scip.getBestSol()) if scip.getNSols() else None
    # With another process's solution as its limit, SCIP has proven nothing beyond that.
    bound = min(scip.getDualbound(), scip.getObjlimit())
    search.bounded(bound, at_root=scip.getNNodes() <= 1)
    return PartialResult(reason, x, search.accepted, bound, effort(scip, search))


def _outcome(part: PartialResult, search: Search, load_seconds: float) -> Outcome:
    if part.accepted is not None:
        search.found(part.accepted)
    search.bounded(part.bound, at_root=False)
    nodes, iterations, work, cuts = part.effort.tolist()
    search.cuts = int(cuts)
    return search.outcome(
        part.reason,
        part.x,
        nodes=int(nodes),
        lp_iterations=int(iterations),
        work=work,
        load_seconds=load_seconds,
    )
