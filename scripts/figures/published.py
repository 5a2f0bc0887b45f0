"""The published runs, and the statistics and cells that several tables share."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import pandas as pd

from ruscp_bench import analysis, load_runs, load_trace
from ruscp_bench.analysis.statistics.gaps import with_gaps, with_integrals
from ruscp_bench.analysis.statistics.pairing import timed
from ruscp_bench.analysis.statistics.speedups import Speedup

ROOT = Path(__file__).parents[2]
PUBLISHED = ROOT / "results" / "published"


@cache
def runs_of(folder: str) -> pd.DataFrame:
    """The labelled runs with their gaps and integrals, and with `seconds` at the limit if unsolved."""
    stored = load_runs(PUBLISHED / folder)
    runs = with_integrals(timed(with_gaps(stored)), load_trace(PUBLISHED / folder))
    if len(runs) < len(stored):
        raise ValueError(f"results/published/{folder} has runs that failed, and no table may hide them")
    return runs


def mean_seconds(runs: pd.DataFrame) -> float:
    return analysis.shifted_geometric_mean(runs["seconds"])


def times_faster(one: pd.DataFrame, other: pd.DataFrame) -> str:
    """The speed-up of one method's runs over another's, as the report gives it.

    It has an interval where there are enough matrices, and says so where the limit makes it a bound.
    """
    runs = pd.concat([one.assign(method="one"), other.assign(method="other")])
    pair = Speedup(*analysis.speedups(runs).iloc[0])
    ratio, low, high, bound = pair.speedup, pair.low, pair.high, "at least "
    if pair.faster != "one":
        ratio, low, high, bound = 1 / ratio, 1 / high, 1 / low, "at most "
    interval = "" if math.isnan(low) else f" ({number(low)}-{number(high)})"
    return bound * bool(pair.significant and pair.is_lower_bound) + number(ratio) + interval


def number(value: float) -> str:
    return f"{value:.2f}" if value < 2 else f"{value:.1f}" if value < 100 else f"{value:,.0f}"


def processors(runs: pd.DataFrame) -> str:
    return " or ".join(sorted(set(runs["cpu"].str.replace(r"\(R\)| Processor", "", regex=True))))


def solved(runs: pd.DataFrame) -> str:
    return f"{runs['solved'].sum()} of {len(runs)}"


def table(header: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    """A Markdown table whose first column is text, and whose others are numbers."""
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join("|" + "|".join(map(str, line)) + "|" for line in [header, rule, *lines])
