"""Gaps at the root and at the end, and their integrals over time."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ruscp_bench.analysis.answers.objectives import best_known
from ruscp_bench.analysis.statistics.pairing import timed
from ruscp_bench.analysis.table import label_runs
from ruscp_bench.problem.arrays import Floats

GAPS = ("final_gap", "root_gap", "lp_gap")
#: Each integral, and what it holds the objective against.
INTEGRALS = {"primal_integral": "best", "primal_dual_integral": "bound"}


def bounded_gap(primal: ArrayLike, dual: ArrayLike) -> Floats:
    """``|p - d| / max(|p|, |d|)``: 0 if they are equal, 1 if one is missing or their signs differ.

    No objective is negative, so one of 0 has no gap, whatever rounding did to its bound.
    """
    p, d = np.asarray(primal, dtype=float), np.asarray(dual, dtype=float)
    with np.errstate(invalid="ignore", divide="ignore"):
        gap = np.abs(p - d) / np.maximum(np.abs(p), np.abs(d))
        return np.where((p == d) | (p == 0), 0.0, np.where((p * d > 0) & np.isfinite(gap), gap, 1.0))


def with_gaps(runs: pd.DataFrame) -> pd.DataFrame:
    """The labelled runs with their problem's `best` known objective, and the columns of `GAPS`."""
    table = label_runs(runs)
    best = best_known(table)
    for name in ("root", "lp"):
        bound = table[f"{name}_bound"]
        table[f"{name}_gap"] = np.where(best.notna() & bound.notna(), bounded_gap(best, bound), np.nan)
    return table.assign(best=best, final_gap=bounded_gap(table["objective"], table["bound"]))


def integrals(runs: pd.DataFrame, trace: pd.DataFrame) -> pd.DataFrame:
    """Each run's gaps, and its primal and primal-dual integrals.

    The gap is 1 until there is a solution and is held between improvements, up to the end of a solved run
    or the limit of an unsolved one. The root gap and the primal integral refer to the best known objective,
    in these runs or in the bundled table. A run that ends without a solution has a gap of 1 throughout.

    Parameters
    ----------
    runs, trace
        The two result tables.

    Returns
    -------
    A line per timed run: `root_gap`, `lp_gap` and `final_gap` as fractions, and the two integrals in seconds.
    """
    names = ["run_id", "solver", "method", "problem", "seed", "root_gap", "final_gap", *INTEGRALS, "lp_gap"]
    return with_integrals(timed(with_gaps(runs)), trace)[names].reset_index(drop=True)


def with_integrals(runs: pd.DataFrame, trace: pd.DataFrame | None) -> pd.DataFrame:
    """Timed runs with gaps, and the columns of `INTEGRALS` added."""
    if trace is None:
        return runs.assign(**dict.fromkeys(INTEGRALS, np.nan))
    ends = runs[["run_id", "best"]].assign(end=runs["seconds"], line=runs.index)
    ends = ends[runs["objective"].notna()]  # The covers in the trace of a killed run were never checked.
    points = trace.astype({"run_id": "str"}).merge(ends, on="run_id")
    points = points.astype(dict.fromkeys(["seconds", "objective", "bound"], float))
    points = points.sort_values(["line", "seconds"], kind="stable")
    start = points["seconds"].clip(upper=points["end"])
    width = start.groupby(points["line"]).shift(-1).fillna(points["end"]) - start
    # A run with a solution but no trace has lost its history: its integrals are unknown, not large.
    total = runs["seconds"].where(runs["objective"].isna() | runs.index.isin(points["line"]))
    areas = {}
    for name, other in INTEGRALS.items():
        closed = width * (1 - bounded_gap(points["objective"], points[other]))
        areas[name] = total - closed.groupby(points["line"]).sum().reindex(runs.index, fill_value=0.0)
    return runs.join(pd.DataFrame(areas).clip(lower=0))
