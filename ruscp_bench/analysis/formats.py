"""A table as CSV, Markdown, LaTeX or plain text, with users' labels kept as text in each."""

import re
from collections.abc import Callable, Sequence

import pandas as pd
from tabulate import tabulate

from ruscp_bench.formatting import number, printable, shortened
from ruscp_bench.sources.tables.formula_guard import guarded

#: What a summary shows of a list or a table, and of one of its lines.
_MOST_LINES, _WIDEST_LINE = 20, 600
_PERCENT = {"final_gap", "primal_gap", "root_gap", "lp_gap"}
_EXACT = {"alpha", "gamma", "seed", "cpu_count", "parallel_jobs", "threads", "time_limit", "gap_limit"}
_HEADINGS = {
    "sgm_seconds": "time (s)",
    "sgm_ratio": "time / fastest",
    "sgm_nodes": "nodes",
    "primal_integral": "primal int.",
    "primal_dual_integral": "p-d int.",
    "p_value": "p",
    "lp_gap": "LP gap",
}
#: What tabulate leaves unescaped. Bare brackets and stars would be read as options of a line break.
_LATEX = str.maketrans({"|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"})


def displayed(table: pd.DataFrame) -> pd.DataFrame:
    """The table as a person reads it: rounded numbers, percentages and short headings, all as text."""
    cells = {
        _HEADINGS.get(name, name.replace("_", " ")): [_cell(name, value) for value in table[name].tolist()]
        for name in table.columns
    }
    return pd.DataFrame(cells, dtype=object)


def numeric_columns(table: pd.DataFrame) -> list[bool]:
    return [pd.api.types.is_numeric_dtype(table[name]) for name in table.columns]


def to_csv(table: pd.DataFrame) -> str:
    """Numbers in full. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    safe = table.map(lambda value: guarded(value) if isinstance(value, str) else value)
    return safe.to_csv(index=False, lineterminator="\r\n")


def to_markdown(table: pd.DataFrame) -> str:
    safe = table.map(lambda value: markdown_text(value) if isinstance(value, str) else value)
    return _tabulated(safe, "pipe") + "\n"


def markdown_text(text: str) -> str:
    """Escape what Markdown would act on. An underscore inside a word is inert, and stays readable."""
    return re.sub(r"[\\`*\[\]<>|&~$#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(text))


def to_latex(table: pd.DataFrame) -> str:
    """A ``tabular`` that needs the booktabs package."""
    return _tabulated(table, "latex_booktabs").translate(_LATEX) + "\n"


def to_text(table: pd.DataFrame) -> str:
    return _tabulated(table, "plain")


def first_lines(lines: Sequence[str], place: str) -> list[str]:
    """The first few lines of a summary, each of bounded length, and how many more there are in `place`."""
    shown = [shortened(printable(line), _WIDEST_LINE, f"(see {place})") for line in lines[:_MOST_LINES]]
    return shown + _more(len(lines) - len(shown), place)


def first_rows(table: pd.DataFrame, place: str, write: Callable[[pd.DataFrame], str] = to_text) -> str:
    """Likewise for a table, in the format of `write`."""
    head = table.head(2 * _MOST_LINES)
    head = head.map(lambda value: shortened(value, _WIDEST_LINE // 4) if isinstance(value, str) else value)
    return "\n".join([write(head), *_more(len(table) - len(head), place)])


def _more(count: int, place: str) -> list[str]:
    return [f"and {count:,} more, in {place}"] if count else []


def _tabulated(table: pd.DataFrame, style: str) -> str:
    shown, sides = displayed(table), ["right" if right else "left" for right in numeric_columns(table)]
    lines = [list(shown.columns), *shown.to_numpy().tolist()]
    # tabulate pads headings, too widely for a terminal, and would read a label such as 1e3 as a number.
    headers = () if style == "plain" else "firstrow"
    return tabulate(lines, headers, style, colalign=sides, disable_numparse=True)


def _cell(column: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return "-" if value is None else printable(str(value))
    if pd.isna(value):
        return "-"
    if column in _PERCENT:
        return f"{value:.2%}"
    return f"{value:.10g}" if column in _EXACT else number(value)
