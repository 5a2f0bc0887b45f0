"""From a travel table to an instance."""

from dataclasses import replace

import numpy as np

from ruscp_bench.formatting import counted
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.arrays import Floats, Ints
from ruscp_bench.sources.attainable import unreached
from ruscp_bench.sources.files import PathLike, expanded, instance_name
from ruscp_bench.sources.notices import note, some, warn
from ruscp_bench.sources.tables.instance_table import with_every_label_listed
from ruscp_bench.sources.travel.columns import TravelColumns, weight_field
from ruscp_bench.sources.travel.joins import Join
from ruscp_bench.sources.travel.models import Lognormal, TravelModel, Trips, Zones
from ruscp_bench.sources.travel.on_time import compare_with_observed
from ruscp_bench.sources.travel.plausibility import check_cut_off, check_sentinel, check_unit
from ruscp_bench.sources.travel.read import read_travel
from ruscp_bench.sources.travel.side_tables import read_costs, with_all_places
from ruscp_bench.sources.travel.travel import Travel
from ruscp_bench.sources.travel.weights import place_weights

#: With fewer trips than this, a pair that is late one time in four shows no late trip over 5% of the time.
_FEW_TRIPS = 11
_USUAL_COLUMNS = TravelColumns()

#: For each pair that is listed: its first observation, p and deviation.
_Pairs = tuple[Ints, Floats, Floats]


def instance_from_travel(
    times: PathLike,
    model: TravelModel,
    columns: TravelColumns = _USUAL_COLUMNS,
    *,
    costs: PathLike | None = None,
    places: PathLike | None = None,
) -> Instance:
    """Turn a table of travel times or distances into an instance.

    Parameters
    ----------
    times, columns
        The file, and its headers. `columns` also says where the places' weights are.
    model
        How times become miss probabilities: `Zones`, `Trips` or `Lognormal`.
    costs
        A table with each site's label and `cost`. Without it, every site costs 1. Its column `required`,
        `existing` or `fixed` marks the sites that every plan must choose.
    places
        A table of all places, so that those without any travel time stay in.

    Returns
    -------
    An instance with places as rows and sites as columns. A place that no site reaches stays in. The columns
    by which the tables were joined, and the share of calls on time, are logged at the level INFO.
    """
    for key, table, needed in (("site_label", costs, "costs"), ("demand_label", places, "places")):
        if getattr(columns, key) is not None and table is None:
            raise InputError(f"{key} applies only together with {needed}=... or a table of coordinates")
    if columns.count_calls == "places" and places is None:
        raise InputError("count_calls=places applies only together with places=...")
    path, listing = expanded(times), None
    travel = read_travel(path, _columns_for(model, columns), is_log=isinstance(model, Trips))
    if places is not None:
        join = Join("place", travel.places.names, columns.demand, columns.demand_label)
        listing = join.read(expanded(places), [weight_field(columns.weight)] if columns.weight else [])
        travel = replace(travel, places=with_all_places(travel.places, travel.sites.names, *listing))
    weight = place_weights(travel, listing, columns)
    listed, p, deviation = _probabilities(travel, model)
    if places is None and columns.pattern is None and not isinstance(model, Trips):
        check_cut_off(travel)
    key, horizon = ("reach", model.reach) if isinstance(model, Zones) else ("limit", model.limit)
    check_sentinel(travel, horizon)
    check_unit(travel, key, horizon, columns)
    row, column = travel.places.index[listed], travel.sites.index[listed]
    rows, sites = travel.places.names, travel.sites.names
    instance = Instance.from_pairs(
        row, column, p, deviation, rows=rows, columns=sites, name=instance_name(path), weight=weight
    )
    if costs is not None:
        cost, required = read_costs(expanded(costs), Join("site", sites, columns.site, columns.site_label))
        instance = replace(instance, cost=cost, required=required)
    if isinstance(model, Trips):
        compare_with_observed(travel, instance, model.limit)
    if lost := unreached(instance):
        warn(
            f"{path}: no site reaches {len(lost):,} of the {instance.n_rows:,} places. They stay in, so the "
            f"instance is infeasible unless it is solved with uncoverable=skip, or for the most coverage "
            f"with budget= or tradeoff: {some(lost)}. In the instance, they are the rows whose only p is 1"
        )
    return with_every_label_listed(instance)


