"""Travel times as the difference of two time stamps."""

import re
import warnings
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
from dateutil import parser

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Floats
from ruscp_bench.sources.notices import quoted, warn
from ruscp_bench.sources.tables.table import Column, Table, text_of
from ruscp_bench.sources.travel.columns import DateOrder, TravelColumns
from ruscp_bench.sources.travel.durations import is_missing

_DAY, _EPOCH = 86_400, datetime(1970, 1, 1)
_STAMP = re.compile(
    r"(?P<date>.*?)(?<!\d)(?P<hour>[0-3]?\d):(?P<minute>[0-5]\d)(?::(?P<second>[0-6]\d(?:[.,:]\d+)?))?"
    r"(?: ?(?P<half>[AaPp])\.? ?[Mm]\b\.?)?"
    r"(?: ?(?:UTC|GMT)? ?(?P<offset>[+-]\d\d?(?::?\d\d)?)\b)?"
    r"(?: ?[(\[]?(?P<zone>[A-Z][a-z]+/[\w/-]+|(?!OCT|SAT|SEPT)[A-Z]{1,4}T|UTC|MSK|Z)\b[)\]]?)?(?P<rest> .*)?"
)
#: A time of day without colons: 20250301T081000, and Oracle's 01-MAR-25 08.10.00.
_NO_COLONS = re.compile(r"^(\d{8})[T ]?(\d\d)(\d\d)(\d\d)|^(\S+) (\d\d?)\.(\d\d)\.(\d\d)")
_UNIX = re.compile(r"1\d{9}(?P<milliseconds>\d{3})?(\.\d+)?")
#: A spreadsheet's count of days, for the years from about 2000 to 2050.
_SERIAL = re.compile(r"(3[6-9]|4\d|5[0-4])\d{3}([.,]\d+)?")
#: What dispatch systems write for an event that never took place.
_NEVER = re.compile(
    r"cancel+ed|aborted|0|9999-12-31.*"
    r"|(0000-00-00|0001-01-01|1899-12-3[01]|19[07]0-01-01|0?1[/.]0?1[/.]1900)([ T]([0:.]*Z?|12:00[0:]* AM))?",
    re.IGNORECASE,
)
_DAY_AND_MONTH = re.compile(r"(?:[A-Za-z]+[.,]* )?(\d\d?)[./-] ?(\d\d?)\b")
_ZONE_HOURS = {
    "Z": 0,
    "UTC": 0,
    "GMT": 0,
    "BST": 1,
    "WET": 0,
    "WEST": 1,
    "CET": 1,
    "CEST": 2,
    "EET": 2,
    "EEST": 3,
    "EST": -5,
    "EDT": -4,
    "CST": -6,
    "CDT": -5,
    "MST": -7,
    "MDT": -6,
    "PST": -8,
    "PDT": -7,
    "AEST": 10,
    "AEDT": 11,
    "NZST": 12,
    "NZDT": 13,
}


class _Stamp(NamedTuple):
    """The date as it was typed, or "" if there is none; the time of day; and the zone's offset or name."""

    date: str
    seconds: float
    zone: int | str


_ABSENT = _Stamp("", np.nan, "")
_zones = cache(available_timezones)


def read_stamps(table: Table, start: Column, end: Column, options: TravelColumns) -> Floats:
    """The minutes from `start` to `end` on each line, or NaN where either is missing."""
    if options.timezone is not None and options.timezone not in _zones():
        raise InputError(f"timezone must be a name such as Europe/Berlin or UTC, not {options.timezone!r}")
    stamps = {column: _stamps(table, column, options.timezone or "") for column in (start, end)}
    readings = [_seconds(table, stamps, days) for days in _calendars(table, stamps, options.dates)]
    seconds = readings[0]

    def trip(k: int) -> str:
        return " to ".join(quoted(text_of(column.cells[column.codes[k]])) for column in (start, end))

    if (differ := np.abs(seconds - readings[-1]) > 0).any():
        k = int(np.argmax(differ))
        advice = "no date shows which comes first; give dates=day_first or dates=month_first"
        table.refuse(k, f"the time from {trip(k)} depends on the order of day and month, and {advice}")
    if (backwards := seconds < 0).any():
        k = int(np.argmax(backwards))
        table.refuse(
            k,
            f"the trip from {trip(k)} ends before it starts ({backwards.sum():,} in all). Empty the end of "
            "such a trip to leave it out, or give timezone= if the clocks were put back",
        )
    if (long := seconds > _DAY).any():
        k = int(np.argmax(long))
        warn(
            f"{table.origin}, {table.line(k)}: the trip from {trip(k)} takes more than a day "
            f"({long.sum():,} in all). If the dates are misread, give their order with dates="
        )
    return seconds / 60


def _stamps(table: Table, column: Column, zone: str) -> list[_Stamp]:
    stamps = []
    for code, cell in enumerate(column.cells):
        text = " ".join(text_of(cell).split())
        stamp = _ABSENT if is_missing(cell) or _NEVER.fullmatch(text) else _stamp(text, zone)
        if stamp is None:
            table.refuse_cell(column, code, f"is {quoted(text)}, not a time stamp such as 2025-03-01 08:10")
        stamps.append(stamp)
    return stamps


