"""The design of the study, read from its runs: the tiers, the methods and the groups of problems."""

import pandas as pd

from ruscp_bench.analysis.methods import LEVELS
from scripts.figures.published import runs_of

SOLVERS = {"scip": "SCIP", "highs": "HiGHS"}
#: The folder in which each level's pair can finish.
TIERS = {"plain": "study_small", "strengthened": "study"}


def pair_runs(level: str, folder: str = "") -> pd.DataFrame:
    """The runs of compact and cuts at one level, under that level's preset. By default, those of its tier."""
    runs = runs_of(folder or TIERS[level])
    preset = "default" if level == "plain" else "branching"
    return runs[runs["formulation"].isin(LEVELS[level]) & (runs["solver_preset"] == preset)]


def has_robust_rows(runs: pd.DataFrame) -> "pd.Series[bool]":
    """Whether gamma can matter in each run's problem. Only the strengthened runs record it."""
    return runs.groupby("problem_hash")["rows_robust"].transform("max") > 0


def groups() -> dict[str, pd.DataFrame]:
    """The parts of the study on which the page compares compact with cuts."""
    plain, strong = pair_runs("plain"), pair_runs("strengthened")
    robust = strong[has_robust_rows(strong)]
    is_city = robust["family"] == "city"
    return {
        **{f"Plain, gamma {gamma:.0f}": own for gamma, own in plain.groupby("gamma")},
        "Strengthened, small problems": pair_runs("strengthened", "study_small"),
        "Strengthened, random matrices": robust[~is_city],
        "Strengthened, cities": robust[is_city],
        "Strengthened, no robust row": strong.drop(robust.index),
        **{f"{level.capitalize()}, with a budget": pair_runs(level, "study_budget") for level in TIERS},
    }
