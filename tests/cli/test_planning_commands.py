"""What generate, site, verify and price share: their pages of the docs, and their refusals."""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TOWN = "site times=town_trips demand=district site=station time=minutes"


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


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("generate out=a.csv rows=5", "rows does not apply to kind=city"),
        ("generate out=a.doc", "must end in"),
        (f"{TOWN} out=a.csv model=trips", "model=trips needs limit="),
        (f"{TOWN} out=a.csv model=trips limit=8 reach=3", "reach does not apply"),
        (f"{TOWN} out=a.csv model=trips limit=8 confidence=95", "confidence must be"),
        (f"{TOWN} out=a.csv model=zones certain=3 reach=8", "model=trips takes repeated"),
        (f"{TOWN} out=a.csv model=trips limit=8 site_label=name", "only together with costs"),
        ("site times=town_trips out=a.csv model=trips limit=8", "it has 'district', 'station', 'minutes'"),
        ("site times=absent.csv out=a.csv model=trips limit=8", "no such file"),
        ("verify instance=example", "either"),
        ("verify instance=example columns=[9]", "no column '9'"),
        ("verify instance=example columns=[1] alpha=2", "alpha must be"),
        ("verify instance=example columns=[1] picture=a.png", "needs coordinates"),
        ("verify instance=example columns=[1] uncertainty=wild", "uncertainty must be"),
        ("price instance=example gamma=[0,-1]", "gamma must be"),
        ("price instance=example require=[9]", "'9'"),
        ("price instance=example require=[1] forbid=[1]", "'1'"),
        ("price instance=example budget=2 alpha=0.9", "alpha is the result"),
        ("price instance=example budget=-1", "budget must be"),
        ("price instance=example precision=0.1", "only together with budget"),
        ("verify instance=example columns=[1] out=a.geojson", "needs coordinates"),
        (f"{TOWN} out=a.csv model=trips limit=8 slowdown=0.2", "slowdown does not apply"),
        ("price instance=example solver=other", "solver must be"),
        ("tradeoff instance=example budget=2,-1", "budget must be"),
        ("tradeoff instance=example forbid=[9]", "'9'"),
    ],
)
def test_bad_keys(line, message, run):
    """Bad input gets one line, a failing status and no file."""
    status, printed = run(line)

    assert (status, printed.count("\n"), list(Path().iterdir())) == (1, 1, [])
    assert message in printed
