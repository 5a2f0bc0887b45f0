"""The price of robustness: the cost, sites and simulated risk of a cheapest plan for each alpha and gamma.

With budget, it finds instead the highest alpha that the budget reaches for every row, at each gamma. To keep
alpha and cover as much as a budget allows, use tradeoff, or budget= on a run.
The folder out gets price.csv and its plot. Where there are coordinates, it gets a picture of each plan too.
"""

import sys
from dataclasses import MISSING, dataclass, replace
from pathlib import Path
from typing import Literal

import pandas as pd
from matplotlib.figure import Figure

from ruscp_bench.cli.keys import key
from ruscp_bench.formatting import counted
from ruscp_bench.planning import alpha_for_budget, plot_price, price_of_robustness
from ruscp_bench.planning.budget import DEFAULT_PRECISION, with_skipped_rows_fixed
from ruscp_bench.planning.output import WIDEST, as_text, save_picture, save_table
from ruscp_bench.planning.plan import Plan
from ruscp_bench.planning.plan_figure import draw_plan
from ruscp_bench.planning.price_figure import plot_budget
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.problem import DEFAULT_ALPHA
from ruscp_bench.runs.solve import DEFAULT_FORMULATION
from ruscp_bench.sources import Coordinates, load_instance
from ruscp_bench.sources.files import check_writable, refuse_overwriting
from ruscp_bench.sources.load import load_coordinates
from ruscp_bench.sources.lookup import find_instance
from ruscp_bench.sources.notices import printing_notes, some

_RESULTS = ("optimal", "time_limit", "infeasible")
_SETTINGS = ("solver", "formulation", "time_limit", "samples", "seed", "require", "forbid", "uncoverable")


@dataclass(frozen=True)
class Options:
    instance: str = key("a name or a path", MISSING)
    alpha: tuple[float, ...] | None = key(f"the values to try ({DEFAULT_ALPHA})")
    gamma: tuple[int, ...] = key("the values to try", (0, 1, 2, 3))
    budget: float | None = key("the most that a plan may cost; alpha then only says which rows to skip")
    precision: float | None = key(f"with budget: the step between the alphas tried ({DEFAULT_PRECISION})")
    require: tuple[str, ...] = key("the labels of columns that every plan must choose", ())
    forbid: tuple[str, ...] = key("the labels of columns that no plan may choose", ())
    uncoverable: Literal["infeasible", "skip"] = key("skip: leave out rows that no plan covers", "infeasible")
    out: Path = key("the folder for the table and the pictures", Path("price"))
    format: Literal["png", "svg", "pdf"] = key("png, svg or pdf", "png")
    coordinates: Path | None = key("for pictures of the plans (NAME.coordinates.csv beside the instance)")
    site_label: str | None = key("the header of the sites' labels in coordinates, if two could be")
    demand_label: str | None = key("the same for the places' labels")
    samples: int = key("scenarios to simulate for each plan; 0 for none", 10_000)
    seed: int = key("of the simulation", 0)
    uncertainty: str = key("for a file without probabilities", "uniform")
    solver: str = key("scip, highs or gurobi", "scip")
    formulation: str = key("as for run", DEFAULT_FORMULATION)
    time_limit: float = key("seconds for each solve", 60)


def main(options: Options) -> int:
    path, saved = find_instance(options.instance), options.out / "price.csv"
    instance = load_instance(path, options.uncertainty)
    with printing_notes():
        coordinates = load_coordinates(
            path, instance, options.coordinates, options.demand_label, options.site_label
        )
    refuse_overwriting(saved, path, options.coordinates)
    check_writable(saved)
    table, figure = _prices(instance, options) if options.budget is None else _budget(instance, options)
    for line in table.to_dict("records"):
        setting = f"alpha={line['alpha']} " * (options.budget is None) + f"gamma={line['gamma']}"
        if line["skipped"]:
            print(f"{setting}: skipped {some(line['skipped'])}")
        if pd.notna(line["message"]):
            print(f"{setting}: {line['message']}")
    if (
        any(len(",".join(columns)) > WIDEST for columns in table["columns"])
        or table["rows_skipped"].max() > 8
    ):
        print(f"{saved} has each plan's full lists of columns and of skipped rows.")
    save_table(table, saved)
    save_picture(figure, plot := saved.with_suffix(f".{options.format}"))
    print(f"Wrote {saved} and {plot}.")
    if coordinates and (drawn := _draw_plans(instance, table, coordinates, options)):
        print(f"Drew {counted(drawn, 'plan')} as {options.out / 'plan_alpha*_gamma*'}.{options.format}.")
    return exit_status(table)


def exit_status(table: pd.DataFrame) -> int:
    """1 if a solve of the table failed. One that was interrupted interrupts the command too."""
    if (table["status"] == "interrupted").any():
        raise KeyboardInterrupt
    if failed := int((~table["status"].isin(_RESULTS)).sum()):
        print(f"error: {failed} of {len(table)} settings could not be solved", file=sys.stderr)
    return int(failed > 0)


def _prices(instance: Instance, options: Options) -> tuple[pd.DataFrame, Figure]:
    if options.precision is not None:
        raise InputError("precision applies only together with budget=...")
    alphas = (DEFAULT_ALPHA,) if options.alpha is None else options.alpha
    settings = {name: getattr(options, name) for name in _SETTINGS}
    table = price_of_robustness(instance, alphas, options.gamma, **settings)
    print(as_text(table[["alpha", "gamma", "status", "cost", "sites", "premium", "risk", "columns"]]))
    return table, plot_price(table, f"{instance.name}: the price of robustness")


def _budget(instance: Instance, options: Options) -> tuple[pd.DataFrame, Figure]:
    if options.alpha is not None and (options.uncoverable != "skip" or len(options.alpha) != 1):
        raise InputError(
            "with budget, alpha is the result. One alpha may be given with uncoverable=skip, "
            "to skip the rows that cannot reach it. To cover the most at a given alpha, use tradeoff"
        )
    assert options.budget is not None
    precision = DEFAULT_PRECISION if options.precision is None else options.precision
    settings = {name: getattr(options, name) for name in _SETTINGS}
    table = alpha_for_budget(
        instance,
        options.budget,
        options.gamma,
        precision=precision,
        skip_alpha=_skip_alpha(options),
        **settings,
    )
    print(f"The highest alpha for a budget of {options.budget:,.12g}, to a precision of {precision:g}:")
    print(as_text(table[["gamma", "alpha", "status", "cost", "sites", "risk", "columns"]]))
    print("Every row must reach that alpha. To keep alpha and cover the most, use tradeoff or run budget=.")
    return table, plot_budget(table, f"{instance.name}: what a budget of {options.budget:,.12g} buys")


def _skip_alpha(options: Options) -> float:
    return options.alpha[0] if options.alpha else DEFAULT_ALPHA


def _draw_plans(instance: Instance, table: pd.DataFrame, coordinates: Coordinates, options: Options) -> int:
    for alpha, gamma, columns in zip(table["alpha"], table["gamma"], table["columns"], strict=True):
        path = options.out / f"plan_alpha{alpha}_gamma{gamma}.{options.format}"
        plan = Plan(instance, columns, alpha, gamma, options.require, options.forbid, options.uncoverable)
        if not columns:
            path.unlink(missing_ok=True)  # an earlier picture would show a plan where there is none
            continue
        if options.budget is not None:
            plan = replace(with_skipped_rows_fixed(replace(plan, alpha=_skip_alpha(options))), alpha=alpha)
        save_picture(draw_plan(plan, coordinates), path)
    return sum(map(bool, table["columns"]))
