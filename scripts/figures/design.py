"""The design of the study, read from its runs: the methods, the settings and the screening subset."""

import json

import pandas as pd

from ruscp_bench.analysis.statistics.pairing import on_all
from ruscp_bench.formulations import FORMULATIONS
from scripts.figures.published import runs_of

SOLVERS = {"scip": "SCIP", "highs": "HiGHS"}
SETTINGS = [
    *(f"gamma {gamma}" for gamma in (0, 1, 2, 3, 5)),
    "alpha 0.99",
    "Large deviations",
    "Large covers",
    "Larger instances",
]
MANY_TREES = " (many trees)"


def named_runs(folder: str) -> pd.DataFrame:
    """The runs in the tables' order. Their `method` omits the preset, and their `title` adds the solver."""
    runs = runs_of(folder)
    many = (runs["solver"] == "scip") & runs["solver_options"].str.contains('"lazy": "resolve"')
    runs = runs.assign(method=runs["formulation"] + many.map({True: MANY_TREES, False: ""}))
    runs["title"] = [title(*two) for two in zip(runs["solver"], runs["method"], strict=True)]
    rank = {name: k for k, name in enumerate([*SOLVERS, *FORMULATIONS])}
    order = runs[["solver", "formulation"]].map(rank.__getitem__).assign(many=many)
    return runs.loc[order.sort_values(["solver", "formulation", "many"]).index]


def title(solver: str, method: str) -> str:
    formulation, space, trees = method.partition(" ")
    return f"{SOLVERS[solver]} `{formulation}`{space}{trees}"


def main_runs() -> pd.DataFrame:
    """The runs of the methods that met every problem, each with its problem's `setting`."""
    runs = named_runs("study")
    problems = runs.groupby("title")["problem_hash"].transform("nunique")
    runs = on_all(runs[problems == runs["problem_hash"].nunique()], "title")
    return runs.assign(setting=_settings(runs))


def screening_runs() -> pd.DataFrame:
    """The runs on the subset that every method met."""
    return on_all(named_runs("study"), "title")


def _settings(runs: pd.DataFrame) -> "pd.Series[str]":
    """What sets each run's problem apart from the base problem of its matrix, which has gamma 1."""
    ranges = pd.DataFrame([json.loads(text) for text in runs["uncertainty_options"].fillna("{}")], runs.index)
    return ("gamma " + runs["gamma"].astype(int).astype(str)).case_when(
        [
            (runs.groupby("matrix_hash")["problem_hash"].transform("nunique") == 1, "Larger instances"),
            (runs["alpha"] == 0.99, "alpha 0.99"),
            (runs["instance"].str.contains("spread") | (ranges["deviation_max"] > 0.1), "Large deviations"),
            (runs["instance"].str.contains("p_edge") | (ranges["p_min"] > 0), "Large covers"),
        ]
    )
