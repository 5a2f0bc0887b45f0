import pytest

from ruscp_bench import solve
from ruscp_bench.problem import InputError

LONG = {"demand": "place", "site": "station", "time": "minutes"}


@pytest.mark.parametrize(
    "places", ["places.csv", "places.geojson", "name\nPark\nMill\nQuay\nMoor\nNorth\nSouth\nEast"]
)
def test_listed_place_stays_in(places, site):
    """A place beyond a routing tool's cut-off stays in, unreached. Sites in the same list are no places."""
    instance, warned = site("cut_off.csv", places=places, **LONG)

    assert instance.rows == ("Mill", "Moor", "Park", "Quay")
    assert "no site reaches 1 of the 4 places" in warned


def test_list_of_other_places(site):
    """A list that misses some places is pointed out, and one that misses all of them is refused."""
    assert "does not list 'Moor', 'Quay'" in site("cut_off.csv", places="place\nMill", **LONG)[1]
    with pytest.raises(InputError, match="or any other place"):
        site("cut_off.csv", places="place\n1", **LONG)


@pytest.mark.parametrize(
    "costs",
    [
        "stations.csv",
        "name;Required?;cost\nNorth;TRUE;5\nSouth;FALSE;3\nEast;;4",
        "site,cost,fixed\nNorth,5,1\nSouth,3,0\nEast,4,0.0",
    ],
)
def test_existing_station_is_required(costs, site):
    """The cheapest plan keeps North, at a cost of 8 and not 7."""
    answer = solve(site("clean.csv", costs=costs, **LONG)[0], alpha=0.7, gamma=0, formulation="cuts")

    assert (answer.objective, answer.columns) == (8, ("North", "South"))


def test_columns_that_resemble_flags(site):
    """Fixed costs are not taken for flags, and a header that only resembles one is pointed out."""
    table = "demand,site,time\na,x,1"

    assert "'is_existing' is ignored" in site(table, costs="site,cost,is_existing\nx,1,yes")[1]
    with pytest.raises(InputError, match="line 2: 'fixed' is '500'; write yes or no"):
        site(table, costs="site,cost,fixed\nx,1,500")
