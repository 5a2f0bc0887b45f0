"""Travel times as the difference of two columns of time stamps."""

import re
from functools import cache, partial
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Bools, Floats
from ruscp_bench.sources.notices import quoted, warn
from ruscp_bench.sources.tables.table import Column, text_of
from ruscp_bench.sources.travel.bad_lines import BadLines
from ruscp_bench.sources.travel.columns import TravelColumns
from ruscp_bench.sources.travel.durations import is_missing

_DAY = 86_400
#: Other spellings of the time of day: 20250301T081000, Oracle's 01-MAR-25 08.10.00, SAS's 01MAR2025:08:10.
_RESPELLINGS = {
    r"^(\d{8})[T ]?(\d\d)(\d\d)(\d\d)": r"\1 \2:\3:\4",
    r"^([^:]*\d\.?) +(\d\d?)\.(\d\d)\.(\d\d)\b": r"\1 \2:\3:\4",
    r"^([^:]*\d{4}|(?:\w+ )?\d+[/.-]\d+[/.-]\d+\.?|\d\d?[/-]?[A-Za-z]{3}[/-]?\d\d):": r"\1 ",
}
_CLOCK = r"^(?P<head>[^:]*:)(?P<min>[0-5]\d)(?::(?P<sec>[0-6]\d(?:[.,:]\d*)?)|,)?(?P<tail>[^\d:.,].*)?$"
#: A stamp without its minutes and seconds.
_HOUR = (
    r"^(?P<date>.{0,60}?)T?(?<!\d)(?P<hour>[0-3]?\d):(?: ?(?P<half>[AaPp])\.? ?[Mm]\b\.?)?"
    r"(?: ?(?:UTC|GMT)? ?(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?\b)?"
    r"(?: ?[(\[]?(?P<zone>[A-Z][a-z]+/[\w/-]+|(?!OCT|SAT|SEPT)[A-Z]{1,4}T|UTC|MSK|Z)\b[)\]]?)?(?P<rest> .*)?$"
)
#: Unix seconds and milliseconds, and a spreadsheet's days from about 2000 to 2050: the unit and the origin.
_COUNTS = {
    r"1\d{9}(?:\.\d+)?": (1, "1970-01-01 0:Z"),
    r"1\d{12}(?:\.\d+)?": (0.001, "1970-01-01 0:Z"),
    r"(?:3[6-9]|4\d|5[0-4])\d{3}(?:[.,]\d+)?": (_DAY, "1899-12-30 0:"),
}
#: What dispatch systems write for an event that never took place.
_NEVER = (
    r"(?i:cancel+ed|aborted|0|9999-12-31.*|(?:0000-00-00|0001-01-01|1899-12-3[01]|19[07]0-01-01"
    r"|0?1[/.]0?1[/.]1900)(?:[ T](?:[0:.]*Z?|12:00[0:]* AM))?)"
)
#: Words that add nothing to a date, such as a weekday. Before a date in digits, it may be in any language.
_FILLER = re.compile(
    r"^[^\W\d]+(?=\W+\d+[./-]\d+[./-]\d)|\(\w\)|[年月日]|(?<=\d)(st|nd|rd|th)\b"
    r"|\b(at|on|of|(mon|tue|wed|thu|fri|sat|sun)[a-z]*)\b"
)
_EVERY_ORDER = ("%Y %m %d", "%d %b %Y", "%b %d %Y", "%Y %b %d", "%b %d %y")
_FORMATS = {
    "day_first": (*_EVERY_ORDER, "%d %m %Y", "%d %m %y", "%d %b %y"),
    "month_first": (*_EVERY_ORDER, "%m %d %Y", "%m %d %y", "%d %b %y"),
    "year_first": (*_EVERY_ORDER, "%y %m %d", "%y %b %d"),
}
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "BST": 1, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2}
_ZONE_HOURS |= {"EEST": 3, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13}
_ZONE_HOURS |= {"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_zones = cache(available_timezones)


class _Stamps:
    """A column of stamps. They fall in few hours, so the date and the zone are read once for each hour."""

    def __init__(self, column: Column, timezone: str) -> None:
        self.column = column
        cells = column.cells if isinstance(column.cells, pa.Array) else list(map(text_of, column.cells))
        self.texts = texts = pd.Series(cells, dtype=pd.ArrowDtype(pa.string())).str.strip()
        hours, seconds = _split(texts)
        absent = texts.str.fullmatch(_NEVER).to_numpy(bool, copy=True)
        absent[np.isnan(seconds)] |= np.fromiter(map(is_missing, texts[np.isnan(seconds)].tolist()), bool)
        codes, distinct = hours.mask(absent, "").factorize()
        self.hours = _read_hours(list(map(str, distinct.tolist())), timezone)
        self.hour, self.seconds, self.absent = (values[column.codes] for values in (codes, seconds, absent))

    def __getitem__(self, name: str) -> NDArray[Any]:
        """A fact of `hours`, for each line."""
        return np.asarray(self.hours[name].to_numpy()[self.hour])

    def text(self, k: int) -> str:
        return quoted(self.texts.iloc[self.column.codes[k]])

    def fault(self, order: str, k: int) -> str:
        timed = self.hours["seconds"].notna().iloc[self.hour[k]]
        cause = f"not a date under dates={order}" if timed else "not a time stamp such as 2025-03-01 08:10"
        return f"{quoted(self.column.title)} is {self.text(k)}, which is {cause}"

    def instants(self, order: str, summer: bool) -> Floats:
        """Seconds in UTC. An hour that came twice or was skipped counts as `summer` time, or as standard."""
        instants, shift = self[order] + self.seconds, pd.Timedelta(hours=-1 if summer else 1)
        for zone in set(self.hours["zone"][self.hours["known"]]) - {"UTC"}:
            lines = (self.hours["zone"] == zone).to_numpy()[self.hour] & self["known"] & ~np.isnan(instants)
            local = pd.DatetimeIndex(instants[lines].astype("datetime64[s]"))
            aware = local.tz_localize(ZoneInfo(zone), np.full(len(local), summer), nonexistent=shift)
            instants[lines] += (aware.tz_convert(None) - local).total_seconds().to_numpy()
        return np.asarray(instants)


def read_stamps(start: Column, end: Column, options: TravelColumns, bad: BadLines) -> Floats:
    """The minutes from `start` to `end` on each line, or NaN where either is missing."""
    if (zone := options.timezone) is not None and zone not in _zones():
        raise InputError(f"timezone must be a name such as Europe/Berlin or UTC, not {zone!r}")
    if zone and re.fullmatch(r"EST|MST|GMT|Etc/GMT[+-][1-9].*", zone):
        warn(f"timezone={zone} has no summer time. If the clocks change, name a city, as in Europe/London")
    table, began, ended = bad.table, _Stamps(start, zone or ""), _Stamps(end, zone or "")

    def trip(k: int) -> str:
        return f"the trip from {began.text(k)} to {ended.text(k)}"

    def point_out(lines: Bools, cause: str, advice: str) -> None:
        if (lines := lines & ~bad.found).any():
            k = int(np.argmax(lines))
            warn(f"{table.origin}, {table.line(k)}: {trip(k)} {cause} ({lines.sum():,} in all). {advice}")

    order, *rivals = _orders(pd.concat([began.hours, ended.hours]), options.dates)
    for stamps in (began, ended):
        unreadable = np.isnan(stamps[order]) & np.logical_not(stamps.absent)
        bad.add(unreadable, "an unreadable time stamp", partial(stamps.fault, order))
    seconds, twofold = _seconds(began, ended, order)
    if rivals and (differ := np.abs(seconds - _seconds(began, ended, rivals[0])[0]) > 0).any():
        k, advice = int(np.argmax(differ)), "give dates=day_first or dates=month_first"
        table.refuse(k, f"{trip(k)} depends on the order of day and month, and no date shows it; {advice}")
    timed = ~np.isnan(seconds)
    comparable: Bools = (began["known"] & ended["known"]) | (began["zone"] == ended["zone"])
    if (mixed := timed & ~comparable).any():
        cause = "one stamp's time zone is unknown; write offsets such as +01:00, or give timezone="
        table.refuse(int(np.argmax(mixed)), cause)
    advice = "" if zone else "; give timezone= if the clocks were put back"
    bad.add(seconds < 0, "an end before the start", lambda k: f"{trip(k)} ends before it starts{advice}")
    point_out(twofold, "is ambiguous, since the clocks changed then", "The shortest reading is used")
    point_out(seconds > _DAY, "takes more than a day", "If the dates are misread, give dates=")
    fixed = "It counts as a fixed offset. If it means local time all year, remove it and give timezone="
    point_out(timed & (began["abbreviated"] != ended["abbreviated"]), "has one abbreviated zone", fixed)
    return seconds / 60


def _orders(hours: pd.DataFrame, given: str | None) -> list[str]:
    """The order of day and month that fits most dates, or both if they fit alike and differ."""
    if given or hours["day_first"].equals(hours["month_first"]):
        return [given or "day_first"]
    fitting = hours[["day_first", "month_first"]].count()
    return list(fitting.index[fitting == fitting.max()])


def _seconds(began: _Stamps, ended: _Stamps, order: str) -> tuple[Floats, Bools]:
    """The shortest reading of each trip, and whether a change of the clocks gives it more than one."""
    starts, ends = ([stamps.instants(order, summer) for summer in (True, False)] for stamps in (began, ended))
    readings = np.array([end - start for start in starts for end in ends])
    shortest = np.where(readings >= 0, readings, readings.max(axis=0)).min(axis=0)
    # Without a date, the nearest reading is meant: 23:56 to 00:05 passes midnight.
    of_day = (ended[order] + ended.seconds - began[order] - began.seconds + _DAY / 2) % _DAY - _DAY / 2
    dated = began["dated"] & ended["dated"]
    return np.where(dated, shortest, of_day).round(3), dated & (np.ptp(readings, axis=0) > 0)


def _split(texts: pd.Series) -> tuple[pd.Series, Floats]:
    """Each stamp's hour, as text with its date and zone, and the seconds since that hour began."""
    if texts.str.match("|".join(_RESPELLINGS)).any():  # which is far faster than replacing nothing
        for pattern, spelling in _RESPELLINGS.items():
            texts = texts.str.replace(pattern, spelling, regex=True)
    parts = texts.str.extract(_CLOCK)
    hours = (parts["head"] + parts["tail"]).fillna("")
    seconds = 60 * _numbers(parts["min"]) + _numbers("0" + parts["sec"])
    for pattern, (unit, origin) in _COUNTS.items() if np.isnan(seconds).any() else ():
        if (counts := texts.str.fullmatch(pattern).to_numpy(bool)).any():
            hours[counts], seconds[counts] = origin, (unit * _numbers(texts[counts])).round(3 * (unit < _DAY))
    return hours, seconds


def _numbers(texts: pd.Series) -> Floats:
    pointed = texts.str.replace(",", ".").str.replace(":", ".")
    return np.asarray(pointed.astype("float64[pyarrow]").to_numpy(float, na_value=np.nan))


def _read_hours(texts: list[str], timezone: str) -> pd.DataFrame:
    """For each text: its zone, and under the name of each order of dates its seconds from 1970."""
    parts = pd.Series([" ".join(text.split()) for text in texts], dtype=object).str.extract(_HOUR)
    hour, half = parts["hour"].astype(float), parts["half"]
    hour = hour.where(half.isna(), (hour % 12 + 12 * half.isin(["P", "p"])).where(hour <= 12))
    offset = parts["hours"].astype(float) + parts["minutes"].astype(float).fillna(0) / 60
    ahead = offset.mask(parts["sign"] == "-", -offset).fillna(parts["zone"].map(_ZONE_HOURS))
    zone = parts["zone"].where(parts["zone"].notna(), timezone).where(ahead.isna(), "UTC")
    codes, written = (parts["date"].fillna("") + parts["rest"].fillna("")).factorize()
    dates = pd.Series(map(_plain_date, written))
    hours = pd.DataFrame({"zone": zone, "seconds": 3600 * (hour - ahead.fillna(0))})
    hours["dated"] = (dates != "").to_numpy()[codes]
    hours["known"] = (zone == "UTC") | (zone.isin(_zones()) & hours["dated"])
    hours["abbreviated"] = offset.isna() & ahead.notna() & ~parts["zone"].isin(["Z", "UTC", "GMT"])
    for order, formats in _FORMATS.items():
        days = pd.concat([pd.to_datetime(dates, format=form, errors="coerce") for form in formats], axis=1)
        day = days.bfill(axis=1).iloc[:, 0]
        midnight = (day.where(day.dt.year.between(1800, 2200)) - pd.Timestamp("1970")).dt.total_seconds()
        hours[order] = midnight.mask(dates == "", 0).to_numpy()[codes] + hours["seconds"]
    return hours


def _plain_date(text: str) -> str:
    """The three parts of a date between spaces, such as "15 mar 2025". Without a year, any leap year does."""
    text = re.sub(r"^\s*(\d{4}|\d\d)(\d\d)(\d\d)(?!\d)", r"\1 \2 \3", _FILLER.sub(" ", text.lower()))
    parts = [part if part.isdigit() else part[:3] for part in re.findall(r"\d+|[^\W\d_]+", text)]
    return " ".join([*parts, "2000"] if len(parts) == 2 else parts)
