import datetime as dt
import io

import openpyxl
import pandas as pd
import pytest

from ruscp_bench.problem import InputError
from ruscp_bench.sources import InputWarning


def table(*cells):
    return "demand;site;time\n" + "".join(f"p{k};x;{cell}\n" for k, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("cells", "keys", "minutes"),
    [
        (["0:07:30", "01:00:06", "26:00:00", "0:00:01,5"], {}, [7.5, 60.1, 1560, 0.025]),
        (["0 days 00:07:30", "1 day, 0:01:00"], {}, [7.5, 1441]),
        (
            ["PT7M30S", "PT7M", "7 min", "1 h 5 min", "7m 30s", "90s", "7,5 min"],
            {},
            [7.5, 7, 7, 65, 7.5, 1.5, 7.5],
        ),
        (["7:30"], {"clock": "m:ss"}, [7.5]),
        (["7:30", "0:01:00"], {"clock": "h:mm"}, [450, 1]),
        (["7:30", "45:00"], {}, [7.5, 45]),
        (["7:30", "1:01.5"], {}, [7.5, 1.025]),
        (["7:30", "1:02:30"], {}, [7.5, 62.5]),
        (["07:30:00"], {"clock": "m:ss"}, [7.5]),
        (["0:07:30", "0", "-1"], {"no_route": -1}, [7.5, 0, float("inf")]),
    ],
)
def test_durations_are_minutes(cells, keys, minutes, times):
    """Each spelling gives minutes, and 7:30 follows the key or the rest of its column."""
    assert times(table(*cells), **keys) == minutes


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["7:30", "12:05"], "line 2.*clock=m:ss or clock=h:mm"),
        (["0:03:00", "0:08"], "line 3.*clock="),
        (["0:03:00", "4"], "line 3: other times are durations"),
        (["0:75:00"], "line 2.*not a number"),
        (["500 m"], "line 2.*not a number"),
    ],
)
def test_ambiguous_durations_are_refused(cells, message, times):
    """Neither a clock's unit nor that of a bare number among durations is guessed."""
    with pytest.raises(InputError, match=message):
        times(table(*cells))


def test_typed_durations(times):
    """Excel's two kinds of duration and Parquet's time deltas give the minutes that their text would."""
    book = openpyxl.Workbook()
    for line in (
        ["demand", "site", "time"],
        ["a", "x", dt.time(0, 7, 30)],
        ["b", "x", dt.timedelta(hours=25)],
    ):
        book.active.append(line)
    book.save(file := io.BytesIO())
    frame = pd.DataFrame(
        {"demand": ["a", "b"], "site": "x", "time": pd.to_timedelta([450, 90_000], unit="s")}
    )

    assert times(file.getvalue()) == times(frame.to_parquet()) == times(frame.to_csv()) == [7.5, 1500]


def test_minutes_that_a_spreadsheet_took_for_hours(times):
    """7:30 typed into a spreadsheet comes back as 07:30:00, which is pointed out."""
    with pytest.warns(InputWarning, match="450 minutes.*clock=m:ss"):
        times(table("07:30:00", "04:10:00"))
