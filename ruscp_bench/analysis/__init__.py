"""From result tables to a verdict. Every statistic takes and returns a DataFrame, and needs no solver.

A study is the set of runs that are analysed together.
The figures are in `ruscp_bench.analysis.figures`, which imports Matplotlib.
"""

from ruscp_bench.analysis.answers.contradictions import audit
from ruscp_bench.analysis.regression.comparison import compare
from ruscp_bench.analysis.report.write import Report, write_report
from ruscp_bench.analysis.statistics.conditions import cautions
from ruscp_bench.analysis.statistics.gaps import integrals
from ruscp_bench.analysis.statistics.history import trend
from ruscp_bench.analysis.statistics.means import shifted_geometric_mean
from ruscp_bench.analysis.statistics.pairing import left_out
from ruscp_bench.analysis.statistics.speedups import speedups
from ruscp_bench.analysis.statistics.subsets import brackets, variability, winners
from ruscp_bench.analysis.statistics.summaries import summary, unsolved
from ruscp_bench.analysis.statistics.verdict import verdicts
from ruscp_bench.analysis.table import label_runs, select_runs

__all__ = [
    "Report",
    "audit",
    "brackets",
    "cautions",
    "compare",
    "integrals",
    "label_runs",
    "left_out",
    "select_runs",
    "shifted_geometric_mean",
    "speedups",
    "summary",
    "trend",
    "unsolved",
    "variability",
    "verdicts",
    "winners",
    "write_report",
]
