from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_generate_gives_the_bundled_instances(run):
    """The documented recipes give the default city, its coordinates and the small cover, byte for byte."""
    assert run("generate out=city30.csv places=60 sites=30 reach=0.35")[0] == 0
    assert run("generate out=cover40.csv kind=cover rows=40 columns=120 density=0.1")[0] == 0
    for name in ("city30.csv", "city30.coordinates.csv", "cover40.csv"):
        assert Path(name).read_text() == (ROOT / "instances" / name).read_text()
