import pytest

from ruscp_bench import load_instance, solve
from ruscp_bench.cli.main import main
from ruscp_bench.problem import InputError
from ruscp_bench.sources import Trips

TIMES = "demand,site,time\na,x,1\nb,x,2\nb,y,3\n"
PEOPLE = "demand,site,time,people\na,x,1,30\nb,x,2,\nb,y,3,7.5\n"
LOG = "demand,site,time,call,patients\na,x,1,1,1\na,y,2,1,1\na,x,3,2,1\nb,x,2,3,1\n"
MATRIX = {"sites": "*", "weight": "people"}
ZONES = "certain=3000 reach=8000 p_edge=0.4 spread=0.5"


@pytest.mark.parametrize(
    ("table", "keys", "weights"),
    [
        (PEOPLE, {}, [1, 1]),
        (PEOPLE, {"weight": "people"}, [30, 7.5]),
        (PEOPLE, {"weight": "people", "places": "name\nb\na\n"}, [30, 7.5]),
        (PEOPLE, {"weight": "people", "places": "name,People\nc,5\nb,0\na,2\n"}, [2, 0, 5]),
        (PEOPLE + "c,x\n", {"weight": "people", "bad_lines": "skip"}, [30, 7.5]),
        (PEOPLE + "c,x,,4\n", {"weight": "people"}, [30, 7.5, 4]),
        (PEOPLE + "c,x,1,-4\n", {"weight": "people", "ignore": ["c"]}, [30, 7.5]),
        (TIMES, {"weight": "demand", "places": "name,demand\na,3\nb,4\n"}, [3, 4]),
        (TIMES, {"weight": "n", "places": "name,kind,n\na,place,3\nb,place,4\na,site,9\n"}, [3, 4]),
        ("demand,x,people,y\na,1,30,2\nb,3,8,4\n", MATRIX, [30, 8]),
        (LOG, {"model": Trips(5), "count_calls": "times"}, [3, 1]),
        (LOG, {"model": Trips(5), "count_calls": "times", "call": "call"}, [2, 1]),
        (
            "demand,x,y\na,1,2\nb,3,4\na,2,\n",
            {"model": Trips(5), "count_calls": "times", "sites": "*"},
            [2, 1],
        ),
        (TIMES, {"count_calls": "places", "places": "call,demand\n1,b\n2,c\n3,b\n"}, [0, 2, 1]),
    ],
)
def test_where_weights_come_from(table, keys, weights, site):
    """The table of places goes before that of times, and calls are counted only on request."""
    instance, _ = site(table, **keys)

    assert instance.weight.tolist() == weights
    assert "people" not in instance.columns


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        (TIMES, {"weight": "people"}, "no column 'people' beside the labels of the places in .*table.csv"),
        (TIMES, {"weight": "demand"}, "no column 'demand' beside"),
        (TIMES, {"weight": " "}, "weight must be a header"),
        (PEOPLE + "c,x,1,-4\n", {"weight": "people"}, "line 5: weight must lie in .*not -4"),
        (PEOPLE + "c,x,1,NA\n", {"weight": "people"}, "line 5: no line gives a weight for 'c'"),
        (PEOPLE + "c,x,1,many\n", {"weight": "people"}, "line 5: 'people' is 'many'"),
        (PEOPLE + "a,y,1,2\n", {"weight": "people"}, "line 5: .*'a' is 2 here but 30 on line 2.*count_calls"),
        (TIMES, {"weight": "n", "places": "name,n\na,1\n"}, "places: no line gives a weight for 'b'"),
        (PEOPLE, {"weight": "people", "places": "name\na\nb\nc\n"}, "no line gives a weight for 'c'"),
        (TIMES, {"count_calls": "times"}, "needs model=trips"),
        (TIMES, {"count_calls": "places"}, "only together with places"),
        (TIMES, {"count_calls": True}, "count_calls must be"),
        (PEOPLE, {"count_calls": "times", "weight": "people"}, "does not apply together"),
    ],
)
def test_bad_weights(table, keys, message, site):
    """No weight is ever made up."""
    with pytest.raises(InputError, match=message):
        site(table, **keys)


def test_counts_that_were_probably_meant_otherwise(site):
    """A log with a 1 on each line is not added up, and a list of places is no log."""
    assert "count_calls=times" in site(LOG, Trips(5), weight="patients")[1]
    assert "give weight=HEADER" in site(TIMES, places="name,calls\na,5\nb,9\n", count_calls="places")[1]


@pytest.mark.parametrize(
    ("model", "gamma", "covered"),
    [
        ("certain=5000 reach=5000", 1, {4: 875_247}),
        (ZONES, 0, {2: 701_723, 3: 834_246, 4: 925_666, 5: 950_978}),
        (ZONES, 1, {2: 638_972, 3: 782_008, 4: 880_865, 5: 944_854}),
        (ZONES, 2, {2: 597_315, 3: 752_721, 4: 850_669, 5: 934_639}),
    ],
)
def test_people_covered_in_san_francisco(model, gamma, covered, data_file, tmp_path):
    """The raw table leads to the answers that enumeration gives."""
    times, out = data_file("SF_network_distance_*.csv"), tmp_path / "city.csv"
    keys = f"demand=DestinationName site=name time=distance weight=demand model=zones {model}"
    assert main(["site", f"times={times}", f"out={out}", *keys.split()]) == 0
    city = load_instance(out)
    answers = {budget: solve(city, gamma=gamma, budget=budget) for budget in covered}

    assert {answer.status for answer in answers.values()} == {"optimal"}
    assert {budget: 955_113 - answer.objective for budget, answer in answers.items()} == covered
