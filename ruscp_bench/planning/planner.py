"""Find a best plan for each setting, and describe it as a line of the table of prices or of budgets."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import pandas as pd
from tqdm import tqdm

from ruscp_bench.formulations import Formulation
from ruscp_bench.planning.plan import Plan
from ruscp_bench.planning.simulation import simulate_plan
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.parameters import check_integer
from ruscp_bench.problem.problem import check_requirement
from ruscp_bench.runs.answer import Answer
from ruscp_bench.runs.solve import solve
from ruscp_bench.solvers import Solver
from ruscp_bench.sources.notices import warn

T = TypeVar("T")

_COLUMNS = ("alpha", "gamma", "status", "cost", "bound", "sites", "min_coverage", "risk", "columns")
_TYPES: dict[str, type | str] = {"gamma": int, "sites": "Int64", "rows_skipped": int, "message": object}
_TYPES |= dict.fromkeys(("alpha", "cost", "bound", "min_coverage", "risk"), float)


@dataclass(frozen=True)
class Planner:
    """How each problem is solved, and how its plan is simulated."""

    solver: str | Solver
    formulation: str | Formulation
    time_limit: float
    samples: int
    seed: int

    def __post_init__(self) -> None:
        check_integer("samples", self.samples, 0, 10**9)
        check_integer("seed", self.seed, 0)

    def solve(self, wanted: Plan) -> Answer:
        """A cheapest plan for the requirement of `wanted`, or the one that covers most for its budget."""
        if wanted.problem.skipped.all():
            return Answer("infeasible", message="no allowed plan covers any row")
        return solve(
            wanted.instance,
            alpha=wanted.alpha,
            gamma=wanted.gamma,
            require=wanted.require,
            forbid=wanted.forbid,
            uncoverable=wanted.uncoverable,
            budget=wanted.budget,
            solver=self.solver,
            formulation=self.formulation,
            time_limit=self.time_limit,
        )

    def line(self, wanted: Plan, answer: Answer) -> dict[str, object]:
        line = {key: getattr(answer, key) for key in ("status", "bound", "min_coverage", "message")}
        line |= {"alpha": wanted.alpha, "gamma": wanted.gamma, "columns": ()}
        line |= {"rows_skipped": len(wanted.skipped), "skipped": wanted.skipped}
        if has_plan(answer):
            line |= {"cost": answer.cost, "sites": len(answer.columns), "columns": answer.columns}
            if self.samples:
                line["risk"] = simulate_plan(
                    replace(wanted, columns=answer.columns), self.samples, self.seed
                ).risk
        return line


def has_plan(answer: Answer) -> bool:
    """Whether there is a plan, and the check accepted it."""
    return answer.objective is not None and bool(answer.verified)


def as_table(lines: list[dict[str, object]]) -> pd.DataFrame:
    return pd.DataFrame(lines, columns=[*_COLUMNS, "message", "rows_skipped", "skipped"]).astype(_TYPES)


def checked_settings(
    instance: Instance, alphas: list[float], gammas: list[int]
) -> Iterable[tuple[float, int]]:
    """Each combination once, in rising order, behind a progress bar."""
    settings = [(alpha, gamma) for alpha in alphas for gamma in gammas]
    if not settings:
        raise InputError("alpha and gamma each need at least one value")
    for alpha, gamma in settings:
        check_requirement(alpha, gamma)
        check_integer("gamma", int(gamma), 0, 2**31)
    for key, own in (("alpha", instance.alpha), ("gamma", instance.gamma)):
        if fixed := int(np.sum(~np.isnan(own))):
            warn(f"{instance.name}: {fixed:,} of {instance.n_rows:,} rows keep their own {key} throughout")
    return with_progress(sorted(set(settings)))


def with_progress(settings: list[T]) -> Iterable[T]:
    return tqdm(settings, unit="setting", leave=False, delay=2, disable=None)
