"""Write a report's folder."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ruscp_bench.analysis.formats import to_csv, to_latex, to_markdown
from ruscp_bench.analysis.report.findings import Findings
from ruscp_bench.analysis.statistics.means import NODE_SHIFT, TIME_SHIFT
from ruscp_bench.analysis.table import kinds_in, label_runs, of_kind
from ruscp_bench.problem import InputError
from ruscp_bench.problem.kinds import KINDS
from ruscp_bench.problem.parameters import check_choice

_FORMATS = ("svg", "pdf", "png")
_PAGE = "index.html"
#: Where the report on a kind of problem goes if an earlier kind has taken the folder itself.
_SUBFOLDERS = {kind: f"{kind.name}-runs" for kind in KINDS[1:]}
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

    If some runs have a budget and others have none, the former get a report of their own in budget-runs/.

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
    from ruscp_bench.analysis.report.gallery import pictures
    from ruscp_bench.analysis.report.page import page

    for name in formats:
        check_choice("formats", name, _FORMATS)
    if runs.empty:
        raise InputError("there are no runs to report")
    points = pd.DataFrame(columns=["run_id", "seconds", "objective", "bound"]) if trace is None else trace
    parts = [Findings(label_runs(of_kind(runs, kind)), trace, shift, node_shift) for kind in kinds_in(runs)]
    top = Path(out)
    reports = {top: parts[0]} | {top / _SUBFOLDERS[part.kind]: part for part in parts[1:]}
    for folder, findings in reports.items():
        (folder / "figures").mkdir(parents=True, exist_ok=True)
        drawn = list(pictures(findings.runs, formats, trace=points, shift=shift))
        others = {os.path.relpath(to / _PAGE, folder): part for to, part in reports.items() if to != folder}
        files = {name: text.encode() for name, text in _tables(findings).items()}
        files[_PAGE] = page(findings, drawn, scope, others).encode()
        files |= {f"figures/{p.stem}.{form}": p.files[form] for p in drawn if p.files for form in formats}
        for earlier in {folder, *(folder / name for name in _SUBFOLDERS.values())}:
            _clear(earlier, files)
        for name, content in files.items():
            (folder / name).write_bytes(content)
    texts = [
        f"{part.kind.title} ({folder / _PAGE})\n\n" * (len(parts) > 1) + part.terminal_text()
        for folder, part in reports.items()
    ]
    return Report(top / _PAGE, "\n\n".join(texts), sum(len(part.tables["audit"]) for part in parts))


def _clear(folder: Path, names: Iterable[str]) -> None:
    """Remove an earlier report's files, which could otherwise end up in a paper beside this report's."""
    from ruscp_bench.analysis.report.gallery import is_figure_file

    figures = [path for path in folder.glob("figures/*") if is_figure_file(path.name)]
    for path in (*figures, *(folder / name for name in (*names, "by_budget.csv"))):
        path.unlink(missing_ok=True)


def _tables(findings: Findings) -> dict[str, str]:
    note, speedups = f"% {findings.definitions}\n", findings.tables["speedups"][_PAPER_SPEEDUPS]
    return {f"{name}.csv": to_csv(table) for name, table in findings.tables.items()} | {
        "summary.md": findings.markdown(),
        "speedups.md": to_markdown(speedups),
        "summary.tex": note + to_latex(findings.tables["summary"]),
        "speedups.tex": note + to_latex(speedups),
    }
