"""The choice of runs, and axes, ticks, legends and files, alike for every figure."""

import io
import math
import textwrap
import warnings
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from ruscp_bench.analysis.figures.styles import Style, method_styles
from ruscp_bench.analysis.statistics.means import TIME_SHIFT
from ruscp_bench.analysis.statistics.pairing import SolverRuns, by_solver
from ruscp_bench.formatting import printable
from ruscp_bench.problem import InputError

WIDTH = 9.0
INK = "#444444"
_STEPS = ((1.0, 1.5, 2.0, 3.0, 5.0, 7.0), (1.0, 2.0, 5.0), (1.0, 3.0))
_NO_DATE: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def shown_runs(
    runs: pd.DataFrame, solver: str | None, shift: float = TIME_SHIFT, *, fewest_methods: int = 1
) -> tuple[SolverRuns, dict[str, Style]]:
    """One solver's runs and the styles of its methods, of which `fewest_methods` must share a problem."""
    groups = {group.solver: group for group in by_solver(runs, shift)}
    if solver is None and len(groups) == 1:
        (solver,) = groups
    if solver not in groups:
        raise InputError(f"solver must name one of those in the table: {', '.join(groups) or '(none)'}")
    group, styles = groups[solver], method_styles(pd.concat(group.runs for group in groups.values()))
    if fewest_methods and group.common.empty:
        raise InputError("no problem has a timed run of every method")
    if len(group.methods) < fewest_methods:
        raise InputError("there is only one method")
    return group, {method: styles[method] for method in group.methods}


def panels(count: int = 1, *, height: float = 3.6, across: int = 3) -> tuple[Figure, list[Axes]]:
    """A figure with `count` axes, `across` to a line, each line `height` inches high."""
    columns, lines = min(count, across), math.ceil(count / across)
    figure = Figure(figsize=(WIDTH, height * lines), layout="constrained")
    axes = [figure.add_subplot(lines, columns, k + 1) for k in range(count)]
    for ax in axes:
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(color="#E4E4E4", linewidth=0.6)
        ax.set_axisbelow(True)
        ax.set_title("", y=1)  # a fixed height saves Matplotlib a search at every drawing
    return figure, axes


def plain(text: str, width: int = 40) -> str:
    """Users' text, wrapped, and with no dollar sign that Matplotlib would take for mathematics."""
    return textwrap.fill(printable(text), width, max_lines=3, placeholder=" ...").replace("$", r"\$")


def log_ticks(axis: Axis, *, most: int = 8, suffix: str = "") -> None:
    """Label a logarithmic axis with ordinary numbers. Call it once the limits are set."""
    low, high = sorted(axis.get_view_interval())
    decades = math.log10(high / low)
    if decades < 0.7:
        axis.set_major_locator(MaxNLocator(min(most, 5), steps=[1, 2, 5, 10]))
    else:
        steps = next((steps for steps in _STEPS if len(steps) * decades <= most), (1.0,))
        axis.set_major_locator(LogLocator(subs=steps, numticks=most + 2))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}{suffix}"))


def method_legend(figure: Figure, styles: dict[str, Style], **without: Any) -> None:
    """A legend of methods; ``ls=""`` or ``marker=""`` leaves out what the figure does not use."""
    keys = [{"color": colour, "ls": dash, "marker": marker} for colour, dash, marker in styles.values()]
    legend(figure, [Line2D([], [], lw=2, **key | without) for key in keys], list(styles))


def legend(figure: Figure, handles: "list[Line2D]", names: list[str]) -> None:
    """A legend below the axes, which makes the figure taller rather than hiding a curve."""
    labels = [plain(name, 48) for name in names]
    longest = max(len(line) for label in labels for line in label.splitlines() or [""])
    columns = max(1, min(len(labels), 120 // (longest + 9)))
    depth = max(label.count("\n") + 1 for label in labels)
    figure.set_figheight(figure.get_figheight() + 0.22 * depth * math.ceil(len(labels) / columns))
    figure.legend(
        handles, labels, loc="outside lower center", ncols=columns, frameon=False, handlelength=3, fontsize=9
    )


def rendered(figure: Figure, extension: str) -> bytes:
    """The figure as a file. The same figure gives the same bytes, and a PDF has no Type 3 font."""
    buffer = io.BytesIO()
    with matplotlib.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "ruscp"}), warnings.catch_warnings():
        # A label in a script that the font lacks shows as boxes here, and in full in the tables.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if (engine := figure.get_layout_engine()) is not None:
            # While a figure has a layout engine, every file costs a layout and a second drawing.
            engine.execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(buffer, format=extension, dpi=130, metadata=_NO_DATE.get(extension))
    return buffer.getvalue()
