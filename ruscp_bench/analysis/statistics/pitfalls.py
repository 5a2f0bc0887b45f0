"""Faults in a study's design that make its ratios say less than they seem to."""

from collections.abc import Iterator

import pandas as pd

from ruscp_bench.analysis.statistics.pairing import SolverRuns, by_solver
from ruscp_bench.analysis.statistics.speedups import OFTEN_AT_LIMIT
from ruscp_bench.formatting import counted


def pitfalls(runs: pd.DataFrame, shift: float) -> pd.DataFrame:
    """`solver`, `caution` and `detail`, as in `cautions`, for each solver with methods to compare."""
    groups = [group for group in by_solver(runs, shift) if len(group.methods) > 1]
    lines = [(group.solver, *line) for group in groups for line in _pitfalls(group)]
    return pd.DataFrame(lines, columns=["solver", "caution", "detail"])


def _pitfalls(group: SolverRuns) -> Iterator[tuple[str, str]]:
    runs = group.timed
    optima = runs[runs["solved"] & (runs["objective"] > 0)].drop_duplicates("problem_hash")
    key = [optima["matrix_hash"], optima["objective"].map("{:.9g}".format)]
    if alike := [own["problem"].tolist() for _, own in optima.groupby(key) if len(own) > 1]:
        detail = (
            f"{counted(sum(map(len, alike)), 'problem')} share their optimum with another on their matrix, "
            f"such as {alike[0][0]} and {alike[0][1]}. What varies between them may not matter"
        )
        yield "possible repeats", detail
    if short := _methods_with(group, runs["solved"] & (runs["seconds"] < group.shift), 0.5):
        detail = (
            f"most runs end within the shift of {group.shift:g} s for {short}. Such times mostly measure "
            "overhead, and weigh little in a mean. Use harder problems, or a smaller shift"
        )
        yield "short runs", detail
    if stopped := _methods_with(group, ~runs["solved"], OFTEN_AT_LIMIT):
        detail = f"runs count at the limit for {stopped}. A ratio with such a method depends on the limit"
        yield "runs at the limit", detail


def _methods_with(group: SolverRuns, marked: "pd.Series[bool]", share: float) -> str:
    """The methods of which more than this `share` of the runs is `marked`, with the counts."""
    counts = marked.groupby(group.timed["method"]).agg(["sum", "size"]).loc[group.methods]
    return ", ".join(
        f"{method} ({n} of {size})" for method, n, size in counts.itertuples() if n > share * size
    )
