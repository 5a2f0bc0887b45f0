"""The runs table in the form that every statistic starts from."""

import json
from collections.abc import Sequence
from fnmatch import fnmatchcase

import numpy as np
import pandas as pd

from ruscp_bench.analysis.formats import first_lines
from ruscp_bench.analysis.methods import method_labels, with_presets
from ruscp_bench.formatting import counted
from ruscp_bench.problem import InputError
from ruscp_bench.problem.kinds import COVERING, KINDS, Kind, kind_of

SOLVED = ("optimal", "infeasible")
FAILED = ("error", "invalid")

_REQUIRED = ("instance", "solver", "formulation", "status", "total_seconds")
_TEXTS = (
    "run_id instance solver formulation status message problem_hash family uncertainty formulation_options "
    "solver_options solver_preset experiment solver_version package_version python_version code_hash commit "
    "cpu platform require forbid matrix_hash"
)
_NUMBERS = (
    "alpha gamma seed objective bound gap total_seconds build_seconds solve_seconds callback_seconds "
    "cpu_seconds waiting_seconds nodes cuts lp_iterations root_bound work published_optimum time_limit "
    "gap_limit memory_limit_mb threads parallel_jobs cpu_count lp_bound solves rows_skipped "
    "budget cost covered_share"
)


def label_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """Add the columns `method` and `problem`, which name what ran and on what.

    A method is a formulation with its options, solver options, threads and gap limit. Its label shows
    only the settings that set it apart. Labels that are already there stay, so a table can be labelled
    once and then filtered, or relabelled at will.

    Parameters
    ----------
    runs
        The runs table. It needs `instance`, `solver`, `formulation`, `status` and `total_seconds`.

    Returns
    -------
    A copy with the labels, in which missing text is "" and missing numbers are NaN. A run that was
    stored without `solver_preset` gets the one that its options imply. One without `matrix_hash` gets
    that of another run on its problem or instance, or else the instance's name.
    """
    if missing := [name for name in _REQUIRED if name not in runs]:
        raise InputError(f"the runs table lacks the column {missing[0]!r}")
    table = runs.reset_index(drop=True)
    texts = {name: _texts(table, name) for name in _TEXTS.split()}
    table = pd.DataFrame({**table, **texts, **{name: _numbers(table, name) for name in _NUMBERS.split()}})
    table = table.fillna({"seed": 0.0, "threads": 1.0, "gap_limit": 0.0, "time_limit": np.inf})
    flags = table["verified"] if "verified" in table else pd.Series(None, index=table.index, dtype=object)
    table["verified"] = flags.astype("boolean")
    table.loc[~table["verified"].fillna(True) & table["objective"].notna(), "status"] = "invalid"
    if "started_at" not in table:
        table["started_at"] = pd.NaT
    if "method" not in table or (table["solver_preset"] == "").any():
        table = with_presets(table)
    if "method" not in table:
        table["method"] = pd.Series(method_labels(table), dtype="str")
    if "problem" not in table:
        table["problem"] = pd.Series(_problem_labels(table), dtype="str")
    # A run that failed before its problem was loaded has no hash.
    table["problem_hash"] = table["problem_hash"].mask(table["problem_hash"] == "", table["problem"])
    if (table["matrix_hash"] == "").any():
        table["matrix_hash"] = _matrices(table)
    return table


def select_runs(
    runs: pd.DataFrame,
    *,
    experiment: str | None = None,
    instances: Sequence[str] = (),
    exclude: Sequence[str] = (),
    methods: Sequence[str] = (),
) -> pd.DataFrame:
    """Choose runs by experiment, instance and method. A pattern that matches nothing is refused as a typo.

    Parameters
    ----------
    runs, experiment
        The runs table, and the only experiment to keep.
    instances, exclude
        Shell patterns, such as ``scp4*``, of the instances to keep and to drop.
    methods
        Shell patterns of the labels of the methods to keep.

    Returns
    -------
    The chosen lines of `runs`. With `methods` they are labelled, so that each method keeps its name.
    """
    if experiment is not None:
        names = _texts(runs, "experiment")
        if not (names == experiment).any():
            raise InputError(f"experiment={experiment}: no such runs. Stored experiments: {_listed(names)}")
        runs = runs[names == experiment]
    names = runs["instance"]
    keep = _matching(names, "instances", instances) if instances else set(names)
    runs = runs[names.isin(keep - _matching(names, "exclude", exclude))]
    if exclude and runs.empty:
        raise InputError("exclude leaves no run")
    if methods:
        runs = label_runs(runs)
        runs = runs[runs["method"].isin(_matching(runs["method"], "methods", methods))]
    return runs