def _stamp(text: str, zone: str) -> _Stamp | None:
    if text[4:5] == "-" and text[13:14] == ":":  # ISO 8601, which is much faster to read
        with suppress(ValueError):
            at = datetime.fromisoformat(text)
            offset = at.utcoffset()
            of_day = 3600 * at.hour + 60 * at.minute + at.second + at.microsecond / 1e6
            ahead = _offset(None, zone) if offset is None else int(offset.total_seconds())
            return _Stamp(text[:10], of_day, ahead)
    if unix := _UNIX.fullmatch(text):
        text = datetime.fromtimestamp(float(text) / (1000 if unix["milliseconds"] else 1), UTC).isoformat()
    elif _SERIAL.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * _DAY)
        text = (datetime(1899, 12, 30) + timedelta(seconds=seconds)).isoformat()
    elif bare := _NO_COLONS.match(text):
        text = "{} {}:{}:{}".format(*filter(None, bare.groups())) + text[bare.end() :]
    match = _STAMP.fullmatch(text) if len(text) < 100 else None
    if not match or (match["half"] and int(match["hour"]) > 12):
        return None
    hour = int(match["hour"]) % 12 + 12 * (match["half"] in "Pp") if match["half"] else int(match["hour"])
    of_day = 3600 * hour + 60 * int(match["minute"]) + float(re.sub("[,:]", ".", match["second"] or "0"))
    date = re.sub(r"(?<=\d)T$", "", match["date"]).strip(" ,:_-@") + (match["rest"] or "")
    return _Stamp(date.strip(), of_day, _offset(match["offset"], match["zone"] or zone))


@cache
def _offset(digits: str | None, name: str) -> int | str:
    """Seconds ahead of UTC, or the zone's name if that alone does not say."""
    if not digits:
        return 3600 * _ZONE_HOURS[name] if name in _ZONE_HOURS else name
    hours, minutes = (digits[1:-2].rstrip(":"), digits[-2:]) if len(digits) > 3 else (digits[1:], "0")
    return (3600 * int(hours) + 60 * int(minutes)) * (-1 if digits[0] == "-" else 1)


def _calendars(
    table: Table, stamps: dict[Column, list[_Stamp]], order: DateOrder | None
) -> list[dict[str, float]]:
    """For each order of day and month that fits every date: the seconds from 1970 to each."""
    orders: tuple[DateOrder, ...] = (order,) if order else ("day_first", "month_first")
    dates = {stamp.date for column in stamps.values() for stamp in column} - {""}
    calendars = [{date: _midnight(date, order) for date in dates} for order in orders]
    if fitting := [days for days in calendars if not np.isnan(list(days.values())).any()]:
        return fitting[:1] if fitting[0] == fitting[-1] else fitting
    days, order = min(zip(calendars, orders, strict=True), key=lambda c: np.isnan(list(c[0].values())).sum())
    column, code, date = next(
        (column, code, stamp.date)
        for column in stamps
        for code, stamp in enumerate(stamps[column])
        if np.isnan(days.get(stamp.date, 0))
    )
    how = f" under dates={order}" if _DAY_AND_MONTH.match(date) else ""
    table.refuse_cell(column, code, f"has {quoted(date)}, which is not a date{how}")


def _midnight(text: str, order: DateOrder) -> float:
    """NaN if `text` is no date in this order. Left to itself, dateutil would try the other order."""
    numbers, year_first = _DAY_AND_MONTH.match(text), order == "year_first"
    day_first = bool(numbers) and order == "day_first"
    try:
        with warnings.catch_warnings(action="ignore"):
            day = parser.parse(text, default=datetime(2000, 1, 1), dayfirst=day_first, yearfirst=year_first)
    except (ValueError, ArithmeticError):
        return np.nan
    in_order = not numbers or day.month == int(numbers[1 if order == "month_first" else 2])
    is_date = not day.tzinfo and day.time() == _EPOCH.time() and 1800 < day.year < 3000
    return (day - _EPOCH).total_seconds() if in_order and is_date else np.nan


def _seconds(table: Table, stamps: dict[Column, list[_Stamp]], days: dict[str, float]) -> Floats:
    start, end = stamps

    def each_line(column: Column, values: list[float] | list[bool] | list[str]) -> Floats:
        return np.array(values)[column.codes]

    def instants(column: Column, fold: int = 0) -> Floats:
        return each_line(column, [_instant(stamp, days.get(stamp.date), fold) for stamp in stamps[column]])

    began = instants(start)
    seconds = instants(end) - began
    if (seconds < 0).any():  # the end may lie in an hour that came twice
        seconds = np.where(seconds < 0, instants(end, fold=1) - began, seconds)
    local = [each_line(column, [_counted_in(stamp) for stamp in stamps[column]]) for column in stamps]
    if (mixed := (local[0] != local[1]) & ~np.isnan(seconds)).any():
        cause = "one stamp's time zone is unknown; write offsets such as +01:00, or give timezone="
        table.refuse(int(np.argmax(mixed)), cause)
    dated = [each_line(column, [bool(stamp.date) for stamp in stamps[column]]) for column in stamps]
    # Without a date, the nearest reading is meant: 23:56 to 00:05 passes midnight.
    return np.where(np.logical_and(*dated), seconds, (seconds + _DAY / 2) % _DAY - _DAY / 2).round(3)


def _instant(stamp: _Stamp, midnight: float | None, fold: int) -> float:
    local = (midnight or 0) + stamp.seconds
    if isinstance(stamp.zone, int):
        return local - stamp.zone
    if _counted_in(stamp) != "UTC":
        return local
    return (_EPOCH + timedelta(seconds=local)).replace(tzinfo=ZoneInfo(stamp.zone), fold=fold).timestamp()


def _counted_in(stamp: _Stamp) -> str:
    """The zone in which `_instant` counts: UTC, or the stamp's own where its offset is not known."""
    if isinstance(stamp.zone, int) or (stamp.zone and stamp.date and stamp.zone in _zones()):
        return "UTC"
    return stamp.zone
