"""One solve on Gurobi: parameters, loading, the callback, and reading the result."""

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import gurobipy as gp
import numpy as np
from gurobipy import GRB
from scipy.sparse import csr_matrix

from ruscp_bench.model import Clock, Model, Rows, Separator
from ruscp_bench.solvers.search import Search
from ruscp_bench.solvers.solver import Controls, Outcome, Parameter, SolverUnavailable, Termination

_STATUS: dict[int, Termination] = {
    GRB.OPTIMAL: "optimal",
    GRB.INFEASIBLE: "infeasible",
    GRB.INF_OR_UNBD: "infeasible",  # Only binary variables have a cost, so no model is unbounded.
    GRB.MEM_LIMIT: "memory_limit",
    GRB.INTERRUPTED: "interrupted",
    # The other limits come from raw parameters, and leave a run unfinished just as time does.
    **dict.fromkeys((GRB.TIME_LIMIT, GRB.NODE_LIMIT, GRB.ITERATION_LIMIT, GRB.WORK_LIMIT), "time_limit"),
    **dict.fromkeys((GRB.SOLUTION_LIMIT, GRB.USER_OBJ_LIMIT), "time_limit"),
}


def probe(params: Mapping[str, Parameter]) -> str:
    """Gurobi's version, once it has found a licence and accepted `params`."""
    with _new_model() as grb:
        _set_raw(grb, params)
    return ".".join(map(str, gp.gurobi.version()))


def solve(model: Model, controls: Controls, clock: Clock, params: Mapping[str, Parameter]) -> Outcome:
    began = time.perf_counter()
    with _new_model() as grb:
        _configure(grb, model, controls)
        binaries = _load(grb, model)
        search = Search(model, clock, grb.terminate)
        callback = _Callback(grb, binaries, search)
        grb.Params.TimeLimit = clock.remaining()
        _set_raw(grb, params)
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
        return _outcome(grb, binaries, search, load_seconds)


@contextmanager
def _new_model() -> Iterator[gp.Model]:
    try:
        env = gp.Env(params={"OutputFlag": 0})
    except gp.GurobiError as error:
        raise SolverUnavailable(
            f"Gurobi has no usable licence ({error}). Point GRB_LICENSE_FILE at one, upgrade gurobipy "
            "for a new free one, or use solver=scip."
        ) from None
    with env, gp.Model(env=env) as grb:
        yield grb


def _configure(grb: gp.Model, model: Model, controls: Controls) -> None:
    if controls.log_file is not None:
        grb.Params.LogToConsole = 0
        grb.Params.LogFile = str(controls.log_file)
        grb.Params.OutputFlag = 1
    grb.Params.Seed = controls.seed
    grb.Params.Threads = controls.threads
    grb.Params.MIPGap = controls.gap_limit
    grb.Params.MIPGapAbs = 0.0
    if model.tightened:
        grb.Params.Heuristics = 0
        grb.Params.Cuts = 0
    if model.separator is not None:
        grb.Params.LazyConstraints = 1
        if model.separator.where != "integer":
            grb.Params.PreCrush = 1  # Otherwise a cut can be dropped without a word.


def _set_raw(grb: gp.Model, params: Mapping[str, Parameter]) -> None:
    for name, value in params.items():
        try:
            info = grb.getParamInfo(name)
        except gp.GurobiError:
            info = None
        if info is None:
            raise SolverUnavailable(f"solver.params: Gurobi has no parameter {name!r}")
        try:
            grb.setParam(name, value)
            # Gurobi moves a value into range, or rounds it, with only a line in its log.
            accepted = grb.getParamInfo(name)[2] == info[1](value) and (
                info[1] is not int or float(value) % 1 == 0
            )
        except (gp.GurobiError, TypeError, ValueError, OverflowError):
            accepted = False
        if not accepted:
            raise SolverUnavailable(f"solver.params: Gurobi refuses the value {value!r} for {name!r}")


