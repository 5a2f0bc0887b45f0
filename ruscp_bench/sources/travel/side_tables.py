"""Tables that list places or sites, and are joined to the travel times by label."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Bools, Floats
from ruscp_bench.sources.notices import quoted, some, warn
from ruscp_bench.sources.tables.header import Field
from ruscp_bench.sources.tables.instance_table import checked_costs
from ruscp_bench.sources.tables.labels import Labels
from ruscp_bench.sources.tables.table import Column, Table
from ruscp_bench.sources.travel.joins import Join, lines_of_kind

_COST = Field("cost", "number", required=False)
_REQUIRED = [Field(name, "flag", required=False) for name in ("required", "existing", "fixed")]


def read_costs(path: Path, join: Join) -> tuple[Floats, Bools]:
    """The cost of each site, and whether every plan must choose it."""
    table, column = join.read(path, (_COST, *_REQUIRED))
    labels, sites = table.labels(column), join.wanted
    flags = [column for field in _REQUIRED for column in table.find(field)]
    cost, required = np.ones(len(labels.names)), np.zeros(len(labels.names), dtype=np.bool_)
    if table.find(_COST):
        cost = table.agreed(checked_costs(table, table.numbers(table[_COST])), labels, "the cost of site")
    elif not flags:
        raise InputError(f"{path}: the header has no column 'cost', 'required', 'existing' or 'fixed'")
    if flags:
        required = table.agreed(table.flags(flags[0]), labels, f"{quoted(flags[0].title)} of site") == 1
    for ignored in flags[1:]:
        warn(f"{path}: the column {quoted(ignored.title)} is ignored in favour of {quoted(flags[0].title)}")
    position = {name: k for k, name in enumerate(labels.names)}
    if absent := [name for name in sites if name not in position]:
        raise InputError(
            f"{path}: there is no cost for {some(absent)}; its column {quoted(column.title)} has "
            f"{some(labels.names)}"
        )
    if unknown := sorted(position.keys() - set(sites)):
        lost = ", required or not" if any(required[position[name]] for name in unknown) else ""
        warn(f"{path}: the travel table has no site {some(unknown)}, so no plan can choose it{lost}")
    order = [position[name] for name in sites]
    return cost[order], required[order]


def with_all_places(places: Labels, sites: Sequence[str], table: Table, column: Column) -> Labels:
    """The places of a travel table, and those that only this `column` of a side table lists."""
    labels = table.labels(column)
    listed = {labels.names[k] for k in np.unique(labels.index[lines_of_kind(table, "place")])}
    listed = without_sites(listed, places.names, sites)
    if unlisted := [name for name in places.names if name not in listed]:
        report = f"{table.origin}: its column {quoted(column.title)} does not list {some(unlisted)}"
        if len(unlisted) == len(places.names):
            raise InputError(
                f"{report}, or any other place of the travel table; it has {some(labels.names)}. "
                "demand_label= names another column"
            )
        warn(f"{report}. They have travel times, and stay in")
    return Labels.of([*places.names, *listed], places.index)


def without_sites(listed: set[str], places: Sequence[str], sites: Sequence[str]) -> set[str]:
    """The places of a table that may list the sites too. It does if it has them all, and none is a place."""
    return listed.difference(sites) if listed.issuperset(sites) and set(places).isdisjoint(sites) else listed
