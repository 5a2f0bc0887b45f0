"""What every solver adapter takes and returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Protocol

from ruscp_bench.model import Clock, Model
from ruscp_bench.model.model import Point

Termination = Literal[
    "optimal", "time_limit", "infeasible", "size_limit", "memory_limit", "interrupted", "error"
]
Parameter = bool | int | float | str


class SolverUnavailable(RuntimeError):
    """A solver is missing, unlicensed, or refuses a parameter. The message says what to do."""


@dataclass(frozen=True)
class Controls:
    """The settings that every solver obeys alike. The time limit is the clock's.

    Attributes
    ----------
    seed, threads, gap_limit, log_file
        The random seed; the most threads; the relative gap at which to stop; where to log, if at all.
    """

    seed: int = 0
    threads: int = 1
    gap_limit: float = 0.0
    log_file: Path | None = None


@dataclass(frozen=True, eq=False)
class Outcome:
    """How a solve ended.

    Attributes
    ----------
    status, message
        Why the solver stopped, and advice for the user.
    x, accepted
        The binary variables of the best solution, and of the best one that the model's guard accepts.
    bound, root_bound
        The dual bound at the end, and when the root node was left.
    nodes, lp_iterations, work, cuts, callbacks
        The effort: `work` is the solver's own deterministic measure, and `cuts` counts the rows we added.
    callback_seconds, load_seconds
        The time spent in our callbacks, and in handing the model to the solver.
    solves, guard_cuts
        How many MIP solves it took, and how many of the `cuts` came from the model's guard.
    """

    status: Termination
    x: Point | None = None
    bound: float | None = None
    root_bound: float | None = None
    nodes: int = 0
    lp_iterations: int = 0
    work: float = 0.0
    cuts: int = 0
    callbacks: int = 0
    callback_seconds: float = 0.0
    load_seconds: float = 0.0
    message: str | None = None
    accepted: Point | None = None
    solves: int = 1
    guard_cuts: int = 0


class Solver(Protocol):
    """A MIP solver. Implement it as a frozen dataclass whose fields are its options.

    One with the attribute ``lazy = "resolve"`` never sees a separator: it is called again with more rows.
    """

    @property
    def name(self) -> str:
        """The value of the `solver` column."""

    def version(self) -> str:
        """Load the solver, off the clock, and return its version; or raise `SolverUnavailable`."""

    def solve(self, model: Model, controls: Controls, clock: Clock) -> Outcome:
        """Solve within `clock.remaining()`, and report improvements to `clock.record`."""
