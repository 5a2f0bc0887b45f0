"""The project's question, compact or cuts, answered in one sentence for each solver."""

import math

from ruscp_bench.analysis.statistics.pairing import SolverRuns
from ruscp_bench.analysis.statistics.speedups import FEWEST_MATRICES, Speedup, pairs
from ruscp_bench.analysis.statistics.verdict import claim, no_comparison
from ruscp_bench.formatting import counted, factors


def leading_pairs(group: SolverRuns) -> list[tuple[str, Speedup]]:
    """Compact against cuts at each level, or else the two fastest methods, on all runs that the two share.

    Each comparison comes with its baseline: the compact model, or the slower method.
    """
    found = [(two[0], pair) for two in group.levels().values() for pair in pairs(group.only(two))]
    return found or [(pair.slower, pair) for pair in pairs(group.only(group.ranking()[:2]))]


def headline(group: SolverRuns) -> str:
    clauses = [_clause(group, pair) for _, pair in leading_pairs(group)]
    if not clauses:
        return f"On {group.solver}, the data cannot tell: {no_comparison(group)}"
    return f"On {group.solver}, {', and '.join(clauses)}."


def _clause(group: SolverRuns, pair: Speedup) -> str:
    ratio, low, high = factors(pair.speedup, pair.low, pair.high)
    if pair.significant:
        return claim(group, pair, f"{ratio} ({low}-{high})")
    if pair.matrices < FEWEST_MATRICES:
        few = counted(pair.matrices, "matrix", "matrices")
        return f"{pair.faster} leads {pair.slower} by a factor of {ratio} on {few}, too few to tell"
    interval = "" if math.isnan(pair.low) else f" ({low}-{high})"
    return f"{pair.faster} has no clear lead over {pair.slower}, at a ratio of {ratio}{interval}"
