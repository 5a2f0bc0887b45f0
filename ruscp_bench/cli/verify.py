"""Show how well a plan covers each row, weakest first, and which deviations make its worst case.

Give instance and columns=[...], or the run_id of a stored run. With known, the problem is one of the
table of best known covers, and the plan is its cover or your own columns. The exit status is 1 if a row
falls short, or if a required column is missing or a forbidden one is chosen. With a budget, rows may fall
short, and the plan must cost no more.
"""

import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from ruscp_bench.cli.keys import key
from ruscp_bench.formatting import counted
from ruscp_bench.planning.geojson import save_geojson
from ruscp_bench.planning.known import find_known, known_plan
from ruscp_bench.planning.output import check_picture_name, describe, save_picture, save_table
from ruscp_bench.planning.plan import Plan
from ruscp_bench.planning.plan_figure import draw_plan
from ruscp_bench.planning.simulation import simulate_plan
from ruscp_bench.planning.stored import stored_plan
from ruscp_bench.problem import InputError
from ruscp_bench.problem.parameters import check_integer
from ruscp_bench.problem.problem import DEFAULT_ALPHA, DEFAULT_GAMMA
from ruscp_bench.sources import Coordinates, load_instance
from ruscp_bench.sources.files import refuse_overwriting
from ruscp_bench.sources.load import load_coordinates
from ruscp_bench.sources.lookup import find_instance
from ruscp_bench.sources.notices import printing_notes
from ruscp_bench.sources.tables.write import check_table_name
from ruscp_bench.sources.travel.coordinates import coordinates_path

_REQUIREMENT = ("alpha", "gamma", "require", "forbid", "uncoverable", "budget")


@dataclass(frozen=True)
class Options:
    instance: str | None = key("a name or a path; with run_id or known, only if the name does not find it")
    columns: tuple[str, ...] | None = key("the labels of the chosen columns")
    run_id: str | None = key("a stored run: its id, the start of its id, or last")
    results_dir: Path = key("where the run is stored", Path("results"))
    alpha: float | None = key(f"for rows whose file gives none (the run's, or {DEFAULT_ALPHA})")
    gamma: int | None = key(f"for rows whose file gives none (the run's, or {DEFAULT_GAMMA})")
    require: tuple[str, ...] | None = key("the labels of columns that the plan must have (the run's)")
    forbid: tuple[str, ...] | None = key("the labels of columns that it must not have (the run's)")
    uncoverable: Literal["infeasible", "skip"] | None = key("skip: excuse rows no plan covers (the run's)")
    budget: float | None = key("the most that the plan may cost; rows may then be left out (the run's)")
    uncertainty: str | None = key("with columns, for a file without probabilities (uniform)")
    samples: int = key("scenarios to simulate, with every probability varying", 0)
    seed: int = key("of the simulation", 0)
    show: int = key("how many of the weakest rows, and of each list of labels, to print", 20)
    out: Path | None = key("save every row: .csv, .tsv, .xlsx or .parquet; with the sites, .geojson")
    picture: Path | None = key("draw the plan: .png, .svg or .pdf")
    coordinates: Path | None = key("for picture and .geojson (NAME.coordinates.csv beside the instance)")
    site_label: str | None = key("the header of the sites' labels in coordinates, if two could be")
    demand_label: str | None = key("the same for the places' labels")
    known: str | None = key("a problem of instances/best_known.csv: its problem_hash, or the start of it")


def main(options: Options) -> int:
    check_integer("show", options.show, 0)
    check_integer("samples", options.samples, 0)
    plan, path = _plan(options)
    as_geojson = options.out is not None and options.out.suffix.lower() == ".geojson"
    if options.out:
        if not as_geojson:
            check_table_name(options.out)
        refuse_overwriting(options.out, path, options.coordinates, coordinates_path(path))
    if options.picture:
        check_picture_name(options.picture)
    coordinates = _coordinates(options, plan, path) if options.picture or as_geojson else None
    if not coordinates and (options.site_label, options.demand_label) != (None, None):
        raise InputError("site_label and demand_label apply only to the coordinates of a picture or .geojson")
    table, simulation = plan.table(), None
    if options.samples:
        simulation = simulate_plan(plan, options.samples, options.seed)
        table.insert(list(table).index("deviating"), "risk", table["row"].map(simulation.row_risk))
    print(describe(plan, table, simulation, options.show))
    if options.out and as_geojson and coordinates:
        save_geojson(plan, table, coordinates, options.out)
    elif options.out:
        save_table(table, options.out)
    if options.picture and coordinates:
        save_picture(draw_plan(plan, coordinates), options.picture)
    for written in filter(None, (options.out, options.picture)):
        print(f"Wrote {written}.")
    if options.known is not None:
        entry = find_known(options.known)
        print(f"The best known cover costs {entry.cost:,.12g}, and the best bound is {entry.bound:,.12g}.")
    return _verdict(plan)


def _verdict(plan: Plan) -> int:
    if faults := plan.faults():
        sys.stdout.flush()
        print("\n".join(faults), file=sys.stderr)
    elif plan.budget is not None and plan.left_out:
        rows = counted(len(plan.left_out), "row")
        print(
            f"The plan keeps its budget, and leaves out {rows} of weight {plan.assessment.objective:,.12g}."
        )
    elif plan.skipped:
        print(f"{counted(len(plan.skipped), 'row')} skipped; every other row is covered.")
    else:
        print("Every row is covered.")
    return int(bool(faults))


def _plan(options: Options) -> tuple[Plan, Path]:
    path = None if options.instance is None else find_instance(options.instance)
    if options.known is not None:
        for name in ("run_id", "uncertainty", *_REQUIREMENT):
            if getattr(options, name) is not None:
                raise InputError(f"{name} does not apply with known: the table's own problem is used")
        entry = find_known(options.known)
        plan = known_plan(entry, path := path or find_instance(entry.instance))
        plan = plan if options.columns is None else replace(plan, columns=options.columns)
    elif options.run_id is not None and options.columns is None:
        if options.uncertainty is not None:
            raise InputError("uncertainty does not apply with run_id: the run's own model is used")
        plan, path = stored_plan(options.results_dir, options.run_id, path)
    elif options.run_id is None and options.columns is not None and path:
        plan = Plan(load_instance(path, options.uncertainty or "uniform"), options.columns)
    else:
        raise InputError("give either instance=... with columns=[...], or run_id=..., or known=...")
    given = {name: getattr(options, name) for name in _REQUIREMENT if getattr(options, name) is not None}
    return replace(plan, **given), path


def _coordinates(options: Options, plan: Plan, path: Path) -> Coordinates:
    with printing_notes():
        found = load_coordinates(
            path, plan.instance, options.coordinates, options.demand_label, options.site_label
        )
    if not found:
        raise InputError(f"a map needs coordinates=PATH, since there is no {coordinates_path(path)}")
    return found
