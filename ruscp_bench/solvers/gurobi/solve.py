"""One solve on Gurobi: parameters, loading, the callback, and reading the result."""

import os
import time
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace

import gurobipy as gp
import numpy as np
from gurobipy import GRB
from scipy.sparse import csr_matrix

from ruscp_bench.model import Clock, Model, Rows, Separator
from ruscp_bench.solvers.gurobi.environment import ignored_parameters, is_for_licence, is_remote, new_model
from ruscp_bench.solvers.parameters import check_meaning, refused_value, unknown_name
from ruscp_bench.solvers.search import Reason, Search, failed, unfinished
from ruscp_bench.solvers.session import in_session
from ruscp_bench.solvers.solver import Controls, Outcome, Parameter, SolverUnavailable

STATUS: dict[int, Reason] = {
    GRB.OPTIMAL: ("optimal", None),
    # Only binary variables have a cost, so no model is unbounded. `Search` tells a cutoff from infeasibility.
    **dict.fromkeys((GRB.INFEASIBLE, GRB.INF_OR_UNBD, GRB.CUTOFF), ("infeasible", None)),
    GRB.UNBOUNDED: failed("it takes the model for unbounded"),
    GRB.TIME_LIMIT: ("time_limit", None),
    GRB.MEM_LIMIT: ("memory_limit", None),
    GRB.INTERRUPTED: ("interrupted", None),
    GRB.NODE_LIMIT: unfinished("its node limit"),
    GRB.ITERATION_LIMIT: unfinished("its iteration limit"),
    GRB.WORK_LIMIT: unfinished("its work limit"),
    GRB.SOLUTION_LIMIT: unfinished("its solution limit"),
    GRB.USER_OBJ_LIMIT: unfinished("its objective limit"),
    **dict.fromkeys((GRB.LOCALLY_OPTIMAL, GRB.LOCALLY_INFEASIBLE), unfinished("the end of a local search")),
    **dict.fromkeys(
        (GRB.NUMERIC, GRB.SUBOPTIMAL), failed("numerical trouble; try the parameter NumericFocus")
    ),
    **dict.fromkeys((GRB.LOADED, GRB.INPROGRESS), failed("it has not finished the solve")),
}
_NO_NODE_CALLBACKS = (
    "A Gurobi Compute Server sends no node callbacks, so this method separated no fractional point and "
    "handed over no repaired cover. Its answer holds, but not its timing: use a local licence, or "
    "solver.lazy=resolve."
)
_accepted: set[object] = set()


def probe(params: Mapping[str, Parameter]) -> str:
    """Gurobi's version, once it has found a licence and accepted `params`."""
    ignored = ignored_parameters()
    settings = repr(params), os.environ.get("GRB_LICENSE_FILE"), os.getcwd(), ignored
    if ignored and settings not in _accepted:
        warnings.warn(
            f"gurobi.env sets {', '.join(ignored)}, but only its licence settings are used. "
            "Put parameters into solver.params, which is stored with each run",
            stacklevel=2,
        )
    # A run takes its licence here, off the clock. A mere check of the settings takes one the first time only.
    if in_session() or settings not in _accepted:
        with new_model() as grb:
            _set_raw(grb, params)
        _accepted.add(settings)
    return ".".join(map(str, gp.gurobi.version()))


def solve(
    model: Model, controls: Controls, clock: Clock, params: Mapping[str, Parameter], *, preset: bool
) -> Outcome:
    began = time.perf_counter()
    with new_model() as grb:
        _configure(grb, model, controls, preset)
        variables = _load(grb, model)
        search = Search(model, clock, grb.terminate)
        callback = _Callback(grb, variables, search)
        grb.Params.TimeLimit = clock.remaining()
        _set_raw(grb, params)
        search.cutoff = grb.Params.Cutoff
        load_seconds = time.perf_counter() - began
        try:
            grb.optimize(callback, wheres=callback.wheres)
        except gp.GurobiError as error:
            if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
                return Outcome("size_limit", load_seconds=load_seconds, message=_size_advice(model))
            if error.errno == GRB.Error.OUT_OF_MEMORY:
                raise MemoryError("Gurobi ran out of memory") from error
            raise
        search.raise_error()
        outcome = _outcome(grb, variables[: model.n_binary], search, load_seconds)
        if model.separator is not None and is_remote(grb) and _needs_nodes(model.separator):
            warnings.warn(_NO_NODE_CALLBACKS, stacklevel=2)
            return replace(outcome, message=outcome.message or _NO_NODE_CALLBACKS)
        return outcome


def _needs_nodes(separator: Separator) -> bool:
    return separator.where != "integer" or separator.propose() is not None


def _configure(grb: gp.Model, model: Model, controls: Controls, preset: bool) -> None:
    if controls.log_file is not None:
        grb.Params.LogToConsole = 0
        grb.Params.LogFile = str(controls.log_file)
        grb.Params.OutputFlag = 1
    grb.Params.Seed = controls.seed
    grb.Params.Threads = controls.threads
    grb.Params.MIPGap = controls.gap_limit
    grb.Params.MIPGapAbs = 0.0
    grb.Params.IntFeasTol = 1e-6  # As in SCIP and HiGHS. At 1e-5, the bound can fall short of the optimum.
    if preset:
        grb.Params.Heuristics = 0
        grb.Params.Cuts = 0
    if model.lazy is not None:
        grb.Params.LazyConstraints = 1
    if model.separator is not None and model.separator.where != "integer":
        grb.Params.PreCrush = 1  # Otherwise a cut can be dropped without a word.


