import datetime as dt
import io

import pandas as pd
import pytest

from ruscp_bench.problem import InputError
from ruscp_bench.sources import InputWarning, Trips

KEYS = {"start": "from", "end": "to"}


def log(*trips):
    return "demand;site;from;to\n" + "".join(f"a;x;{start};{end}\n" for start, end in trips)


def test_dispatch_log(site, content):
    """Trips pass midnight, and cancelled calls are counted and make no station."""
    keys = {"demand": "place", "site": "station", "start": "dispatched", "end": "arrived"}
    instance, warned = site("dispatch_log.csv", Trips(8), **keys)

    assert {pair: p for pair, (p, _) in content(instance)[2].items()} == {
        ("Mill", "North"): 1 / 4,
        ("Quay", "South"): 1 / 2,
    }
    assert "line 5: a call without a start or an end (cancelled)" in warned
    assert "(2 in all)" in warned


@pytest.mark.parametrize(
    "style",
    [
        *("%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S.%fZ", "%Y/%m/%d %H:%M", "%Y-%m-%d %H:%M:%S %z UTC"),
        *(
            "%d/%m/%Y %H:%M",
            "%m/%d/%Y %I:%M:%S %p",
            "%d.%m.%y, %H:%M:%S",
            "%m-%d-%y %I:%M%p",
            "%H:%M %d/%m/%Y",
        ),
        *("%d-%b-%y %I.%M.%S %p", "%d%b%Y:%H:%M:%S", "%B %d, %Y at %I:%M %p", "%a %b %d %H:%M:%S IST %Y"),
        *("%a, %d %b %Y %H:%M:%S GMT", "%Y %b %d %I:%M:%S %p", "%Y%m%d%H%M%S", "%Y%m%dT%H%M%SZ", "%H:%M:%S"),
        *("%I:%M %p", "%Y%m%d_%H:%M", "%m/%d/%y:%H:%M:%S", "%d/%b/%Y:%H:%M:%S %z", "%d.%m.%Y. %H.%M.%S"),
    ],
)
def test_spellings(style, times):
    """The same three trips, across noon, midnight and the end of a month, in each usual spelling."""
    starts = [dt.datetime(2025, 3, *rest, tzinfo=dt.UTC) for rest in ((1, 23, 56), (2, 11, 58), (31, 23, 59))]
    trips = [(start.strftime(style), (start + dt.timedelta(minutes=9)).strftime(style)) for start in starts]

    assert times(log(*trips), **KEYS) == [9, 9, 9]


@pytest.mark.parametrize(
    ("start", "end", "keys"),
    [
        ("2025-03-01T08:10+01:00", "2025-03-01T07:19Z", {}),
        ("2025-03-01 08:10 -0330", "2025-03-01 12:49 GMT+1", {}),
        ("2025-03-09 01:56 EST", "2025-03-09 03:05 EDT", {}),
        ("2025-03-30 01:56 Europe/Berlin", "2025-03-30 03:05 Europe/Berlin", {}),
        ("2025-03-30 01:56", "2025-03-30 03:05", {"timezone": "Europe/Berlin"}),
        ("2025-10-26 02:56", "2025-10-26 02:05", {"timezone": "Europe/Berlin"}),
        ("2025-03-01 08:10", "2025-03-01 08:19Z", {"timezone": "UTC"}),
        ("01/03/2025 08:10", "01/03/2025 08:19", {}),
        ("01/03/2025 23:56", "02/03/2025 00:05", {"dates": "day_first"}),
        ("03/01/2025 23:56", "03/02/2025 00:05", {"dates": "month_first"}),
        ("25-03-01 23:56", "25-03-02 00:05", {"dates": "year_first"}),
        ("2025-03-01 23:56", "00:05", {}),
        ("45717.34028", "45717,3465277778", {}),
        ("1740816600", "1740817140000", {}),
    ],
)
def test_zones_and_orders(start, end, keys, times):
    """Offsets, changes of the clocks and the order of a date are honoured."""
    assert times(log((start, end)), **KEYS, **keys) == [9]


