"""From a travel table to an instance."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.arrays import Floats, Ints
from ruscp_bench.sources.attainable import unreached
from ruscp_bench.sources.files import PathLike, expanded, instance_name
from ruscp_bench.sources.notices import quoted, some, warn
from ruscp_bench.sources.tables.header import LABEL_HEADERS, Field
from ruscp_bench.sources.tables.instance_table import checked_costs, with_every_label_listed
from ruscp_bench.sources.tables.read import read_table
from ruscp_bench.sources.travel.models import Trips, Zones
from ruscp_bench.sources.travel.times import Travel, TravelColumns, read_travel

#: With fewer trips than this, a pair that is late one time in four shows no late trip over 5% of the time.
_FEW_TRIPS = 11
_USUAL_COLUMNS = TravelColumns()


def instance_from_travel(
    times: PathLike,
    model: Zones | Trips,
    columns: TravelColumns = _USUAL_COLUMNS,
    *,
    costs: PathLike | None = None,
) -> Instance:
    """Turn a table of travel times or distances into an instance.

    Parameters
    ----------
    times, columns
        The file, and its headers.
    model
        How times become miss probabilities.
    costs
        A table with each site's label and `cost`. Without it, every site costs 1.

    Returns
    -------
    An instance with places as rows and sites as columns. A place that no site reaches stays in.
    """
    path = expanded(times)
    travel = read_travel(path, columns)
    instance = _by_zones(travel, model) if isinstance(model, Zones) else _by_trips(travel, model)
    instance = replace(instance, name=instance_name(path))
    if costs is not None:
        instance = replace(instance, cost=_costs(expanded(costs), columns.site, instance.columns))
    if lost := unreached(instance):
        warn(
            f"{path}: no site reaches {len(lost):,} of the {instance.n_rows:,} places. They stay in, so the "
            f"instance is infeasible until they are reached or removed: {some(lost, len(lost))}"
        )
    return with_every_label_listed(instance)


def _by_zones(travel: Travel, model: Zones) -> Instance:
    first, pair = _pairs(travel)
    if (clash := travel.time != travel.time[first[pair]]).any():
        k = int(np.argmax(clash))
        earlier = first[pair[k]]
        travel.table.refuse(
            int(travel.line[k]),
            f"{_named(travel, k)} takes {travel.time[k]:.15g} here but {travel.time[earlier]:.15g} on "
            f"{travel.table.line(travel.line[earlier])}; model=zones needs one time a pair, and model=trips "
            "takes repeated ones",
        )
    near = first[travel.time[first] <= model.reach]
    p = model.nominal(travel.time[near])
    return _instance(travel, near, p, model.deviation(p))


def _by_trips(travel: Travel, model: Trips) -> Instance:
    first, pair = _pairs(travel)
    trips, late = np.bincount(pair), np.bincount(pair[travel.time > model.limit], minlength=len(first))
    if len(flattered := first[(late == 0) & (trips < _FEW_TRIPS)]):
        warn(
            f"{travel.table.origin}: {len(flattered):,} of the {np.sum(late < trips):,} pairs look certain "
            f"(p = 0) on fewer than {_FEW_TRIPS} trips, such as {_named(travel, flattered[0])}. At gamma=0 "
            "one such pair covers its place; use gamma=1 or more, or gather more trips"
        )
    listed = late < trips
    p = late[listed] / trips[listed]
    return _instance(travel, first[listed], p, np.maximum(model.upper(late[listed], trips[listed]) - p, 0))


def _pairs(travel: Travel) -> tuple[Ints, Ints]:
    """The first observation of each pair, and the pair of each observation."""
    key = travel.places.index * len(travel.sites.names) + travel.sites.index
    _, first, pair = np.unique(key, return_index=True, return_inverse=True)
    return first, pair


def _instance(travel: Travel, observations: Ints, p: Floats, deviation: Floats) -> Instance:
    row, column = travel.places.index[observations], travel.sites.index[observations]
    return Instance.from_pairs(
        row, column, p, deviation, rows=travel.places.names, columns=travel.sites.names
    )


def _named(travel: Travel, k: int) -> str:
    site, place = travel.sites.names[travel.sites.index[k]], travel.places.names[travel.places.index[k]]
    return f"{quoted(site)} to {quoted(place)}"


def _costs(path: Path, header: str, sites: tuple[str, ...]) -> Floats:
    site, cost = Field(header, "label", aliases=("site", *LABEL_HEADERS)), Field("cost", "number")
    table = read_table(path, (site, cost))
    labels = table.labels(table[site])
    values = table.agreed(checked_costs(table, table.numbers(table[cost])), labels, "the cost of site")
    known = dict(zip(labels.names, values.tolist(), strict=True))
    if absent := [name for name in sites if name not in known]:
        raise InputError(f"{path}: there is no cost for {some(absent)}; the file has {some(labels.names)}")
    if spare := sorted(known.keys() - set(sites)):
        warn(f"{path}: the travel table has no site {some(spare)}, so no plan can choose it")
    return np.array([known[name] for name in sites])
