"""Regressions in effort: deterministic work, and time between like machines."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import ttest_1samp

from ruscp_bench.analysis.regression.finding import Finding
from ruscp_bench.analysis.regression.matching import Match
from ruscp_bench.analysis.statistics.conditions import MACHINE
from ruscp_bench.analysis.statistics.pairing import CASE

_SETTINGS = ["formulation_options", "solver_options", "threads", "gap_limit", "time_limit", "memory_limit_mb"]
#: Stricter than a report's 5%, because CI makes several of these tests on every commit.
_SIGNIFICANCE = 0.005
_FEWEST_PAIRS = 3
#: Each measure's floor, and the least growth that makes a single run's doubling worth a failure.
_MEASURES = {"nodes": (1.0, 10.0), "lp_iterations": (1.0, 1000.0), "work": (1e-4, 1.0)}
#: Below this many seconds, a run's time is mostly the operating system's.
_TIME_FLOOR = 0.01
#: A single problem fails only if it lost at least this many seconds.
_LEAST_LOSS = 0.5


def more_effort(match: Match, time_ratio: float, work_ratio: float, portable: bool) -> Iterator[Finding]:
    """Hold time and work to their thresholds, as far as the two sides' machines and versions allow."""
    if changed := match.changed(_SETTINGS):
        yield Finding("note", "settings", match.name, f"compared although {' and '.join(changed)} changed")
    unlike = match.differing(MACHINE)
    if differing := match.differing(["solver_version", "threads"]):
        yield Finding("note", "work", match.name, f"not compared: {' and '.join(differing)} changed")
    else:
        yield from _more_work(match, work_ratio, alike=not (portable or unlike))
    if portable or unlike:
        cause = "portable=true" if portable else f"the machines differ in {' and '.join(unlike)}"
        yield Finding("note", "time", match.name, f"not compared: {cause}")
    else:
        yield from _more_time(match, time_ratio)


def _more_work(match: Match, threshold: float, *, alike: bool) -> Iterator[Finding]:
    """Compare the mean of each measure, and on like machines each single run too.

    On like machines the counts repeat exactly, so any growth is real. Elsewhere a last digit can send the
    search down another path, as a new seed would, so growth must also pass a noise test.
    """
    for column, (floor, least) in _MEASURES.items():
        pairs = _paired_values(match, column)
        pairs = pairs[pairs["baseline"] + pairs["candidate"] > 0]
        # A solver's own measure of work repeats on the same hardware only.
        if pairs.empty or (column == "work" and not alike):
            continue
        mean = _growth(column.replace("lp_", "LP "), match, pairs, floor)
        if mean.ratio <= threshold:
            yield mean
        elif not alike and mean.p_value >= _SIGNIFICANCE:
            yield mean._replace(detail="within the noise between machines")
        else:
            yield mean._replace(outcome="fail", detail=f"grew {mean.ratio:.2f} times, past {threshold:g}")
        if alike and 1 <= mean.ratio <= threshold:
            for _, seed, old, new, problem in pairs.reset_index().to_numpy():
                if new - old >= least and new >= max(2, threshold) * old:
                    subject = f"{match.name}: {problem}, seed {seed:g}"
                    detail = f"grew from {old:g} to {new:g}"
                    yield Finding("fail", mean.check, subject, detail, old, new, new / max(old, 1))


def _more_time(match: Match, threshold: float) -> Iterator[Finding]:
    """Compare the mean time, which must pass both the threshold and a noise test, and each problem's."""
    match = replace(match, baseline=_own_time(match.baseline), candidate=_own_time(match.candidate))
    pairs = _paired_values(match, "seconds")
    if pairs.empty:
        return
    mean = _growth("time", match, pairs, _TIME_FLOOR)
    if mean.ratio > threshold and mean.p_value < _SIGNIFICANCE:
        yield mean._replace(outcome="fail", detail=f"{mean.ratio:.2f} times slower, past {threshold:g}")
        return
    reason = f"a noise test needs {_FEWEST_PAIRS} runs" if math.isnan(mean.p_value) else "within the noise"
    yield mean if mean.ratio <= threshold else mean._replace(outcome="note", detail=f"slower, but {reason}")
    yield from _slower_problems(match, threshold)


def _own_time(runs: pd.DataFrame) -> pd.DataFrame:
    # Time spent waiting for a core is other programs' doing. The count can include a wait just outside
    # the clock, which matters on a short run, so no less than the CPU time remains.
    busy = runs["cpu_seconds"].fillna(0) / runs["threads"]
    rest = runs["total_seconds"] - runs["waiting_seconds"].fillna(0)
    return runs.assign(seconds=rest.clip(lower=busy.clip(upper=runs["total_seconds"])))


def _slower_problems(match: Match, threshold: float) -> Iterator[Finding]:
    """The problems where, over seeds and repeats, the candidate's best is far behind the baseline's worst."""
    old, new = (runs.groupby("problem")["seconds"] for runs in match.solved())
    both = pd.DataFrame({"worst": old.max(), "best": new.min(), "old": old.count(), "new": new.count()})
    for problem, worst, best, *counts in both.dropna().itertuples(name=None):
        if min(counts) >= _FEWEST_PAIRS and best > threshold * worst and best - worst > _LEAST_LOSS:
            detail = f"every run took {best:.3g} s or more, against {worst:.3g} s at most"
            yield Finding("fail", "time", f"{match.name}: {problem}", detail, worst, best, best / worst)


def _paired_values(match: Match, column: str) -> pd.DataFrame:
    """`baseline`, `candidate` and `problem` for each case that both solved; of repeats, the least."""
    old, new = (runs.groupby(CASE) for runs in match.solved())
    sides = {"baseline": old[column].min(), "candidate": new[column].min(), "problem": old["problem"].first()}
    return pd.DataFrame(sides).dropna()


def _growth(check: str, match: Match, pairs: pd.DataFrame, floor: float) -> Finding:
    """The geometric means of both sides, and a one-sided t-test on the logarithms of the pairs' ratios.

    Unlike a report, this takes each run as a sample and not each matrix. It asks whether these very runs
    grew by more than their noise, and claims nothing about other matrices.
    """
    old, new = (np.log(pairs[side].clip(lower=floor).to_numpy()) for side in ("baseline", "candidate"))
    change = new - old
    if len(change) < _FEWEST_PAIRS:
        p_value = math.nan
    elif np.ptp(change) < 1e-9:
        p_value = 0.0 if change.mean() > 1e-9 else 1.0
    else:
        p_value = float(ttest_1samp(change, 0, alternative="greater").pvalue)
    before, after = math.exp(old.mean()), math.exp(new.mean())
    return Finding("ok", check, match.name, "", before, after, after / before, p_value)
