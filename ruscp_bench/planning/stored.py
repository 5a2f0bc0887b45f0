"""The plan of a stored run, with the very problem that it solved."""

import json
from pathlib import Path

import pandas as pd

from ruscp_bench.planning.plan import Plan
from ruscp_bench.problem import InputError
from ruscp_bench.sources import Uncertainty, load_instance
from ruscp_bench.sources.lookup import find_file, recipe_at
from ruscp_bench.sources.notices import some
from ruscp_bench.sources.uncertainty import uncertainty_model
from ruscp_bench.store import load_runs, load_solutions


def stored_plan(results_dir: Path, run_id: str, path: Path | None = None) -> tuple[Plan, Path]:
    """The plan and the instance file of a run, given its id, the start of its id, or "last".

    Results hold an instance's name and not its path, so `path` is needed where the name does not find it.
    """
    run = _find_run(results_dir, run_id)
    if pd.isna(run["objective"]):
        raise InputError(f"run {run['run_id']} has no solution to verify: its status is {run['status']}")
    name = run["instance"]
    path = path or find_file(name) or find_file(Path.cwd() / f"{name}.csv")
    if path is None and recipe_at(Path(name)):
        path = Path(name)
    if path is None:
        raise InputError(f"run {run['run_id']} solved {name!r}; say where that is with instance=PATH")
    solutions = load_solutions(results_dir)
    columns = tuple(solutions["column"][solutions["run_id"] == run["run_id"]])
    instance = load_instance(path, _uncertainty(run))
    plan = Plan(
        instance, columns, float(run["default_alpha"]), int(run["default_gamma"]), *_side_conditions(run)
    )
    if plan.problem.content_hash != run["problem_hash"]:
        raise InputError(
            f"{path} is not the problem that run {run['run_id']} solved: its problem_hash differs. Give the "
            "original file as instance=PATH, or check the same sites on this file with columns=[...]"
        )
    return plan, path


def _find_run(results_dir: Path, run_id: str) -> pd.Series:
    runs = load_runs(results_dir)
    found = runs.tail(1) if run_id == "last" else runs[runs["run_id"].str.startswith(run_id)]
    if found.empty:
        raise InputError(f"run_id: {results_dir} holds no run {run_id!r}; is results_dir the right folder?")
    if len(found) > 1:
        raise InputError(f"run_id: {run_id!r} begins more than one id: {some(list(found['run_id']), 4)}")
    return found.iloc[0]


def _side_conditions(run: pd.Series) -> tuple[list[str], list[str], str, float | None]:
    require, forbid = ([] if pd.isna(run[key]) else json.loads(run[key]) for key in ("require", "forbid"))
    uncoverable = "infeasible" if pd.isna(run["uncoverable"]) else run["uncoverable"]
    return require, forbid, uncoverable, None if pd.isna(run["budget"]) else float(run["budget"])


def _uncertainty(run: pd.Series) -> str | Uncertainty:
    if pd.isna(run["uncertainty"]):
        return "none"
    options = json.loads(run["uncertainty_options"])
    if not pd.isna(run["uncertainty_seed"]):
        options["seed"] = int(run["uncertainty_seed"])
    try:
        return uncertainty_model(run["uncertainty"], **options)
    except (InputError, TypeError):
        raise InputError(
            f"run {run['run_id']} used the uncertainty model {run['uncertainty']!r}, which is not one of "
            "ours; load the instance in Python and call ruscp_bench.planning.verify"
        ) from None
