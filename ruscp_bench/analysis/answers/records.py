"""What a study adds to the table of best known covers and bounds."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ruscp_bench.analysis.answers.contradictions import audit_against
from ruscp_bench.analysis.answers.objectives import checked_objectives, proven_optima
from ruscp_bench.analysis.table import label_runs
from ruscp_bench.formatting import counted, short_commit, shortened
from ruscp_bench.problem import InputError
from ruscp_bench.problem.kinds import COVERING, kind_of
from ruscp_bench.sources.libraries.best_known import BestKnown
from ruscp_bench.sources.notices import warn
from ruscp_bench.sources.uncertainty import Columnwise, NoUncertainty, Uniform

#: Two sums of the same costs differ by no more than this share.
_ROUNDING = 1e-12


def new_records(
    runs: pd.DataFrame, solutions: pd.DataFrame, known: Mapping[str, BestKnown], min_seconds: float = 0
) -> Iterator[BestKnown]:
    """The lines that `runs` add to `known` or improve. Any error of the audit is an `InputError`.

    A problem that every run solved within `min_seconds` is too easy to be added.
    """
    table = _publishable(label_runs(runs))
    if len(errors := audit_against(table, known)):
        problem, _, detail, _ = errors.iloc[0]
        example = shortened(f"{problem}: {detail}", 600)
        raise InputError(f"the audit found {counted(len(errors), 'error')}, such as on {example}")
    table = table[table["status"].isin(["optimal", "time_limit"])].sort_values("started_at", kind="stable")
    table = table.assign(cost=checked_objectives(table), proven=proven_optima(table).fillna(table["bound"]))
    for digest, own in table.groupby("problem_hash"):
        old = known.get(str(digest))
        is_easy = ((own["status"] == "optimal") & (own["total_seconds"] < min_seconds)).all()
        if (old or not is_easy) and (new := _improved(old, own, solutions)) and new != old:
            yield new


def _publishable(runs: pd.DataFrame) -> pd.DataFrame:
    models = ["", *(model.name for model in (Uniform, Columnwise, NoUncertainty))]
    conditions = ~runs[["require", "forbid"]].isin(["", "[]"]).all(axis=1) | (runs["rows_skipped"] > 0)
    reasons = {
        "on Gurobi: the table holds what anyone can rerun without a licence": runs["solver"] == "gurobi",
        "with a budget: the table holds covers of every row": runs["budget"].map(kind_of) != COVERING,
        "with require, forbid or skipped rows, which the table does not hold": conditions,
        "with an uncertainty model that is not ours": ~runs["uncertainty"].isin(models),
    }
    for reason, left_out in reasons.items():
        if left_out.any():
            warn(f"left out {counted(left_out.sum(), 'run')} {reason}")
    return runs[~pd.DataFrame(reasons).any(axis=1)]


def _improved(entry: BestKnown | None, runs: pd.DataFrame, solutions: pd.DataFrame) -> BestKnown | None:
    """The entry with the runs' best cover and bound where they are better. The first to find one keeps it."""
    finder = runs.sort_values("cost", kind="stable").iloc[0]
    prover = runs.sort_values("proven", ascending=False, kind="stable").iloc[0]
    if finder["cost"] < (entry.cost * (1 - _ROUNDING) if entry else math.inf):
        cost, columns = float(finder["cost"]), solutions["column"][solutions["run_id"] == finder["run_id"]]
        cover = {"cost": cost, "columns": tuple(columns), **_credit("cover", finder)}
        if entry:
            entry = replace(entry, bound=min(entry.bound, cost), **cover)
        else:
            entry = BestKnown(bound=0.0, **_problem(finder), **cover)
    if entry and not entry.proved and (bound := float(prover["proven"])) > entry.bound:
        bound = entry.cost if bound >= entry.cost * (1 - _ROUNDING) else bound
        entry = replace(entry, bound=bound, **_credit("bound", prover))
    return entry


def _credit(kind: str, run: pd.Series) -> dict[str, Any]:
    return {
        f"{kind}_method": f"{run['method']} on {run['solver']}",
        f"{kind}_revision": short_commit(run["commit"]) or run["package_version"],
    }


def _problem(run: pd.Series) -> dict[str, Any]:
    keys = {name: run[name] for name in ("instance", "uncertainty", "problem_hash")}
    if run["uncertainty"] not in ("", NoUncertainty.name):
        keys |= json.loads(run["uncertainty_options"]) | {"uncertainty_seed": int(run["uncertainty_seed"])}
    return keys | {"alpha": float(run["default_alpha"]), "gamma": int(run["default_gamma"])}
