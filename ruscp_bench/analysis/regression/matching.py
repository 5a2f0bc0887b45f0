"""Which of the candidate's methods stands against which of the baseline's."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from ruscp_bench.analysis.methods import SETTINGS, method_order
from ruscp_bench.analysis.statistics.pairing import by_solver
from ruscp_bench.analysis.table import label_runs, only_kind


@dataclass(frozen=True, eq=False)
class Match:
    """One method's runs on both sides; either side can be empty."""

    name: str
    baseline: pd.DataFrame
    candidate: pd.DataFrame

    def solved(self) -> list[pd.DataFrame]:
        return [runs[runs["status"] == "optimal"] for runs in (self.baseline, self.candidate)]

    def changed(self, columns: list[str]) -> list[str]:
        """Those of `columns` whose values on one side are not those on the other."""
        old, new = self.baseline, self.candidate
        return [name for name in columns if {*map(str, old[name])} != {*map(str, new[name])}]

    def differing(self, columns: list[str]) -> list[str]:
        """Those of `columns` that do not have one value throughout."""
        both = pd.concat([self.baseline[columns], self.candidate[columns]])
        return [name for name in columns if both[name].nunique(dropna=False) > 1]


def side_by_side(baseline: pd.DataFrame, candidate: pd.DataFrame) -> pd.DataFrame:
    """Both tables as one, with a column `side`, labelled together so that a label means one thing."""
    sides = [label_runs(baseline).assign(side="baseline"), label_runs(candidate).assign(side="candidate")]
    table = pd.concat(sides, ignore_index=True)
    # A commit that changes a default must still face the baseline. So where a formulation has one variant
    # on each side, these two are matched whatever their settings, under its bare name.
    variants = table.assign(variant=table.groupby(SETTINGS).ngroup())
    per_side = variants.groupby(["solver", "formulation", "side"])["variant"].transform("nunique")
    is_single = per_side.groupby([table["solver"], table["formulation"]]).transform("max") == 1
    joint = label_runs(table.drop(columns=["method", "problem"]))
    return joint.assign(method=joint["method"].mask(is_single, table["formulation"]))


def matches(table: pd.DataFrame) -> Iterator[Match]:
    for group in by_solver(table):
        for method in method_order(group.runs):
            runs = group.only([method]).runs
            old = runs["side"] == "baseline"
            yield Match(f"{method} on {group.solver}{only_kind(runs).qualifier}", runs[old], runs[~old])
