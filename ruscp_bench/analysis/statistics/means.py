"""The shifted geometric mean, and the merging of repeats and seeds with it."""

import math

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ruscp_bench.problem.parameters import check_number

TIME_SHIFT = 1.0
NODE_SHIFT = 100.0
#: Shorter times are raised to this, so that every ratio and logarithm exists.
TIME_FLOOR = 1e-3
#: Two times are level unless one, with the shift added to both, is more than this many times the other.
_TIE = 1.01


def shifted_geometric_mean(values: ArrayLike, shift: float = TIME_SHIFT) -> float:
    """The mean by which MIP methods are compared.

    Parameters
    ----------
    values, shift
        Numbers from 0 up, and what is added to each so that the smallest weigh less.

    Returns
    -------
    ``exp(mean(ln(values + shift))) - shift``; NaN if there are no values or one is missing.
    """
    check_number("shift", shift, 0)
    numbers = np.asarray(values, dtype=float)
    if numbers.size == 0:
        return math.nan
    with np.errstate(divide="ignore"):
        return float(np.maximum(np.exp(np.log(numbers + shift).mean()) - shift, numbers.min()))


def merged(table: pd.DataFrame, by: list[str], column: str, shift: float) -> "pd.Series[float]":
    """The shifted geometric mean of a column within each group, over the values that are there."""
    check_number("shift", shift, 0)
    with np.errstate(divide="ignore"):
        logs = (table[column] + shift).transform(np.log)
    means: pd.Series[float] = logs.groupby([table[name] for name in by]).mean().transform(np.exp) - shift
    return means.clip(lower=0)


def is_ahead(seconds: "pd.Series[float]", other: "pd.Series[float]", shift: float) -> "pd.Series[bool]":
    """On which problems a method beats another. Every count of wins goes by this rule."""
    return (other + shift) > _TIE * (seconds + shift)


def column_means(table: pd.DataFrame, shift: float) -> "pd.Series[float]":
    """The shifted geometric mean of each column."""
    return pd.Series({name: shifted_geometric_mean(table[name], shift) for name in table}, dtype=float)


def per_problem(table: pd.DataFrame, column: str, shift: float, by: str = "method") -> pd.DataFrame:
    """A line per problem and a column per value of `by`: repeats are merged first, then seeds."""
    seeds = merged(table, ["problem_hash", by, "seed"], column, shift).reset_index()
    return merged(seeds, ["problem_hash", by], column, shift).unstack(by)


def overall_means(table: pd.DataFrame, column: str, shift: float, by: str = "method") -> "pd.Series[float]":
    """For each value of `by`, the mean over repeats, then seeds, then the problems that have a value."""
    problems = per_problem(table, column, shift, by)
    return pd.Series(
        {name: shifted_geometric_mean(problems[name].dropna(), shift) for name in problems}, dtype=float
    )
