"""One line per method: solved counts, means, gaps and integrals."""

from dataclasses import replace

import pandas as pd

from ruscp_bench.analysis.methods import method_order
from ruscp_bench.analysis.statistics.gaps import GAPS, INTEGRALS, bounded_gap, with_gaps, with_integrals
from ruscp_bench.analysis.statistics.means import NODE_SHIFT, TIME_SHIFT, column_means, overall_means
from ruscp_bench.analysis.statistics.pairing import CASE, SolverRuns, by_solver, joined, on_all
from ruscp_bench.analysis.table import FAILED, only_kind
from ruscp_bench.problem.parameters import check_number

VIRTUAL_BEST = "virtual best"
_COUNTS = ["problems", "runs", "solved", "failed"]
_COLUMNS = ["method", *_COUNTS, "sgm_seconds", "sgm_ratio", "sgm_nodes", *GAPS, *INTEGRALS]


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
    check_number("node_shift", node_shift, 0)
    parts = [_one_solver(group, trace, node_shift) for group in by_solver(with_gaps(runs), shift)]
    return joined(parts, ["solver", *_COLUMNS])


def wider_summary(
    runs: pd.DataFrame, trace: pd.DataFrame | None, shift: float, node_shift: float
) -> pd.DataFrame:
    """The `summary` of each set of methods that ran more problems than all did, told apart by `methods`."""
    groups = [wider for group in by_solver(with_gaps(runs), shift) for wider in group.wider()]
    parts = [_one_solver(group, trace, node_shift).assign(methods=len(group.methods)) for group in groups]
    return joined(parts, ["solver", "methods", *_COLUMNS])


def unsolved(
    runs: pd.DataFrame, trace: pd.DataFrame | None = None, *, shift: float = TIME_SHIFT
) -> pd.DataFrame:
    """Compare each solver's methods on the problems that none of them solved with any seed.

    Parameters
    ----------
    runs, trace, shift
        As for `summary`.

    Returns
    -------
    A line per solver and method, on the problems and seeds that all ran. Where some methods ran more of
    these problems, further lines compare those alone.

    `methods`, `problems`, `matrices`, `runs`
        What is compared. A solver's lines with the same number of `methods` belong together.
    `no_cover`
        The runs that ended without a cover. Their gaps are 1 and their integrals are the time limit.
        With a budget, the column is `no_plan`.
    `final_gap`, `primal_gap`
        The arithmetic means of the gap from a run's objective to its own bound, and to the best known one.
    `primal_integral`, `primal_dual_integral`
        Shifted geometric means, in seconds.
    """
    parts = []
    for group in by_solver(with_gaps(runs), shift):
        solved = group.runs["problem_hash"][group.runs["status"] == "optimal"]
        rest = replace(group, runs=group.runs[~group.runs["problem_hash"].isin(solved)])
        parts += [_gaps(each, trace) for each in (rest, *rest.wider()) if len(each.common)]
    counts = ["problems", "matrices", "runs", f"no_{only_kind(runs).solution}"]
    return joined(parts, ["solver", "methods", "method", *counts, "final_gap", "primal_gap", *INTEGRALS])


def _gaps(group: SolverRuns, trace: pd.DataFrame | None) -> pd.DataFrame:
    table = with_integrals(group.common, trace)
    table["primal_gap"] = bounded_gap(table["objective"], table["best"])
    lacking = table["objective"].isna().groupby([table[name] for name in ("method", *CASE)]).any()
    columns = {
        f"no_{only_kind(table).solution}": lacking.groupby("method").sum(),
        **{name: _arithmetic(table, name) for name in ("final_gap", "primal_gap")},
        **{name: _geometric(table, name, group.shift) for name in INTEGRALS},
    }
    return (
        pd.DataFrame(columns)
        .reindex(group.methods)
        .reset_index(names="method")
        .assign(solver=group.solver, methods=len(group.methods), runs=len(group.solved))
        .assign(problems=len(group.seconds), matrices=group.matrix[group.seconds.index].nunique())
    )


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
    return on_all(table[[*CASE, "method", column]].dropna(), "method")


def _geometric(table: pd.DataFrame, column: str, shift: float) -> "pd.Series[float]":
    return overall_means(_known_to_all(table, column), column, shift)


def _arithmetic(table: pd.DataFrame, column: str) -> "pd.Series[float]":
    seeds = _known_to_all(table, column).groupby(["method", *CASE])[column].mean()
    return seeds.groupby(["method", "problem_hash"]).mean().groupby("method").mean()
