import pytest

from ruscp_bench.problem import InputError

LONG = {"demand": "place", "site": "station", "time": "minutes"}


@pytest.mark.parametrize("places", ["places.csv", "places.geojson", "name\nPark\nMill\nQuay\nMoor"])
def test_listed_place_stays_in(places, site):
    """A place beyond a routing tool's cut-off stays in, unreached."""
    instance, warned = site("cut_off.csv", places=places, **LONG)

    assert instance.rows == ("Mill", "Moor", "Park", "Quay")
    assert "no site reaches 1 of the 4 places" in warned


def test_list_of_other_places(site):
    """A list that misses some places is pointed out, and one that misses all of them is refused."""
    assert "does not list 'Moor', 'Quay'" in site("cut_off.csv", places="place\nMill", **LONG)[1]
    with pytest.raises(InputError, match="or any other place"):
        site("cut_off.csv", places="place\n1", **LONG)