def _load(grb: gp.Model, model: Model) -> list[gp.Var]:
    binaries: list[gp.Var] = grb.addMVar(model.n_binary, vtype=GRB.BINARY, obj=model.cost).tolist()
    grb.addMVar(model.n_continuous)
    grb.update()
    rows = model.rows
    if rows:
        matrix = csr_matrix((rows.values, rows.indices, rows.indptr), shape=(len(rows), model.n_variables))
        grb.addMConstr(matrix, None, GRB.GREATER_EQUAL, rows.rhs)  # type: ignore[call-overload]
    if model.start is not None:
        grb.setAttr("Start", grb.getVars(), model.start.tolist())
    return binaries


class _Callback:
    def __init__(self, grb: gp.Model, binaries: list[gp.Var], search: Search) -> None:
        self._grb = grb
        self._binaries = binaries
        self._search = search
        self._separator = search.model.separator
        self.wheres = [GRB.Callback.MIP, GRB.Callback.MIPSOL]
        if self._separator is not None:
            self.wheres.append(GRB.Callback.MIPNODE)

    def __call__(self, _: gp.Model, where: int) -> None:
        if where == GRB.Callback.MIPSOL:
            self._search.shielded(self._on_candidate, None)
        elif where == GRB.Callback.MIP:
            self._search.shielded(self._on_progress, None)
        elif where == GRB.Callback.MIPNODE and (separator := self._separator) is not None:
            self._search.shielded(lambda: self._on_node(separator), None)

    def _on_progress(self) -> None:
        at_root = self._grb.cbGet(GRB.Callback.MIP_NODCNT) == 0
        self._search.bounded(self._grb.cbGet(GRB.Callback.MIP_OBJBND), at_root)

    def _on_candidate(self) -> None:
        x = np.array(self._grb.cbGetSolution(self._binaries))
        # Gurobi may present a point that breaks an earlier lazy row, so no row is skipped as a repeat.
        if self._separator is not None and (rows := self._separator.reject(x)):
            for row in self._inequalities(rows):
                self._grb.cbLazy(row)
        else:
            self._search.found(x)

    def _on_node(self, separator: Separator) -> None:
        grb = self._grb
        at_root = grb.cbGet(GRB.Callback.MIPNODE_NODCNT) == 0
        wanted = separator.where == "tree" or (separator.where == "root" and at_root)
        if wanted and grb.cbGet(GRB.Callback.MIPNODE_STATUS) == GRB.OPTIMAL:
            rows = separator.tighten(np.array(grb.cbGetNodeRel(self._binaries)))
            # These rows remove solutions of the stated model, which cbCut must never do.
            for row in self._inequalities(rows):
                grb.cbLazy(row)
        if (x := separator.propose()) is not None:
            grb.cbSetSolution(self._binaries, x.tolist())

    def _inequalities(self, rows: Rows) -> "Iterator[gp.TempLConstr]":
        self._search.cuts += len(rows)
        for indices, values, rhs in rows:
            yield gp.LinExpr(values, [self._binaries[j] for j in indices]) >= rhs


def _outcome(grb: gp.Model, binaries: list[gp.Var], search: Search, load_seconds: float) -> Outcome:
    status = _STATUS.get(grb.Status)
    if status is None:
        raise RuntimeError(f"Gurobi stopped with the unexpected status {grb.Status}")
    nodes = int(grb.NodeCount)
    if status != "infeasible":
        search.bounded(grb.ObjBound, at_root=nodes <= 1)
    x = np.array(grb.getAttr("X", binaries)) if grb.SolCount else None
    return search.outcome(status, x, nodes, int(grb.IterCount), grb.Work, load_seconds)


def _size_advice(model: Model) -> str:
    return (
        f"The model has {model.n_variables:,} variables and {len(model.rows):,} constraints, beyond this "
        "Gurobi licence (the free one allows 2,000 of each). Use solver=scip, a cuts formulation, whose "
        "model is smaller, or a full licence."
    )
