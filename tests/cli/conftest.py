import shlex
import shutil
from pathlib import Path

import pytest

from ruscp_bench.cli.main import main

ROOT = Path(__file__).parents[2]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in an empty folder: its exit status and all that it printed."""
    monkeypatch.chdir(tmp_path)

    def command(line):
        status = main(shlex.split(line))
        return status, "".join(capsys.readouterr())

    return command


@pytest.fixture
def cut_off(run):
    """A town with an existing station, coordinates, and the place Park that no site reaches."""
    shutil.copytree(ROOT / "tests" / "data" / "travel", "in")
    Path("sites.csv").write_text("station,lon,lat\nNorth,1,5\nSouth,4,-1\nEast,6,3")
    status, printed = run(
        "site times=in/cut_off.csv demand=place site=station time=minutes model=zones certain=5 reach=10 "
        "places=in/places.csv costs=in/stations.csv demand_coordinates=in/places.geojson "
        "site_coordinates=sites.csv out=town.csv"
    )
    assert (status, "must choose 'North'" in printed, "uncoverable=skip" in printed) == (0, True, True)
