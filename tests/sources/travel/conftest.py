import warnings
from pathlib import Path

import pytest

from ruscp_bench.sources import TravelColumns, Zones, instance_from_travel
from ruscp_bench.sources.travel.read import read_travel

SAMPLES = Path(__file__).parents[2] / "data" / "travel"


@pytest.fixture
def file(saved):
    """The sample of that name, or a file with that content."""
    return lambda given, name="table.csv": (
        SAMPLES / given
        if isinstance(given, str) and "\n" not in given and "{" not in given
        else saved(given, name)
    )


@pytest.fixture
def site(file):
    """The instance of a travel table, and all of its warnings as one text."""

    def read(table, model=None, costs=None, places=None, **keys):
        lists = {key: file(given, key) for key, given in (("costs", costs), ("places", places)) if given}
        with warnings.catch_warnings(record=True, action="always") as caught:
            instance = instance_from_travel(
                file(table), model or Zones(5, 10), TravelColumns(**keys), **lists
            )
        return instance, "\n".join(str(warning.message) for warning in caught)

    return read


@pytest.fixture
def times(file):
    """The times that a travel table gives, in the order of its lines."""
    return lambda table, **keys: read_travel(file(table), TravelColumns(**keys)).time.tolist()
