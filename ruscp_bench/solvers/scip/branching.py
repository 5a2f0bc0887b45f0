"""The `stiffness` branching rule, which estimates a branching's gain without solving an LP.

The node's binding rows and the bounds are taken for springs, stiffer for a larger dual value. Forcing a
variable to an integer gains most where the springs resist most. Continuous variables are taken to range
from 0 to 1, as those of the compact models do. Any choice is valid: this only steers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyscipopt
from numpy.typing import NDArray
from pyscipopt import SCIP_RESULT
from pyscipopt.scip import Column, Row
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from ruscp_bench.model import Rows
from ruscp_bench.model.model import Point
from ruscp_bench.solvers.search import Search

Indices = NDArray[np.int64]

#: How far a bound or a binding row with no dual value is taken to give way.
_PLAY = 0.2
#: A dual value of this many times the mean of ``cost y (1 - y)`` halves that play.
_STIFFENING = 0.5
#: This many variables for each candidate couple the rows. The others only soften each row.
_COUPLING = 2
#: The estimate is cubic in the binding rows. Beyond this many, SCIP's own rule decides.
_MAX_ROWS = 1500
_MAX_CACHED_ROWS = 20_000


def scores(rows: Rows, duals: Point, cost: Point, y: Point, candidates: Indices) -> Point:
    """For each candidate, ``y (1 - y)`` times the stiffness that it meets when all others may follow it.

    `rows` are the binding rows, scaled to a side of about 1, and `duals` their dual values.
    """
    fraction = y[candidates] * (1 - y[candidates])
    unit = _STIFFENING * float(np.abs(cost[candidates]) @ fraction) / len(candidates) or 1.0
    reduced = np.abs(cost - np.bincount(rows.indices, rows.values * duals[rows.row], len(y)))
    play = 1 / (np.hypot(1 / (y + _PLAY), 1 / (1 - y + _PLAY)) * (1 + reduced / unit))

    key = -play.astype(np.float32)
    key[candidates] = -np.inf
    width, position = min(_COUPLING * len(candidates), len(y)), np.empty(len(y), np.int64)
    position[np.argsort(key, kind="stable")] = np.minimum(np.arange(len(y)), width)
    scaled, slot = rows.values * play[rows.indices], position[rows.indices]
    matrix = np.zeros((len(rows), width + 1), order="F")
    matrix[rows.row, slot] = scaled
    gram = dsyrk(1.0, matrix[:, :width], lower=True)
    softness = np.bincount(rows.row, scaled**2 * (slot == width), len(rows))
    gram.flat[:: len(rows) + 1] += softness + (_PLAY / (1 + duals / unit)) ** 2 + 1e-12

    # The diagonal of the inverse stiffness matrix, by the Woodbury identity.
    factor, _ = dpotrf(gram, lower=True, clean=False, overwrite_a=True)
    solved = dtrsm(1.0, factor, matrix[:, : len(candidates)], lower=True, overwrite_b=True)
    compliance = play[candidates] ** 2 * (1 - np.einsum("ij,ij->j", solved, solved))
    return np.asarray(fraction / np.fmax(compliance, 1e-12))


class _Rule(pyscipopt.Branchrule):  # type: ignore[misc]
    def __init__(self, search: Search) -> None:
        self._search = search
        self._rows: dict[str, tuple[Indices, Point, float]] = {}
        self._columns: list[Any] = []

    def branchinitsol(self) -> None:
        self._columns = []

    def branchexeclp(self, may_add_rows: bool) -> dict[str, Any]:
        branched = self._search.catching_errors(self._branch, False)
        return {"result": SCIP_RESULT.BRANCHED if branched else SCIP_RESULT.DIDNOTRUN}

    def branchexecps(self, may_add_rows: bool) -> dict[str, Any]:
        return {"result": SCIP_RESULT.DIDNOTRUN}

    branchexecext = branchexecps

    def _branch(self) -> bool:
        scip = self.model
        if len(self._columns) != scip.getNLPCols():
            self._rows, self._columns = {}, scip.getLPColsData()
            self._cost = _read(Column.getObjCoeff, self._columns)
            self._binary = np.array([column.getVar().vtype() == "BINARY" for column in self._columns])
        rows, y = scip.getLPRowsData(), _read(Column.getPrimsol, self._columns).clip(0, 1)
        duals = np.abs(_read(Row.getDualsol, rows))
        binding, candidates = (
            np.flatnonzero(duals > 1e-9),
            np.flatnonzero(self._binary & (y * (1 - y) > 1e-4)),
        )
        if self._search.model.branch_first is not None:
            variables, *_, n_first, _ = scip.getLPBranchCands()
            candidates = np.intersect1d(
                candidates, [v.getCol().getLPPos() for v in variables[:n_first]]
            ).astype(np.int64)
        if len(candidates) == 0 or not 0 < len(binding) <= _MAX_ROWS:
            return False
        if len(self._rows) > _MAX_CACHED_ROWS:
            self._rows.clear()
        entries = [self._rows.get(rows[i].name) or self._entries(rows[i]) for i in binding.tolist()]
        positions, values, scales = zip(*entries, strict=True)
        indptr = np.cumsum([0, *map(len, positions)])
        matrix = Rows(indptr, np.concatenate(positions), np.concatenate(values), np.ones(len(binding)))
        score = scores(matrix, duals[binding] * scales, self._cost, y, candidates)
        # The first of near ties wins, so that the last digits of a machine's BLAS do not steer the search.
        scip.branchVar(self._columns[candidates[np.argmax(score >= score.max() * (1 - 1e-6))]].getVar())
        return True

    def _entries(self, row: Any) -> tuple[Indices, Point, float]:
        """The row's LP positions, its values as a ``>=`` row with a side of at most 1, and their divisor."""
        values, side = row.getVals(), row.getLhs()
        sign = -1 if self.model.isInfinity(-side) else 1
        scale = max(abs((side if sign > 0 else row.getRhs()) - row.getConstant()), *map(abs, values), 1e-9)
        positions = np.fromiter(map(Column.getLPPos, row.getCols()), np.int64)
        self._rows[row.name] = entries = positions, np.array(values) * (sign / scale), scale
        return entries


def _read(getter: Callable[[Any], float], items: list[Any]) -> Point:
    return np.fromiter(map(getter, items), np.float64, len(items))


def attach_branching(scip: Any, search: Search) -> None:
    """Let the rule go before SCIP's own. It knows rows by their names, which must differ."""
    scip.includeBranchrule(_Rule(search), "stiffness", "", priority=100_000, maxdepth=-1, maxbounddist=1.0)
