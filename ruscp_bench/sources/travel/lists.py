"""Tables that list places or sites, and are joined to the travel times by label."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Bools, Floats
from ruscp_bench.sources.notices import quoted, some, warn
from ruscp_bench.sources.tables.header import Field, normalised
from ruscp_bench.sources.tables.instance_table import checked_costs
from ruscp_bench.sources.tables.labels import Labels
from ruscp_bench.sources.tables.read import read_table
from ruscp_bench.sources.tables.table import Column, Table, text_of
from ruscp_bench.sources.travel.doubts import PLACE, SITE, words

KIND = Field("kind", "label", required=False, aliases=("role", "type", "category"))
_LABEL_HEADERS = ("name", "label", "id", "geoid", "objectid", "fid")
_COST = Field("cost", "number", required=False)
_REQUIRED = [Field(name, "flag", required=False) for name in ("required", "existing", "fixed")]


def read_costs(path: Path, header: str, sites: tuple[str, ...]) -> tuple[Floats, Bools]:
    """The cost of each of `sites`, and whether every plan must choose it."""
    site = label_field(header, "site")
    table = read_table(path, (site, _COST, *_REQUIRED))
    labels = table.labels(label_column(table, site, sites))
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
        raise InputError(f"{path}: there is no cost for {some(absent)}; the file has {some(labels.names)}")
    if spare := sorted(position.keys() - set(sites)):
        lost = ", required or not" if any(required[position[name]] for name in spare) else ""
        warn(f"{path}: the travel table has no site {some(spare)}, so no plan can choose it{lost}")
    order = [position[name] for name in sites]
    return cost[order], required[order]


def with_all_places(places: Labels, sites: Sequence[str], path: Path, header: str) -> Labels:
    """The places of a travel table, and those that only the table at `path` lists."""
    place = label_field(header, "place")
    table = read_table(path, (place, KIND))
    labels = table.labels(column := label_column(table, place, places.names))
    listed = {labels.names[k] for k in np.unique(labels.index[lines_of_kind(table, "place")])}
    listed = without_sites(listed, places.names, sites)
    if unlisted := [name for name in places.names if name not in listed]:
        report = f"{path}: its column {quoted(column.title)} does not list {some(unlisted)}"
        if len(unlisted) == len(places.names):
            raise InputError(f"{report}, or any other place of the travel table; it has {some(labels.names)}")
        warn(f"{report}. They have travel times, and stay in")
    return Labels.of([*places.names, *listed], places.index)


def without_sites(listed: set[str], places: Sequence[str], sites: Sequence[str]) -> set[str]:
    """The places of a table that may list the sites too. It does if it has them all, and none is a place."""
    return listed.difference(sites) if listed.issuperset(sites) and set(places).isdisjoint(sites) else listed


def label_field(header: str, kind: str, *others: str) -> Field:
    """The labels of a table of places or sites: under the travel table's header, or under a usual one."""
    nouns = ("station", "facility", "depot") if kind == "site" else ("demand", "district", "tract")
    return Field(header or kind, "label", aliases=(kind, *_LABEL_HEADERS, *others, *nouns), every_alias=True)


def label_column(table: Table, field: Field, wanted: Sequence[str]) -> Column:
    """The column under the header that the user named, or else the one with most of the `wanted` labels."""
    columns = table.find(field)
    if field.name not in ("demand", "site") and normalised(columns[0].title) == normalised(field.name):
        return columns[0]
    # A column called "demand" often holds amounts, so it loses a tie.
    columns.sort(key=lambda column: normalised(column.title) == "demand")
    return max(columns, key=lambda column: len(set(wanted).intersection(map(text_of, column.cells))))


def lines_of_kind(table: Table, kind: str) -> Bools:
    """The lines of the places, or those of the sites: all of them, unless a column tells the two apart."""
    for column in table.find(KIND):
        kinds = [_kind(text_of(cell)) for cell in column.cells]
        if None not in kinds and (len(set(kinds)) == 2 or normalised(column.title) == "kind"):
            return np.array([found == kind for found in kinds])[column.codes]
        if normalised(column.title) == "kind" and any(kinds):
            text = text_of(column.cells[code := kinds.index(None)])
            table.refuse_cell(column, code, f"must be 'place' or 'site', not {quoted(text)}")
    return np.ones(len(table.lines), dtype=np.bool_)


def _kind(text: str) -> str | None:
    if any(map(PLACE.fullmatch, words(text))):
        return "place"
    return "site" if any(map(SITE.fullmatch, words(text))) else None
