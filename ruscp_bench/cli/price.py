"""The price of robustness: the cost, sites and simulated risk of a cheapest plan for each alpha and gamma.

The folder out gets price.csv and its plot. Where there are coordinates, it gets a picture of each plan too.
"""

import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import pandas as pd

from ruscp_bench.planning import plot_plan, plot_price, price_of_robustness
from ruscp_bench.planning.saving import save_picture, save_table
from ruscp_bench.planning.terminal import as_text
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.problem import DEFAULT_ALPHA
from ruscp_bench.runs.solve import DEFAULT_FORMULATION
from ruscp_bench.sources import Coordinates, load_instance, read_coordinates
from ruscp_bench.sources.files import check_writable, refuse_overwriting
from ruscp_bench.sources.lookup import find_instance
from ruscp_bench.sources.travel.coordinates import find_coordinates

_RESULTS = ("optimal", "time_limit", "infeasible")


@dataclass(frozen=True)
class Options:
    instance: str = field(metadata={"help": "a name or a path"})
    alpha: list[float] = field(
        default_factory=lambda: [DEFAULT_ALPHA], metadata={"help": "the values to try"}
    )
    gamma: list[int] = field(default_factory=lambda: [0, 1, 2, 3], metadata={"help": "the values to try"})
    out: Path = field(default=Path("price"), metadata={"help": "the folder for the table and the pictures"})
    format: Literal["png", "svg", "pdf"] = field(default="png", metadata={"help": "png, svg or pdf"})
    coordinates: Path | None = field(
        default=None,
        metadata={"help": "for pictures of the plans (NAME.coordinates.csv beside the instance)"},
    )
    samples: int = field(default=10_000, metadata={"help": "scenarios to simulate for each plan; 0 for none"})
    seed: int = field(default=0, metadata={"help": "of the simulation"})
    uncertainty: str = field(default="uniform", metadata={"help": "for a file without probabilities"})
    solver: str = field(default="scip", metadata={"help": "scip or gurobi"})
    formulation: str = field(default=DEFAULT_FORMULATION, metadata={"help": "as for run"})
    time_limit: float = field(default=60, metadata={"help": "seconds for each setting"})


def main(options: Options) -> int:
    path, saved = find_instance(options.instance), options.out / "price.csv"
    instance = load_instance(path, options.uncertainty)
    positions = options.coordinates or find_coordinates(path)
    coordinates = positions and read_coordinates(positions)
    refuse_overwriting(saved, path, positions)
    check_writable(saved)
    table = _solve(instance, options)
    print(as_text(table[["alpha", "gamma", "status", "cost", "sites", "premium", "risk", "columns"]]))
    for line in table[table["message"].notna()].itertuples():
        print(f"alpha={line.alpha!s} gamma={line.gamma!s}: {line.message!s}")
    save_table(table, saved)
    plot = saved.with_suffix(f".{options.format}")
    save_picture(plot_price(table, f"{instance.name}: the price of robustness"), plot)
    print(f"Wrote {saved} and {plot}.")
    if coordinates and (drawn := _draw_plans(instance, table, coordinates, options)):
        print(
            f"Drew {drawn} plan{'s' * (drawn != 1)} as {options.out / 'plan_alpha*_gamma*'}.{options.format}."
        )
    if (table["status"] == "interrupted").any():
        raise KeyboardInterrupt
    if failed := int((~table["status"].isin(_RESULTS)).sum()):
        print(f"error: {failed} of {len(table)} settings could not be solved", file=sys.stderr)
    return int(failed > 0)


def _solve(instance: Instance, options: Options) -> pd.DataFrame:
    if options.time_limit <= 0:
        raise InputError(f"time_limit must be above 0, not {options.time_limit:g}")
    return price_of_robustness(
        instance,
        options.alpha,
        options.gamma,
        solver=options.solver,
        formulation=options.formulation,
        time_limit=options.time_limit,
        samples=options.samples,
        seed=options.seed,
    )


def _draw_plans(instance: Instance, table: pd.DataFrame, coordinates: Coordinates, options: Options) -> int:
    for alpha, gamma, columns in zip(table["alpha"], table["gamma"], table["columns"], strict=True):
        path = options.out / f"plan_alpha{alpha}_gamma{gamma}.{options.format}"
        if columns:
            save_picture(plot_plan(instance, columns, coordinates, alpha=alpha, gamma=gamma), path)
        else:
            path.unlink(missing_ok=True)  # an earlier picture would show a plan where there is none
    return int(table["cost"].notna().sum())
