"""Call logs and station lists with the faults of real ones, from the command line to the right result."""

import shutil
from pathlib import Path

import pytest

from ruscp_bench import solve
from ruscp_bench.sources import load_instance, read_coordinates

ZONES = "demand=zone time=minutes model=zones certain=5 reach=10"
TRIPS = "demand=district site=station model=trips"
STAMPS = f"{TRIPS} start=sent end=arrived"


@pytest.fixture
def site(run):
    shutil.copytree(Path(__file__).parents[1] / "data" / "logs", ".", dirs_exist_ok=True)
    return lambda keys: run(f"site out=out.csv times={keys}")


def p():
    return load_instance("out.csv").p.tolist()


@pytest.mark.parametrize("key", ["costs", "site_coordinates"])
def test_two_columns_hold_the_labels(key, site):
    """A GIS's line numbers are not taken for the stations' numbers."""
    status, printed = site(f"numbered_times.csv {ZONES} site=station {key}=numbered_stations.csv")

    assert status == 1
    assert all(word in printed for word in ("'OBJECTID'", "'STATION_NO'", "site_label="))


def test_named_column_of_labels(site, run):
    """The plan keeps the existing station, and a map from the same list needs the same key."""
    lists = "costs=numbered_stations.csv site_coordinates=numbered_stations.csv site_label=STATION_NO"
    printed = site(f"numbered_times.csv {ZONES} site=station {lists}")[1]
    answer = solve(load_instance("out.csv"), formulation="cuts")
    verify = "verify instance=out.csv columns=[2,3] coordinates=numbered_stations.csv out=plan.geojson"

    assert "in the column 'STATION_NO'" in printed
    assert (answer.objective, answer.columns) == (20, ("2", "3"))
    assert "site_label=" in run(verify)[1]
    assert run(f"{verify} site_label=STATION_NO")[0] == 0
    for file in ("out.coordinates.csv", "plan.geojson"):
        assert read_coordinates(file).sites == {"1": (5, 5), "2": (0, 0), "3": (9, 9)}


def test_only_column_with_the_labels(site):
    """Its header may be any."""
    printed = site(f"coded_times.csv {ZONES} site=site_id site_coordinates=coded_sites.csv")[1]

    assert ("in the column 'Code'" in printed, "warning" in printed) == (True, False)
    assert read_coordinates("out.coordinates.csv").sites == {"K1": (0, 0), "K2": (1, 1)}


@pytest.mark.parametrize("call", ["", "call=call"])
def test_log_of_first_arrivals(call, site):
    """Four stations with 70% on time do not promise 99% unchallenged."""
    printed = site(f"first_arrivals.csv {TRIPS} limit=8 time=minutes {call}")[1]

    assert "70.0% of 800 calls. With every site open, the model promises 99.2%.\n" in printed
    assert "'Moor' (70.0% observed, 99.2% promised)" in printed
    assert "one attempt for each call" in printed


def test_advice_on_single_trips_works(site):
    """With the advised key, no pair is certain."""
    line = f"single_trips.csv {TRIPS} limit=8 time=minutes"

    assert "min_trips=2 leaves them out" in site(line)[1]
    assert "warning" not in site(f"{line} min_trips=2")[1]
    assert p() == [1, 0.5, 1]


def test_limit_in_seconds(site):
    """A limit that no trip exceeds is pointed out, with its unit."""
    printed = site(f"limit_in_seconds.csv {STAMPS} limit=480")[1]

    assert ("no trip is late" in printed, "limit is in minutes" in printed) == (True, True)
    assert "in minutes" not in site(f"limit_in_seconds.csv {STAMPS} limit=8")[1]


@pytest.mark.parametrize(
    "keys", ["summer.csv timezone=CET", "autumn.csv timezone=Europe/Berlin", "weekday.csv"]
)
def test_seven_minutes(keys, site):
    """Summer time, the hour that came twice and a weekday leave a trip as long as it was."""
    printed = site(f"{keys} {STAMPS} limit=7")[1]

    assert "times run from 7 to 7" in printed
    assert ("line 2: the trip" in printed and "is ambiguous" in printed) == ("autumn" in keys)


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("osrm_snapped.json", "moved place 3 by 48.0 km."),
        ("osrm_estimated.json", "routes: site 1 to place 3."),
    ],
)
def test_times_that_are_no_routes(file, message, site):
    """What OSRM marks is passed on."""
    assert message in site(f"{file} model=zones certain=300 reach=600")[1]


def test_trips_of_no_time(site):
    """The advised key is accepted, and leaves them out."""
    printed = site(f"zero_trips.csv {STAMPS} limit=8")[1]

    assert ("bad_lines=skip leaves them out" in printed, "no_route" in printed) == (True, False)
    assert "2 with a trip that takes no time" in site(f"zero_trips.csv {STAMPS} limit=8 bad_lines=skip")[1]
    assert p() == [1, 1, 1]


def test_dirty_log(site):
    """The refusal names the key that counts the bad lines by cause."""
    status, printed = site(f"dirty.csv {STAMPS} limit=8")
    skipped = site(f"dirty.csv {STAMPS} limit=8 bad_lines=skip")[1]

    assert (status, "bad_lines=skip" in printed, p()) == (1, True, [0.5])
    assert "1 with an end before the start (first on line 3); 1 with no label under 'station'" in skipped


def test_two_sheets(site):
    """The sheet is named, and a wrong name or a file without sheets is refused."""
    keys = "demand=zone sites=* model=zones certain=5 reach=10"

    assert "sheet=" in site(f"two_sheets.xlsx {keys}")[1]
    assert "it has 'Zones', 'Times'" in site(f"two_sheets.xlsx {keys} sheet=Zeit")[1]
    assert "only to a workbook" in site(f"coded_times.csv {keys} sheet=Times")[1]
    assert "2 places, 2 sites" in site(f"two_sheets.xlsx {keys} sheet=Times")[1]
    assert load_instance("out.csv").columns == ("North", "South")


@pytest.mark.usefixtures("site")
def test_hitting_set():
    """A file of PACE 2025 is an instance."""
    instance = load_instance("tiny.hgr", "none")

    assert (instance.name, instance.n_rows, instance.n_columns) == ("tiny", 3, 5)
    assert solve(instance, formulation="cuts").objective == 2
