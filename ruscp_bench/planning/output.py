"""Planning tables and pictures, for the terminal and for files."""

import csv
import io
import math
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from tabulate import tabulate

from ruscp_bench.formatting import printable
from ruscp_bench.problem import InputError
from ruscp_bench.sources.files import replacing
from ruscp_bench.sources.tables.write import write_table

_SHARES = ("risk", "premium")
_COVERAGES = ("nominal", "worst_case", "min_coverage")
_WIDEST = 60


def as_text(table: pd.DataFrame) -> str:
    lines = [list(table), *(map(_shown, table, line) for line in table.itertuples(index=False))]
    sides = ["right" if kind.kind in "if" else "left" for kind in table.dtypes]
    return tabulate(lines, tablefmt="plain", disable_numparse=True, colalign=sides)


def save_table(table: pd.DataFrame, path: Path) -> None:
    write_table({str(title): [_plain(cell) for cell in table[title].tolist()] for title in table}, path)


def check_picture_name(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"{path}: the name of a picture must end in .png, .svg or .pdf")


def save_picture(figure: Figure, path: Path) -> None:
    with replacing(path) as scratch:
        figure.savefig(scratch, format=path.suffix.lower()[1:], dpi=130)


def _plain(cell: Any) -> Any:
    """None for a missing value, and for several labels one text, which lists them as a line of CSV does."""
    if not isinstance(cell, tuple):
        return None if pd.isna(cell) else cell
    csv.writer(text := io.StringIO()).writerow(cell)
    return text.getvalue().removesuffix("\r\n")


def _shown(title: object, cell: Any) -> str:
    if (cell := _plain(cell)) is None:
        return "-"
    if isinstance(cell, str):
        return printable(cell if len(cell) <= _WIDEST else cell[: _WIDEST - 3] + "...")
    if isinstance(cell, bool):
        return "yes" if cell else "NO"
    if title in _COVERAGES:
        # Rounded down, so that a near miss never looks like enough.
        return f"{math.floor(cell * 1e6 + 1e-6) / 1e6:.6f}"
    return f"{cell:.2%}" if title in _SHARES else f"{cell:.12g}"