@pytest.mark.parametrize(
    ("trips", "message"),
    [
        ([("01/03/2025 23:56", "02/03/2025 00:05")], "line 2.*dates=day_first or dates=month_first"),
        (
            [("13/03/2025 1:00", "13/03/2025 1:05"), ("03/14/2025 1:00", "03/14/2025 1:05")],
            "line 3.*not a date",
        ),
        ([("2025-02-30 08:10", "2025-02-30 08:15")], "line 2.*not a date"),
        ([("2025-03-01 08:10", "2025-03-01 08:05")], "line 2.*ends before it starts"),
        ([("08:10", "08:05")], "line 2.*ends before it starts"),
        ([("2025-03-01 08:10", "2025-03-01 08:15Z")], "line 2.*timezone="),
        ([("2025-03-01", "2025-03-01")], "line 2.*not a time stamp"),
    ],
)
def test_refusal(trips, message, times):
    """Stamps that leave a trip's length open are refused by line."""
    with pytest.raises(InputError, match=message):
        times(log(*trips), **KEYS)


@pytest.mark.parametrize(
    "end", ["", "NULL", "NaT", "Cancelled", "1900-01-01 00:00:00.000", "0000-00-00 00:00:00"]
)
def test_cancelled_call(end, times):
    """However a system spells an arrival that never was, the call is left out."""
    with pytest.warns(InputWarning, match="line 3.*cancelled"):
        assert times(log(("2025-03-01 08:10", "2025-03-01 08:19"), ("2025-03-01 09:00", end)), **KEYS) == [9]


def test_typed_stamps(times):
    """The stamps of Parquet, with their zones, and those of a workbook."""
    start = pd.to_datetime(["2025-03-30 01:56", "2025-03-01 23:51"])
    frame = pd.DataFrame({"demand": "a", "site": "x", "from": start, "to": start + pd.Timedelta(minutes=9)})
    frame.to_excel(book := io.BytesIO())
    frame["from"] = start.tz_localize("Europe/Berlin")
    frame["to"] = (frame["from"] + pd.Timedelta(minutes=9)).dt.tz_convert("UTC")

    assert times(book.getvalue(), **KEYS) == times(frame.to_parquet(), **KEYS) == [9, 9]


@pytest.mark.parametrize(("zone", "hour"), [("WET", 7), ("CET", 8), ("MET", 8), ("EET", 9), ("EST5EDT", 2)])
def test_abbreviation_as_timezone_has_summer_time(zone, hour, times):
    """The key names a zone, and not an offset."""
    assert times(log(("2025-07-01T06:10Z", f"2025-07-01 {hour}:17")), **KEYS, timezone=zone) == [7]


@pytest.mark.parametrize(
    ("start", "end", "zone", "message"),
    [
        ("2025-10-26 02:58", "2025-10-26 03:05", "Europe/Berlin", "ambiguous"),
        ("2025-10-26 01:58", "2025-10-26 02:05", "Europe/Berlin", "ambiguous"),
        ("2025-11-02 01:10", "2025-11-02 01:17", "America/New_York", "ambiguous"),
        ("2025-03-30 02:58", "2025-03-30 03:05", "Europe/Berlin", "ambiguous"),
        ("2025-07-01 08:10", "2025-07-01 08:17", "EST", "no summer time"),
        ("2025-07-01 06:10Z", "2025-07-01 07:17 CET", None, "fixed offset"),
    ],
)
def test_ambiguous_zone(start, end, zone, message, times):
    """The trip gets its likeliest length, and a warning."""
    with pytest.warns(InputWarning, match=message):
        assert times(log((start, end)), **KEYS, timezone=zone) == [7]


@pytest.mark.parametrize(
    "date", ["Sat 15.03.25", "Sa., 15.03.2025", "15/03/2025 Saturday", "2025/03/15(土)", "15th of March 2025"]
)
def test_words_in_a_date(date, times):
    """A weekday is passed over wherever it stands."""
    assert times(log((f"{date} 23:58", "2025-03-16 00:05")), **KEYS) == [7]
