import io

import pandas as pd
import pytest

from ruscp_bench.problem import InputError

TIMES = "demand,site,time\n1,1,3\n2,2,3\n3,3,3"


@pytest.mark.parametrize(
    ("costs", "warning"),
    [
        ("No,cost\n3,30\n1,10\n2,20", ""),
        ("Our stations\n\nName;No;cost;note;note\nA;3;30\nB;1;10\nC;2;20", ""),
        ("id,No,cost\n3,3,30\n1,1,10\n2,2,20", ""),
        ("OBJECTID,site,cost\n1,3,30\n2,1,10\n3,2,20", ""),
        ("name,No,bays,cost\nA,3,1,30\nB,1,2,10\nC,2,3,20\nD,4,3,5", "'bays' holds many"),
        ("No,old,cost\n3,1,30\n1,2,10\n2,7,20", "'old' holds many of them too"),
        ("FID,No,cost\n1,01,10\n2,03,20\n3,02,30", "'FID', but that may only number the lines"),
        (pd.DataFrame({"No": [3, 1, 2], "cost": [30, 10, 20], "shape": [[1], [2], [3]]}).to_parquet(), ""),
    ],
    ids=range(8),
)
def test_column_is_chosen_by_its_labels(costs, warning, site):
    """Other columns do no harm, and a choice that may be wrong is pointed out."""
    instance, warned = site(TIMES, costs=costs)

    assert instance.cost.tolist() == [10, 20, 30]
    assert (warning in warned, bool(warned)) == (True, bool(warning))


def test_line_numbers_do_not_beat_a_repeated_label(site):
    """A list with a line per vehicle names some stations twice."""
    with pytest.raises(InputError, match="'OBJECTID', 'No' each hold"):
        site(TIMES, costs="OBJECTID,No,cost\n1,3,30\n2,3,30\n3,1,10\n4,2,20")


@pytest.mark.parametrize("title", ["", "Our zones,\n"])
@pytest.mark.parametrize("lines", ["1,District\n2,Park\n3,Park\n4,Park", "4,District\n1,District\n2,-\n3,-"])
def test_data_is_not_taken_for_the_header(title, lines, site):
    """A cell may read like a usual header."""
    assert site(TIMES, places=f"{title}Code,Class\n{lines}")[0].rows == ("1", "2", "3", "4")


def workbook():
    pd.DataFrame({"Kind of area": "urban", "Code": [1, 2, 3, 4]}).to_excel(file := io.BytesIO(), index=False)
    return file.getvalue()


@pytest.mark.parametrize(
    "places",
    ["Zone code\n1\n2\n3\n4", "All zones\nArea;Code\nA b;1\nB;2\nC;3\nD;4", workbook()],
    ids=range(3),
)
def test_list_of_places_under_any_header(places, site):
    """No other column shows where its header is."""
    assert site(TIMES, places=places)[0].rows == ("1", "2", "3", "4")


def test_two_columns_of_places(site):
    """They would add different places, so the user chooses."""
    places = "id,No\n1,3\n2,9\n3,1\n4,2"

    with pytest.raises(InputError, match=r"'id', 'No' each hold.*demand_label="):
        site(TIMES, places=places)
    with pytest.raises(InputError, match="no column 'Nr'"):
        site(TIMES, places=places, demand_label="Nr")
    assert site(TIMES, places=places, demand_label="No")[0].rows == ("1", "2", "3", "9")
