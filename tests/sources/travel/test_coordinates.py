import pytest

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.sources import Coordinates, InputWarning, TravelColumns, read_coordinates
from ruscp_bench.sources.travel.coordinates import joined_positions

HEADERS = TravelColumns()


def instance(rows, columns=("1",)):
    return Instance.from_pairs([0], [0], 0.1, rows=rows, columns=columns)


def test_arcgis_and_geojson_agree(file):
    """The same points in either form give the same coordinates."""
    town = instance(["Mill", "Quay", "Moor", "Park"])
    table, layer = (
        joined_positions(town, file(name), None, HEADERS) for name in ("places.csv", "places.geojson")
    )

    assert table == layer
    assert layer.places["Park"] == (7, 1)


def test_place_without_travel_time_is_named(file):
    """A place that a routing tool dropped shows in its coordinates."""
    with pytest.warns(InputWarning, match="'Park'.*places="):
        joined_positions(instance(["Mill", "Quay", "Moor"]), file("places.csv"), None, HEADERS)


def test_vanished_place_with_the_label_of_a_site(file):
    """Where places and sites are both numbered, site 2 does not hide that place 2 has no time."""
    path = file("kind,id,x,y\nplace,1,0,0\nplace,2,0,1\nsite,1,1,0\nsite,2,1,1")

    with pytest.warns(InputWarning, match="no plan will cover '2'"):
        joined_positions(instance(["1"], ["1", "2"]), path, path, HEADERS)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("table", "site"),
    [
        ("name,x,y\n1,0,1\nNorth,2,3", "North"),
        ("id,type,x,y\n1,Demand point,0,1\n1,Station,2,3", "1"),
        ("id,demand,x,y\n1,70,0,1\n2,1,2,3", "2"),
    ],
)
def test_one_file_for_both(table, site, file):
    """Places and sites are told apart by label or by kind, and a column of demands is not their label."""
    path = file(table)

    assert joined_positions(instance(["1"], [site]), path, path, HEADERS) == Coordinates(
        {"1": (0, 1)}, {site: (2, 3)}
    )


def test_projected_points_are_not_degrees(file):
    """GIS headers hold degrees or metres, and metres do not mix with degrees."""
    metres = file("name,POINT_X,POINT_Y\n1,551000,4182000")

    assert not read_coordinates(metres).geographic
    with pytest.raises(InputError, match="longitudes and latitudes"):
        joined_positions(instance(["1"]), metres, file("name,lon,lat\n1,8,50", "sites.csv"), HEADERS)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('{"features": [{"id": 1, "geometry": {"type": "Polygon", "coordinates": []}}]}', "centroids"),
        ('{"features": [3]}', "not those of GeoJSON"),
        ("kind,label,x,y\nplace,a,0,0\ntree,b,0,0", "line 3.*'place' or 'site'"),
        ("label,x,y\na,0,0\na,1,0", "line 3: the x of 'a'"),
    ],
)
def test_refusal(table, message, file):
    """Areas, unknown kinds and a label in two positions are refused."""
    with pytest.raises(InputError, match=message):
        read_coordinates(file(table))
