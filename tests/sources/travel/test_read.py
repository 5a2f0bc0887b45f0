"""Travel tables in the shapes that planners bring."""

import gzip
import io
import json

import numpy as np
import pandas as pd
import pytest

from ruscp_bench.problem import InputError
from ruscp_bench.sources import Trips, Zones

LONG = {"demand": "place", "site": "station", "time": "minutes"}
MATRIX = [[3, 8, 7], [9, 4, 5], [6, 12, 4], [np.inf, 5, 9.5]]
PLACES, SITES = ["Mill", "Quay", "Moor", "Park"], ["North", "South", "East"]
FRAME = pd.DataFrame(MATRIX, PLACES, SITES)


def written(write, **options):
    write(file := io.BytesIO(), **options)
    return file.getvalue()


@pytest.fixture
def clean(site, content):
    instance, warned = site("clean.csv", **LONG)
    assert (instance.n_rows, instance.n_columns, instance.n_pairs, warned) == (4, 3, 10, "")
    return content(instance)[2]


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("stations_as_rows.csv", {"site": "from\\to", "demands": "*"}),
        ("infinite.csv", LONG),
        ("minus_one.csv", {**LONG, "no_route": -1}),
        ("durations.csv", {**LONG, "time": "drive"}),
        ("r_write_table.txt", {"demand": "", "sites": "*"}),
        ("extra_column.csv", {"demand": "place", "sites": "*", "ignore": ["calls"]}),
        *(
            (f"clean.{kind}", {**LONG, "time": time})
            for kind in ("xls", "ods")
            for time in ("minutes", "drive")
        ),
        (FRAME.to_string(), {"demand": "", "sites": "*"}),
        (FRAME.to_csv(index_label=False), {"demand": "", "sites": "*"}),
        (FRAME.to_csv(index_label=False, sep=";", decimal=","), {"demand": "", "sites": "*"}),
        (FRAME.T.to_csv(index_label=False, sep="\t"), {"site": "", "demands": "*"}),
        (
            "Minutes by place\n" + FRAME.to_csv(index_label="place", sep=" "),
            {"demand": "place", "sites": "*"},
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_same_instance_as_the_clean_table(table, keys, site, content, clean):
    """Each shape gives exactly the clean table's pairs, and nothing but a missing time is remarked on."""
    instance, warned = site(table, **keys)

    assert content(instance)[2] == clean
    assert [line for line in warned.splitlines() if "a missing time" not in line] == []


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("no_header.txt", {"header": False}),
        ("osrm_table.json", {"model": Zones(300, 600)}),
        (written(lambda file: np.savetxt(file, MATRIX, header="minutes")), {"header": False}),
        (written(lambda file: np.savetxt(file, MATRIX, "%.3f")), {"header": False}),
        (written(lambda file: np.savetxt(file, MATRIX, delimiter=", ")), {"header": False}),
        (FRAME.T.to_csv(header=False, index=False, sep=";", decimal=","), {"header": False, "demands": "*"}),
        (written(FRAME.to_excel, header=False, index=False), {"header": False}),
        (FRAME.to_csv(header=False, index=False, lineterminator=",\n"), {"header": False}),
        (FRAME.to_parquet(index=False), {"header": False}),
        (gzip.compress(json.dumps({"distances": FRAME.T.to_numpy().tolist()}).encode()), {}),
    ],
    ids=range(10),
)
def test_numbered_tables(table, keys, site, content, clean):
    """A matrix without labels has its places and sites numbered from 1, in the right direction."""
    instance, warned = site(table, **keys)
    pairs = content(instance)[2]

    assert {(PLACES[int(i) - 1], SITES[int(j) - 1]): value for (i, j), value in pairs.items()} == clean
    assert warned == ""


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ('"place" "station" "minutes"\n"1" "007" "Old Mill" 3\n"2" "7" "Old Mill" 4', LONG),
        ('"place","station","minutes"\n"1","007","Old Mill",3\n"2","7","Old Mill",4', LONG),
        ("place\tstation\tminutes\n1\t007\tOld Mill\t3\n2\t7\tOld Mill\t4", LONG),
        ('# place station minutes\n  007  "Old Mill"\t3 \n    7  "Old Mill"\t4', LONG),
        ("007,Old Mill,3\n7,Old Mill,4", {"header": False, "demand": "1", "site": "2", "time": "3"}),
    ],
)
def test_long_tables_keep_their_labels(table, keys, site):
    """R's row numbers shift no column, and labels stay text in every layout."""
    instance, _ = site(table, **keys)

    assert (instance.rows, instance.columns) == (("007", "7"), ("Old Mill",))


@pytest.mark.parametrize("cell", ["Inf", "inf", "+Infinity", "∞", "no route", "-9999"])
def test_no_route_is_a_late_trip(cell, site):
    """Under trips, a missing route counts against the pair, where a missing time would not."""
    instance, _ = site(f"demand,site,time\na,x,1\na,x,{cell}", Trips(5), no_route=-9999)

    assert instance.p.tolist() == [0.5]


def test_osrm_distances(times):
    """A response with both tables gives durations, unless time= asks for the distances."""
    table = '{"code": "Ok", "durations": [[1, 2]], "distances": [[30, null]]}'

    assert (times(table), times(table, time="distances")) == ([1, 2], [30, np.inf])


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("minus_one.csv", LONG, "line 13.*no_route=-1"),
        ("no_header.txt", {}, "header=false"),
        ("no_header.txt", {"header": False, "demand": "1", "site": "2"}, "header=false takes"),
        ("1 2 3\n4 5\n", {"header": False}, "line 2.*this line has 2"),
        ("demand site time\nOld Town x 3\n", {}, "line 2.*needs quotes"),
        ("clean.csv", {**LONG, "ignore": ["Nord"]}, "no place or site 'Nord'"),
        ("clean.csv", {"sites": "*", "demands": "*"}, "demands does not apply"),
        ("demand,x,note\na,1,ok", {"sites": "*"}, r"line 2.*ignore=\[note\]"),
        ("clean.csv", {"start": "a"}, "only together with end"),
        ("clean.csv", {**LONG, "sd": "a"}, "only to model=lognormal"),
        ("osrm_table.json", {"sites": "*"}, "no headers to name"),
        ('{"code": "TooBig", "message": "Too many"}', {}, "TooBig: Too many"),
        ('{"durations": [[1, 2], [3]]}', {}, "all of one length"),
        ('{"durations": [[1, -2]]}', {}, "source 1.*no_route=-2"),
        ('{"durations": [[1, 2]', {}, "cut short.*line 1"),
        ('{"a": ' + "[" * 5000, {}, "damaged"),
        ('{"rows": []}', {}, "GeoJSON or the 'durations'"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusal_names_the_cause(table, keys, message, site):
    """What cannot be settled is refused, with the key that would settle it."""
    with pytest.raises(InputError, match=message):
        site(table, **keys)


@pytest.mark.parametrize(
    ("limit", "table", "keys"),
    [
        ("limits.MAX_PAIRS", "osrm_table.json", {}),
        ("limits.MAX_PAIRS", "no_header.txt", {"header": False}),
        ("limits.MAX_BYTES", "clean.ods", LONG),
        ("tables.plain_sheets.MAX_SHEET_CELLS", "clean.ods", LONG),
        ("limits.MAX_PAIRS", "clean.xls", LONG),
    ],
)
def test_limits(limit, table, keys, site, monkeypatch):
    """Every format has the same limits on size."""
    monkeypatch.setattr(f"ruscp_bench.sources.{limit}", 3)

    with pytest.raises(InputError, match="limit of 3"):
        site(table, **keys)
