"""Check a result folder against a baseline, for CI.

Exits 1 on a changed optimum, a failed check, a lost solve, a missing run, or a slowdown past a
threshold. Nodes and LP iterations are compared under the same solver version. Time, and the
pytest-benchmark files in each folder's benchmarks/, are compared between like machines only.
"""

from dataclasses import MISSING, dataclass
from pathlib import Path

import pandas as pd

from ruscp_bench.analysis import compare
from ruscp_bench.analysis.formats import to_csv
from ruscp_bench.analysis.regression.finding import TIME_THRESHOLD, WORK_THRESHOLD
from ruscp_bench.analysis.regression.micro import compare_benchmarks, load_benchmarks
from ruscp_bench.analysis.regression.output import ALL_FINDINGS, job_summary, terminal_text, tracked_values
from ruscp_bench.cli.keys import key
from ruscp_bench.store import load_runs


@dataclass(frozen=True)
class Options:
    baseline: Path = key("the result folder to hold to", MISSING)
    candidate: Path = key("the result folder to check", MISSING)
    out: Path = key("the folder for compare.md, compare.csv and benchmarks.json", Path("report"))
    time_threshold: float = key("the ratio of times that fails", TIME_THRESHOLD)
    work_threshold: float = key("the ratio of nodes, LP iterations or work that fails", WORK_THRESHOLD)
    portable: bool = key("gate only on what is stable across machines, even if they look alike", False)


def main(options: Options) -> int:
    runs, benchmarks = load_runs(options.candidate), load_benchmarks(options.candidate)
    findings = compare(
        load_runs(options.baseline),
        runs,
        time_threshold=options.time_threshold,
        work_threshold=options.work_threshold,
        portable=options.portable,
    )
    if not options.portable:
        micro = compare_benchmarks(
            load_benchmarks(options.baseline), benchmarks, time_threshold=options.time_threshold
        )
        findings = pd.concat([findings, micro], ignore_index=True)
    print(terminal_text(findings))
    options.out.mkdir(parents=True, exist_ok=True)
    (options.out / "compare.md").write_text(job_summary(findings), encoding="utf-8")
    (options.out / ALL_FINDINGS).write_bytes(to_csv(findings).encode())
    (options.out / "benchmarks.json").write_text(tracked_values(runs, benchmarks), encoding="utf-8")
    return int((findings["outcome"] == "fail").any())
