"""Show how well a plan covers each row, weakest first, and which deviations make its worst case.

Give instance and columns=[...], or the run_id of a stored run. The exit status is 1 if a row falls short.
"""

import sys
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from ruscp_bench.cli.recipes import key
from ruscp_bench.planning import Simulation, plot_plan, simulate, verify
from ruscp_bench.planning.output import as_text, check_picture_name, save_picture, save_table
from ruscp_bench.planning.plan import Plan
from ruscp_bench.planning.stored import stored_plan
from ruscp_bench.problem import InputError
from ruscp_bench.problem.parameters import check_integer
from ruscp_bench.problem.problem import DEFAULT_ALPHA, DEFAULT_GAMMA
from ruscp_bench.sources import Coordinates, load_instance, read_coordinates
from ruscp_bench.sources.files import refuse_overwriting
from ruscp_bench.sources.load import load_coordinates
from ruscp_bench.sources.lookup import find_instance
from ruscp_bench.sources.tables.write import check_table_name
from ruscp_bench.sources.travel.coordinates import coordinates_path


@dataclass(frozen=True)
class Options:
    instance: str | None = key("a name or a path; with run_id, needed only if the name does not find it")
    columns: tuple[str, ...] | None = key("the labels of the chosen columns")
    run_id: str | None = key("a stored run: its id, the start of its id, or last")
    results_dir: Path = key("where the run is stored", Path("results"))
    alpha: float | None = key(f"for rows whose file gives none (the run's, or {DEFAULT_ALPHA})")
    gamma: int | None = key(f"for rows whose file gives none (the run's, or {DEFAULT_GAMMA})")
    uncertainty: str | None = key("with columns, for a file without probabilities (uniform)")
    samples: int = key("scenarios to simulate, with every probability varying", 0)
    seed: int = key("of the simulation", 0)
    show: int = key("how many of the weakest rows to print", 20)
    out: Path | None = key("save every row: .csv, .tsv, .xlsx or .parquet")
    picture: Path | None = key("draw the plan: .png, .svg or .pdf")
    coordinates: Path | None = key("for the picture (NAME.coordinates.csv beside the instance)")


def main(options: Options) -> int:
    check_integer("show", options.show, 0)
    check_integer("samples", options.samples, 0)
    plan, path = _plan(options)
    if options.out:
        check_table_name(options.out)
        refuse_overwriting(options.out, path, options.coordinates, coordinates_path(path))
    coordinates = options.picture and _coordinates(options.picture, options.coordinates, path)
    instance, columns, alpha, gamma = plan.instance, plan.columns, plan.alpha, plan.gamma
    table, simulation = verify(instance, columns, alpha=alpha, gamma=gamma), None
    if options.samples:
        simulation = simulate(instance, columns, alpha=alpha, samples=options.samples, seed=options.seed)
        table.insert(6, "risk", table["row"].map(simulation.row_risk))
    _print(plan, table, simulation, options.show)
    if options.out:
        save_table(table, options.out)
        print(f"Wrote {options.out}.")
    if options.picture and coordinates:
        save_picture(plot_plan(instance, columns, coordinates, alpha=alpha, gamma=gamma), options.picture)
        print(f"Wrote {options.picture}.")
    if short := int((~table["covered"]).sum()):
        sys.stdout.flush()
        print(f"The plan falls short on {short:,} of {len(table):,} rows.", file=sys.stderr)
        return 1
    print("Every row is covered.")
    return 0


def _plan(options: Options) -> tuple[Plan, Path]:
    path = None if options.instance is None else find_instance(options.instance)
    if options.run_id is not None and options.columns is None:
        if options.uncertainty is not None:
            raise InputError("uncertainty does not apply with run_id: the run's own model is used")
        plan, path = stored_plan(options.results_dir, options.run_id, path)
    elif options.run_id is None and options.columns is not None and path:
        plan = Plan(load_instance(path, options.uncertainty or "uniform"), options.columns)
    else:
        raise InputError("give either instance=... with columns=[...], or run_id=...")
    alpha = plan.alpha if options.alpha is None else options.alpha
    return replace(plan, alpha=alpha, gamma=plan.gamma if options.gamma is None else options.gamma), path


def _coordinates(picture: Path, given: Path | None, instance_path: Path) -> Coordinates:
    check_picture_name(picture)
    if coordinates := read_coordinates(given) if given else load_coordinates(instance_path):
        return coordinates
    raise InputError(f"picture needs coordinates=PATH, since there is no {coordinates_path(instance_path)}")


def _print(plan: Plan, table: pd.DataFrame, simulation: Simulation | None, show: int) -> None:
    print(plan.headline("columns"))
    if show:
        print(as_text(table.head(show)))
    if 0 < show < len(table):
        print(f"... and {len(table) - show:,} more; out=FILE saves them all.")
    if simulation:
        low, high = simulation.interval
        print(
            f"With every probability varying, some row falls short in {simulation.risk:.2%} of "
            f"{simulation.samples:,} scenarios (95% interval {low:.2%} to {high:.2%})."
        )
