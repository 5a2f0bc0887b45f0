"""Write a report's folder."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ruscp_bench.analysis.formats import to_csv, to_latex, to_markdown
from ruscp_bench.analysis.report.findings import Findings
from ruscp_bench.analysis.statistics.means import NODE_SHIFT, TIME_SHIFT
from ruscp_bench.analysis.table import label_runs
from ruscp_bench.problem import InputError
from ruscp_bench.problem.parameters import check_choice

_FORMATS = ("svg", "pdf", "png")
#: What fits the width of a page in a paper.
_PAPER_SPEEDUPS = ["solver", "faster", "slower", "problems", "matrices", "speedup", "low", "high", "p_value"]


@dataclass(frozen=True)
class Report:
    """A written report.

    Attributes
    ----------
    page, text, errors
        The path of index.html; its head, for a terminal; and the number of errors that the audit found.
    """

    page: Path
    text: str
    errors: int


def write_report(
    runs: pd.DataFrame,
    trace: pd.DataFrame | None,
    out: str | os.PathLike[str],
    *,
    formats: Sequence[str] = ("svg", "pdf"),
    shift: float = TIME_SHIFT,
    node_shift: float = NODE_SHIFT,
    scope: str = "",
) -> Report:
    """Write index.html, the tables and the figures. An earlier report's files are replaced.

    Parameters
    ----------
    runs, trace, shift, node_shift
        As for `summary`.
    out, formats
        The folder to write, and the figures' formats among svg, pdf and png.
    scope
        Shown under the title, to say which runs were selected.

    Returns
    -------
    Where the page is, and what it says first.
    """
    # Matplotlib and Jinja take longer to import than the statistics take to run.
    from ruscp_bench.analysis.report.gallery import is_figure_file, pictures
    from ruscp_bench.analysis.report.page import page

    for name in formats:
        check_choice("formats", name, _FORMATS)
    if runs.empty:
        raise InputError("there are no runs to report")
    runs, folder = label_runs(runs), Path(out)
    points = pd.DataFrame(columns=["run_id", "seconds", "objective", "bound"]) if trace is None else trace
    findings = Findings(runs, trace, shift, node_shift)
    (folder / "figures").mkdir(parents=True, exist_ok=True)
    drawn = list(pictures(runs, formats, trace=points, shift=shift))
    files = {name: text.encode() for name, text in _tables(findings).items()}
    files["index.html"] = page(findings, drawn, scope).encode()
    files |= {
        f"figures/{p.stem}.{extension}": p.files[extension] for p in drawn if p.files for extension in formats
    }
    # A figure left from other runs could end up in a paper beside this report's tables.
    for stale in (folder / "figures").iterdir():
        if is_figure_file(stale.name):
            stale.unlink()
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return Report(folder / "index.html", findings.terminal_text(), len(findings.tables["audit"]))


def _tables(findings: Findings) -> dict[str, str]:
    note, speedups = f"% {findings.definitions}\n", findings.tables["speedups"][_PAPER_SPEEDUPS]
    return {f"{name}.csv": to_csv(table) for name, table in findings.tables.items()} | {
        "summary.md": findings.markdown(),
        "speedups.md": to_markdown(speedups),
        "summary.tex": note + to_latex(findings.tables["summary"]),
        "speedups.tex": note + to_latex(speedups),
    }
