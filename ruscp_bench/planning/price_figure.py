"""The price of robustness, and what a budget buys, as pictures."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

# Okabe and Ito's colours, which colour-blind readers can tell apart; the markers differ too.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^DvP"
_PANELS = {"cost": "Cost", "sites": "Sites", "risk": "Simulated risk that some place falls short"}
#: The share of a panel's height that each alpha's marks for missing plans take.
_LANE = 0.06


def plot_price(table: pd.DataFrame, title: str = "Price of robustness") -> Figure:
    """Cost, sites and simulated risk against gamma, a line per alpha.

    Parameters
    ----------
    table, title
        The result of `price_of_robustness`, and the heading.

    Returns
    -------
    A Matplotlib figure.
    """
    panels = [column for column in _PANELS if column != "risk" or table["risk"].notna().any()]
    figure = Figure(figsize=(3.9 * len(panels), 4.2), layout="constrained")
    figure.suptitle(title, parse_math=False)
    gammas = sorted(set(table["gamma"]))
    for axes, column in zip(figure.subplots(1, len(panels)), panels, strict=True):
        _draw_panel(axes, table, column)
        axes.set(xlabel="gamma", xlim=(gammas[0] - 0.4, gammas[-1] + 0.4))
        axes.set_title(_PANELS[column], fontsize=10)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        if column == "risk":
            axes.yaxis.set_major_formatter(PercentFormatter(1))
    _add_legend(figure, table)
    return figure


def _draw_panel(axes: Axes, table: pd.DataFrame, column: str) -> None:
    lanes = sorted(set(table["alpha"][table["cost"].isna()]))
    for k, alpha in enumerate(sorted(set(table["alpha"]))):
        lines = table[table["alpha"] == alpha]
        colour, marker = _COLOURS[k % len(_COLOURS)], _MARKERS[k % len(_MARKERS)]
        x, y = lines["gamma"].to_numpy(), lines[column].to_numpy(float, na_value=np.nan)
        proven, infeasible = lines["status"] == "optimal", lines["status"] == "infeasible"
        axes.plot(x, y, color=colour, marker=marker, label=f"alpha = {alpha:.10g}", clip_on=False)
        axes.plot(x[~proven], y[~proven], marker, color=colour, markerfacecolor="white")
        if alpha in lanes:
            height = 1 - _LANE * (len(lanes) - lanes.index(alpha) - 0.3)
            for absent, sign in ((infeasible, "x"), (lines["cost"].isna() & ~infeasible, "$?$")):
                above = np.full(absent.sum(), height)
                axes.scatter(
                    x[absent], above, color=colour, marker=sign, transform=axes.get_xaxis_transform()
                )
    highest = float(np.nanmax(table[column].to_numpy(float, na_value=np.nan), initial=0))
    top = 1.08 * (highest or (0.01 if column == "risk" else 1))
    # The marks stand in a shaded band above the scale, so that nobody reads a value off them.
    axes.set_ylim(0, top / max(1 - _LANE * (len(lanes) + 0.4 * bool(lanes)), 0.2))
    axes.axhspan(top, axes.get_ylim()[1], color="0.94", linewidth=0, zorder=0)
    ticks = MaxNLocator(6, integer=column == "sites", steps=[1, 2, 5, 10]).tick_values(0, top)
    axes.set_yticks([tick for tick in ticks if tick <= top])
    axes.grid(axis="y", color="0.9")
    axes.spines[["top", "right"]].set_visible(False)


def _add_legend(figure: Figure, table: pd.DataFrame) -> None:
    handles = figure.axes[0].get_legend_handles_labels()[0]
    infeasible, planless = table["status"] == "infeasible", table["cost"].isna()
    for shown, marker, label in (
        (infeasible, "x", "infeasible"),
        (~planless & (table["status"] != "optimal"), "o", "not proven cheapest"),
        (planless & ~infeasible, "$?$", "no plan found"),
    ):
        if shown.any():
            handles.append(Line2D([], [], color="0.3", marker=marker, mfc="white", ls="", label=label))
    figure.legend(handles=handles, loc="outside lower center", ncols=min(len(handles), 5), frameon=False)


def plot_budget(table: pd.DataFrame, title: str) -> Figure:
    """The alpha that a budget reaches against gamma, from `alpha_for_budget`."""
    figure = Figure(figsize=(5, 4.2), layout="constrained")
    figure.suptitle(title, parse_math=False)
    axes, gamma = figure.subplots(), table["gamma"]
    axes.plot(gamma, table["alpha"], color=_COLOURS[0], marker="o", label="reached")
    if (undecided := table["alpha_bound"] > table["alpha"].fillna(0)).any():
        axes.plot(gamma[undecided], table["alpha_bound"][undecided], "v", color="0.5", label="not ruled out")
    if (absent := table["alpha"].isna()).any():
        floor = axes.get_xaxis_transform()
        axes.plot(gamma[absent], [0.03] * absent.sum(), "x", color="0.3", transform=floor, label="no plan")
    axes.set(xlabel="gamma", ylabel="alpha", xlim=(gamma.min() - 0.4, gamma.max() + 0.4))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.ticklabel_format(useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    return figure


def plot_tradeoff(table: pd.DataFrame, title: str) -> Figure:
    """The share covered against the budget, a curve for each gamma, from `tradeoff`."""
    figure = Figure(figsize=(6.5, 4.6), layout="constrained")
    figure.suptitle(title, parse_math=False)
    axes = figure.subplots()
    for k, (gamma, lines) in enumerate(table.groupby("gamma")):
        colour, marker = _COLOURS[k % len(_COLOURS)], _MARKERS[k % len(_MARKERS)]
        x, y, unproven = lines["budget"], lines["covered_share"], lines["status"] != "optimal"
        axes.plot(x, y, color=colour, marker=marker, label=f"gamma = {gamma}")
        axes.plot(x[unproven], y[unproven], marker, color=colour, markerfacecolor="white")
    if (table["covered_share"].notna() & (table["status"] != "optimal")).any():
        axes.plot([], [], "o", color="0.3", markerfacecolor="white", label="not proven best")
    if len(absent := table["budget"][table["covered_share"].isna()]):
        axes.plot(absent, np.zeros(len(absent)), "x", color="0.3", label="no plan")
    axes.set(xlabel="budget", ylabel="share of the weight covered", ylim=(-0.03, 1.03))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.grid(axis="y", color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure
