"""A comparison for a terminal, for a job summary and for github-action-benchmark."""

import json
from itertools import product

import pandas as pd

from ruscp_bench.analysis.formats import first_lines, first_rows, markdown_text, to_markdown
from ruscp_bench.analysis.statistics.means import TIME_FLOOR, overall_means
from ruscp_bench.analysis.statistics.pairing import by_solver
from ruscp_bench.analysis.table import kinds_in, of_kind, only_kind
from ruscp_bench.formatting import counted

#: The file with every finding. A job summary holds 1 MiB, and a reader far less.
ALL_FINDINGS = "compare.csv"
#: Each tracked column, with its unit and the shift of its mean. Small shifts suit a suite of short runs.
_TRACKED = {"seconds": ("s", 10 * TIME_FLOOR), "nodes": ("nodes", 1.0), "lp_iterations": ("iterations", 1.0)}


def terminal_text(findings: pd.DataFrame) -> str:
    measured = _measurements(findings)
    parts = [first_rows(measured, ALL_FINDINGS)] if len(measured) else []
    parts += [f"{kind}: {line}" for kind in ("note", "fail") for line in _lines(findings, kind)]
    return "\n".join([*parts, _headline(findings)])


def job_summary(findings: pd.DataFrame) -> str:
    parts = [f"## {_headline(findings)}\n"]
    for outcome, heading in (("fail", "Regressions"), ("note", "Notes")):
        if lines := _lines(findings, outcome):
            parts.append(f"### {heading}\n\n" + "".join(f"- {markdown_text(line)}\n" for line in lines))
    if len(measured := _measurements(findings)):
        parts.append("### Measurements\n\n" + first_rows(measured, ALL_FINDINGS, to_markdown))
    return "\n".join(parts)


def tracked_values(runs: pd.DataFrame, benchmarks: pd.DataFrame) -> str:
    """The JSON list that the tool ``customSmallerIsBetter`` reads, of the candidate's own figures."""
    entries = []
    for group in (group for kind in kinds_in(runs) for group in by_solver(of_kind(runs, kind))):
        where = group.solver + only_kind(group.runs).qualifier
        for method, (column, (unit, shift)) in product(group.methods, _TRACKED.items()):
            own = group.only([method]).timed.dropna(subset=column)
            if len(own):
                mean, problems = overall_means(own, column, shift)[method], own["problem_hash"].nunique()
                extra = f"geometric mean over {counted(problems, 'problem')}, shift {shift:g}"
                entries.append((f"{method} on {where}: {column}", unit, mean, extra))
    least = benchmarks.groupby("name")["seconds"].min()
    entries += [(str(name), "s", seconds, "least time") for name, seconds in least.items()]
    keys = ("name", "unit", "value", "extra")
    return json.dumps([dict(zip(keys, entry, strict=True)) for entry in entries], indent=2) + "\n"


def _headline(findings: pd.DataFrame) -> str:
    failures = int((findings["outcome"] == "fail").sum())
    return f"Failed: {counted(failures, 'regression')}" if failures else "Passed: no regression"


def _lines(findings: pd.DataFrame, outcome: str) -> list[str]:
    chosen = findings.loc[findings["outcome"] == outcome, ["check", "subject", "detail"]]
    return first_lines([": ".join(line) for line in chosen.to_numpy()], ALL_FINDINGS)


def _measurements(findings: pd.DataFrame) -> pd.DataFrame:
    names = ["subject", "check", "baseline", "candidate", "ratio", "p_value", "outcome"]
    return findings.loc[findings["ratio"].notna(), names].infer_objects()
