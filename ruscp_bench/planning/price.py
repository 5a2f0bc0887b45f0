"""The price of robustness: what a cheapest plan costs as gamma and alpha rise."""

import math
from collections.abc import Iterable, Sequence

import pandas as pd

from ruscp_bench.formulations import Formulation
from ruscp_bench.planning.plan import Plan
from ruscp_bench.planning.planner import Planner, as_table, checked_settings
from ruscp_bench.problem import Instance
from ruscp_bench.problem.problem import DEFAULT_ALPHA
from ruscp_bench.runs.solve import DEFAULT_FORMULATION
from ruscp_bench.solvers import Solver


def price_of_robustness(
    instance: Instance,
    alphas: Iterable[float] = (DEFAULT_ALPHA,),
    gammas: Iterable[int] = (0, 1, 2, 3),
    *,
    solver: str | Solver = "scip",
    formulation: str | Formulation = DEFAULT_FORMULATION,
    time_limit: float = math.inf,
    samples: int = 10_000,
    seed: int = 0,
    require: Sequence[str] = (),
    forbid: Sequence[str] = (),
    uncoverable: str = "infeasible",
) -> pd.DataFrame:
    """Solve for every alpha and gamma, each within `time_limit`.

    Parameters
    ----------
    instance, solver, formulation, time_limit, require, forbid, uncoverable
        As for `solve`.
    alphas, gammas
        The values to try, in every combination.
    samples, seed
        As for `simulate`.

    Returns
    -------
    A line per setting: `alpha`, `gamma`, `status`, `cost`, `bound`, the number of `sites`, `min_coverage`,
    the `risk` that `simulate` finds (empty with no samples), the chosen `columns`, a `message`,
    and the number and labels of skipped rows as `rows_skipped` and `skipped`. `premium` is the cost over that
    of the smallest gamma at the same alpha, as a share, where both are proven and skip the same rows.
    Ctrl-C ends the table early, with a line of status `interrupted`.
    """
    planner = Planner(solver, formulation, time_limit, samples, seed)
    lines = []
    for alpha, gamma in checked_settings(instance, list(alphas), list(gammas)):
        wanted = Plan(instance, (), alpha, gamma, require, forbid, uncoverable)
        lines.append(planner.line(wanted, answer := planner.solve(wanted)))
        if answer.status == "interrupted":
            break
    table = as_table(lines)
    proven = table["cost"].where(table["status"] == "optimal")
    base, skipped = (
        values.groupby(table["alpha"]).transform(lambda v: v.iloc[0])
        for values in (proven, table["rows_skipped"])
    )
    table.insert(6, "premium", proven / base.where((base > 0) & (skipped == table["rows_skipped"])) - 1)
    return table
