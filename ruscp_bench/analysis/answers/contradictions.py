"""The audit across runs: answers to one problem that cannot all be right."""

import math
from collections.abc import Callable, Iterator, Mapping
from itertools import groupby
from operator import itemgetter
from typing import Any

import pandas as pd

from ruscp_bench.analysis.answers.objectives import (
    best_known,
    checked_objectives,
    known_values,
    proven_optima,
)
from ruscp_bench.analysis.table import label_runs
from ruscp_bench.problem.kinds import kind_of
from ruscp_bench.sources.libraries.best_known import BestKnown, bundled_best_known

#: Two objectives differ when they are further apart than this share of the larger. Solvers prove no more.
TOLERANCE = 1e-6
_NOISE = 1e-9
#: The runs on one problem, as plain values, which keep the audit of thousands of problems quick.
_Runs = list[dict[Any, Any]]


def exceeds(value: float, other: float) -> bool:
    """Whether `value` is above `other` by more than a solver's tolerance; never if either is missing."""
    return bool(value - other > TOLERANCE * max(abs(value), abs(other)) + _NOISE)


def audit(runs: pd.DataFrame) -> pd.DataFrame:
    """Check all answers to each problem against each other, whatever their solver, method or seed.

    They are also held against the published optima and the bundled table of best known covers and bounds.

    Parameters
    ----------
    runs
        The runs table.

    Returns
    -------
    A line per `problem` and `error`, with the `detail` and the `run_id` of its worst case. Empty if
    nothing is wrong.
    """
    return audit_against(runs, bundled_best_known())


def audit_against(runs: pd.DataFrame, known: Mapping[str, BestKnown]) -> pd.DataFrame:
    table = label_runs(runs)
    table["known_cost"], table["known_bound"] = known_values(table, known)
    trusted = ~table["status"].isin(["invalid", "error"])
    # A budget often buys an objective of 0, against which a relative tolerance allows no rounding at all.
    is_noise = (best_known(table) == 0) & (table["bound"] <= TOLERANCE)
    table = table.assign(
        cost=checked_objectives(table),
        optimum=proven_optima(table),
        proven=table["bound"].where(trusted & ~is_noise),
        claim=lambda own: own[["optimum", "proven"]].max(axis=1),
        name=table["method"] + " on " + table["solver"] + " (run " + table["run_id"] + ")",
    )
    records, lines = table.sort_values("problem_hash", kind="stable").to_dict("records"), []
    for own in (list(group) for _, group in groupby(records, itemgetter("problem_hash"))):
        errors = *_contradictions(own), *_against_references(own), *_refused(own)
        lines += [(own[0]["problem"], *error) for error in errors]
    return pd.DataFrame(lines, columns=["problem", "error", "detail", "run_id"])


def _extreme(pick: Callable[..., Any], runs: _Runs, column: str) -> tuple[float, str, str]:
    """The `min` or `max` of a column, NaN if it is empty, with the name and id of the first run there."""
    run = pick((run for run in runs if not math.isnan(run[column])), key=itemgetter(column), default=runs[0])
    return run[column], run["name"], run["run_id"]


def _contradictions(runs: _Runs) -> Iterator[tuple[str, str, str]]:
    kind = kind_of(runs[0]["budget"])
    cost, finder, _ = _extreme(min, runs, "cost")
    low, first, _ = _extreme(min, runs, "optimum")
    high, second, second_id = _extreme(max, runs, "optimum")
    bound, prover, prover_id = _extreme(max, runs, "proven")
    if exceeds(high, low):
        yield "different optima", f"{low:.10g} by {first}, but {high:.10g} by {second}", second_id
    elif exceeds(high, cost):
        bound, prover, prover_id = high, second, second_id
    # Two optima already imply a bound above a solution; only a higher bound is news.
    if exceeds(bound, cost) and (not exceeds(high, low) or exceeds(bound, high)):
        solution = f"a checked {kind.solution} of {kind.objective} {cost:.10g}"
        detail = f"{prover} proved {bound:.10g}, but {finder} has {solution}"
        yield "bound above a solution", detail, prover_id
    for claim, run_id in _no_cover(runs, cost):
        yield "infeasible and feasible", f"{claim}, but {finder} has a checked one", run_id


def _against_references(runs: _Runs) -> Iterator[tuple[str, str, str]]:
    optimum, _, _ = _extreme(min, runs, "published_optimum")
    cost, bound = runs[0]["known_cost"], runs[0]["known_bound"]
    for claim, run_id in (*_above(runs, optimum), *_below(runs, optimum)):
        yield "published optimum missed", f"{claim}, but the published optimum is {optimum:.10g}", run_id
    for claim, run_id in _above(runs, cost):
        yield "known cover missed", f"{claim}, but the best known cover costs {cost:.10g}", run_id
    for claim, run_id in _below(runs, bound):
        yield "cover below a known bound", f"{claim}, but the best known bound is {bound:.10g}", run_id


def _above(runs: _Runs, cost: float) -> Iterator[tuple[str, str]]:
    """The claims that no cover has this `cost`, each with its run."""
    bound, prover, prover_id = _extreme(max, runs, "claim")
    if exceeds(bound, cost):
        yield f"{prover} proved {bound:.10g}", prover_id
    yield from _no_cover(runs, cost)


def _no_cover(runs: _Runs, cost: float) -> Iterator[tuple[str, str]]:
    """The first claim that the problem is infeasible, if a cover of this `cost` refutes it."""
    infeasible = [run for run in runs if run["status"] == "infeasible"]
    if infeasible and not math.isnan(cost):
        run = infeasible[0]
        yield f"{run['name']} found no {kind_of(run['budget']).solution}", run["run_id"]


def _below(runs: _Runs, bound: float) -> Iterator[tuple[str, str]]:
    cost, finder, finder_id = _extreme(min, runs, "cost")
    if exceeds(bound, cost):
        yield f"{finder} found {cost:.10g}", finder_id


def _refused(runs: _Runs) -> Iterator[tuple[str, str, str]]:
    for run in runs:
        if run["status"] == "invalid":
            detail = f"the check refused the answer of {run['name']}. {run['message']}"
            yield "failed check", detail.strip(), run["run_id"]
