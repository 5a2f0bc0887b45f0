"""The mixed-integer program that a formulation hands to a solver."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from ruscp_bench.model.rows import Rows

Point = NDArray[np.float64]
Where = Literal["integer", "root", "tree"]


class Separator(Protocol):
    """The constraints that a model leaves out, produced on demand inside the search.

    Points hold the binary variables only. A separator may have three more members:

    ``sees_continuous = True``
        Points hold all variables, and rows may use the continuous ones.
    ``user_cuts = True``
        The stated rows are the whole model, and `tighten` removes none of its integer solutions. Solvers
        then keep all their reductions, and call neither `accepts` nor `reject`.
    ``violated(x)``
        Rows that a fractional point breaks, and none only if it breaks none. `lp_bound` prefers it to
        `tighten`, which may give up early.
    """

    @property
    def where(self) -> Where:
        """Which fractional points `tighten` sees: none, those at the root, or those of every node."""

    def accepts(self, x: Point) -> bool:
        """Whether a candidate, integer up to the solver's tolerance, meets every constraint left out."""

    def reject(self, x: Point) -> Rows:
        """Rows that clearly cut off a candidate; none exactly when it is accepted."""

    def tighten(self, x: Point) -> Rows:
        """Valid rows that a fractional point breaks. It need not find any."""

    def propose(self) -> Point | None:
        """A solution found since the last call, for the solver to try."""


@dataclass(frozen=True, eq=False)
class Model:
    """Minimise ``cost . x`` subject to `rows`, over binary variables followed by continuous ones from 0 up.

    Attributes
    ----------
    cost, rows
        The cost of each binary variable, and the constraints. Continuous variables cost nothing.
    n_continuous
        How many continuous variables follow the binary ones.
    separator
        The rows that are added on demand: inside the search, or between solves.
    guard
        Given the binary part of an answer, rows that cut it off if it narrowly misses a stated row. With a
        guard, the solver gets `Rows.relaxed`, and solves again with the guard's rows until none is left.
    start
        A feasible value for every variable.
    origin
        The caller's index of each binary variable, where some were left out.
    tightened
        Whether the rows already hold strong cuts and good solutions come from the caller. It only decides
        what ``solver.preset=auto`` means.
    branch_first
        Marks the binary variables that decide the others, so that a solver does best to branch on them.
    n_removable
        How many rows, from the first, the separator makes up for at each node, so that slack ones may leave
        the LP.
    """

    cost: Point
    rows: Rows
    n_continuous: int = 0
    separator: Separator | None = None
    guard: Callable[[Point], Rows] | None = None
    start: Point | None = None
    origin: NDArray[np.int64] | None = None
    tightened: bool = False
    branch_first: NDArray[np.bool_] | None = None
    n_removable: int = 0

    @property
    def n_binary(self) -> int:
        return len(self.cost)

    @property
    def n_variables(self) -> int:
        return self.n_binary + self.n_continuous

    @property
    def n_separated(self) -> int:
        """How many variables, from the first, the separator's points hold."""
        return self.n_variables if getattr(self.separator, "sees_continuous", False) else self.n_binary

    @property
    def lazy(self) -> Separator | None:
        """The separator, if the model is incomplete without its rows."""
        return None if getattr(self.separator, "user_cuts", False) else self.separator

    def objective(self, x: Point) -> float:
        """The cost of a point once its binary variables are rounded."""
        return float(self.cost[x[: self.n_binary] > 0.5].sum())


def chosen_columns(model: Model, x: Point) -> NDArray[np.int64]:
    """The caller's indices of the binary variables that are 1 in `x`."""
    chosen = np.flatnonzero(x[: model.n_binary] > 0.5)
    return chosen if model.origin is None else model.origin[chosen]