def _set_raw(grb: gp.Model, params: Mapping[str, Parameter]) -> None:
    for name, value in params.items():
        try:
            info = grb.getParamInfo(name)
        except gp.GurobiError:
            info = None
        if info is None:
            raise unknown_name("Gurobi", name)
        if is_for_licence(name):
            raise SolverUnavailable(
                f"solver.params: {name} belongs in gurobi.lic or gurobi.env. Here it would come too late for "
                "the licence, and would be stored with the results"
            )
        try:
            grb.setParam(name, value)
            # Gurobi moves a value into range, or rounds it, with only a line in its log.
            accepted = grb.getParamInfo(name)[2] == info[1](value) and (
                info[1] is not int or float(value) % 1 == 0
            )
        except (gp.GurobiError, TypeError, ValueError, OverflowError):
            accepted = False
        if not accepted:
            raise refused_value("Gurobi", name, value)
        check_meaning(name, value)


def _load(grb: gp.Model, model: Model) -> list[gp.Var]:
    grb.addMVar(model.n_binary, vtype=GRB.BINARY, obj=model.cost)
    grb.addMVar(model.n_continuous)
    grb.update()
    rows = model.rows
    if rows:
        matrix = csr_matrix((rows.values, rows.indices, rows.indptr), shape=(len(rows), model.n_variables))
        grb.addMConstr(matrix, None, GRB.GREATER_EQUAL, rows.rhs)  # type: ignore[call-overload]
    if model.branch_first is not None:
        grb.setAttr(
            "BranchPriority", grb.getVars()[: model.n_binary], model.branch_first.astype(int).tolist()
        )
    if model.start is not None:
        grb.setAttr("Start", grb.getVars(), model.start.tolist())
    return grb.getVars()


class _Callback:
    def __init__(self, grb: gp.Model, variables: list[gp.Var], search: Search) -> None:
        self._grb = grb
        self._variables = variables
        self._read = variables[: search.model.n_separated]
        self._lazy = search.model.lazy
        self._search = search
        self._separator = search.model.separator
        self.wheres = [GRB.Callback.MIP, GRB.Callback.MIPSOL]
        if self._separator is not None:
            self.wheres.append(GRB.Callback.MIPNODE)

    def __call__(self, _: gp.Model, where: int) -> None:
        if where == GRB.Callback.MIPSOL:
            self._search.catching_errors(self._on_candidate, None)
        elif where == GRB.Callback.MIP:
            self._search.catching_errors(self._on_progress, None)
        elif where == GRB.Callback.MIPNODE and (separator := self._separator) is not None:
            self._search.catching_errors(lambda: self._on_node(separator), None)

    def _on_progress(self) -> None:
        at_root = self._grb.cbGet(GRB.Callback.MIP_NODCNT) == 0
        self._search.bounded(self._grb.cbGet(GRB.Callback.MIP_OBJBND), at_root)

    def _on_candidate(self) -> None:
        x = np.array(self._grb.cbGetSolution(self._read))
        # Gurobi may present a point that breaks an earlier lazy row, so no row is skipped as a repeat.
        if self._lazy is not None and (rows := self._lazy.reject(x)):
            for row in self._inequalities(rows):
                self._grb.cbLazy(row)
        else:
            self._search.found(x)

    def _on_node(self, separator: Separator) -> None:
        grb = self._grb
        at_root = grb.cbGet(GRB.Callback.MIPNODE_NODCNT) == 0
        wanted = separator.where == "tree" or (separator.where == "root" and at_root)
        if wanted and grb.cbGet(GRB.Callback.MIPNODE_STATUS) == GRB.OPTIMAL:
            rows = separator.tighten(np.array(grb.cbGetNodeRel(self._read)))
            # Lazy rows remove solutions of the stated model, which cbCut must never do.
            add = grb.cbCut if self._lazy is None else grb.cbLazy
            for row in self._inequalities(rows):
                add(row)
        if (x := separator.propose()) is not None:
            grb.cbSetSolution(self._variables[: len(x)], x.tolist())

    def _inequalities(self, rows: Rows) -> "Iterator[gp.TempLConstr]":
        self._search.cuts += len(rows)
        for indices, values, rhs in rows:
            yield gp.LinExpr(values, [self._variables[j] for j in indices]) >= rhs


def _outcome(grb: gp.Model, binaries: list[gp.Var], search: Search, load_seconds: float) -> Outcome:
    reason, nodes = STATUS.get(grb.Status, failed(f"its status is {grb.Status}")), int(grb.NodeCount)
    if reason[0] not in ("infeasible", "error"):
        search.bounded(grb.ObjBound, at_root=nodes <= 1)
    x = np.array(grb.getAttr("X", binaries)) if grb.SolCount else None
    effort = {"nodes": nodes, "lp_iterations": int(grb.IterCount), "work": grb.Work}
    return search.outcome(reason, x, load_seconds=load_seconds, **effort)


def _size_advice(model: Model) -> str:
    return (
        f"The model has {model.n_variables:,} variables and {len(model.rows):,} constraints, beyond this "
        "Gurobi licence (the free one allows 2,000 of each). Use solver=scip, a cuts formulation, whose "
        "model is smaller, or a full licence."
    )
