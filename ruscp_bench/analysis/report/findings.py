"""Every table of a report, computed once, and their head for a terminal and as Markdown."""

import textwrap
from collections.abc import Callable

import pandas as pd

from ruscp_bench.analysis.answers.contradictions import audit
from ruscp_bench.analysis.formats import first_lines, first_rows, markdown_text, to_markdown
from ruscp_bench.analysis.statistics.conditions import cautions
from ruscp_bench.analysis.statistics.gaps import INTEGRALS
from ruscp_bench.analysis.statistics.pairing import left_out
from ruscp_bench.analysis.statistics.speedups import speedups
from ruscp_bench.analysis.statistics.subsets import brackets, table_factors, variability, winners
from ruscp_bench.analysis.statistics.summaries import summary, unsolved, wider_summary
from ruscp_bench.analysis.statistics.verdict import verdicts
from ruscp_bench.analysis.table import only_kind
from ruscp_bench.formatting import counted

#: The tables that precede the summary as lists, where they have lines.
_LISTS = {
    "audit": "Errors: do not trust these results",
    "verdicts": "Verdict",
    "cautions": "Cautions",
    "left_out": "Left out of the summary, for every method",
}
#: The tables that follow the summary where they have lines.
_FURTHER = {"summary_wider": "Methods that ran more problems", "unsolved": "Problems that no method solved"}


class Findings:
    """The labelled `runs` of one `kind`, the `tables` by their files' names, and their `definitions`."""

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
            "cautions": cautions(runs),
            "left_out": left_out(runs),
            "speedups": speedups(runs, shift=shift),
            "brackets": brackets(runs, shift=shift),
            "variability": variability(runs),
            **{f"by_{by}": winners(runs, by, shift=shift) for by in table_factors(runs)},
        }
        self.definitions = (
            f"Times are shifted geometric means (shift {shift:g} s), with seeds merged first and "
            "unsolved runs counted at the time limit. 'Times faster', 'speedup' and 'time / fastest' are "
            f"plain ratios of those means. Nodes (shift {node_shift:g}) are over the runs that every "
            "method solved."
        )

    def omissions(self) -> list[str]:
        """What was left out, in a sentence for each solver, method and reason."""
        groups = self.tables["left_out"].groupby(["solver", "method", "reason"], sort=False)["problem"]
        return [
            f"{solver}, {method}: {counted(seeds, 'run')} on {counted(problems, 'problem')}: {reason}"
            for (solver, method, reason), seeds, problems in groups.agg(["size", "nunique"]).itertuples()
        ]

    def terminal_text(self) -> str:
        lists = self._lists("{}:", lambda line: f"  {line}")
        texts = [self._narrow("summary")]
        texts += [f"{title}:\n{self._narrow(name)}" for name, title in self._further()]
        return "\n\n".join([*lists, *texts, textwrap.fill(self.definitions, 110)])

    def markdown(self) -> str:
        lists = self._lists("### {}\n", lambda line: f"- {markdown_text(line)}")
        titles = [("summary", "Summary"), *self._further()]
        tables = "\n".join(f"### {title}\n\n{to_markdown(self.tables[name])}" for name, title in titles)
        return "\n\n".join([*lists, f"{tables}\n{self.definitions}\n"])

    def _further(self) -> list[tuple[str, str]]:
        return [(name, title) for name, title in _FURTHER.items() if len(self.tables[name])]

    def _narrow(self, name: str) -> str:
        table = self.tables[name].drop(columns=[] if name == "unsolved" else list(INTEGRALS))
        return first_rows(table, f"{name}.csv")

    def _lists(self, heading: str, item: Callable[[str], str]) -> list[str]:
        errors, answers, notes = (self.tables[name].to_numpy() for name in ("audit", "verdicts", "cautions"))
        sections = {
            "audit": [": ".join(line[:3]) for line in errors],
            "verdicts": [f"{solver}, {question.lower()}: {text}" for solver, question, _, text in answers],
            "cautions": [f"{solver}, {caution}: {detail}" for solver, caution, detail in notes],
            "left_out": self.omissions(),
        }
        return [
            "\n".join([heading.format(_LISTS[name]), *map(item, first_lines(lines, f"{name}.csv"))])
            for name, lines in sections.items()
            if lines
        ]
