"""The objectives that can be trusted: checked, proven or known from elsewhere. Lower is better."""

from collections.abc import Mapping

import pandas as pd

from ruscp_bench.sources.libraries.best_known import BestKnown, bundled_best_known


def proven_optima(runs: pd.DataFrame) -> "pd.Series[float]":
    """The objective of each run that claims it as the optimum, rather than as within a gap limit."""
    return runs["objective"].where((runs["status"] == "optimal") & (runs["gap_limit"] == 0))


def checked_objectives(runs: pd.DataFrame) -> "pd.Series[float]":
    """The objective of each run whose solution passed the check."""
    return runs["objective"].where(runs["verified"].fillna(False) & (runs["status"] != "invalid"))


def known_values(
    runs: pd.DataFrame, known: Mapping[str, BestKnown]
) -> tuple["pd.Series[float]", "pd.Series[float]"]:
    """For each run, the cost and the bound that `known` lists for its problem."""
    costs, bounds = ({key: getattr(known[key], name) for key in known} for name in ("cost", "bound"))
    return runs["problem_hash"].map(costs).astype(float), runs["problem_hash"].map(bounds).astype(float)


def best_known(runs: pd.DataFrame) -> "pd.Series[float]":
    """For each run, the least objective of its problem: checked, published, or among the best covers."""
    listed, _ = known_values(runs, bundled_best_known())
    costs = pd.concat([checked_objectives(runs), runs["published_optimum"], listed], axis=1).min(axis=1)
    return costs.groupby(runs["problem_hash"]).transform("min")
