"""One line per method: solved counts, means, gaps and integrals."""

import pandas as pd

from ruscp_bench.analysis.gaps import GAPS, INTEGRALS, with_gaps, with_integrals
from ruscp_bench.analysis.means import NODE_SHIFT, TIME_SHIFT, check_shift, column_means, per_problem
from ruscp_bench.analysis.methods import method_order
from ruscp_bench.analysis.pairing import CASE, SolverRuns, by_solver
from ruscp_bench.analysis.table import FAILED

VIRTUAL_BEST = "virtual best"
_COUNTS = ["problems", "runs", "solved", "failed"]
_MEANS = ["sgm_seconds", "sgm_ratio", "sgm_nodes"]


def summary(
    runs: pd.DataFrame,
    trace: pd.DataFrame | None = None,
    *,
    shift: float = TIME_SHIFT,
    node_shift: float = NODE_SHIFT,
) -> pd.DataFrame:
    """Compare each solver's methods on the problems and seeds that all of them ran.

    Parameters
    ----------
    runs, trace
        The two result tables. Without `trace`, the integrals are missing.
    shift, node_shift
        The shifts of the geometric means of seconds and of nodes.

    Returns
    -------
    A line per solver and method, and one for the virtual best, which takes each problem's fastest method.

    `problems`, `runs`, `solved`
        What was compared and how much of it was solved. Repeats of a seed count as one run.
    `failed`
        Errors and refused answers among all of the method's runs.
    `sgm_seconds`, `sgm_ratio`
        The shifted geometric mean of time, with unsolved runs at their limit, and its plain ratio to that
        of the fastest method.
    `sgm_nodes`
        The same mean of nodes, on the runs that every method solved.
    `final_gap`, `root_gap`, `lp_gap`
        Arithmetic means of fractions, each over the runs where every method has one. The root gap includes
        the solver's own cuts; the LP gap is that of the formulation alone.
    `primal_integral`, `primal_dual_integral`
        Shifted geometric means, in seconds.
    """
    check_shift("node_shift", node_shift)
    parts = [_one_solver(group, trace, node_shift) for group in by_solver(with_gaps(runs), shift)]
    lines = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
    return lines.reindex(columns=["solver", "method", *_COUNTS, *_MEANS, *GAPS, *INTEGRALS])


def _one_solver(group: SolverRuns, trace: pd.DataFrame | None, node_shift: float) -> pd.DataFrame:
    lines = _statistics(group, trace, node_shift) if len(group.common) else pd.DataFrame()
    lines = lines.reindex(method_order(group.runs) + [VIRTUAL_BEST] * (VIRTUAL_BEST in lines.index))
    lines["failed"] = group.runs["status"].isin(FAILED).groupby(group.runs["method"]).sum()
    lines[_COUNTS] = lines.reindex(columns=_COUNTS).fillna(0).astype(int)
    return lines.rename_axis("method").reset_index().assign(solver=group.solver)


def _statistics(group: SolverRuns, trace: pd.DataFrame | None, node_shift: float) -> pd.DataFrame:
    table, seconds, solved = with_integrals(group.common, trace), group.seconds, group.solved
    if len(group.methods) > 1:
        seconds = seconds.assign(**{VIRTUAL_BEST: seconds.min(axis=1)})
        solved = solved.assign(**{VIRTUAL_BEST: solved.any(axis=1)})
    means = column_means(seconds, group.shift)
    lines = {
        "solved": solved.sum(),
        "sgm_seconds": means,
        "sgm_ratio": means / group.means.min(),
        "sgm_nodes": _geometric(table[table.groupby(CASE)["solved"].transform("all")], "nodes", node_shift),
        **{name: _arithmetic(table, name) for name in GAPS},
        **{name: _geometric(table, name, group.shift) for name in INTEGRALS},
    }
    return pd.DataFrame(lines).assign(problems=len(seconds), runs=len(solved))


def _known_to_all(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """The cases with a value for every method that reports this column at all."""
    known = table[[*CASE, "method", column]].dropna()
    return known[known.groupby(CASE)["method"].transform("nunique") == known["method"].nunique()]


def _geometric(table: pd.DataFrame, column: str, shift: float) -> "pd.Series[float]":
    return column_means(per_problem(_known_to_all(table, column), column, shift), shift)


def _arithmetic(table: pd.DataFrame, column: str) -> "pd.Series[float]":
    seeds = _known_to_all(table, column).groupby(["method", *CASE])[column].mean()
    return seeds.groupby(["method", "problem_hash"]).mean().groupby("method").mean()
