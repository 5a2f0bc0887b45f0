"""What a method reports about one problem."""

from dataclasses import dataclass, field
from typing import Literal

from ruscp_bench.model import Effects, TracePoint
from ruscp_bench.problem import Shortfall, SkippedRow

Status = Literal[
    "optimal", "time_limit", "infeasible", "size_limit", "memory_limit", "interrupted", "invalid", "error"
]
#: How the message of a run begins that had to be stopped from outside.
OVERRAN = "the solver overran time_limit"


@dataclass(frozen=True)
class Answer:
    """The checked outcome of one solve. Each scalar field is a column of the runs table.

    Attributes
    ----------
    columns
        The labels of the chosen columns, in the instance's order.
    shortfalls
        For `infeasible`, the rows that every column together fails; for `invalid`, those the answer fails.
    skipped
        The rows that ``uncoverable="skip"`` left out.
    trace
        Each improvement of the objective or the bound.
    effects
        What the formulation's ingredients did.
    run_id, peak_memory_mb
        Set for a stored run only.
    """

    status: Status
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    verified: bool | None = None
    min_coverage: float | None = None
    total_seconds: float | None = None
    build_seconds: float | None = None
    solve_seconds: float | None = None
    callback_seconds: float | None = None
    cpu_seconds: float | None = None
    waiting_seconds: float | None = None
    nodes: int | None = None
    cuts: int | None = None
    callbacks: int | None = None
    root_bound: float | None = None
    lp_iterations: int | None = None
    work: float | None = None
    model_variables: int | None = None
    model_constraints: int | None = None
    model_nonzeros: int | None = None
    message: str | None = None
    columns: tuple[str, ...] = ()
    shortfalls: tuple[Shortfall, ...] = ()
    trace: tuple[TracePoint, ...] = field(default=(), repr=False)
    effects: Effects = field(default_factory=Effects, repr=False)
    run_id: str | None = field(default=None, compare=False)
    peak_memory_mb: float | None = field(default=None, compare=False)
    skipped: tuple[SkippedRow, ...] = ()
    lp_bound: float | None = None
    solves: int | None = None
    solver_preset: str | None = None
    cost: float | None = None
    covered_share: float | None = None


def has_failed(answer: Answer) -> bool:
    """Whether the method broke down. A time limit, infeasibility and a licence's refusal are results."""
    killed = answer.objective is None and (answer.message or "").startswith(OVERRAN)
    return killed or answer.status in ("error", "invalid", "memory_limit")
