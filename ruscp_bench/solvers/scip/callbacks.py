"""Our side of a running SCIP: its variables, the lazy constraint handler, and progress events."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any, TypeVar

import numpy as np
import pyscipopt
from pyscipopt import SCIP_EVENTTYPE, SCIP_RESULT

from ruscp_bench.model import Clock, Model, Rows, Separator
from ruscp_bench.model.model import Point
from ruscp_bench.solvers.search import Search

T = TypeVar("T")
Result = dict[str, Any]

#: Below integrality and every linear handler, so that only integer points that pass those reach ours.
_LAST = -5_000_000


class Variables:
    """A model's variables inside SCIP, and the fast ways to read the first `n_read` and cut over them."""

    def __init__(self, scip: Any, n_read: int, clock: Clock) -> None:
        self._clock = clock
        self._scip = scip
        self._n_read = n_read
        self._all: list[Any] = []
        self._transformed: list[Any] = []
        self._names = (f"cut{number}" for number in count())

    def load(self, model: Model) -> bool:
        """Add the variables and rows. False if the time ran out first."""
        add = self._scip.addVar
        self._all = [add(vtype="B", obj=cost) for cost in self._in_time(model.cost.tolist())]
        self._all += [add() for _ in self._in_time(range(model.n_continuous))]
        if len(self._all) < model.n_variables:
            return False
        for j in () if model.branch_first is None else np.flatnonzero(model.branch_first):
            self._scip.chgVarBranchPriority(self._all[j], 1)
        for i, row in enumerate(self._in_time(model.rows)):
            self._add_stated(*row, removable=model.separator is not None and i < model.n_removable)
        return self._clock.remaining() > 0

    def transformed(self) -> list[Any]:
        """The variables that are read, in the presolved problem."""
        if not self._transformed:
            self._transformed = [self._scip.getTransformedVar(v) for v in self._all[: self._n_read]]
        return self._transformed

    def read(self, solution: Any) -> Point:
        """Their values in a solution, or in the current LP or pseudo solution for None."""
        if solution is None:
            return np.array([self._scip.getSolVal(None, variable) for variable in self.transformed()])
        return np.fromiter(map(solution.__getitem__, self._all), np.float64, self._n_read)

    def read_lp(self) -> Point:
        return np.fromiter(map(pyscipopt.Variable.getLPSol, self.transformed()), np.float64, self._n_read)

    def solution(self, x: Point) -> Any:
        """A solution of the original problem, which holds whatever presolving has fixed."""
        solution = self._scip.createOrigSol()
        for j in np.flatnonzero(x).tolist():
            self._scip.setSolVal(solution, self._all[j], float(x[j]))
        return solution

    def add_constraints(self, rows: Rows) -> None:
        """Add constraints to a running search. SCIP derives cuts of its own from them."""
        for indices, values, rhs in self._in_time(rows):
            terms = {
                pyscipopt.scip.Term(self._all[j]): value for j, value in zip(indices, values, strict=True)
            }
            self._scip.addCons(pyscipopt.Expr(terms) >= rhs, name=next(self._names), removable=True)

    def add_cuts(self, rows: Rows, *, force: bool = True) -> bool:
        """Add bare LP rows, which are cheaper and age out. True if one proves the node infeasible."""
        scip, variables = self._scip, self.transformed()
        infeasible, local = False, force and scip.getDepth() > 0
        if local:
            # Such a cut stays in its node's subtree, so it can do without the variables fixed at 0 there.
            upper = np.fromiter(map(pyscipopt.Variable.getUbLocal, variables), np.float64, len(variables))
            kept = rows.values * (upper[rows.indices] > 0)
            rows = Rows.from_entries(rows.row, rows.indices, kept, rows.rhs)
        for indices, values, rhs in self._in_time(rows):
            row = scip.createEmptyRowUnspec(next(self._names), lhs=rhs, rhs=None, local=local)
            scip.cacheRowExtensions(row)
            for j, value in zip(indices, values, strict=True):
                scip.addVarToRow(row, variables[j], value)
            scip.flushRowExtensions(row)
            infeasible |= scip.addCut(row, forcecut=force)
            scip.releaseRow(row)
        return infeasible

    def _in_time(self, items: Iterable[T]) -> Iterator[T]:
        """The first item, and the others while there is time: SCIP cannot stop us between them."""
        for item in items:
            yield item
            if self._clock.remaining() == 0:
                return

    def _add_stated(self, indices: list[int], values: list[float], rhs: float, removable: bool) -> None:
        constraint = self._scip.addCons(pyscipopt.Expr() >= rhs, removable=removable)
        for j, value in zip(indices, values, strict=True):
            self._scip.addCoefLinear(constraint, self._all[j], value)


class _Plugin:
    def __init__(self, variables: Variables, search: Search, separator: Separator) -> None:
        self._variables = variables
        self._search = search
        self._separator = separator


