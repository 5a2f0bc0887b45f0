"""One solve on HiGHS: options, callbacks, and reading the result. The model has no separator."""

import time
from collections.abc import Mapping
from typing import Any

import highspy
import numpy as np

from ruscp_bench.model import Clock, Model
from ruscp_bench.solvers.highs.load import load, new_highs
from ruscp_bench.solvers.parameters import check_meaning, refused_value, unknown_name
from ruscp_bench.solvers.search import Reason, Search, failed, unfinished
from ruscp_bench.solvers.solver import Controls, Outcome, Parameter

STATUS: dict[str, Reason] = {
    "kOptimal": ("optimal", None),
    # Only binary variables have a cost, so no model is unbounded. `Search` tells a cutoff from infeasibility.
    **dict.fromkeys(("kInfeasible", "kUnboundedOrInfeasible", "kObjectiveBound"), ("infeasible", None)),
    "kUnbounded": failed("it takes the model for unbounded"),
    # We interrupt HiGHS when the clock has no time left, and the clock knows whether Ctrl-C took it.
    **dict.fromkeys(("kTimeLimit", "kInterrupt", "kHighsInterrupt"), ("time_limit", None)),
    "kMemoryLimit": ("memory_limit", None),
    "kIterationLimit": unfinished("its iteration limit"),
    "kSolutionLimit": unfinished("its limit on nodes or solutions"),
    "kObjectiveTarget": unfinished("its objective limit"),
    **dict.fromkeys(("kLoadError", "kModelError", "kModelEmpty"), failed("it refuses the model")),
    **dict.fromkeys(("kPresolveError", "kSolveError", "kPostsolveError"), failed("an error in its solve")),
    **dict.fromkeys(("kNotset", "kUnknown"), failed("it names no reason")),
}
#: The preset for a tightened model, after that of SCIP: no heuristics or restarts, little strong branching.
_BRANCHING: dict[str, Parameter] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 1,
}


def probe(params: Mapping[str, Parameter]) -> str:
    """The version of HiGHS, once it has accepted `params`."""
    with new_highs() as highs:
        _set(highs, params)
        return str(highs.version())


def solve(
    model: Model, controls: Controls, clock: Clock, params: Mapping[str, Parameter], *, preset: bool
) -> Outcome:
    began = time.perf_counter()
    if model.n_variables == 0:  # HiGHS would only say that the model is empty.
        return Outcome("infeasible") if (model.rows.rhs > 0).any() else Outcome("optimal", np.zeros(0), 0.0)
    with new_highs(controls.threads) as highs:
        _configure(highs, controls, preset)
        load(highs, model, integer=True)
        if model.start is not None:
            highs.setSolution(model.n_variables, np.arange(model.n_variables), model.start)
        search = _watch(highs, model, clock)
        highs.setOptionValue("time_limit", clock.remaining())
        _set(highs, params)
        search.cutoff = highs.getOptionValue("objective_bound")[1]
        load_seconds = time.perf_counter() - began
        highs.run()
        search.raise_error()
        return _outcome(highs, search, load_seconds)


def _configure(highs: Any, controls: Controls, preset: bool) -> None:
    if controls.log_file is not None:
        _set(highs, {"log_to_console": False, "output_flag": True, "log_file": str(controls.log_file)})
    highs.setOptionValue("random_seed", controls.seed)
    highs.setOptionValue("mip_rel_gap", controls.gap_limit)
    highs.setOptionValue("mip_abs_gap", 0.0)
    if preset:
        _set(highs, _BRANCHING)


def _set(highs: Any, params: Mapping[str, Parameter]) -> None:
    for name, value in params.items():
        if highs.getOptionValue(str(name))[0] != highspy.HighsStatus.kOk:
            raise unknown_name("HiGHS", name)
        try:
            accepted = highs.setOptionValue(name, value) == highspy.HighsStatus.kOk
        except TypeError:
            accepted = False
        if not accepted:
            raise refused_value("HiGHS", name, value)
        check_meaning(name, highs.getOptionValue(name)[1])


def _watch(highs: Any, model: Model, clock: Clock) -> Search:
    """Report each better solution and bound. HiGHS does not catch Ctrl-C, so it is also stopped from here."""
    search = Search(model, clock, stop=lambda: None)

    def progress(data: Any) -> bool:
        search.bounded(data.mip_dual_bound, at_root=data.mip_node_count == 0)
        return clock.remaining() == 0

    def on_solution(event: Any) -> None:
        search.catching_errors(lambda: search.found(np.array(event.data_out.mip_solution)), None)

    highs.cbMipImprovingSolution.subscribe(on_solution)
    highs.cbMipInterrupt.subscribe(
        lambda e: e.interrupt(search.catching_errors(lambda: progress(e.data_out), True))
    )
    return search


def _outcome(highs: Any, search: Search, load_seconds: float) -> Outcome:
    status, info = highs.getModelStatus().name, highs.getInfo()
    reason, nodes = STATUS.get(status, failed(f"its status is {status}")), max(info.mip_node_count, 0)
    if reason[0] != "infeasible" and info.mip_node_count >= 0:  # The count is -1 until the search begins.
        search.bounded(info.mip_dual_bound, at_root=nodes <= 1)
    feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    x = np.array(highs.getSolution().col_value) if feasible else None
    iterations = max(info.simplex_iteration_count, 0)
    return search.outcome(reason, x, nodes=nodes, lp_iterations=iterations, load_seconds=load_seconds)