def _columns_for(model: TravelModel, columns: TravelColumns) -> TravelColumns:
    if columns.call is not None and not isinstance(model, Trips):
        raise InputError("call applies only to model=trips")
    if columns.count_calls == "times" and (not isinstance(model, Trips) or columns.demands is not None):
        raise InputError(
            "count_calls=times needs model=trips and a log of calls, with their places in one column. "
            "For a separate log, give places=FILE count_calls=places"
        )
    if not isinstance(model, Lognormal):
        if columns.sd is not None:
            raise InputError("sd applies only to model=lognormal")
        return columns
    if columns.pattern is not None or columns.start is not None:
        raise InputError("model=lognormal needs a line per pair, with its mean as time= and its sd=")
    return replace(columns, sd=columns.sd or "sd")


def _probabilities(travel: Travel, model: TravelModel) -> _Pairs:
    if isinstance(model, Zones):
        return _by_zones(travel, model)
    return _by_trips(travel, model) if isinstance(model, Trips) else _by_lognormal(travel, model)


def _by_zones(travel: Travel, model: Zones) -> _Pairs:
    _require_one_a_pair(travel, travel.time, "takes", "zones")
    first, _ = travel.pairs
    near = first[travel.time[first] <= model.reach]
    p = model.nominal(travel.time[near])
    return near, p, model.deviation(p)


def _by_trips(travel: Travel, model: Trips) -> _Pairs:
    first, pair = travel.pairs
    trips, late = np.bincount(pair), np.bincount(pair[travel.time > model.limit], minlength=len(first))
    listed = (late < trips) & (trips >= model.min_trips)
    if rare := np.sum(trips < model.min_trips):
        note(f"min_trips={model.min_trips} leaves out {rare:,} of the {counted(len(trips), 'pair')}.")
    if (flattered := listed & (late == 0) & (trips < _FEW_TRIPS)).any():
        warn(
            f"{travel.table.origin}: {flattered.sum():,} of the {listed.sum():,} pairs look certain (p = 0) "
            f"on fewer than {_FEW_TRIPS} trips, such as {travel.named(first[flattered][0])}. Any gamma + 1 "
            f"such pairs cover a place for certain. min_trips={trips[flattered].max() + 1} leaves them out"
        )
    p = late[listed] / trips[listed]
    return first[listed], p, np.maximum(model.upper(late[listed], trips[listed]) - p, 0)


def _by_lognormal(travel: Travel, model: Lognormal) -> _Pairs:
    assert travel.sd is not None
    mean, sd = travel.time, np.where(np.isinf(travel.time), 0, travel.sd)
    if (unknown := ~np.isfinite(sd)).any():
        travel.refuse(
            int(np.argmax(unknown)), "has a mean but no standard deviation; write 0 for a fixed time"
        )
    if (impossible := (mean == 0) & (sd > 0)).any():
        travel.refuse(int(np.argmax(impossible)), "has a mean of 0, so its standard deviation must be 0 too")
    _require_one_a_pair(travel, mean, "takes", "lognormal")
    _require_one_a_pair(travel, sd, "has the standard deviation", "lognormal")
    first, _ = travel.pairs
    p, upper = (model.late(mean[first], sd[first], stretch) for stretch in (1, 1 + model.slowdown))
    return first[p < 1], p[p < 1], np.maximum(upper - p, 0)[p < 1]


def _require_one_a_pair(travel: Travel, values: Floats, verb: str, model: str) -> None:
    first, pair = travel.pairs
    if (clash := values != values[first[pair]]).any():
        k = int(np.argmax(clash))
        earlier = first[pair[k]]
        travel.refuse(
            k,
            f"{verb} {values[k]:.15g} here but {values[earlier]:.15g} on "
            f"{travel.table.line(travel.line[earlier])}; model={model} needs one time a pair, and "
            "model=trips takes repeated ones",
        )
