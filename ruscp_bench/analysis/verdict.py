"""The result of a study in sentences."""

import math
from collections.abc import Iterator

import pandas as pd

from ruscp_bench.analysis.means import TIME_SHIFT, check_shift, per_problem, shifted_geometric_mean
from ruscp_bench.analysis.methods import method_order
from ruscp_bench.analysis.paired import FEWEST_PROBLEMS, Speedup, pairs
from ruscp_bench.analysis.pairing import by_solver, common, timed
from ruscp_bench.formatting import counted, factors

OVERALL = "Overall"
#: The formulations that meet on equal terms.
LEVELS = {"plain": ("compact", "cuts"), "strengthened": ("compact_strong", "cuts_strong")}


def verdicts(runs: pd.DataFrame, *, shift: float = TIME_SHIFT) -> pd.DataFrame:
    """For each solver, which method wins overall, and whether compact or cuts wins at each level.

    Returns
    -------
    `solver`, `question`, `winner` (missing where the data cannot tell) and `verdict`, a sentence. Its
    figures are the `speedup`, `low` and `high` of `speedups`.
    """
    check_shift("shift", shift)
    lines = [(solver, *line) for solver, table in by_solver(runs) for line in _answers(solver, table, shift)]
    return pd.DataFrame(lines, columns=["solver", "question", "winner", "verdict"])


def ranking(runs: pd.DataFrame, shift: float) -> list[str]:
    """One solver's methods from the fastest down, on the cases that all of them ran."""
    seconds = per_problem(common(runs), "seconds", shift)
    present = [method for method in method_order(runs) if method in seconds]
    return sorted(present, key=lambda method: shifted_geometric_mean(seconds[method], shift))


def duels(runs: pd.DataFrame, shift: float) -> dict[str, tuple[str, str]]:
    """The compact and the cuts method of each level; of several variants, the fastest stands for them."""
    table = timed(runs)

    def champion(formulation: str) -> str:
        variants = table[table["formulation"] == formulation]
        return (ranking(variants, shift) or method_order(variants))[0]

    present = set(table["formulation"])
    return {level: (champion(a), champion(b)) for level, (a, b) in LEVELS.items() if {a, b} <= present}


def _answers(solver: str, runs: pd.DataFrame, shift: float) -> Iterator[tuple[str, str | None, str]]:
    order, levels = ranking(runs, shift), duels(runs, shift)

    def duel(table: pd.DataFrame, *two: str) -> tuple[str | None, str]:
        for pair in pairs(solver, table[table["method"].isin(two)], shift):
            return pair.faster if pair.significant else None, _sentence(pair)
        return None, f"The data cannot tell: {two[0]} and {two[1]} have no problem and seed in common."

    if len(order) < 2:
        yield OVERALL, None, _no_contest(runs)
    elif len(order) == 2:
        yield OVERALL, *duel(runs, *order)
    else:
        winner, sentence = duel(common(runs), *order[:2])
        lead = f"{winner} is the fastest of" if winner else "There is no clear winner among"
        yield OVERALL, winner, f"{lead} {len(order)} methods. {sentence}"
        yield "Fastest against slowest", *duel(common(runs), order[0], order[-1])
    for level, two in levels.items():
        if set(two) != set(order):
            yield f"Compact or cuts, {level}", *duel(runs, *two)


def _no_contest(runs: pd.DataFrame) -> str:
    table = timed(runs)
    methods = method_order(table)
    if not methods:
        statuses = ", ".join(f"{count} {status}" for status, count in runs["status"].value_counts().items())
        return f"The data cannot tell: no run has a time to compare ({statuses})."
    if len(methods) == 1:
        solved = f"{table['solved'].sum()} of {counted(len(table), 'run')}"
        return f"The data cannot tell: only {methods[0]} has runs to compare. It solved {solved}."
    return f"The data cannot tell: the {len(methods)} methods have no problem and seed in common."


def _sentence(pair: Speedup) -> str:
    problems = counted(pair.problems, "problem")
    ratio, low, high = factors(pair.speedup, pair.low, pair.high)
    interval = f"95% interval {low}-{high}"
    if pair.significant:
        claim = f"{pair.faster} is {ratio} times faster than {pair.slower}"
        return f"{claim}, {interval}, on {problems} ({_test(pair)}).{_time_outs(pair)}"
    if pair.problems < FEWEST_PROBLEMS:
        evidence = f"on only {problems}, and a test needs {FEWEST_PROBLEMS}"
    else:
        evidence = f"{interval}, on {problems} ({_test(pair)})"
    doubt = f"The data cannot tell whether {pair.faster} is faster than {pair.slower}"
    return f"{doubt}: the ratio is {ratio}, {evidence}.{_time_outs(pair)}"


def _test(pair: Speedup) -> str:
    ties = pair.problems - pair.wins - pair.losses
    score = f"ahead on {pair.wins}, behind on {pair.losses}" + (f", level on {ties}" if ties else "")
    if math.isnan(pair.p_value):
        return f"{score}; too few differ for a test"
    return f"{score}; " + ("p < 0.001" if pair.p_value < 0.001 else f"p = {pair.p_value:.2g}")


def _time_outs(pair: Speedup) -> str:
    sides = ((pair.faster, pair.unsolved_faster), (pair.slower, pair.unsolved_slower))
    counts = [f"{count} of {pair.runs} for {method}" for method, count in sides if count]
    return f" Unsolved runs count at the limit: {', '.join(counts)}." if counts else ""
