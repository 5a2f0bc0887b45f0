"""The result of a study in sentences."""

import math
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ruscp_bench.analysis.methods import LEVELS
from ruscp_bench.analysis.statistics.means import TIME_SHIFT
from ruscp_bench.analysis.statistics.pairing import SolverRuns, by_solver
from ruscp_bench.analysis.statistics.speedups import FEWEST_MATRICES, Speedup, pairs
from ruscp_bench.formatting import counted, factors


def verdicts(runs: pd.DataFrame, *, shift: float = TIME_SHIFT) -> pd.DataFrame:
    """For each solver, which method wins overall, and whether compact or cuts wins at each level.

    Parameters
    ----------
    runs, shift
        The runs table, and the shift of the geometric mean in seconds.

    Returns
    -------
    `solver`, `question`, `winner` (missing where the data cannot tell) and `verdict`, a sentence. Its
    figures are the `speedup`, `low` and `high` of `speedups`.
    """
    lines = [(group.solver, *line) for group in by_solver(runs, shift) for line in _answers(group)]
    return pd.DataFrame(lines, columns=["solver", "question", "winner", "verdict"])


def _answers(group: SolverRuns) -> Iterator[tuple[str, str | None, str]]:
    order = group.ranking()
    yield "Overall", *_overall(group)
    if len(order) > 2:
        yield "Fastest against slowest", *_between(group.on_common_cases(), [order[0], order[-1]])
    for wider in group.wider():
        if len(wider.methods) > 1:
            yield f"Among the {len(wider.methods)} methods that ran more problems", *_overall(wider)
    for level, two in group.levels().items():
        if set(two) != set(order):
            yield f"Compact or cuts, {level}", *_between(group, two)
    # Where the runs differ in their preset, each level is also decided under each preset alone.
    alike = {
        str(name): replace(group, runs=own).levels() for name, own in group.runs.groupby("solver_preset")
    }
    for level in LEVELS:
        if len(presets := [name for name in alike if level in alike[name]]) > 1:
            for name in presets:
                yield f"Compact or cuts, {level}, preset {name}", *_between(group, alike[name][level])


def _overall(group: SolverRuns) -> tuple[str | None, str]:
    order = group.ranking()
    if len(order) < 2:
        return None, f"The data cannot tell: {no_comparison(group)}"
    if len(order) == 2:
        return _between(group, order)
    winner, sentence = _between(group.on_common_cases(), order[:2])
    lead = f"{winner} is the fastest of" if winner else "There is no clear winner among"
    return winner, f"{lead} {len(order)} methods. {sentence}"


def _between(group: SolverRuns, two: list[str]) -> tuple[str | None, str]:
    for pair in pairs(group.only(two)):
        return pair.faster if pair.significant else None, _sentence(group, pair) + _presets(group, pair)
    return None, f"The data cannot tell: {two[0]} and {two[1]} have no problem and seed in common."


def no_comparison(group: SolverRuns) -> str:
    """Why no two methods can be compared."""
    if not group.methods:
        statuses = ", ".join(f"{n} {status}" for status, n in group.runs["status"].value_counts().items())
        return f"no run has a time to compare ({statuses})."
    if len(group.methods) == 1:
        solved = f"{group.timed['solved'].sum()} of {counted(len(group.timed), 'run')}"
        return f"only {group.methods[0]} has runs to compare. It solved {solved}."
    return f"the {len(group.methods)} methods have no problem and seed in common."


def claim(group: SolverRuns, pair: Speedup, ratio: str) -> str:
    """That one method is faster. A lower bound is called so, and names the limit that it rests on."""
    faster = f"{ratio} times faster than {pair.slower}"
    if not pair.is_lower_bound:
        return f"{pair.faster} is {faster}"
    runs = group.only([pair.faster, pair.slower]).common
    limits = runs.loc[~runs["solved"], "seconds"].agg(["min", "max"]).map("{:.4g}".format).unique()
    return f"{pair.faster} is at least {faster} with a limit of {' to '.join(limits)} s"


def _sentence(group: SolverRuns, pair: Speedup) -> str:
    problems = f"{counted(pair.problems, 'problem')} from {counted(pair.matrices, 'matrix', 'matrices')}"
    ratio, low, high = factors(pair.speedup, pair.low, pair.high)
    interval = "with no finite interval" if math.isnan(pair.low) else f"95% interval {low}-{high}"
    if pair.significant:
        return f"{claim(group, pair, ratio)}, {interval}, on {problems} ({_test(pair)}).{_time_outs(pair)}"
    if pair.matrices < FEWEST_MATRICES:
        evidence = f"on {problems}, and a test needs {FEWEST_MATRICES} matrices"
    else:
        evidence = f"{interval}, on {problems} ({_test(pair)})"
    undecided = f"The data cannot tell whether {pair.faster} is faster than {pair.slower}"
    return f"{undecided}: the ratio is {ratio}, {evidence}.{_time_outs(pair)}"


def _test(pair: Speedup) -> str:
    ties = pair.problems - pair.wins - pair.losses
    score = f"ahead on {pair.wins}, behind on {pair.losses}" + (f", level on {ties}" if ties else "")
    score += f"; by matrix {pair.matrix_wins} to {pair.matrix_losses}"
    if math.isnan(pair.p_value):
        return f"{score}, too few differ for a test"
    return f"{score}, " + ("p < 0.001" if pair.p_value < 0.001 else f"p = {pair.p_value:.2g}")


def _presets(group: SolverRuns, pair: Speedup) -> str:
    presets = group.runs.groupby("method")["solver_preset"].first()
    first, second = presets[pair.faster], presets[pair.slower]
    sides = f"{first} for {pair.faster}, {second} for {pair.slower}"
    return "" if first == second else f" They ran under different solver presets: {sides}."


def _time_outs(pair: Speedup) -> str:
    sides = ((pair.faster, pair.unsolved_faster), (pair.slower, pair.unsolved_slower))
    counts = [f"{count} of {pair.runs} for {method}" for method, count in sides if count]
    return f" Unsolved runs count at the limit: {', '.join(counts)}." if counts else ""
