"""Every table of a report, computed once, and their head for a terminal and as Markdown."""

import textwrap

import pandas as pd

from ruscp_bench.analysis.answers.contradictions import audit
from ruscp_bench.analysis.formats import first_lines, first_rows, markdown_text, to_markdown
from ruscp_bench.analysis.statistics.conditions import cautions
from ruscp_bench.analysis.statistics.gaps import INTEGRALS
from ruscp_bench.analysis.statistics.headline import headline
from ruscp_bench.analysis.statistics.pairing import NOT_RUN, by_solver, left_out
from ruscp_bench.analysis.statistics.pitfalls import pitfalls
from ruscp_bench.analysis.statistics.speedups import speedups
from ruscp_bench.analysis.statistics.subsets import brackets, table_factors, variability, winners
from ruscp_bench.analysis.statistics.summaries import summary, unsolved, wider_summary
from ruscp_bench.analysis.statistics.verdict import verdicts
from ruscp_bench.analysis.table import only_kind
from ruscp_bench.formatting import counted

#: The tables that precede the summary as lists, where they have lines.
_LISTS = {
    "audit": "Errors: do not trust these results",
    "headlines": "Answer",
    "verdicts": "Verdict",
    "cautions": "Cautions",
    "left_out": "Left out of the summary, for every method",
}
#: The tables that follow the summary where they have lines.
_FURTHER = {"summary_wider": "Methods that ran more problems", "unsolved": "Problems that no method solved"}
#: A terminal gets the summary if it has at most this many lines, and names this many failures.
_TERMINAL_ROWS, _TERMINAL_FAILURES = 8, 3


class Findings:
    """The labelled `runs` of one `kind`, their `headlines`, the `tables` by file name, and `definitions`."""

    def __init__(
        self, runs: pd.DataFrame, trace: pd.DataFrame | None, shift: float, node_shift: float
    ) -> None:
        self.runs, self.kind = runs, only_kind(runs)
        self.tables = {
            "summary": summary(runs, trace, shift=shift, node_shift=node_shift),
            "summary_wider": wider_summary(runs, trace, shift, node_shift),
            "unsolved": unsolved(runs, trace, shift=shift),
            "audit": audit(runs),
            "verdicts": verdicts(runs, shift=shift),
            "cautions": pd.concat([cautions(runs), pitfalls(runs, shift)], ignore_index=True),
            "left_out": left_out(runs),
            "speedups": speedups(runs, shift=shift),
            "brackets": brackets(runs, shift=shift),
            "variability": variability(runs),
            **{f"by_{by}": winners(runs, by, shift=shift) for by in table_factors(runs)},
        }
        self.headlines = [headline(group) for group in by_solver(runs, shift)]
        self.definitions = (
            f"Times are shifted geometric means (shift {shift:g} s), with seeds merged first and "
            "unsolved runs counted at the time limit. 'Times faster', 'speedup' and 'time / fastest' are "
            f"plain ratios of those means. Nodes (shift {node_shift:g}) are over the runs that every "
            "method solved."
        )

    def omissions(self, but: str | None = None) -> list[str]:
        """What was left out, in a sentence for each solver, method and reason, `but` for that reason."""
        groups = self.tables["left_out"].groupby(["solver", "method", "reason"], sort=False)["problem"]
        return [
            f"{solver}, {method}: {counted(seeds, 'run')} on {counted(problems, 'problem')}: {reason}"
            for (solver, method, reason), seeds, problems in groups.agg(["size", "nunique"]).itertuples()
            if reason != but
        ]

    def caution_names(self) -> str:
        return ", ".join(self.tables["cautions"]["caution"].unique())

    def terminal_text(self) -> str:
        """Any errors, the answer, a short summary, and what the report has to add."""
        lists, summary = self._lists(), self.tables["summary"]
        parts = ["\n  ".join([f"{_LISTS['audit']}:", *lists["audit"]])] if lists["audit"] else []
        parts.append(
            "\n".join(textwrap.fill(line, 110, subsequent_indent="  ") for line in lists["headlines"])
        )
        if 0 < len(summary) <= _TERMINAL_ROWS:
            parts.append(first_rows(summary.drop(columns=list(INTEGRALS)), "summary.csv"))
        notes = ["Ratios are of shifted geometric means, on the runs that a pair shares, with 95% intervals."]
        if names := self.caution_names():
            notes.append(textwrap.fill(f"Cautions, which the report explains: {names}.", 110))
        if count := len(self.tables["left_out"]):
            failures = first_lines(self.omissions(but=NOT_RUN), "left_out.csv")
            head = f"Missing from the summary: {counted(count, 'run')}, listed in left_out.csv."
            notes.append("\n  ".join([head, *failures[:_TERMINAL_FAILURES]]))
        return "\n\n".join([*parts, "\n".join(notes)])

    def markdown(self) -> str:
        lists = [
            "\n".join([f"### {_LISTS[name]}\n", *(f"- {markdown_text(line)}" for line in lines)])
            for name, lines in self._lists().items()
            if lines
        ]
        titles = {"summary": "Summary"} | {
            name: text for name, text in _FURTHER.items() if len(self.tables[name])
        }
        tables = "\n".join(
            f"### {title}\n\n{to_markdown(self.tables[name])}" for name, title in titles.items()
        )
        return "\n\n".join([*lists, f"{tables}\n{self.definitions}\n"])

    def _lists(self) -> dict[str, list[str]]:
        errors, answers, notes = (self.tables[name].to_numpy() for name in ("audit", "verdicts", "cautions"))
        sections = {
            "audit": [": ".join(line[:3]) for line in errors],
            "headlines": self.headlines,
            "verdicts": [f"{solver}, {question.lower()}: {text}" for solver, question, _, text in answers],
            "cautions": [f"{solver}, {caution}: {detail}" for solver, caution, detail in notes],
            "left_out": self.omissions(),
        }
        files = {"headlines": "index.html"}
        return {name: first_lines(lines, files.get(name, f"{name}.csv")) for name, lines in sections.items()}
