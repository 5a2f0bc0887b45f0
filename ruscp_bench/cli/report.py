"""Turn stored results into a verdict, tables and figures.

Writes index.html, which opens offline, the summary as CSV, Markdown and LaTeX, and figures/ for a
paper. Exits 1, after writing them, if the audit finds answers that contradict each other.
If only some runs have a budget, they get a report of their own in budget-runs/.
"""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ruscp_bench.analysis import select_runs, write_report
from ruscp_bench.analysis.statistics.means import NODE_SHIFT, TIME_SHIFT
from ruscp_bench.cli.keys import key
from ruscp_bench.formatting import counted
from ruscp_bench.store import load_runs, load_trace


@dataclass(frozen=True)
class Options:
    results_dir: Path = key("the result folder to read", Path("results"))
    out: Path = key("the folder to write", Path("report"))
    experiment: str | None = key("only the runs of this experiment")
    instances: tuple[str, ...] = key("only instances that match one of these, such as [scp4*,city60]", ())
    exclude: tuple[str, ...] = key("no instance that matches one of these", ())
    methods: tuple[str, ...] = key("only methods whose label matches one of these: [*_strong]", ())
    formats: tuple[Literal["svg", "pdf", "png"], ...] = key("of figures/: svg, pdf, png", ("svg", "pdf"))
    shift: float = key("of the geometric mean of time, in seconds", TIME_SHIFT)
    node_shift: float = key("of the geometric mean of nodes", NODE_SHIFT)


def main(options: Options) -> int:
    runs = select_runs(
        load_runs(options.results_dir),
        experiment=options.experiment,
        instances=options.instances,
        exclude=options.exclude,
        methods=options.methods,
    )
    report = write_report(
        runs,
        load_trace(options.results_dir),
        options.out,
        formats=options.formats,
        shift=options.shift,
        node_shift=options.node_shift,
        scope=_scope(options),
    )
    print(f"{report.text}\n\nReport: {report.page}")
    if report.errors:
        print(
            f"error: the audit found {counted(report.errors, 'error')}; see the top of the report",
            file=sys.stderr,
        )
    return int(report.errors > 0)


def _scope(options: Options) -> str:
    parts = {
        "experiment": options.experiment,
        "instances": ", ".join(options.instances),
        "without": ", ".join(options.exclude),
        "methods": ", ".join(options.methods),
    }
    return "; ".join(f"{word} {value}" for word, value in parts.items() if value)
