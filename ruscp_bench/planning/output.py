"""Planning tables and pictures, for the terminal and for files."""

import csv
import io
import math
from itertools import compress
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from tabulate import tabulate

from ruscp_bench.formatting import percentage, printable, shortened
from ruscp_bench.planning.plan import Plan
from ruscp_bench.planning.simulation import Simulation
from ruscp_bench.problem import InputError
from ruscp_bench.sources.files import replacing
from ruscp_bench.sources.notices import listed
from ruscp_bench.sources.tables.write import write_table

_SHARES = ("risk", "premium")
_COVERED_SHARES = ("covered_share", "share_bound")
_COVERAGES = ("nominal", "worst_case", "min_coverage", "best_possible")
#: Longer texts are cut short in the terminal.
WIDEST = 60
#: This many chosen columns or skipped rows are printed, however few weak rows are asked for.
_FEWEST_LABELS = 20


def as_text(table: pd.DataFrame) -> str:
    lines = [list(table), *(map(_shown, table, line) for line in table.itertuples(index=False))]
    sides = ["right" if kind.kind in "if" else "left" for kind in table.dtypes]
    return tabulate(lines, tablefmt="plain", disable_numparse=True, colalign=sides)


def describe(plan: Plan, table: pd.DataFrame, simulation: Simulation | None, show: int) -> str:
    """The plan's columns, and the `show` weakest and first skipped rows of its `table`."""
    instance, problem = plan.instance, plan.problem
    parts, most = [plan.headline("columns")], max(show, _FEWEST_LABELS)
    for name, marked in (
        ("Chosen", plan.chosen),
        ("Required", problem.required),
        ("Forbidden", problem.forbidden),
    ):
        if marked.any():
            labels = [printable(shortened(label)) for label in compress(instance.columns, marked)]
            rest_of_them = f"; show={len(labels)} lists them all." if len(labels) > most else ""
            parts.append(f"{name}: {listed(labels, most)}{rest_of_them}")
    parts += [_weight_covered(plan)] if plan.shows_weight else []
    skipped = table["row"].isin(plan.skipped)
    rest = table[~skipped].drop(columns=["skipped", "best_possible"], errors="ignore")
    parts += _first_lines(rest, show) if show else []
    if skipped.any():
        parts.append("Skipped, since no allowed plan covers them:")
        titles = ["row", "weight", "alpha", "gamma", "best_possible", "worst_case"]
        parts += _first_lines(table[skipped].filter(titles), most)
    if simulation:
        low, high = simulation.interval
        which = "other " * bool(plan.skipped) if plan.budget is None else "covered "
        parts.append(
            f"With every probability varying, some {which}row falls short in "
            f"{simulation.risk:.2%} of {simulation.samples:,} scenarios "
            f"(95% interval {low:.2%} to {high:.2%})."
        )
    return "\n".join(parts)


def _weight_covered(plan: Plan) -> str:
    weight, most = plan.instance.weight, plan.best_assessment.covered_share
    return (
        f"Covered: {percentage(plan.assessment.covered_share)} of the weight, "
        f"{weight[plan.coverage.covered].sum():,.12g} of {weight.sum():,.12g}."
        + f" No budget covers more than {percentage(most)}."
        * (most < 1)
    )


def _first_lines(table: pd.DataFrame, most: int) -> list[str]:
    more = [f"... and {len(table) - most:,} more; out=FILE saves them all."] if len(table) > most else []
    return [as_text(table.head(most)), *more] if len(table) else []


def save_table(table: pd.DataFrame, path: Path) -> None:
    write_table({str(title): [plain(cell) for cell in table[title].tolist()] for title in table}, path)


def check_picture_name(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"{path}: the name of a picture must end in .png, .svg or .pdf")


def save_picture(figure: Figure, path: Path) -> None:
    with replacing(path) as scratch:
        figure.savefig(scratch, format=path.suffix.lower()[1:], dpi=130)


def plain(cell: Any) -> Any:
    """None for a missing value, and for several labels one text, which lists them as a line of CSV does."""
    if not isinstance(cell, tuple):
        return None if pd.isna(cell) else cell
    csv.writer(text := io.StringIO()).writerow(cell)
    return text.getvalue().removesuffix("\r\n")


def _shown(title: object, cell: Any) -> str:
    if (cell := plain(cell)) is None:
        return "-"
    if isinstance(cell, str):
        return printable(shortened(cell, WIDEST))
    if isinstance(cell, bool):
        return "yes" if cell else "NO"
    if title in _COVERED_SHARES:
        return percentage(cell)
    if title in _COVERAGES:
        # Rounded down, so that a near miss never looks like enough.
        return f"{math.floor(cell * 1e6 + 1e-6) / 1e6:.6f}"
    return f"{cell:.2%}" if title in _SHARES else f"{cell:.12g}"
