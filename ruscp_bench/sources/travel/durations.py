"""The cells of a column of times: numbers, clock durations, missing values, and pairs without a route."""

import re
from collections.abc import Callable, Sequence
from statistics import median

import numpy as np

from ruscp_bench.problem.arrays import Floats
from ruscp_bench.sources.notices import quoted, warn
from ruscp_bench.sources.tables.table import Cell, Column, Table, text_of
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


def read_times(table: Table, columns: Sequence[Column], options: TravelColumns) -> Floats:
    """Lines x columns: NaN for a missing time, infinity for no route, and minutes for a duration."""
    minutes = _durations(table, columns, options.clock)

    def special(cell: Cell) -> float | None:
        if (text := text_of(cell)) in minutes:
            return minutes[text]
        return np.inf if _NO_ROUTE.fullmatch(text) else missing_as_nan(cell)

    if options.pattern and options.header:
        for column in columns:
            _refuse_words(table, column, special)
    times = np.column_stack([table.numbers(column, special) for column in columns])
    if options.no_route is not None:
        times[times == options.no_route] = np.inf
    for column, values in zip(columns, times.T, strict=True):
        if (values < 0).any():
            k = int(np.argmax(values < 0))
            table.refuse(
                k,
                f"{quoted(column.title)} must be a time or distance from 0 up, not {values[k]:.15g}; "
                f"if that stands for no route, give no_route={values[k]:.15g}",
            )
        if minutes:
            _refuse_bare_numbers(table, column, values, minutes)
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


def _refuse_words(table: Table, column: Column, special: Callable[[Cell], float | None]) -> None:
    """A pattern may take in a column of names or remarks."""
    texts = ((code, cell) for code, cell in enumerate(column.cells) if isinstance(cell, str))
    for code, text in texts:
        if text.strip()[:1].isalpha() and special(text) is None:
            advice = f"if the column holds no times, leave it out with {ignoring([column.title])}"
            table.refuse_cell(column, code, f"is {quoted(text)}, which is not a number; {advice}")


def _refuse_bare_numbers(table: Table, column: Column, values: Floats, minutes: dict[str, float]) -> None:
    durations = [code for code, cell in enumerate(column.cells) if text_of(cell) in minutes]
    bare = ~np.isin(column.codes, durations) & (values > 0) & np.isfinite(values)
    rule = f"other times are durations such as {quoted(next(iter(minutes)))}, so {quoted(column.title)}"
    table.require(~bare, values, f"{rule} must be one too, or the number that no_route= names")


def _seconds(parts: Sequence[str | None]) -> float:
    """The sum of days, hours, minutes and seconds, of which the first may be left out."""
    return sum(_amount(part) * unit for part, unit in zip(parts[::-1], (1, 60, 3600, 86400), strict=False))


def _amount(text: str | None) -> float:
    return float(text.replace(",", ".")) if text else 0.0
