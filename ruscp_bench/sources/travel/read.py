"""Read a travel table: a line per observation, or a matrix in either direction."""

from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Bools, Floats
from ruscp_bench.sources.notices import some, warn
from ruscp_bench.sources.tables.header import Field
from ruscp_bench.sources.tables.labels import Labels
from ruscp_bench.sources.tables.read import read_table
from ruscp_bench.sources.tables.table import Column, Table
from ruscp_bench.sources.travel.columns import TravelColumns
from ruscp_bench.sources.travel.doubts import (
    check_direction,
    check_labels,
    check_titles,
    check_unheaded_matrix,
    check_values,
    without_zero_lines,
)
from ruscp_bench.sources.travel.durations import is_missing, read_times
from ruscp_bench.sources.travel.stamps import read_stamps
from ruscp_bench.sources.travel.travel import Travel


def read_travel(path: Path, options: TravelColumns) -> Travel:
    travel = _long(path, options) if options.pattern is None else _matrix(path, options, options.pattern)
    check_direction(travel, options)
    travel = _without_ignored(travel, options)
    check_labels(travel)
    return without_zero_lines(_observed(travel, options), options)


def _long(path: Path, options: TravelColumns) -> Travel:
    demand, site = Field(options.demand, "label"), Field(options.site, "label")
    if options.start is not None and options.end is not None:
        start, end = Field(options.start, "stamp"), Field(options.end, "stamp")
        table = read_table(path, (demand, site, start, end), options.header)
        times = read_stamps(table, table[start], table[end], options)[:, np.newaxis]
    else:
        fields = [Field(name, "number") for name in (options.time, options.sd) if name is not None]
        table = read_table(path, (demand, site, *fields), options.header)
        times = read_times(table, [table[field] for field in fields], options)
    observed = _lines_with_a_time(table, times[:, :1])
    places, sites = (_labels(table, table[field], observed) for field in (demand, site))
    sd = None if options.sd is None else times[:, 1]
    return Travel(table, places, sites, times[:, 0], np.arange(len(times)), sd)


def _matrix(path: Path, options: TravelColumns, pattern: str) -> Travel:
    if options.time != "time":
        warn(f"time={options.time} is not used: with sites=, every column that matches holds times")
    name = options.demand if options.demands is None else options.site
    corner, time = Field(name, "label"), Field(pattern, "number", pattern=True)
    labelled = options.header or name.isdecimal()
    table = read_table(path, (corner, time) if labelled else (time,), options.header)
    columns = table.find(time)
    titles = [table.title_label(c) if options.header else str(k) for k, c in enumerate(columns, 1)]
    kept = [k for k, title in enumerate(titles) if title not in options.ignore]
    names, kind = [titles[k] for k in kept], "site" if options.demands is None else "place"
    check_titles(table, names, kind)
    times = np.full((len(table.lines), len(columns)), np.nan)
    if kept:
        times[:, kept] = read_times(table, [columns[k] for k in kept], options)
        check_values(table, names, times[:, kept], kind)
    observed = _lines_with_a_time(table, times)
    if labelled:
        down = _labels(table, table[corner], observed)
    else:
        check_unheaded_matrix(table, times)
        down = Labels(tuple(str(k) for k in range(1, len(times) + 1)), np.arange(len(times)))
    line, column = np.indices(times.shape).reshape(2, -1)
    down, across = Labels(down.names, down.index[line]), Labels.of(titles, column)
    places, sites = (down, across) if options.demands is None else (across, down)
    return Travel(table, places, sites, times.ravel(), line)


def _lines_with_a_time(table: Table, times: Floats) -> Bools:
    if np.isnan(times).all():
        raise InputError(f"{table.origin}: every time is missing")
    return np.asarray(~np.isnan(times).all(axis=1))


def _labels(table: Table, column: Column, observed: Bools) -> Labels:
    """A line without a time, such as a cancelled call, may lack its label or have NULL for it."""
    needed = np.bincount(column.codes[observed], minlength=len(column.cells)) > 0
    junk = np.array([not used and is_missing(cell) for used, cell in zip(needed, column.cells, strict=True)])
    # Such lines borrow another's label, and are left out later.
    codes = np.where(junk, -1, np.cumsum(~junk) - 1)[column.codes]
    return table.labels(replace(column, cells=list(compress(column.cells, ~junk)), codes=codes))


def _without_ignored(travel: Travel, options: TravelColumns) -> Travel:
    if not (ignored := set(options.ignore)):
        return travel
    if unknown := sorted(ignored.difference(travel.places.names, travel.sites.names)):
        raise InputError(f"ignore: {travel.table.origin} has no place or site {some(unknown)}")
    places, sites = travel.places.without(ignored), travel.sites.without(ignored)
    return replace(travel, places=places, sites=sites).only((places.index >= 0) & (sites.index >= 0))


def _observed(travel: Travel, options: TravelColumns) -> Travel:
    table, missing = travel.table, np.isnan(travel.time)
    if missing.all():
        raise InputError(f"{table.origin}: every time is missing or ignored")
    if missing.any():
        what = "a missing time" if options.start is None else "a call without a start or an end (cancelled)"
        first = table.line(travel.line[np.argmax(missing)])
        warn(f"{table.origin}, {first}: {what} is left out, not counted as late ({missing.sum():,} in all)")
    return travel.only(~missing)
