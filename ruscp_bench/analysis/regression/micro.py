"""Regressions in the pytest-benchmark files that a result folder can hold."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from ruscp_bench.analysis.regression.finding import TIME_THRESHOLD, Finding, as_table, check_threshold
from ruscp_bench.problem import InputError

_FEWEST_FILES = 3


def load_benchmarks(results_dir: str | Path) -> pd.DataFrame:
    """A line per benchmark in each file ``benchmarks/*.json``: `name`, least `seconds`, and `machine`."""
    lines = [line for path in sorted(Path(results_dir, "benchmarks").glob("*.json")) for line in _read(path)]
    return pd.DataFrame(lines, columns=["name", "seconds", "machine"])


def compare_benchmarks(
    baseline: pd.DataFrame, candidate: pd.DataFrame, *, time_threshold: float = TIME_THRESHOLD
) -> pd.DataFrame:
    """Compare two tables of `load_benchmarks`, giving lines like those of `compare`.

    A benchmark fails when its least time grew past the threshold and each of the candidate's pytest runs
    was slower than each of the baseline's. Timings within one run share its luck, so each counts once.
    """
    check_threshold("time_threshold", time_threshold)
    if len({*baseline["machine"], *candidate["machine"]}) > 1:
        return as_table([Finding("note", "benchmark", "all", "not compared: the machines differ")])
    old, new = (side.groupby("name")["seconds"].agg(list) for side in (baseline, candidate))
    names = sorted({*old.index, *new.index})
    return as_table(_finding(name, old.get(name, []), new.get(name, []), time_threshold) for name in names)


def _finding(name: str, old: list[float], new: list[float], threshold: float) -> Finding:
    if not old or not new:
        return Finding("note", "benchmark", name, f"only in the {'baseline' if old else 'candidate'}")
    ratio, apart = min(new) / min(old), min(new) > max(old)
    # The chance that runs of equal code fall in just this order.
    numbers = min(old), min(new), ratio, 1 / math.comb(len(old) + len(new), len(old)) if apart else math.nan
    if ratio <= threshold:
        return Finding("ok", "benchmark", name, "", *numbers)
    few = min(len(old), len(new)) < _FEWEST_FILES
    if few or not apart:
        reason = f"a noise test needs {_FEWEST_FILES} files a side" if few else "within the noise"
        return Finding("note", "benchmark", name, f"slower, but {reason}", *numbers)
    return Finding("fail", "benchmark", name, f"{ratio:.2f} times slower, past {threshold:g}", *numbers)


def _read(path: Path) -> Iterator[tuple[str, float, str]]:
    try:
        stored = json.loads(path.read_bytes())
        about = stored["machine_info"]
        machine = f"{about['cpu'].get('brand_raw')}, {about['system']} {about['machine']}"
        for benchmark in stored["benchmarks"]:
            yield str(benchmark["name"]), float(benchmark["stats"]["min"]), machine
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path} is not a file of pytest's --benchmark-json ({error!r})") from None
