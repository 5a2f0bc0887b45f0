"""Turn distances or a trip log into an instance table, with places as rows and sites as columns.

model=zones takes one time or distance a pair, model=trips repeated observations, and model=lognormal a mean
and a standard deviation. A table may be text, a workbook, Parquet or JSON. Defaults are in brackets.
"""

from dataclasses import MISSING, dataclass, replace
from itertools import compress
from pathlib import Path
from typing import Literal

from ruscp_bench.cli.keys import from_options, key
from ruscp_bench.formatting import counted
from ruscp_bench.problem import InputError
from ruscp_bench.sources import Lognormal, TravelColumns, Trips, Zones, instance_from_travel, write_instance
from ruscp_bench.sources.attainable import attainable
from ruscp_bench.sources.files import refuse_overwriting
from ruscp_bench.sources.lookup import find_file
from ruscp_bench.sources.notices import printing_notes, some
from ruscp_bench.sources.tables.write import check_table_name
from ruscp_bench.sources.travel.columns import CallLog, Clock, DateOrder, OnBadLines
from ruscp_bench.sources.travel.coordinates import coordinates_path, joined_positions, write_coordinates
from ruscp_bench.sources.travel.models import TravelModel

_MODELS: dict[str, type[TravelModel]] = {"zones": Zones, "trips": Trips, "lognormal": Lognormal}


@dataclass(frozen=True)
class Options:
    times: Path = key("the table of travel times or distances", MISSING)
    out: Path = key("the instance table to write: .csv, .tsv, .xlsx or .parquet", MISSING)
    model: Literal["zones", "trips", "lognormal"] = key("zones, trips or lognormal", MISSING)
    demand: str = key("the header of the places' labels", "demand")
    site: str = key("the header of the sites' labels", "site")
    time: str = key("the header of the times or distances", "time")
    sites: str | None = key("for one column per site: a pattern of their headers, such as stn*_min")
    demands: str | None = key("for one column per place and one line per site: a pattern of their headers")
    start: str | None = key("in place of time: the header of the time stamps of dispatch")
    end: str | None = key("the header of the time stamps of arrival")
    call: str | None = key("trips: the header that says which lines are several sites' times for one call")
    sheet: str | None = key("the sheet of times, in a workbook with several")
    bad_lines: OnBadLines = key("skip: leave out lines with no label or an impossible time", "refuse")
    header: bool = key("false: the columns are called 1, 2, ..., and by default each line is a place", True)
    no_route: float | None = key("the number that stands for no route, such as -1")
    ignore: tuple[str, ...] = key("labels that are no place or site, such as [calls,NULL]", ())
    clock: Clock | None = key("what a duration such as 7:30 means: m:ss or h:mm")
    dates: DateOrder | None = key("day_first, month_first or year_first, where the dates do not show it")
    timezone: str | None = key("of time stamps that name none, such as Europe/Berlin")
    certain: float | None = key("zones: p is 0 up to this time")
    reach: float | None = key("zones: there is no pair beyond this time")
    p_edge: float | None = key("zones: p at the time reach (0.5)")
    spread: float | None = key("zones: the deviation, as a multiple of p (0.5)")
    limit: float | None = key("trips, lognormal: a trip that takes longer than this is late")
    confidence: float | None = key("trips: of the upper bound on the share of late trips (0.95)")
    min_trips: int | None = key("trips: leave out pairs with fewer trips than this (1)")
    sd: str | None = key("lognormal: the header of the standard deviations; time is that of the means (sd)")
    slowdown: float | None = key("lognormal: the share by which every time may be longer (0.1)")
    places: Path | None = key("a table of all places, so that those without any travel time stay in")
    weight: str | None = key("the header of the places' weights, such as people, in places or else in times")
    count_calls: CallLog | None = key("times or places: weigh each place by its number of calls in that log")
    costs: Path | None = key("a table of each site's label, cost, and required, existing or fixed")
    demand_coordinates: Path | None = key("a table of each place's label, and x, y or longitude, latitude")
    site_coordinates: Path | None = key("the same for the sites")
    coordinates: Path | None = key("one such table for both places and sites")
    site_label: str | None = key("the header of the sites' labels in costs and coordinates, if two could be")
    demand_label: str | None = key("the same for the places' labels, in places and coordinates")


def main(options: Options) -> int:
    out, beside = options.out, coordinates_path(options.out)
    check_table_name(out)
    if options.coordinates and (options.demand_coordinates or options.site_coordinates):
        raise InputError("give either coordinates, or demand_coordinates and site_coordinates")
    times = _found(options.times)
    costs, places = (path and _found(path) for path in (options.costs, options.places))
    maps = (path or options.coordinates for path in (options.demand_coordinates, options.site_coordinates))
    at_places, at_sites = (path and _found(path) for path in maps)
    for written in (out, beside):
        refuse_overwriting(written, times, costs, places, at_places, at_sites)
    model = from_options(_MODELS[options.model], _MODELS.values(), options, f"model={options.model}")
    columns = from_options(TravelColumns, (), options, "site")
    # A label's header may be meant for the coordinates alone.
    without_maps = replace(
        columns,
        site_label=None if at_sites and not costs else columns.site_label,
        demand_label=None if at_places and not places else columns.demand_label,
    )
    with printing_notes():
        instance = instance_from_travel(times, model, without_maps, costs=costs, places=places)
        coordinates = joined_positions(instance, at_places, at_sites, columns)
        write_instance(instance, out)
    print(
        f"Wrote {out}: {counted(instance.n_rows, 'place')}, {counted(instance.n_columns, 'site')} and "
        f"{counted(int((instance.p < 1).sum()), 'pair')}, {(instance.p == 0).sum():,} of them with p = 0.\n"
        f"The sites are {some(instance.columns, 6)}."
    )
    if required := list(compress(instance.columns, instance.required)):
        print(f"Every plan must choose {some(required)}{f'; {out} marks them all' * (len(required) > 8)}.")
    print(attainable(instance))
    if coordinates:
        write_coordinates(coordinates, beside)
        print(f"Wrote {beside}, from which verify and price draw plans.")
    return 0


def _found(path: Path) -> Path:
    if found := find_file(path):
        return found
    raise InputError(f"{path}: there is no such file")
