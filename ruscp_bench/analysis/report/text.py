"""The head of a report, for a terminal and as Markdown."""

import textwrap
from collections.abc import Callable

from ruscp_bench.analysis.formats import markdown_text, to_markdown, to_text
from ruscp_bench.analysis.report.findings import Findings
from ruscp_bench.formatting import printable

_MOST_LINES = 20


def terminal_text(findings: Findings) -> str:
    lists = _lists(findings, "{}:", lambda line: f"  {printable(line)}")
    narrow = findings.summary.drop(columns=["primal_integral", "primal_dual_integral"])
    return "\n\n".join([*lists, to_text(narrow), textwrap.fill(findings.definitions, 110)])


def markdown(findings: Findings) -> str:
    lists = _lists(findings, "### {}\n", lambda line: f"- {markdown_text(line)}")
    return (
        "\n\n".join([*lists, "### Summary", to_markdown(findings.summary).rstrip(), findings.definitions])
        + "\n"
    )


def _lists(findings: Findings, heading: str, item: Callable[[str], str]) -> list[str]:
    sections = {
        "Errors: do not trust these results": [
            f"{problem}: {error}: {detail}" for problem, error, detail, _ in findings.audit.to_numpy()
        ],
        "Verdict": [
            f"{solver}, {question.lower()}: {verdict}"
            for solver, question, _, verdict in findings.verdicts.to_numpy()
        ],
        "Cautions": [
            f"{solver}, {caution}: {detail}" for solver, caution, detail in findings.cautions.to_numpy()
        ],
        "Left out of the summary, for every method": findings.omissions,
    }
    return [
        "\n".join([heading.format(title), *map(item, _shortened(lines))])
        for title, lines in sections.items()
        if lines
    ]


def _shortened(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_LINES
    return lines if rest <= 0 else [*lines[:_MOST_LINES], f"and {rest} more, in the report's CSV files"]
