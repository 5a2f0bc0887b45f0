"""The price of robustness: the cost, sites and simulated risk of a cheapest plan for each alpha and gamma.

The folder out gets price.csv and its plot. Where there are coordinates, it gets a picture of each plan too.
"""

import sys
from dataclasses import MISSING, dataclass
from pathlib import Path
from typing import Literal

import pandas as pd

from ruscp_bench.cli.recipes import key
from ruscp_bench.formatting import counted
from ruscp_bench.planning import plot_plan, plot_price, price_of_robustness
from ruscp_bench.planning.output import as_text, save_picture, save_table
from ruscp_bench.problem import Instance
from ruscp_bench.problem.problem import DEFAULT_ALPHA
from ruscp_bench.runs.solve import DEFAULT_FORMULATION
from ruscp_bench.sources import Coordinates, load_instance, read_coordinates
from ruscp_bench.sources.files import check_writable, refuse_overwriting
from ruscp_bench.sources.load import load_coordinates
from ruscp_bench.sources.lookup import find_instance

_RESULTS = ("optimal", "time_limit", "infeasible")
_SETTINGS = ("solver", "formulation", "time_limit", "samples", "seed")


@dataclass(frozen=True)
class Options:
    instance: str = key("a name or a path", MISSING)
    alpha: tuple[float, ...] = key("the values to try", (DEFAULT_ALPHA,))
    gamma: tuple[int, ...] = key("the values to try", (0, 1, 2, 3))
    out: Path = key("the folder for the table and the pictures", Path("price"))
    format: Literal["png", "svg", "pdf"] = key("png, svg or pdf", "png")
    coordinates: Path | None = key("for pictures of the plans (NAME.coordinates.csv beside the instance)")
    samples: int = key("scenarios to simulate for each plan; 0 for none", 10_000)
    seed: int = key("of the simulation", 0)
    uncertainty: str = key("for a file without probabilities", "uniform")
    solver: str = key("scip or gurobi", "scip")
    formulation: str = key("as for run", DEFAULT_FORMULATION)
    time_limit: float = key("seconds for each setting", 60)


def main(options: Options) -> int:
    path, saved = find_instance(options.instance), options.out / "price.csv"
    instance = load_instance(path, options.uncertainty)
    coordinates = read_coordinates(options.coordinates) if options.coordinates else load_coordinates(path)
    refuse_overwriting(saved, path, options.coordinates)
    check_writable(saved)
    settings = {name: getattr(options, name) for name in _SETTINGS}
    table = price_of_robustness(instance, options.alpha, options.gamma, **settings)
    print(as_text(table[["alpha", "gamma", "status", "cost", "sites", "premium", "risk", "columns"]]))
    for line in table[table["message"].notna()].itertuples():
        print(f"alpha={line.alpha!s} gamma={line.gamma!s}: {line.message!s}")
    save_table(table, saved)
    plot = saved.with_suffix(f".{options.format}")
    save_picture(plot_price(table, f"{instance.name}: the price of robustness"), plot)
    print(f"Wrote {saved} and {plot}.")
    if coordinates and (drawn := _draw_plans(instance, table, coordinates, options)):
        print(f"Drew {counted(drawn, 'plan')} as {options.out / 'plan_alpha*_gamma*'}.{options.format}.")
    if (table["status"] == "interrupted").any():
        raise KeyboardInterrupt
    if failed := int((~table["status"].isin(_RESULTS)).sum()):
        print(f"error: {failed} of {len(table)} settings could not be solved", file=sys.stderr)
    return int(failed > 0)


def _draw_plans(instance: Instance, table: pd.DataFrame, coordinates: Coordinates, options: Options) -> int:
    for alpha, gamma, columns in zip(table["alpha"], table["gamma"], table["columns"], strict=True):
        path = options.out / f"plan_alpha{alpha}_gamma{gamma}.{options.format}"
        if columns:
            save_picture(plot_plan(instance, columns, coordinates, alpha=alpha, gamma=gamma), path)
        else:
            path.unlink(missing_ok=True)  # an earlier picture would show a plan where there is none
    return int(table["cost"].notna().sum())
