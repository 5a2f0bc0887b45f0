"""Tables that can be read, but would give a wrong plan without a warning."""

import re

import pytest

from ruscp_bench.sources import Trips, Zones

LONG = {"demand": "place", "site": "station", "time": "minutes"}
WIDE = {"demand": "place", "sites": "*"}
SPARSE = "demand,site,time\n" + "".join(f"{k},s{k % 2},4\n" for k in range(20))
LAYER = '"features": [{"attributes": {"demand": "a", "site": "x", "time": 5}}]'


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("stations_as_rows.csv", {"demand": "from\\to", "sites": "*"}, r"swapped.*'demands=\*'"),
        ("Origin/Dest,a,b\nx,1,2", {"demand": "Origin/Dest", "sites": "*"}, "swapped"),
        ("StationID,a,b\nx,1,2", {"demand": "StationID", "sites": "*"}, "swapped"),
        ("to\\from,a,b\nx,1,2", {"site": "to\\from", "demands": "*"}, r"swapped.*'sites=\*'"),
        ("OriginID,DestID,time\na,x,1", {"demand": "OriginID", "site": "DestID"}, "swapped"),
        ("place,a,b\na,0,2\nb,3,0", WIDE, "not symmetric; each line was taken as a place.*demands="),
        ("0 2\n3 0", {"header": False}, "not symmetric"),
        ("1 1 3\n1 2 4\n2 1 5\n2 2 6", {"header": False}, "demand=1 site=2 time=3"),
        ("1 3\n2 4\n3 5", {"header": False}, "give demand=1"),
        ("extra_column.csv", WIDE, r"'calls' counts as a site.*ignore=\[calls\]"),
        *(
            (f"place,{title},North\na,1,2", WIDE, f"'{title}' counts as a site")
            for title in (
                "Population",
                "POP2020",
                "weight",
                "OBJECTID",
                "n_calls",
                "Call Count",
                "lat",
                "zone_id",
            )
        ),
        ("place,Einwohner,a,b\nu,5200,3,4", WIDE, "'Einwohner' counts as a site, but its numbers"),
        ("place,q,a,b\n" + "".join(f"p{k},{k},1.5,2.5\n" for k in range(1, 8)), WIDE, "'q' counts as a site"),
        ("place,X,Y,North\na,1,2,3", WIDE, "'X', 'Y' counts as a site"),
        ("null_station.csv", {**LONG, "model": Trips(8)}, "'NULL' counts as a site.*missing value"),
        ("demand,site,time\n#N/A,x,1", {}, "'#N/A' counts as a place.*missing value"),
        ("zero_row.csv", WIDE, "line 5: the time is 0 from every site to 'Park'"),
        ("place,x,y\na,0,1\nb,0,2", WIDE, "0 to every place from 'x'"),
        ("place,u,v,w\na,0,0,1", WIDE, "no_route=0"),
        ("demand,site,time\na,x,9999\nb,x,1", {"model": Zones(5000, 12000)}, "no_route=9999"),
        (SPARSE, {}, "20 of the 40 pairs.*places="),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_warning_names_the_cause(table, keys, message, site):
    """Each sign is named, with the key that settles it."""
    assert re.search(message, site(table, **keys)[1])


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("place,a,b\na,0,2\nb,2,0", WIDE),
        ("from/to,a,b\na,0,2\nb,3,0", {"site": "from/to", "demands": "*"}),
        ("place,Long Beach,Area 1,Area 2,Area 3,Station 7\na,1,2,3,4,5", WIDE),
        ("demand,site,time\na,x,0\nb,y,0", {}),
    ],
)
def test_no_false_alarm(table, keys, site):
    """A symmetric matrix, a stated direction, ordinary names and a site at its place pass in silence."""
    assert site(table, **keys)[1] == ""


def test_zeros_are_no_cover(site):
    """A place with only zeros stays in unreached, and one call of zeros does not count as on time."""
    instance, warned = site("zero_row.csv", **WIDE)
    calls, _ = site("place,u,v\na,0,0\na,1,1\na,9,9", Trips(5), **WIDE)

    assert instance.p[instance.row == instance.rows.index("Park")].tolist() == [1]
    assert "no site reaches 1 of the 4" in warned
    assert calls.p.tolist() == [0.5, 0.5]


def test_ignore_removes_a_label(site):
    """The advice of the warning works."""
    instance, warned = site("null_station.csv", Trips(8), ignore=["NULL"], **LONG)

    assert (instance.columns, "NULL" in warned) == (("North", "South"), False)


@pytest.mark.parametrize(
    ("times", "model", "message"),
    [
        (["0:04:00"], Zones(300, 600), "reach is 600, and that is over ten times the median"),
        ([4, 5, 900], Trips(480), "limit is 480, and that is over ten times the median"),
        ([240, 300], Trips(8), "limit is 8, and every time is longer"),
    ],
)
def test_limit_in_another_unit(times, model, message, site):
    """Under any model, in either direction, and in spite of an outlier."""
    assert message in site("demand,site,time\n" + "\n".join(f"a,x,{time}" for time in times), model)[1]


@pytest.mark.parametrize(
    ("marks", "message"),
    [
        (
            '"durations": [[5]], "sources": [{"snapped_distance": 2500}], "destinations": [null]',
            "site 1 by 2.5 km",
        ),
        ('"durations": [["5"]], "destinations": [{"distance": "900"}]', "place 1 by 0.9 km"),
        ('"distances": [[5]], "times": [[4]]', "time=times"),
        (f'{LAYER}, "exceededTransferLimit": true', "only 1 of the features (exceededTransferLimit)"),
        (f'{LAYER}, "properties": {{"exceededTransferLimit": true}}', "only 1 of the features"),
        (f'{LAYER}, "numberMatched": 2', "only 1 of the features (numberMatched)"),
        (f'{LAYER}, "numberMatched": 1, "exceededTransferLimit": false', ""),
    ],
)
def test_marks_of_services(marks, message, site):
    """What a routing service or a GIS server says of its own answer is passed on."""
    warned = site(f"{{{marks}}}")[1]

    assert (message in warned, bool(warned)) == (True, bool(message))
