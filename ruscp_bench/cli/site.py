"""Turn distances or a trip log into an instance table, with places as rows and sites as columns.

model=zones takes one time or distance a pair, and model=trips repeated observations.
Every table may be CSV, TSV, xlsx or Parquet. Defaults are in brackets.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np

from ruscp_bench.cli.recipes import from_options
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.sources import TravelColumns, Trips, Zones, instance_from_travel, write_instance
from ruscp_bench.sources.attainable import attainable
from ruscp_bench.sources.files import refuse_overwriting
from ruscp_bench.sources.lookup import find_file
from ruscp_bench.sources.notices import some
from ruscp_bench.sources.tables.write import check_table_name
from ruscp_bench.sources.travel.coordinates import (
    PositionFile,
    coordinates_path,
    joined_positions,
    write_coordinates,
)
from ruscp_bench.sources.travel.siting import unreached


@dataclass(frozen=True)
class Options:
    times: Path = field(metadata={"help": "the table of travel times or distances"})
    out: Path = field(metadata={"help": "the instance table to write: .csv, .tsv, .xlsx or .parquet"})
    model: Literal["zones", "trips"] = field(metadata={"help": "zones or trips"})
    demand: str = field(default="demand", metadata={"help": "the header of the places' labels"})
    site: str = field(default="site", metadata={"help": "the header of the sites' labels"})
    time: str = field(default="time", metadata={"help": "the header of the times or distances"})
    sites: str | None = field(
        default=None,
        metadata={"help": "for one column per site: a pattern of their headers, such as stn*_min"},
    )
    certain: float | None = field(default=None, metadata={"help": "zones: p is 0 up to this time"})
    reach: float | None = field(default=None, metadata={"help": "zones: there is no pair beyond this time"})
    p_edge: float | None = field(default=None, metadata={"help": "zones: p at the time reach (0.5)"})
    spread: float | None = field(
        default=None, metadata={"help": "zones: the deviation, as a multiple of p (0.5)"}
    )
    limit: float | None = field(
        default=None, metadata={"help": "trips: a trip that takes longer than this is late"}
    )
    confidence: float | None = field(
        default=None, metadata={"help": "trips: of the upper bound on the share of late trips (0.95)"}
    )
    costs: Path | None = field(
        default=None, metadata={"help": "a table of each site's label and cost (every cost 1)"}
    )
    demand_coordinates: Path | None = field(
        default=None, metadata={"help": "a table of each place's label, and x, y or longitude, latitude"}
    )
    site_coordinates: Path | None = field(default=None, metadata={"help": "the same for the sites"})


def main(options: Options) -> int:
    out, beside = options.out, coordinates_path(options.out)
    check_table_name(out)
    times, costs = _found(options.times), options.costs and _found(options.costs)
    files = [path and _found(path) for path in (options.demand_coordinates, options.site_coordinates)]
    for written in (out, beside):
        refuse_overwriting(written, times, costs, *files)
    columns = TravelColumns(options.demand, options.site, options.time, options.sites)
    instance = instance_from_travel(times, _model(options), columns, costs=costs)
    coordinates = joined_positions(
        PositionFile(files[0], options.demand, instance.rows),
        PositionFile(files[1], options.site, instance.columns),
    )
    write_instance(instance, out)
    print(_summary(instance, out))
    if coordinates:
        write_coordinates(coordinates, beside)
        print(f"Wrote {beside}, from which verify and price draw plans.")
    return 0


def _found(path: Path) -> Path:
    if found := find_file(path):
        return found
    raise InputError(f"{path}: there is no such file")


def _model(options: Options) -> Zones | Trips:
    if options.model == "zones":
        return from_options(Zones, [Trips], options, "model=zones")
    return from_options(Trips, [Zones], options, "model=trips")


def _summary(instance: Instance, out: Path) -> str:
    made = (
        f"Wrote {out}: {instance.n_rows:,} places, {instance.n_columns:,} sites and "
        f"{np.sum(instance.p < 1):,} pairs, {np.sum(instance.p == 0):,} of them with p = 0.\n"
        f"The sites are {some(instance.columns, 6)}."
    )
    if lost := unreached(instance):
        return f"{made}\nThe instance is infeasible: no site reaches {some(lost)}."
    return f"{made}\n{attainable(instance)}"
