"""The cells of a column of times: numbers, clock durations, missing values, and pairs without a route."""

import re
from collections.abc import Sequence
from statistics import median

import numpy as np

from ruscp_bench.problem.arrays import Floats
from ruscp_bench.sources.notices import quoted, warn
from ruscp_bench.sources.tables.numerals import parse
from ruscp_bench.sources.tables.table import Cell, Column, Table, Unusable, text_of
from ruscp_bench.sources.travel.bad_lines import BadLines
from ruscp_bench.sources.travel.columns import Clock, TravelColumns, ignoring

_MISSING = re.compile(
    r"[(<#]?(n/?a|na[nt]|null|none|nil|missing|unknown|\\n|-*|[.?\u2013\u2014])[)>]?", re.IGNORECASE
)
_NO_ROUTE = re.compile(r"\+?(inf(inity|inite)?|1\.#inf\d*|\u221e)|no[ _-]?route|unreachable", re.IGNORECASE)
_CLOCK = re.compile(
    r"(?:(?P<days>\d{1,9}) days?,? )?(?:(?P<hours>\d{1,9}):(?=[0-5]?\d:))?"
    r"(?P<first>\d{1,9}):(?P<second>[0-5]\d(?:[.,]\d+)?)"
)
_AMOUNT = r"(\d{1,12}(?:\.\d+|,\d\d?)?) ?"
#: As in "1 h 5 min", "200s" and ISO 8601's "PT3M20S". A lone "500 m" may be metres.
_WITH_UNITS = re.compile(
    rf"(?![\d., ]+m$)(?:P(?:0D)?T)?(?=\d)(?:{_AMOUNT}h(?:rs?|ours?)? ?)?(?:{_AMOUNT}m(?:ins?|inutes?)? ?)?"
    rf"(?:{_AMOUNT}s(?:ecs?|econds?)?)?",
    re.IGNORECASE,
)


def is_missing(cell: Cell) -> bool:
    return bool(_MISSING.fullmatch(text_of(cell)))


def missing_as_nan(cell: Cell) -> float | None:
    return np.nan if is_missing(cell) else None


def read_times(columns: Sequence[Column], options: TravelColumns, bad: BadLines) -> Floats:
    """Lines x columns: NaN for a missing time, infinity for no route, and minutes for a duration."""
    minutes = _durations(bad.table, columns, options.clock)
    return np.column_stack([_column_of_times(column, minutes, options, bad) for column in columns])


def _column_of_times(
    column: Column, minutes: dict[str, float], options: TravelColumns, bad: BadLines
) -> Floats:
    title, unreadable = quoted(column.title), set[Cell]()

    def special(cell: Cell) -> float | None:
        if (text := text_of(cell)) in minutes:
            return minutes[text]
        if _NO_ROUTE.fullmatch(text):
            return np.inf
        if is_missing(cell):
            return np.nan
        if isinstance(cell, Unusable) or (isinstance(cell, str) and parse(text).is_unreadable):
            unreadable.add(cell)
            return np.nan
        return None

    def describe_unreadable(k: int) -> str:
        cell = column.cell(k)
        shown = cell.what if isinstance(cell, Unusable) else quoted(text_of(cell))
        cause = f"{title} is {shown}, which is not a number"
        # A pattern may take in a column of names or remarks.
        advice = f"; if the column holds no times, leave it out with {ignoring([column.title])}"
        return cause + advice if options.pattern and options.header else cause

    def describe_negative(k: int) -> str:
        advice = f"if that stands for no route, give no_route={times[k]:.15g}"
        return f"{title} must be a time or distance from 0 up, not {times[k]:.15g}; {advice}"

    times = bad.table.numbers(column, special)
    if unreadable:
        bad.add(column.holding(unreadable.__contains__), "a time that is not a number", describe_unreadable)
    if options.no_route is not None:
        times[times == options.no_route] = np.inf
    bad.add(times < 0, "a negative time", describe_negative)
    if minutes:
        bare = ~column.holding(lambda cell: text_of(cell) in minutes) & (times > 0) & np.isfinite(times)
        rule = f"other times are durations such as {quoted(next(iter(minutes)))}, so {title}"
        bad.table.require(~bare, times, f"{rule} must be one too, or the number that no_route= names")
    return times


def _durations(table: Table, columns: Sequence[Column], clock: Clock | None) -> dict[str, float]:
    """The minutes of every text that is a duration."""
    texts = dict.fromkeys(text_of(cell) for column in columns for cell in column.cells)
    clocks = [match for text in texts if ":" in text and (match := _CLOCK.fullmatch(text))]
    seconds = _clock_seconds(table, columns, clocks, clock) if clocks else {}
    if clock and not clocks:
        warn(f"{table.origin}: clock={clock} changes nothing, since no time is written with a colon")
    for text in texts:
        if text[-1:].isalpha() and (match := _WITH_UNITS.fullmatch(text)):
            seconds[text] = _seconds(match.groups())
    return {text: value / 60 for text, value in seconds.items()}


def _clock_seconds(
    table: Table, columns: Sequence[Column], clocks: list[re.Match[str]], clock: Clock | None
) -> dict[str, float]:
    full, short = [m for m in clocks if m["hours"]], [m for m in clocks if not m["hours"]]
    seconds = {m[0]: _seconds(m.groups()) for m in clocks}
    if short and clock is None and not _shows_seconds(short, full):
        column, code = next(
            (column, code)
            for column in columns
            for code, cell in enumerate(column.cells)
            if text_of(cell) == short[0][0]
        )
        cause = "which could be minutes and seconds or hours and minutes; give clock=m:ss or clock=h:mm"
        table.refuse_cell(column, code, f"is {quoted(short[0][0])}, {cause}")
    if clock == "h:mm":
        seconds |= {m[0]: 60 * seconds[m[0]] for m in short}
    # A spreadsheet turns a typed 7:30 into 7:30:00.
    if full and not any(_amount(m["second"]) for m in full) and median(seconds[m[0]] for m in full) >= 3600:
        if clock == "m:ss":
            seconds |= {m[0]: seconds[m[0]] / 60 for m in full}
        elif clock is None:
            warn(
                f"{table.origin}: {quoted(full[0][0])} is read as {seconds[full[0][0]] / 60:g} minutes. "
                "If a spreadsheet took minutes and seconds for hours and minutes, give clock=m:ss"
            )
    return seconds


def _shows_seconds(short: list[re.Match[str]], full: list[re.Match[str]]) -> bool:
    """Whether 7:30 must be m:ss: by a fraction, by 24:00 or more, or by hours written only where needed."""
    if any(len(m["second"]) > 2 or int(m["first"]) >= 24 for m in short):
        return True
    return bool(full) and all(int(m["hours"]) for m in full)


def _seconds(parts: Sequence[str | None]) -> float:
    """The sum of days, hours, minutes and seconds, of which the first may be left out."""
    return sum(_amount(part) * unit for part, unit in zip(parts[::-1], (1, 60, 3600, 86400), strict=False))


def _amount(text: str | None) -> float:
    return float(text.replace(",", ".")) if text else 0.0
