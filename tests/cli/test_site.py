import shlex
from pathlib import Path

from ruscp_bench.sources import load_instance, read_coordinates


def test_site_never_overwrites_its_input(run):
    """The user's trip log survives a slip in out=."""
    Path("log.csv").write_text(lines := "demand,site,time\na,x,1\n")

    assert run("site times=log.csv out=./log.csv model=zones certain=1 reach=2")[0] == 1
    assert Path("log.csv").read_text() == lines


def test_site_with_awkward_paths_and_labels(run, tmp_path, monkeypatch):
    """Paths and labels go through as typed, and an unreached place is named and stays in the file."""
    monkeypatch.setenv("HOME", str(tmp_path))
    Path("trajets, été.csv").write_text("demand,site,time\n${oc.env:HOME},=1+1,1\nFar,007,99\n")
    status, printed = run(
        "site 'times=~/trajets, été.csv' 'out=~/a b/ç,1.xlsx' model=zones certain=1 reach=2"
    )
    instance = load_instance("a b/ç,1.xlsx")

    assert (status, "infeasible: no site reaches 'Far'" in printed) == (0, True)
    assert (instance.rows, instance.columns) == (("${oc.env:HOME}", "Far"), ("007", "=1+1"))


def test_san_francisco_with_its_coordinates(run, data_file):
    """The raw coordinate files join the raw distances by their labels, leading zeros and all."""
    files = {"times": "SF_network*", "demand_coordinates": "SF_demand*", "site_coordinates": "SF_store*"}
    paths = shlex.join(f"{key}={data_file(name)}" for key, name in files.items())
    keys = "demand=DestinationName site=name time=distance model=zones certain=5000 reach=5000"

    assert run(f"site {paths} {keys} out=sf.csv")[0] == 0
    at = read_coordinates("sf.coordinates.csv")
    assert (len(at.places), len(at.sites), at.geographic) == (205, 16, True)
    assert at.places["060816029.00"] == (-122.488653101, 37.650807231)
