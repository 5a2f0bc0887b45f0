"""Every table of a report, computed once."""

from dataclasses import dataclass

import pandas as pd

from ruscp_bench.analysis.conditions import cautions
from ruscp_bench.analysis.contradictions import audit
from ruscp_bench.analysis.paired import speedups
from ruscp_bench.analysis.pairing import left_out
from ruscp_bench.analysis.seeds import variability
from ruscp_bench.analysis.subsets import FACTORS, brackets, winners
from ruscp_bench.analysis.summaries import summary
from ruscp_bench.analysis.table import label_runs
from ruscp_bench.analysis.verdict import verdicts
from ruscp_bench.formatting import counted


@dataclass(frozen=True, eq=False)
class Findings:
    """The labelled runs, and what the public function of each field's name makes of them."""

    runs: pd.DataFrame
    shift: float
    node_shift: float
    audit: pd.DataFrame
    verdicts: pd.DataFrame
    cautions: pd.DataFrame
    left_out: pd.DataFrame
    summary: pd.DataFrame
    speedups: pd.DataFrame
    brackets: pd.DataFrame
    variability: pd.DataFrame
    winners: dict[str, pd.DataFrame]

    @property
    def definitions(self) -> str:
        return (
            f"Times are shifted geometric means (shift {self.shift:g} s), with seeds merged first and "
            "unsolved runs counted at the time limit. 'Times faster', 'speedup' and 'time / fastest' are "
            f"plain ratios of those means. Nodes (shift {self.node_shift:g}) are over the runs that every "
            "method solved."
        )

    @property
    def omissions(self) -> list[str]:
        """What was left out, in a sentence for each solver, method and reason."""
        groups = self.left_out.groupby(["solver", "method", "reason"], sort=False)["problem"]
        counts = groups.agg(["size", "nunique"]).reset_index()
        return [
            f"{solver}, {method}: {counted(seeds, 'run')} on {counted(problems, 'problem')}: {reason}"
            for solver, method, reason, seeds, problems in counts.itertuples(index=False, name=None)
        ]


def find(runs: pd.DataFrame, trace: pd.DataFrame | None, shift: float, node_shift: float) -> Findings:
    table = label_runs(runs)
    return Findings(
        runs=table,
        shift=shift,
        node_shift=node_shift,
        summary=summary(table, trace, shift=shift, node_shift=node_shift),
        audit=audit(table),
        verdicts=verdicts(table, shift=shift),
        cautions=cautions(table),
        left_out=left_out(table),
        speedups=speedups(table, shift=shift),
        brackets=brackets(table, shift=shift),
        variability=variability(table),
        winners={by: winners(table, by, shift=shift) for by in FACTORS},
    )