class _LazyHandler(_Plugin, pyscipopt.Conshdlr):  # type: ignore[misc]
    as_rows = False

    def conslock(self, constraint: Any, locktype: Any, nlockspos: int, nlocksneg: int) -> None:
        # A lazy row may hold any variable with any sign. Without locks, presolving fixes them wrongly.
        both = nlockspos + nlocksneg
        for variable in self._variables.transformed():
            self.model.addVarLocksType(variable, locktype, both, both)

    def conscheck(self, constraints: Any, solution: Any, *flags: Any) -> Result:
        def check() -> Any:
            accepted = self._separator.accepts(self._variables.read(solution))
            return SCIP_RESULT.FEASIBLE if accepted else SCIP_RESULT.INFEASIBLE

        return {"result": self._search.catching_errors(check, SCIP_RESULT.INFEASIBLE)}

    def consenfolp(self, constraints: Any, n_useful: int, refused: bool) -> Result:
        return self._enforce(self._variables.read_lp, refused)

    def consenfops(self, constraints: Any, n_useful: int, refused: bool, cannot_improve: bool) -> Result:
        return self._enforce(lambda: self._variables.read(None), refused)

    def conssepalp(self, *arguments: Any) -> Result:
        return {"result": self._search.catching_errors(self._separate, SCIP_RESULT.DIDNOTRUN)}

    def _enforce(self, read: Callable[[], Point], refused: bool) -> Result:
        def enforce() -> Any:
            rows = self._separator.reject(read())
            self._search.cuts += len(rows)
            self._variables.add_constraints(rows)
            return SCIP_RESULT.CONSADDED if rows else SCIP_RESULT.FEASIBLE

        # A point that another handler refused is about to be branched on. Cutting it again would loop.
        return {
            "result": SCIP_RESULT.INFEASIBLE
            if refused
            else self._search.catching_errors(enforce, SCIP_RESULT.CUTOFF)
        }

    def _separate(self) -> Any:
        rows = self._separator.tighten(self._variables.read_lp())
        self._search.cuts += len(rows)
        if not rows:
            return SCIP_RESULT.DIDNOTFIND
        if not self.as_rows:
            self._variables.add_constraints(rows)
            return SCIP_RESULT.CONSADDED
        return SCIP_RESULT.CUTOFF if self._variables.add_cuts(rows) else SCIP_RESULT.SEPARATED


class _UserCuts(_Plugin, pyscipopt.Sepa):  # type: ignore[misc]
    def sepaexeclp(self) -> Result:
        return {"result": self._search.catching_errors(self._separate, SCIP_RESULT.DIDNOTRUN)}

    def _separate(self) -> Any:
        rows = self._separator.tighten(self._variables.read_lp())
        self._search.cuts += len(rows)
        if not rows:
            return SCIP_RESULT.DIDNOTFIND
        # No solution depends on these cuts, so they compete with SCIP's own, unless those are to stay out.
        infeasible = self._variables.add_cuts(rows, force=self._search.model.tightened)
        return SCIP_RESULT.CUTOFF if infeasible else SCIP_RESULT.SEPARATED


class _Proposals(_Plugin, pyscipopt.Heur):  # type: ignore[misc]
    def heurexec(self, *arguments: Any) -> Result:
        found = self._search.catching_errors(self._try, False)
        return {"result": SCIP_RESULT.FOUNDSOL if found else SCIP_RESULT.DIDNOTFIND}

    def _try(self) -> bool:
        x = self._separator.propose()
        return x is not None and self.model.trySol(self._variables.solution(x), printreason=False)


def attach_separator(
    scip: Any, variables: Variables, search: Search, separator: Separator, as_rows: bool
) -> None:
    """Add the separator's rows as lazy constraints or as user cuts, and try the solutions it proposes."""
    frequency = {"integer": -1, "root": 0, "tree": 1}[separator.where]
    if search.model.lazy is None:
        scip.includeSepa(_UserCuts(variables, search, separator), "user", "", priority=1000, freq=frequency)
        if search.model.tightened:  # As shipped, SCIP calls a separator at the depths 1, 4, 16 and so on.
            scip.setParam("separating/user/expbackoff", 1)
    else:
        handler = _LazyHandler(variables, search, separator)
        handler.as_rows = as_rows
        _attach_handler(scip, handler, frequency)
    timing = pyscipopt.SCIP_HEURTIMING.AFTERLPNODE | pyscipopt.SCIP_HEURTIMING.DURINGLPLOOP
    scip.includeHeur(_Proposals(variables, search, separator), "proposals", "", "p", timingmask=timing)


def _attach_handler(scip: Any, handler: _LazyHandler, frequency: int) -> None:
    scip.includeConshdlr(
        handler,
        "lazy",
        "rows on demand",
        enfopriority=_LAST,
        chckpriority=_LAST,
        sepafreq=frequency,
        sepapriority=1,
    )
    # A handler without a constraint never runs, and symmetry handling would overlook its rows.
    scip.addPyCons(scip.createCons(handler, "lazy", propagate=False))
    scip.setParam("misc/usesymmetry", 0)
    scip.setParam("constraints/components/maxprerounds", 0)


def attach_progress(scip: Any, variables: Variables, search: Search) -> None:
    """Report each better solution and bound to `search`."""

    def report(kind: int) -> None:
        if kind == SCIP_EVENTTYPE.BESTSOLFOUND:
            search.found(variables.read(scip.getBestSol()))
            return
        # While SCIP stops inside a node or restarts, that node is briefly out of the tree, and the bound it
        # announces is too high: at the root, the incumbent's own value. A node that takes the focus is safe.
        bound, at_root = scip.getDualbound(), scip.getNNodes() <= 1
        if (at_root or kind == SCIP_EVENTTYPE.NODEFOCUSED) and scip.isLT(bound, scip.getPrimalbound()):
            search.bounded(bound, at_root)

    scip.attachEventHandlerCallback(
        lambda _, event: search.catching_errors(lambda: report(event.getType()), None),
        [SCIP_EVENTTYPE.BESTSOLFOUND, SCIP_EVENTTYPE.DUALBOUNDIMPROVED, SCIP_EVENTTYPE.NODEFOCUSED],
    )
