"""Travel times or distances, from a long table or one with a column per site."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Floats, Ints
from ruscp_bench.sources.notices import some, warn
from ruscp_bench.sources.tables.header import Field, normalised
from ruscp_bench.sources.tables.labels import Labels
from ruscp_bench.sources.tables.read import read_table
from ruscp_bench.sources.tables.table import Column, Table

_SUMMARIES = frozenset(("total", "totals", "grand total", "subtotal", "sum", "average", "mean", "min", "max"))
_NO_TIME = ("", "na", "n/a", "#n/a", "nan", "null", "-")


@dataclass(frozen=True)
class TravelColumns:
    """The headers of a travel table.

    Parameters
    ----------
    demand, site, time
        For a line per observation. An empty `demand` stands for a first column without a header.
    sites
        For a column per site: a pattern of their headers, such as ``stn*_min``.
    """

    demand: str = "demand"
    site: str = "site"
    time: str = "time"
    sites: str | None = None

    def __post_init__(self) -> None:
        if self.sites is None and len({*map(normalised, (self.demand, self.site, self.time))}) < 3:
            raise InputError("demand, site and time must name three different columns")


@dataclass(frozen=True, eq=False)
class Travel:
    """Observations: for each, a place, a site, a time, and the index of its line in `table`.

    A place or site all of whose times are missing is still among the labels.
    """

    table: Table
    places: Labels
    sites: Labels
    time: Floats
    line: Ints


def read_travel(path: Path, columns: TravelColumns) -> Travel:
    demand = Field(columns.demand, "label")
    if columns.sites is None:
        site, time = Field(columns.site, "label"), Field(columns.time, "number")
        table = read_table(path, (demand, site, time))
        sites = table.labels(table[site])
    else:
        time = Field(columns.sites, "number", pattern=True)
        table = read_table(path, (demand, time))
        titles = [table.title_label(column) for column in table.find(time)]
        sites = Labels.of(titles, np.tile(np.arange(len(titles)), len(table.lines)))
    places = table.labels(table[demand])
    for kind, labels in (("place", places), ("site", sites)):
        if sums := [name for name in labels.names if name.casefold().rstrip(":") in _SUMMARIES]:
            warn(f"{table.origin}: {some(sums)} counts as a {kind}; remove it if it only sums up the others")
    times = np.column_stack([_times(table, column) for column in table.find(time)])
    seen = _observed(table, times)
    line = seen // times.shape[1]
    places, sites = Labels(places.names, places.index[line]), Labels(sites.names, sites.index[seen])
    return Travel(table, places, sites, times.ravel()[seen], line)


def _times(table: Table, column: Column) -> Floats:
    times = table.numbers(column, _NO_TIME)
    table.require(~(times < 0), times, f"{column.title!r} must be a time or distance from 0 up")
    return times


def _observed(table: Table, times: Floats) -> Ints:
    missing = np.isnan(times)
    if missing.all():
        raise InputError(f"{table.origin}: every time is missing")
    if missing.any():
        first = table.line(int(np.argmax(missing.any(axis=1))))
        warn(
            f"{table.origin}, {first}: a missing time is left out, not counted as late "
            f"({missing.sum():,} in all)"
        )
    return np.flatnonzero(~missing)
