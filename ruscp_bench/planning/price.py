"""The price of robustness: what a cheapest plan costs as gamma and alpha rise."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd
from tqdm import tqdm

from ruscp_bench.formulations import Formulation
from ruscp_bench.planning.simulation import simulate
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.parameters import check_integer
from ruscp_bench.problem.problem import DEFAULT_ALPHA, check_requirement
from ruscp_bench.runs.solve import DEFAULT_FORMULATION, solve
from ruscp_bench.solvers import Solver
from ruscp_bench.sources.notices import warn

_COLUMNS = ("alpha", "gamma", "status", "cost", "bound", "sites", "min_coverage", "risk", "columns")
_TYPES: dict[str, type | str] = {"gamma": int, "sites": "Int64", "message": object}
_TYPES |= dict.fromkeys(("alpha", "cost", "bound", "min_coverage", "risk"), float)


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
) -> pd.DataFrame:
    """Solve for every alpha and gamma, each within `time_limit`.

    Parameters
    ----------
    instance, solver, formulation, time_limit
        As for `solve`.
    alphas, gammas
        The values to try, in every combination.
    samples, seed
        As for `simulate`.

    Returns
    -------
    A line per setting: `alpha`, `gamma`, `status`, `cost`, `bound`, the number of `sites`, `min_coverage`,
    the `risk` that `simulate` finds (empty with no samples), the chosen `columns` and a `message`.
    `premium` is the cost over that of the smallest gamma at the same alpha, as a share, where both are
    proven. Ctrl-C ends the table early, with a line of status `interrupted`.
    """
    check_integer("samples", samples, 0, 10**9)
    check_integer("seed", seed, 0)
    lines = []
    settings = _settings(instance, list(alphas), list(gammas))
    for alpha, gamma in tqdm(settings, unit="setting", leave=False, delay=2, disable=None):
        answer = solve(
            instance, alpha=alpha, gamma=gamma, solver=solver, formulation=formulation, time_limit=time_limit
        )
        line = {key: getattr(answer, key) for key in ("status", "bound", "min_coverage", "message")}
        line |= {"alpha": alpha, "gamma": gamma, "columns": ()}
        if answer.objective is not None and answer.verified:
            line |= {"cost": answer.objective, "sites": len(answer.columns), "columns": answer.columns}
            if samples:
                simulation = simulate(instance, answer.columns, alpha=alpha, samples=samples, seed=seed)
                line["risk"] = simulation.risk
        lines.append(line)
        if answer.status == "interrupted":
            break
    table = pd.DataFrame(lines, columns=[*_COLUMNS, "message"]).astype(_TYPES)
    proven = table["cost"].where(table["status"] == "optimal")
    base = proven.groupby(table["alpha"]).transform(lambda costs: costs.iloc[0])
    table.insert(6, "premium", proven / base.where(base > 0) - 1)
    return table


def _settings(instance: Instance, alphas: list[float], gammas: list[int]) -> list[tuple[float, int]]:
    settings = [(alpha, gamma) for alpha in alphas for gamma in gammas]
    if not settings:
        raise InputError("alpha and gamma each need at least one value")
    for alpha, gamma in settings:
        check_requirement(alpha, gamma)
        check_integer("gamma", int(gamma), 0, 2**31)
    for key, own in (("alpha", instance.alpha), ("gamma", instance.gamma)):
        if fixed := int(np.sum(~np.isnan(own))):
            warn(f"{instance.name}: {fixed:,} of {instance.n_rows:,} rows keep their own {key} throughout")
    return sorted(set(settings))
