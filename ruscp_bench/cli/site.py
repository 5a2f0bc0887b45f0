"""Turn distances or a trip log into an instance table, with places as rows and sites as columns.

model=zones takes one time or distance a pair, and model=trips repeated observations.
Every table may be CSV, TSV, xlsx or Parquet. Defaults are in brackets.
"""

from dataclasses import MISSING, dataclass
from pathlib import Path
from typing import Literal

from ruscp_bench.cli.recipes import from_options, key
from ruscp_bench.formatting import counted
from ruscp_bench.problem import InputError
from ruscp_bench.sources import TravelColumns, Trips, Zones, instance_from_travel, write_instance
from ruscp_bench.sources.attainable import attainable
from ruscp_bench.sources.files import refuse_overwriting
from ruscp_bench.sources.lookup import find_file
from ruscp_bench.sources.notices import some
from ruscp_bench.sources.tables.write import check_table_name
from ruscp_bench.sources.travel.coordinates import coordinates_path, joined_positions, write_coordinates

_MODELS: dict[str, type[Zones | Trips]] = {"zones": Zones, "trips": Trips}


@dataclass(frozen=True)
class Options:
    times: Path = key("the table of travel times or distances", MISSING)
    out: Path = key("the instance table to write: .csv, .tsv, .xlsx or .parquet", MISSING)
    model: Literal["zones", "trips"] = key("zones or trips", MISSING)
    demand: str = key("the header of the places' labels", "demand")
    site: str = key("the header of the sites' labels", "site")
    time: str = key("the header of the times or distances", "time")
    sites: str | None = key("for one column per site: a pattern of their headers, such as stn*_min")
    certain: float | None = key("zones: p is 0 up to this time")
    reach: float | None = key("zones: there is no pair beyond this time")
    p_edge: float | None = key("zones: p at the time reach (0.5)")
    spread: float | None = key("zones: the deviation, as a multiple of p (0.5)")
    limit: float | None = key("trips: a trip that takes longer than this is late")
    confidence: float | None = key("trips: of the upper bound on the share of late trips (0.95)")
    costs: Path | None = key("a table of each site's label and cost (every cost 1)")
    demand_coordinates: Path | None = key("a table of each place's label, and x, y or longitude, latitude")
    site_coordinates: Path | None = key("the same for the sites")


def main(options: Options) -> int:
    out, beside = options.out, coordinates_path(options.out)
    check_table_name(out)
    times, costs = _found(options.times), options.costs and _found(options.costs)
    places, sites = [path and _found(path) for path in (options.demand_coordinates, options.site_coordinates)]
    for written in (out, beside):
        refuse_overwriting(written, times, costs, places, sites)
    model = from_options(_MODELS[options.model], _MODELS.values(), options, f"model={options.model}")
    columns = TravelColumns(options.demand, options.site, options.time, options.sites)
    instance = instance_from_travel(times, model, columns, costs=costs)
    coordinates = joined_positions(instance, places, sites, (options.demand, options.site))
    write_instance(instance, out)
    print(
        f"Wrote {out}: {counted(instance.n_rows, 'place')}, {counted(instance.n_columns, 'site')} and "
        f"{counted(int((instance.p < 1).sum()), 'pair')}, {(instance.p == 0).sum():,} of them with p = 0.\n"
        f"The sites are {some(instance.columns, 6)}.\n{attainable(instance)}"
    )
    if coordinates:
        write_coordinates(coordinates, beside)
        print(f"Wrote {beside}, from which verify and price draw plans.")
    return 0


def _found(path: Path) -> Path:
    if found := find_file(path):
        return found
    raise InputError(f"{path}: there is no such file")
