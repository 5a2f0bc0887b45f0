"""The price of robustness."""

import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ruscp_bench.analysis.answers.objectives import proven_optima
from ruscp_bench.analysis.figures.canvas import INK, legend, panels
from ruscp_bench.analysis.table import label_runs, of_kind
from ruscp_bench.problem import InputError
from ruscp_bench.problem.kinds import COVERING

#: Problems that agree in these differ in gamma alone.
_SERIES = ["instance", "uncertainty", "uncertainty_options", "uncertainty_seed", "n_pairs", "alpha"]
_CONDITIONS = ["require", "forbid"]
# Grey, with a marker for each instance, because colours stand for methods.
_MARKERS = "os^Dv<>PX*"
_MOST_ALPHAS = 6


def plot_price(runs: pd.DataFrame) -> Figure:
    """How the proven optimum of each instance rises with gamma.

    Parameters
    ----------
    runs
        The runs table. Runs with a budget are left out, since their optimum is not a cost.

    Returns
    -------
    A figure with a panel for each of the six most frequent values of alpha.
    """
    prices = _prices(of_kind(label_runs(runs), COVERING))
    if prices.empty:
        raise InputError("no instance was solved at two values of gamma with the same alpha and no budget")
    prices["title"] = [f"alpha {alpha:g}".replace("nan", "per row") for alpha in prices["alpha"]]
    titles = sorted(prices["title"].value_counts().index[:_MOST_ALPHAS])
    instances = sorted(set(prices["instance"]))
    markers = dict(zip(instances, _MARKERS, strict=False)) if len(instances) <= len(_MARKERS) else {}
    top = max(prices["price"].max(), 0.01)
    figure, axes = panels(len(titles), height=3.4)
    for ax, title in zip(axes, titles, strict=True):
        panel = prices[prices["title"] == title]
        lines = [line.to_numpy() for _, line in panel[["gamma", "price"]].groupby(panel["series"])]
        ax.add_collection(LineCollection(lines, color=INK, lw=0.9, alpha=1 if markers else 0.35))
        for instance, marker in markers.items():
            own = panel[panel["instance"] == instance]
            ax.plot(own["gamma"], own["price"], color=INK, ls="", marker=marker, mfc="white")
        ax.autoscale_view()
        ax.set(xlabel="gamma", ylim=(-0.04 * top, 1.06 * top))
        ax.set_title(title, fontsize=11)
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        ax.yaxis.set_major_formatter(PercentFormatter(1))
    base, *others = set(prices["base_gamma"])
    axes[0].set_ylabel("extra cost over " + ("the line's first gamma" if others else f"gamma {base:g}"))
    if markers:
        keys = [Line2D([], [], color=INK, marker=marker, mfc="white", lw=0.9) for marker in markers.values()]
        legend(figure, keys, instances)
    return figure


def _prices(runs: pd.DataFrame) -> pd.DataFrame:
    """The `price` of each `series` and gamma: by what share its optimum exceeds that at `base_gamma`."""
    # Which rows are skipped depends on gamma, so such optima are not prices of one demand.
    runs = runs[~(runs["rows_skipped"] > 0)].replace({name: {"[]": ""} for name in _CONDITIONS})
    numbers = runs.groupby([name for name in _SERIES + _CONDITIONS if name in runs], dropna=False).ngroup()
    table = runs.assign(optimum=proven_optima(runs), series=numbers).dropna(subset=["optimum", "gamma"])
    # Two files of one name would give two problems at one gamma, and a line through them would mislead.
    problems = table.groupby(["series", "gamma"])["problem_hash"].transform("nunique")
    table = table[~table["series"].isin(table.loc[problems > 1, "series"])]
    keys = ["series", "instance", "alpha", "gamma"]
    lines = table.groupby(keys, dropna=False)["optimum"].min().reset_index()
    series = lines.groupby("series")
    base = series["optimum"].transform("first")
    lines = lines.assign(base_gamma=series["gamma"].transform("first"), price=lines["optimum"] / base - 1)
    return lines[(series["gamma"].transform("size") > 1) & (base > 0)]
