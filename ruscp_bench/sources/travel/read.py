"""Read a travel table: a line per observation, or a matrix in either direction."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Bools, Floats, Ints
from ruscp_bench.sources.notices import quoted, some, warn
from ruscp_bench.sources.tables.delimited import MisfitLine
from ruscp_bench.sources.tables.header import Field
from ruscp_bench.sources.tables.labels import Labels
from ruscp_bench.sources.tables.read import parse_table, read_content
from ruscp_bench.sources.tables.table import Cell, Column, Table, Unusable, text_of
from ruscp_bench.sources.travel.bad_lines import BadLines
from ruscp_bench.sources.travel.columns import TravelColumns, weight_field
from ruscp_bench.sources.travel.durations import is_missing, read_times
from ruscp_bench.sources.travel.plausibility import (
    check_direction,
    check_labels,
    check_titles,
    check_unheaded_matrix,
    check_values,
    check_zeros,
    without_zero_lines,
)
from ruscp_bench.sources.travel.travel import Travel


def read_travel(path: Path, options: TravelColumns, is_log: bool = False) -> Travel:
    """The observations of a table. In a log, they are trips that were made, and none takes no time."""
    is_log = (is_log or options.start is not None) and options.pattern is None
    travel, bad = _long(path, options) if options.pattern is None else _matrix(path, options, options.pattern)
    check_direction(travel, options)
    if is_log and bad.skip:
        bad.add(travel.time == 0, "a trip that takes no time", lambda _: "every trip takes no time")
    bad.report()
    travel = _without_ignored(travel.only(~bad.found[travel.line]), options)
    check_labels(travel)
    travel = without_zero_lines(_observed(travel, options), options)
    check_zeros(travel, is_log)
    return travel


def _read(path: Path, fields: Sequence[Field], options: TravelColumns) -> tuple[Table, BadLines]:
    content, skip = read_content(path), options.bad_lines == "skip"
    if options.weight is not None:
        fields = (*fields, weight_field(options.weight))
    try:
        table = parse_table(
            str(path), content, fields, headed=options.header, sheet=options.sheet, lenient=skip
        )
    except MisfitLine as error:
        raise InputError(f"{error} (bad_lines=skip leaves out such lines)") from None
    return table, BadLines(table, skip)


def _long(path: Path, options: TravelColumns) -> tuple[Travel, BadLines]:
    labelled = [
        Field(name, "label") for name in (options.demand, options.site, options.call) if name is not None
    ]
    if options.start is not None and options.end is not None:
        from ruscp_bench.sources.travel.stamps import read_stamps  # pandas is slow to import

        start, end = Field(options.start, "stamp"), Field(options.end, "stamp")
        table, bad = _read(path, (*labelled, start, end), options)
        times = read_stamps(table[start], table[end], options, bad)[:, np.newaxis]
    else:
        fields = [Field(name, "number") for name in (options.time, options.sd) if name is not None]
        table, bad = _read(path, (*labelled, *fields), options)
        times = read_times([table[field] for field in fields], options, bad)
    observed = _lines_with_a_time(table, times[:, :1])
    places, sites = (_labels(table[field], observed, bad) for field in labelled[:2])
    sd = None if options.sd is None else times[:, 1]
    call = None if options.call is None else _calls(table[labelled[2]])
    return Travel(table, places, sites, times[:, 0], np.arange(len(times)), sd, call), bad


def _calls(column: Column) -> Ints:
    """A number for each line's call. A line that names none is a call of its own."""
    return np.where(
        column.holding(is_missing), len(column.cells) + np.arange(len(column.codes)), column.codes
    )


def _matrix(path: Path, options: TravelColumns, pattern: str) -> tuple[Travel, BadLines]:
    if options.time != "time":
        warn(f"time={options.time} is not used: with sites=, every column that matches holds times")
    name = options.demand if options.demands is None else options.site
    corner, time = Field(name, "label"), Field(pattern, "number", pattern=True)
    labelled = options.header or name.isdecimal()
    table, bad = _read(path, (corner, time) if labelled else (time,), options)
    columns = table.find(time)
    titles = [table.as_label(c.title) if options.header else str(k) for k, c in enumerate(columns, 1)]
    kept = [k for k, title in enumerate(titles) if title not in options.ignore]
    names, kind = [titles[k] for k in kept], "site" if options.demands is None else "place"
    check_titles(table, names, kind)
    times = np.full((len(table.lines), len(columns)), np.nan)
    if kept:
        times[:, kept] = read_times([columns[k] for k in kept], options, bad)
        check_values(table, names, times[:, kept], kind)
    observed = _lines_with_a_time(table, times)
    if labelled:
        down = _labels(table[corner], observed, bad)
    else:
        check_unheaded_matrix(table, times)
        down = Labels(tuple(str(k) for k in range(1, len(times) + 1)), np.arange(len(times)))
    line, column = np.indices(times.shape).reshape(2, -1)
    down, across = Labels(down.names, down.index[line]), Labels.of(titles, column)
    places, sites = (down, across) if options.demands is None else (across, down)
    # A line of a place is one call. So is a place's column, where each site has one line.
    by_column = column if len(times) == len(down.names) else None
    call = line if options.demands is None else by_column
    return Travel(table, places, sites, times.ravel(), line, call=call), bad


def _lines_with_a_time(table: Table, times: Floats) -> Bools:
    if np.isnan(times).all():
        raise InputError(f"{table.origin}: every time is missing")
    return np.asarray(~np.isnan(times).all(axis=1))


def _labels(column: Column, observed: Bools, bad: BadLines) -> Labels:
    """A bad line, or one without a time such as a cancelled call, may lack its label or have NULL for it."""

    def describe(k: int) -> str:
        cell = column.cell(k)
        cause = (
            f"{cell.what}; store the label as text"
            if isinstance(cell, Unusable)
            else "empty, and every line needs this label"
        )
        return f"{quoted(column.title)} is {cause}"

    bad.add(observed & column.holding(_is_no_label), f"no label under {quoted(column.title)}", describe)
    needed = np.bincount(column.codes[observed & ~bad.found], minlength=len(column.cells)) > 0
    unused = np.flatnonzero(~needed).tolist()
    junk = np.zeros(len(needed), dtype=np.bool_)
    junk[unused] = [is_missing(column.cells[code]) or _is_no_label(column.cells[code]) for code in unused]
    if junk.all():
        raise InputError(
            f"{bad.table.origin}: no line has both a time and a label under {quoted(column.title)}"
        )
    # Such lines borrow another's label, and are left out later.
    codes = np.where(junk, -1, np.cumsum(~junk) - 1)[column.codes]
    return bad.table.labels(replace(column, cells=list(compress(column.cells, ~junk)), codes=codes))


def _is_no_label(cell: Cell) -> bool:
    return isinstance(cell, Unusable) or not text_of(cell)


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
