"""A table as CSV, Markdown, LaTeX or plain text, with users' labels kept as text in each."""

import re

import pandas as pd

from ruscp_bench.formatting import number, printable
from ruscp_bench.sources.tables.formula_guard import guarded

_PERCENT = {"gap", "final_gap", "root_gap", "price"}
_EXACT = {"alpha", "gamma", "seed", "cpu_count", "parallel_jobs", "threads", "time_limit", "gap_limit"}
_HEADINGS = {
    "sgm_seconds": "time (s)",
    "sgm_ratio": "time / fastest",
    "sgm_nodes": "nodes",
    "primal_integral": "primal int.",
    "primal_dual_integral": "p-d int.",
    "p_value": "p",
}
_LATEX = {
    **{char: "\\" + char for char in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # Bare, these would be read as options of the line break before them.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}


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
    numeric = numeric_columns(table)
    header, *lines = (
        [cell if right else markdown_text(cell) for cell, right in zip(line, numeric, strict=True)]
        for line in _lines(table)
    )
    rule = ["---:" if right else "---" for right in numeric]
    return "".join(f"| {' | '.join(line)} |\n" for line in (header, rule, *lines))


def markdown_text(text: str) -> str:
    """Escape what Markdown would act on. An underscore inside a word is inert, and stays readable."""
    return re.sub(r"[\\`*\[\]<>|&~$#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(text))


def to_latex(table: pd.DataFrame) -> str:
    """A ``tabular`` that needs the booktabs package."""
    header, *lines = (" & ".join(map(_latex_text, line)) + r" \\" for line in _lines(table))
    alignment = "".join("r" if right else "l" for right in numeric_columns(table))
    start = rf"\begin{{tabular}}{{{alignment}}}"
    return "\n".join([start, r"\toprule", header, r"\midrule", *lines, r"\bottomrule", r"\end{tabular}", ""])


def to_text(table: pd.DataFrame) -> str:
    lines = _lines(table)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    layout = list(zip(widths, numeric_columns(table), strict=True))
    return "\n".join(
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width)
            for cell, (width, right) in zip(line, layout, strict=True)
        ).rstrip()
        for line in lines
    )


def _lines(table: pd.DataFrame) -> list[list[str]]:
    shown = displayed(table)
    return [list(shown.columns), *shown.to_numpy().tolist()]


def _latex_text(text: str) -> str:
    return "".join(_LATEX.get(char, char) for char in text)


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
