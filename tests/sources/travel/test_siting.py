import pytest
from scipy.stats import binom

from ruscp_bench import solve
from ruscp_bench.problem import InputError
from ruscp_bench.sources import InputWarning, TravelColumns, Trips, Zones, instance_from_travel

SAN_FRANCISCO = "SF_network_distance_*.csv", TravelColumns("DestinationName", "name", "distance")
WASHINGTON = "test_calls.csv", TravelColumns("neighborhood", sites="stn*_min")


@pytest.mark.filterwarnings("ignore::ruscp_bench.sources.InputWarning")
@pytest.mark.parametrize("solver", ["scip", "gurobi"])
@pytest.mark.parametrize(
    ("data", "model", "alpha", "gamma", "fewest"),
    [
        (SAN_FRANCISCO, Zones(5000, 5000), 0.5, 0, 8),
        (SAN_FRANCISCO, Zones(5000, 5000), 1, 3, 8),
        (SAN_FRANCISCO, Zones(3000, 8000, 0.4, 0.5), 0.8, 1, 4),
        (SAN_FRANCISCO, Zones(3000, 8000, 0.4, 0.5), 0.9, 1, 6),
        (SAN_FRANCISCO, Zones(3000, 8000, 0.4, 0.5), 0.9, 2, 7),
        (WASHINGTON, Trips(12, 0.95), 0.9, 0, 5),
        (WASHINGTON, Trips(12, 0.95), 0.9, 1, 7),
    ],
)
def test_known_answers(data, model, alpha, gamma, fewest, solver, data_file):
    """The raw tables of two real cities lead to their known optima."""
    if solver == "gurobi":
        pytest.importorskip("gurobipy")
    instance = instance_from_travel(data_file(data[0]), model, data[1])
    answer = solve(instance, alpha=alpha, gamma=gamma, solver=solver, formulation="cuts")

    assert (answer.status, answer.objective) == ("optimal", fewest)


def test_zones_at_their_borders(saved, content):
    """Both radii are inclusive, p is linear between them, and the deviation stops at 1."""
    path = saved("demand,s1,s2,s3,s4,s5\na,0,10,15,30,30.01\nb,99,99,99,99,1")
    pairs = content(instance_from_travel(path, Zones(10, 30, 0.8, 0.5), TravelColumns(sites="s?")))[2]

    assert [site for place, site in pairs if place == "a"] == ["s1", "s2", "s3", "s4"]
    assert [pairs["a", f"s{k}"] for k in (1, 2, 3, 4)] == [
        (0, 0),
        (0, 0),
        (0.2, 0.1),
        pytest.approx((0.8, 0.2)),
    ]


def test_trips_give_clopper_pearson_bounds(saved):
    """A trip at the limit is on time, the bound meets its definition, and an always late pair is left out."""
    lines = ["a,x,10"] * 17 + ["a,x,10.1"] * 3 + ["a,y,11"] * 5 + ["b,y,1"] * 11
    instance = instance_from_travel(saved("\n".join(["demand,site,time", *lines])), Trips(10, 0.9))

    assert instance.p.tolist() == [0.15, 0]
    assert binom.cdf([3, 0], [20, 11], instance.upper) == pytest.approx([0.1, 0.1])


def test_few_trips_warn(saved):
    """A pair that looks certain on two trips is named."""
    with pytest.warns(InputWarning, match="1 of the 1 pairs look certain.*'x' to 'a'"):
        instance_from_travel(saved("demand,site,time\na,x,1\na,x,2"), Trips(10))


def test_unreached_places_stay_in(saved):
    """Places that are too far or have no time are named, and make the instance infeasible."""
    with pytest.warns(InputWarning) as caught:
        instance = instance_from_travel(saved("demand,site,time\na,x,1\nFar,x,99\nLost,x,NA"), Zones(5, 10))
    answer = solve(instance, formulation="cuts")

    assert "line 4: a missing time" in str(caught[0].message)
    assert "'Far', 'Lost'" in str(caught[1].message)
    assert (answer.status, [short.row for short in answer.shortfalls]) == ("infeasible", ["Far", "Lost"])


def test_matrix_with_an_empty_corner(saved):
    """A matrix as pandas saves it, with no header above the places, is read with an empty `demand`."""
    instance = instance_from_travel(
        saved("Minutes\n\n;01;02\n007;1;2"), Zones(5, 5), TravelColumns("", sites="*")
    )

    assert (instance.rows, instance.columns) == (("007",), ("01", "02"))


@pytest.mark.parametrize(("pattern", "sites"), [("s_*", ("S 2", "s_1", "s_4")), ("s_[1-3]", ("S 2", "s_1"))])
def test_pattern_takes_only_what_it_says(pattern, sites, saved):
    """Case and spacing are free, but a column such as `sum` does not become a site."""
    path = saved("demand,s_1,S 2,s_4,sum\na,1,1,1,3")

    assert instance_from_travel(path, Zones(5, 5), TravelColumns(sites=pattern)).columns == sites


def test_totals_are_pointed_out(saved):
    """A spreadsheet's line and column of totals do not become a place and a site unnoticed."""
    with pytest.warns(InputWarning) as caught:
        instance_from_travel(saved("demand,x,Sum\na,1,1\nTotal,1,1"), Zones(5, 5), TravelColumns(sites="*"))

    assert "'Total' counts as a place" in str(caught[0].message)
    assert "'Sum' counts as a site" in str(caught[1].message)


def test_costs_join_by_label(saved):
    """Costs follow the labels, not the order, and a site without one is refused."""
    times = saved("demand,site,time\na,007,1\na,7,1")
    instance = instance_from_travel(times, Zones(5, 5), costs=saved("Name;Cost\n7;2,5\n007;4", "costs.csv"))

    assert dict(zip(instance.columns, instance.cost, strict=True)) == {"007": 4, "7": 2.5}
    with pytest.raises(InputError, match="no cost for '007'"):
        instance_from_travel(times, Zones(5, 5), costs=saved("site,cost\n7,1", "costs.csv"))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("a,x,1\na,x,2", "line 3: 'x' to 'a' takes 2 here but 1 on line 2.*model=trips"),
        ("a,x,-1", "line 2: 'time' must be a time or distance from 0 up"),
        ("a,x,12:30", "line 2: 'time' is '12:30'.*clock="),
        ("a,x,NA", "every time is missing"),
    ],
)
def test_bad_travel_table(lines, message, saved):
    """Times that zones cannot use are refused by line."""
    with pytest.raises(InputError, match=message):
        instance_from_travel(saved(f"demand,site,time\n{lines}"), Zones(5, 10))
