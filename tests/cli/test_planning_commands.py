"""generate, site, verify and price, as a user types them."""

import re
import runpy
import shlex
from pathlib import Path

import pandas as pd
import pytest

from ruscp_bench import record
from ruscp_bench.cli.main import main
from ruscp_bench.runs import load_runs
from ruscp_bench.sources import Columnwise, load_instance, read_coordinates

ROOT = Path(__file__).parents[2]
TOWN = "site times=town_trips demand=district site=station time=minutes"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in an empty folder: its exit status and all that it printed."""
    monkeypatch.chdir(tmp_path)

    def command(line):
        status = main(shlex.split(line))
        return status, "".join(capsys.readouterr())

    return command


@pytest.mark.parametrize("page", ["tutorial.md", "instances.md", "siting.md"])
def test_examples_in_the_docs(page, run):
    """Each console example runs and prints the lines shown, its files appear, and the Python runs too."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8").replace("\\\n", "")
    examples = re.findall(r"^\$ ruscp-bench (.*)\n((?:[^$`].*\n)*)", text, re.MULTILINE)
    assert examples
    for line, shown in examples:
        status, printed = run(line)
        assert status == 0, printed
        assert [part for part in shown.splitlines() if part != "..." and part not in printed] == [], printed
        assert all(Path(name).exists() for name in re.findall(r"\b(?:out|picture)=(\S+)", line))
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(code, {})


@pytest.mark.usefixtures("run")
def test_bundled_town_is_what_its_script_writes():
    """The tutorial's data can be traced to its generator."""
    folder = ROOT / "instances" / "town"
    runpy.run_path(str(folder / "generate.py"))

    assert {f.name: f.read_text() for f in Path().iterdir()} == {
        f.name: f.read_text() for f in folder.glob("*.csv")
    }


def test_generate_gives_the_bundled_instances(run):
    """The documented recipes give the default city, its coordinates and the small cover, byte for byte."""
    assert run("generate out=city30.csv places=60 sites=30 reach=0.35")[0] == 0
    assert run("generate out=cover40.csv kind=cover rows=40 columns=120 density=0.1")[0] == 0
    for name in ("city30.csv", "city30.coordinates.csv", "cover40.csv"):
        assert Path(name).read_text() == (ROOT / "instances" / name).read_text()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("generate out=a.csv rows=5", "rows does not apply to kind=city"),
        ("generate out=a.doc", "must end in"),
        (f"{TOWN} out=a.csv model=trips", "model=trips needs limit="),
        (f"{TOWN} out=a.csv model=trips limit=8 reach=3", "reach does not apply"),
        (f"{TOWN} out=a.csv model=trips limit=8 confidence=95", "confidence must be"),
        (f"{TOWN} out=a.csv model=zones certain=3 reach=8", "model=trips takes repeated"),
        (f"{TOWN} out=a.csv model=trips limit=8 site_coordinates=town_districts", "no column 'station'"),
        ("site times=town_trips out=a.csv model=trips limit=8", "it has 'district', 'station', 'minutes'"),
        ("site times=absent.csv out=a.csv model=trips limit=8", "no such file"),
        ("verify instance=example", "either"),
        ("verify instance=example columns=[9]", "no column '9'"),
        ("verify instance=example columns=[1] alpha=2", "alpha must be"),
        ("verify instance=example columns=[1] picture=a.png", "needs coordinates"),
        ("verify instance=example columns=[1] uncertainty=wild", "uncertainty must be"),
        ("price instance=example gamma=[0,-1]", "gamma must be"),
        ("price instance=example solver=other", "solver must be"),
    ],
)
def test_bad_keys(line, message, run):
    """Bad input gets one line, a failing status and no file."""
    status, printed = run(line)

    assert (status, printed.count("\n"), list(Path().iterdir())) == (1, 1, [])
    assert message in printed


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


@pytest.mark.parametrize(
    ("name", "read"), [("v.csv", pd.read_csv), ("v.xlsx", pd.read_excel), ("v.parquet", pd.read_parquet)]
)
def test_verify_fails_a_weak_plan_and_saves_it(name, read, run):
    """A plan that falls short exits with 1, and its table is still saved."""
    status, printed = run(f"verify instance=example columns=[3] alpha=0.98 gamma=1 samples=50 out={name}")
    table = read(name)

    assert (status, "falls short on 4 of 4 rows" in printed) == (1, True)
    assert table["worst_case"].is_monotonic_increasing
    assert (list(table["covered"]), list(table["risk"])) == ([False] * 4, [1] * 4)


def test_verify_rebuilds_a_stored_run(run):
    """A run's own uncertainty, alpha and gamma are used, and a file that has changed since is refused."""
    path = Path("scp.txt")
    path.write_text("2 3\n5 6 7\n3 1 2 3\n3 1 2 3\n")
    answer = record(path, alpha=0.8, gamma=2, uncertainty=Columnwise(7, 0.2, 0.3), formulation="cuts")
    line = f"verify run_id={load_runs('results')['run_id'][0][:6]} instance=scp.txt out=v.csv"

    assert run(line)[0] == 0
    assert pd.read_csv("v.csv")["worst_case"].min() == pytest.approx(answer.min_coverage)
    assert run(f"{line} alpha=0.999")[0] == 1
    assert "holds no run 'zz'" in run("verify run_id=zz")[1]
    path.write_text(path.read_text().replace("5", "4"))
    assert "problem_hash differs" in run(line)[1]
    path.unlink()
    assert "instance=PATH" in run("verify run_id=last")[1]


def test_verify_a_run_with_rows_of_their_own_and_one_without_a_plan(run):
    """Rows with their own gamma match the stored hash, and an infeasible run has nothing to verify."""
    Path("mixed.csv").write_text("row,column,p,deviation,gamma\na,x,0.1,0.5,0\nb,x,0.01,0.01,\n")
    record("mixed.csv", gamma=2, formulation="cuts")
    assert run("verify run_id=last")[0] == 0

    record("mixed.csv", alpha=0.99, formulation="cuts")
    assert "its status is infeasible" in run("verify run_id=last")[1]


def test_price_writes_table_plot_and_plans(run):
    """Each feasible setting gets its picture, and an infeasible one loses any earlier picture."""
    Path("price").mkdir()
    Path("price/plan_alpha1.0_gamma1.svg").touch()

    assert run("price instance=city30 alpha=0.9,1 gamma=1 format=svg formulation=cuts")[0] == 0
    assert {f.name for f in Path("price").iterdir()} == {"price.csv", "price.svg", "plan_alpha0.9_gamma1.svg"}
    assert list(pd.read_csv("price/price.csv")["status"]) == ["optimal", "infeasible"]


def test_verify_finds_a_recipe_again(run):
    """A run on a generated city needs no file to be verified and drawn."""
    record("city(places=20, sites=15, reach=0.5)", formulation="cuts")

    assert run("verify run_id=last picture=plan.png")[0] == 0
    assert list(load_runs("results")["family"]) == ["city"]
    assert Path("plan.png").exists()