def of_kind(runs: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    """The runs on one kind of problem."""
    budgets = _numbers(runs, "budget")
    return runs[budgets.isin([budget for budget in budgets.unique() if kind_of(budget) is kind])]


def kinds_in(runs: pd.DataFrame) -> list[Kind]:
    found = set(map(kind_of, _numbers(runs, "budget").unique()))
    return [kind for kind in KINDS if kind in found]


def only_kind(runs: pd.DataFrame) -> Kind:
    """The kind of problem that all the runs are on. A mixture is refused, since no statistic may pool it."""
    kind, *others = kinds_in(runs) or [COVERING]
    if others:
        raise InputError(
            "the table holds runs with a budget and runs without, which solve different problems. "
            "Pass runs[runs['budget'].isna()] or runs[runs['budget'].notna()]"
        )
    return kind


def _matching(column: "pd.Series[str]", key: str, patterns: Sequence[str]) -> set[str]:
    names, found = set(column.dropna()), set()
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        matches = {name for name in names if name == pattern or fnmatchcase(name, pattern)}
        if not matches:
            raise InputError(f"{key}: {pattern!r} matches none of {_listed(column)}")
        found |= matches
    return found


def _listed(names: "pd.Series[str]") -> str:
    return ", ".join(first_lines(sorted(set(names.dropna()) - {""}), "the runs table")) or "none"


def _texts(table: pd.DataFrame, name: str) -> "pd.Series[str]":
    if name not in table:
        return pd.Series("", index=table.index, dtype="str")
    texts = table[name] if table[name].dtype == "str" else table[name].astype("string")
    return texts.fillna("").astype("str")


def _numbers(table: pd.DataFrame, name: str) -> "pd.Series[float]":
    values = table[name].to_numpy(float, na_value=np.nan) if name in table else np.nan
    return pd.Series(values, index=table.index, dtype=float)


def _matrices(table: pd.DataFrame) -> "pd.Series[str]":
    matrices = table["matrix_hash"].mask(table["matrix_hash"] == "")
    for key in ("problem_hash", "instance"):
        matrices = matrices.fillna(matrices.groupby(table[key]).transform("first"))
    return matrices.fillna(table["instance"])


def _conditions(require: str, forbid: str, skipped: float, budget: float) -> str:
    lists = {"require": require, "forbid": forbid}
    words = [f", {key} {' '.join(json.loads(text))}" for key, text in lists.items() if text not in ("", "[]")]
    if kind_of(budget) is not COVERING:  # Skipping rows does not change such a problem.
        return f", budget {budget:.15g}" + "".join(words)
    return "".join(words) + (f", {counted(int(skipped), 'row')} skipped" if skipped > 0 else "")


def _problem_labels(table: pd.DataFrame) -> list[str]:
    """One label for each content hash; a part of the hash tells namesakes apart."""
    described = [
        f"{name}, alpha {alpha:g}, gamma {gamma:g}".replace(", alpha nan", "").replace(", gamma nan", "")
        for name, alpha, gamma in zip(table["instance"], table["alpha"], table["gamma"], strict=True)
    ]
    conditions = table[["require", "forbid", "rows_skipped", "budget"]].to_numpy()
    described = [label + _conditions(*own) for label, own in zip(described, conditions, strict=True)]
    hashes = table["problem_hash"].tolist()
    first = {digest: label for digest, label in zip(hashes[::-1], described[::-1], strict=True) if digest}
    shared = pd.Series(list(first.values()), dtype=object).duplicated(keep=False)
    labels = {
        digest: f"{label} [{digest[:8]}]" if is_shared else label
        for (digest, label), is_shared in zip(first.items(), shared, strict=True)
    }
    return [labels.get(digest, label) for digest, label in zip(hashes, described, strict=True)]
