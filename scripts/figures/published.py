"""The published runs, and the statistics and cells that several tables share."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import pandas as pd

from ruscp_bench import analysis, load_runs, load_trace
from ruscp_bench.analysis.statistics.gaps import with_gaps, with_integrals
from ruscp_bench.analysis.statistics.pairing import timed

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
    """The speed-up of one method's runs over another's, with its interval by matrix where there is one."""
    pair = analysis.speedups(pd.concat([one.assign(method="one"), other.assign(method="other")])).iloc[0]
    ratio, low, high = pair["speedup"], pair["low"], pair["high"]
    if pair["faster"] != "one":
        ratio, low, high = 1 / ratio, 1 / high, 1 / low
    return number(ratio) + ("" if math.isnan(low) else f" ({number(low)}-{number(high)})")


def number(value: float) -> str:
    return f"{value:.2f}" if value < 2 else f"{value:.1f}" if value < 100 else f"{value:,.0f}"


def solved(runs: pd.DataFrame) -> str:
    return f"{runs['solved'].sum()} of {len(runs)}"


def table(header: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    """A Markdown table whose first column is text, and whose others are numbers."""
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join("|" + "|".join(map(str, line)) + "|" for line in [header, rule, *lines])
